"""The two rings by which a mechanism meets any housing: the fixed cams, and a ring on the output flange."""

import math
from dataclasses import dataclass

from cadgen.catalog import hardware
from cadgen.core.check import Check
from cadgen.core.rounding import round_down, round_up
from cadgen.elements.fastening import (
    BoltedJoint,
    DowelSet,
    ScrewSet,
    Thread,
    choose_thread,
    dowel_hole_depth_mm,
    on_circle,
    sunk_screws,
)
from cadgen.elements.manufacturing import Manufacturing
from cadgen.elements.mass import dowel_holes, ring
from cadgen.geometry.transforms import Array, even_angles
from cadgen.mechanisms.reducers.housing.interface import CamPack, Core, DrivenPart, Envelope, Pilot
from cadgen.mechanisms.reducers.rules import CAM_DOWEL_WALL, CAM_DOWELS

# Symmetric about x, so that the cam turned over has the same holes; and clear of the input cover's screws.
_DOWEL_ANGLES = tuple(sorted(angle + math.pi / 8 * side for angle in even_angles(2) for side in (-3, 3)))
_CAM_SCREW_ANGLES = tuple(angle + math.pi / 8 * side for angle in even_angles(2) for side in (-1, 1))
_JOINT_ANGLES = even_angles(8, math.pi / 8)  # screws and dowels in turn: two of each in either half


def size_cam_pack(
    manufacturing: Manufacturing,
    envelope: Envelope,
    outer_diameter_mm: float,
    wave_height_mm: float,
    groove_radius_mm: float,
    torque_nmm: float,
    thread: Thread | None = None,
    least_half_length_mm: float = 0.0,
    role: str = "cam",
) -> CamPack:
    """The center curve reaches `wave_height_mm` to either side of z = 0."""
    wall, bore_mm = manufacturing.process.least_wall_mm, envelope.bore_mm
    radius = round_down((bore_mm + outer_diameter_mm) / 4, 0.25)
    room = 2 * (radius - wall) - bore_mm
    allowable = manufacturing.allowable_mpa("crushing", role, "housing")
    for dowel in [dowel for dowel in hardware.DOWELS if dowel.diameter_mm <= room] or hardware.DOWELS[:1]:
        dowels = DowelSet(dowel, radius, _DOWEL_ANGLES)
        if dowel.diameter_mm >= 0.035 * envelope.diameter_mm and dowels.utilization(torque_nmm, allowable) <= 1:
            break
    over_dowels = max(wall, 0.29 * groove_radius_mm)
    holes = max(dowels.hole_depth_mm, thread.hole_depth_mm if thread else 0)
    half_length = round_up(max(wave_height_mm + groove_radius_mm + holes + over_dowels, least_half_length_mm), 0.5)
    return CamPack(bore_mm, outer_diameter_mm, half_length, dowels, thread, role)


def cam_screws(cams: CamPack, rear_z_mm: float) -> ScrewSet | None:
    """Through the housing's shoulder, whose back is there. Their heads lie under the part that closes it."""
    if cams.thread is None:
        return None
    points, shoulder_z = on_circle(cams.dowels.radius_mm, _CAM_SCREW_ANGLES), -cams.half_length_mm
    return sunk_screws(cams.thread, points, shoulder_z, -1, shoulder_z - rear_z_mm)


def cam_checks(manufacturing: Manufacturing, core: Core) -> list[Check]:
    cams, crushing = core.cams, manufacturing.allowable_mpa("crushing", core.cams.role, "housing")
    beside_dowel = cams.dowels.radius_mm - (cams.dowels.dowel.diameter_mm + cams.bore_mm) / 2
    return [
        CAM_DOWEL_WALL(beside_dowel, manufacturing.process.least_wall_mm),
        CAM_DOWELS(cams.dowels.utilization(max(abs(core.reaction_nmm), 1e-6), crushing), 1),
    ]


def cam_pair(cams: CamPack, groove: Array) -> Array:
    """The volume moments of two cams that close on a groove."""
    blank = ring(cams.outer_diameter_mm, cams.bore_mm, -cams.half_length_mm, cams.half_length_mm)
    return blank - groove - 2 * dowel_holes(cams.dowels, 0, 1)


def ring_thread(manufacturing: Manufacturing, housing_mm: float, width_mm: float) -> Thread:
    """For screws that go into the end of a ring whose wall is this wide."""
    process = manufacturing.process
    return choose_thread(process, min(0.04 * housing_mm, width_mm / 2 - 0.5), width_mm - 2 * process.least_wall_mm)


@dataclass(frozen=True, kw_only=True)
class DrivenRing(DrivenPart):
    """It reaches to the face of the flange, and is screwed to that from behind."""

    holds_pilot = False

    inner_radius_mm: float  # the fasteners lie between this and its outside
    thread: Thread
    role: str  # of its material

    def joint(self, manufacturing: Manufacturing, pilot: Pilot, torque_nmm: float) -> BoltedJoint:
        wall, thread = manufacturing.process.least_wall_mm, self.thread
        allowable = manufacturing.allowable_mpa("crushing", "output_shaft", self.role)
        room = self.radius_mm - self.inner_radius_mm - 2 * wall
        radius = round_down((self.inner_radius_mm + self.radius_mm) / 2, 0.05)
        fitting = [
            each
            for each in hardware.DOWELS
            if each.diameter_mm <= room and dowel_hole_depth_mm(each) <= thread.hole_depth_mm
        ]
        for dowel in fitting or hardware.DOWELS[:1]:
            dowels = DowelSet(dowel, radius, _JOINT_ANGLES[1::2])
            if dowel.diameter_mm >= thread.screw.diameter_mm and dowels.utilization(torque_nmm, allowable) <= 1:
                break
        behind_pilot = pilot.bearing.width_mm + 1 + max(3, 0.1 * radius)
        plate = round_up(max(thread.least_plate_mm, dowels.hole_depth_mm + wall, behind_pilot))
        screws = sunk_screws(thread, on_circle(radius, _JOINT_ANGLES[::2]), pilot.z_mm, 1, plate)
        return BoltedJoint(screws, dowels, dowels.utilization(torque_nmm, allowable))

    def screw_room_mm(self, joint: BoltedJoint, pilot: Pilot, shoulder_mm: float, wall_mm: float) -> float:
        radius, head = joint.dowels.radius_mm, self.thread.screw.counterbore_mm / 2
        hole = max(self.thread.outer_diameter_mm, joint.dowels.dowel.diameter_mm) / 2 + wall_mm
        return min(
            radius - head - max(shoulder_mm / 2, pilot.bearing.outer_diameter_mm / 2 + wall_mm),
            self.radius_mm - radius - head - 0.2,  # clear of the flange's chamfer
            radius - hole - self.inner_radius_mm + 0.25,
        )
