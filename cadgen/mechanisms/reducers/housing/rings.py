"""Rings."""

import math

import numpy as np

from cadgen.catalog import hardware
from cadgen.catalog.hardware import Bearing
from cadgen.core.check import Check
from cadgen.core.rounding import round_down, round_up
from cadgen.elements.fastening import (
    BoltedJoint,
    DowelSet,
    Thread,
    choose_thread,
    dowel_hole_depth_mm,
    on_circle,
    sunk_screws,
)
from cadgen.elements.manufacturing import Manufacturing
from cadgen.elements.mass import dowel_holes, lump, ring, sweep_heights_mm
from cadgen.geometry.transforms import Array, even_angles
from cadgen.mechanisms.reducers.housing.interface import CamPack
from cadgen.mechanisms.reducers.race.center_curve import CenterCurve
from cadgen.mechanisms.reducers.rules import DRIVEN_DOWELS, OUTPUT_FLANGE

# Symmetric about x, so that the cam turned over has the same holes; and clear of the input cover's screws.
_DOWEL_ANGLES = tuple(sorted(angle + math.pi / 8 * side for angle in even_angles(2) for side in (-3, 3)))


def size_cam_pack(
    manufacturing: Manufacturing,
    housing_mm: float,
    bore_mm: float,
    outer_diameter_mm: float,
    wave_height_mm: float,
    groove_radius_mm: float,
    torque_nmm: float,
    thread: Thread | None = None,
    least_half_length_mm: float = 0.0,
    role: str = "cam",
) -> CamPack:
    """The center curve reaches `wave_height_mm` to either side of z = 0."""
    wall = manufacturing.process.least_wall_mm
    radius = round_down((bore_mm + outer_diameter_mm) / 4, 0.25)
    room = 2 * (radius - wall) - bore_mm
    allowable = manufacturing.allowable_mpa("crushing", role, "housing")
    for dowel in [dowel for dowel in hardware.DOWELS if dowel.diameter_mm <= room] or hardware.DOWELS[:1]:
        dowels = DowelSet(dowel, radius, _DOWEL_ANGLES)
        if dowel.diameter_mm >= 0.035 * housing_mm and dowels.utilization(torque_nmm, allowable) <= 1:
            break
    over_dowels = max(wall, 0.29 * groove_radius_mm)
    holes = max(dowels.hole_depth_mm, thread.hole_depth_mm if thread else 0)
    half_length = round_up(max(wave_height_mm + groove_radius_mm + holes + over_dowels, least_half_length_mm), 0.5)
    return CamPack(bore_mm, outer_diameter_mm, half_length, dowels, thread)


SHOULDER_MM = 1.5  # keeps the flange off the cover and the bearing's outer ring
_ANGLES = even_angles(8, math.pi / 8)  # screws and dowels in turn: two of each in either half


def ring_thread(manufacturing: Manufacturing, housing_mm: float, width_mm: float) -> Thread:
    """For screws that go into the end of a ring whose wall is this wide."""
    process = manufacturing.process
    return choose_thread(process, min(0.04 * housing_mm, width_mm / 2 - 0.5), width_mm - 2 * process.least_wall_mm)


def size_flange_joint(
    manufacturing: Manufacturing,
    role: str,
    thread: Thread,
    ring_mm: tuple[float, float],
    z_mm: float,
    pilot: Bearing,
    torque_nmm: float,
) -> BoltedJoint:
    """`ring_mm` holds the radii between which the fasteners lie, and `role` is that of the ring's material."""
    wall, allowable = manufacturing.process.least_wall_mm, manufacturing.allowable_mpa("crushing", "output_shaft", role)
    room, radius = ring_mm[1] - ring_mm[0] - 2 * wall, round_down(sum(ring_mm) / 2, 0.05)
    fitting = [
        each
        for each in hardware.DOWELS
        if each.diameter_mm <= room and dowel_hole_depth_mm(each) <= thread.hole_depth_mm
    ]
    for dowel in fitting or hardware.DOWELS[:1]:
        dowels = DowelSet(dowel, radius, _ANGLES[1::2])
        if dowel.diameter_mm >= thread.screw.diameter_mm and dowels.utilization(torque_nmm, allowable) <= 1:
            break
    plate = round_up(max(thread.least_plate_mm, dowels.hole_depth_mm + wall, pilot.width_mm + 1 + max(3, 0.1 * radius)))
    screws = sunk_screws(thread, on_circle(radius, _ANGLES[::2]), z_mm, 1, plate)
    return BoltedJoint(screws, dowels, dowels.utilization(torque_nmm, allowable))


def flange_checks(
    manufacturing: Manufacturing, joint: BoltedJoint, ring_mm: tuple[float, float], pilot: Bearing, output: Bearing
) -> list[Check]:
    thread, radius, wall = joint.screws.thread, joint.dowels.radius_mm, manufacturing.process.least_wall_mm
    head, hole = (
        thread.screw.counterbore_mm / 2,
        max(thread.outer_diameter_mm, joint.dowels.dowel.diameter_mm) / 2 + wall,
    )
    spare = (
        radius - head - max(output.hub_diameter_mm / 2, pilot.outer_diameter_mm / 2 + wall),
        ring_mm[1] - radius - head - 0.2,  # clear of the flange's chamfer
        radius - hole - ring_mm[0] + 0.25,
    )
    return [DRIVEN_DOWELS(joint.utilization, 1), OUTPUT_FLANGE(min(spare), 0.2)]


def groove_mm3(curve: CenterCurve, groove_radius_mm: float, bore_mm: float, face_z_mm: float | None = None) -> float:
    """What the race takes out of two cams that close on it, or out of one that ends at a level face."""
    middles, quarter = (np.arange(24) + 0.5) / 24, curve.quarter_period_rad
    width = max(curve.radius_mm + groove_radius_mm - bore_mm / 2, 0)
    radii = bore_mm / 2 + width * middles
    plan = radii * np.exp(1j * quarter * (2 * middles[:, None] - 1))
    low, high = sweep_heights_mm(curve.points(np.linspace(-quarter, quarter, 41)), groove_radius_mm, plan)
    high = high if face_z_mm is None else np.full_like(low, face_z_mm)
    return float((np.maximum(high - low, 0) * radii).mean()) * math.tau * width


def cam_pair(curve: CenterCurve, groove_radius_mm: float, cams: CamPack) -> Array:
    moments = ring(cams.outer_diameter_mm, cams.bore_mm, -cams.half_length_mm, cams.half_length_mm)
    groove = lump(groove_mm3(curve, groove_radius_mm, cams.bore_mm), curve.radius_mm, 0)
    return moments - groove - 2 * dowel_holes(cams.dowels, 0, 1)
