"""The motor's adapter and its plate as solids, in the assembly's coordinates."""

import math

from cadquery import Solid

from cadgen.elements.fastening import ScrewSet
from cadgen.elements.manufacturing import Manufacturing
from cadgen.geometry.transforms import even_angles, rotation_z
from cadgen.mechanisms.reducers.housing.shafts.adapter import SKIRT_MM, WINDOW_SHARE, WINDOW_SILL_MM
from cadgen.mechanisms.reducers.housing.shafts.motor_mount import SET_SCREW, SET_SCREW_MM, MotorMount
from cadgen.solids.basic import OVERRUN_MM, block, cut, level_hole, placed, rounded_bar, turned
from cadgen.solids.fasteners import clearance_holes, threaded_holes

SET_SCREW_ANGLE_RAD = math.pi / 8  # between the screws of the cover and of the motor
_CHAMFER_MM = 0.5


def adapter_solid(manufacturing: Manufacturing, mount: MotorMount, cover_screws: ScrewSet) -> Solid:
    motor_holes = mount.plate_screws or mount.screws
    holes = clearance_holes(motor_holes) if motor_holes.side > 0 else threaded_holes(motor_holes)
    openings = _windows(mount) if mount.coupler else _set_screw_way(manufacturing, mount)
    blank = turned(_profile(mount, manufacturing.process.press_fit_clearance_mm))
    return cut(blank, *openings, *holes, *clearance_holes(cover_screws), *_wells(mount))


def _profile(mount: MotorMount, fit_mm: float) -> list[tuple[float, ...]]:
    adapter, seat, top = mount.adapter, mount.seat_z_mm, mount.cover.z_mm
    flange, outside, floor = adapter.flange_radius_mm, adapter.outside_radius_mm, seat + adapter.floor_mm
    mouth, inside = adapter.mouth_radius_mm + fit_mm / 2, adapter.inside_radius_mm
    if adapter.inside_radius_mm == adapter.mouth_radius_mm:
        bore = [(mouth, top)]
    else:
        recess = seat + adapter.recess_mm
        bore = [(inside, top), (inside, seat + adapter.cone_mm if adapter.cone_mm else recess), (mouth, recess)]
    gusset = adapter.gusset_mm
    shoulder = [(flange, floor), (outside + gusset, floor), (outside, floor + gusset)] if flange > outside else []
    rim: list[tuple[float, ...]] = [(outside, top + adapter.skirt_mm, _CHAMFER_MM)]
    if adapter.skirt_mm:
        skirt = (mount.cover.diameter_mm + fit_mm) / 2
        rim += [(skirt, top + adapter.skirt_mm, _CHAMFER_MM), (skirt, top)]
    return [(mouth, seat), (flange, seat, _CHAMFER_MM), *shoulder, *rim, *bore]


def _windows(mount: MotorMount) -> list[Solid]:
    """Open to the rim, they print without a bridge. They let a key reach the coupler."""
    adapter, half_width = mount.adapter, WINDOW_SHARE * mount.cover.diameter_mm / 2
    heights = (mount.seat_z_mm + adapter.floor_mm + WINDOW_SILL_MM, mount.cover.z_mm + adapter.skirt_mm + OVERRUN_MM)
    window = block((-2 * adapter.flange_radius_mm, 2 * adapter.flange_radius_mm), (-half_width, half_width), heights)
    return [placed(window, rotation_z(angle)) for angle in even_angles(4, math.pi / 4)[:2]]


def _wells(mount: MotorMount) -> list[Solid]:
    if not mount.adapter.well_mm:
        return []
    (radius, half_width), seat = mount.adapter.well_slot_mm(mount.cover), mount.seat_z_mm
    heights = (seat - OVERRUN_MM, seat + mount.adapter.well_mm)
    return [rounded_bar(-end, end, half_width, *heights) for end in (radius, 1j * radius)]


def _set_screw_way(manufacturing: Manufacturing, mount: MotorMount) -> list[Solid]:
    if mount.coupler or mount.motor.is_keyed:
        return []
    roofed, reach = manufacturing.prints_on_a_bed("housing"), 2 * mount.adapter.widest_radius_mm
    hole = level_hole(SET_SCREW.hole_mm, 0, reach, roofed, mount.hub_z_mm + SET_SCREW_MM)
    return [placed(hole, rotation_z(SET_SCREW_ANGLE_RAD))]


def plate_solid(manufacturing: Manufacturing, mount: MotorMount, plate_screws: ScrewSet) -> Solid:
    """Its skirt centers it on the adapter's flange."""
    face, seat, fit = mount.face_z_mm, mount.seat_z_mm, manufacturing.process.press_fit_clearance_mm
    pilot, outside = (mount.motor.pilot_diameter_mm + fit) / 2, mount.adapter.widest_radius_mm
    skirt = mount.adapter.flange_radius_mm + fit / 2
    rim = [(outside, seat + SKIRT_MM, _CHAMFER_MM), (skirt, seat + SKIRT_MM, _CHAMFER_MM), (skirt, seat)]
    blank = turned([(pilot, face), (outside, face, _CHAMFER_MM), *rim, (pilot, seat)])
    way = _set_screw_way(manufacturing, mount)
    return cut(blank, *clearance_holes(mount.screws), *threaded_holes(plate_screws), *way)
