"""A NEMA motor, its coupler, and the adapter that carries it on the input cover."""

import math

from cadquery import Solid

from cadgen.catalog.hardware import Coupler, set_screw_designation
from cadgen.core.model import Slide
from cadgen.elements.shafts import ShaftEnd
from cadgen.geometry.transforms import Array, even_angles, rotation_y, rotation_z, translation
from cadgen.mechanisms.reducers.housing.motor_parts import motor_part
from cadgen.mechanisms.reducers.housing.shafts.casing import Casing
from cadgen.mechanisms.reducers.housing.shafts.input_side import (
    SET_SCREW,
    SET_SCREW_ANGLE_RAD,
    SET_SCREW_LENGTH_MM,
    MotorMount,
)
from cadgen.solids.assembly_plan import DOWN, UP, AssemblyPlan, along, slides
from cadgen.solids.basic import OVERRUN_MM, block, cut, cylinder, level_hole, placed, turned
from cadgen.solids.bought import BLACK_STEEL, bought
from cadgen.solids.fasteners import add_screws, clearance_holes, install_inserts, threaded_holes

_SET_SCREW_MM = 5.0  # from the shaft's shoulder


def install_motor(plan: AssemblyPlan, casing: Casing, mount: MotorMount, shaft: str) -> None:
    """Everything but the cover's screws, which pass through the adapter."""
    name, coupler = mount.motor.label, mount.coupler
    adapter = plan.add(
        plan.made("motor_adapter", _adapter(plan, casing, mount), "housing", f"{name} adapter"), "casing"
    )
    install_inserts(plan, "motor", mount.screws, "casing", adapter, UP)
    motor = plan.add(motor_part(mount.motor, mount.face_z_mm, mount.screws), "casing")
    screws = add_screws(plan, "motor", mount.screws, "casing")
    plan.step(
        "Screw the motor to its adapter.",
        Slide(motor, adapter, UP),
        *slides(screws, adapter, DOWN if mount.screws.side > 0 else UP),
    )
    if coupler is None:
        _install_directly(plan, casing, mount, adapter, shaft)
        return
    bores = f"{mount.motor.shaft_diameter_mm:g} and {mount.shaft_diameter_mm:g}"
    size = f"{coupler.outer_diameter_mm:g} x {coupler.length_mm:g}"
    part = bought("coupler", _coupler(mount, coupler), f"jaw coupling {size}, clamping, bores {bores}", density_kg_m3=0)
    joint = plan.add(part, "input")
    plan.step(
        "Clamp the coupler on the input shaft. Offer up the adapter, and clamp the motor's shaft through a window.",
        Slide(joint, shaft, UP),
        Slide(adapter, shaft, UP),
    )


def _set_screw_place(end_z_mm: float) -> Array:
    """Its z axis points out of the shaft."""
    return rotation_z(SET_SCREW_ANGLE_RAD) @ translation(z=end_z_mm - _SET_SCREW_MM) @ rotation_y(math.pi / 2)


def socket_holes(end: ShaftEnd, end_z_mm: float) -> list[Solid]:
    mouth_z = end_z_mm - end.length_mm
    tapped = placed(cylinder(SET_SCREW.tap_drill_mm, 0, end.diameter_mm), _set_screw_place(end_z_mm))
    return [cylinder(end.socket_diameter_mm, mouth_z - OVERRUN_MM, mouth_z + end.socket_depth_mm), tapped]


def _install_directly(plan: AssemblyPlan, casing: Casing, mount: MotorMount, adapter: str, shaft: str) -> None:
    foot, place = mount.motor.shaft_diameter_mm / 2, _set_screw_place(casing.input_cover.end_z_mm)
    solid = cylinder(SET_SCREW.tap_drill_mm, foot, foot + SET_SCREW_LENGTH_MM)
    what = set_screw_designation(SET_SCREW.diameter_mm, SET_SCREW_LENGTH_MM)
    screw = plan.add(bought("set_screw", solid, what, BLACK_STEEL), "input", place)
    plan.step(
        "Slide the motor's shaft into the input shaft, with its flat under the tapped hole. Tighten the set screw "
        "through the hole in the adapter's rim, with thread locker.",
        Slide(adapter, shaft, UP),
        Slide(screw, shaft, along(place, DOWN)),
    )


def _adapter(plan: AssemblyPlan, casing: Casing, mount: MotorMount) -> Solid:
    cover = casing.input_cover
    face, floor, top = mount.face_z_mm, mount.face_z_mm + mount.floor_mm, cover.outer_z_mm
    pilot, outside = (mount.motor.pilot_diameter_mm + plan.fit_mm) / 2, casing.diameter_mm / 2
    inside = (
        cover.screws.points[0][0]
        - cover.screws.thread.screw.counterbore_mm / 2
        - plan.manufacturing.process.least_wall_mm
    )
    inside = max(inside, mount.screw_reach_mm + 0.25)
    motor_holes = clearance_holes(mount.screws) if mount.screws.side > 0 else threaded_holes(mount.screws)
    if mount.coupler is None:
        plate = turned([(pilot, face), (outside, face, 0.5), (outside, top, 0.5), (pilot, top)])
        roofed = plan.manufacturing.prints_on_a_bed("housing")
        access = level_hole(SET_SCREW.hole_mm, 0, 2 * outside, roofed, cover.end_z_mm - _SET_SCREW_MM)
        access = placed(access, rotation_z(SET_SCREW_ANGLE_RAD))
        return cut(plate, access, *motor_holes, *clearance_holes(cover.screws))
    cup = turned(
        [(pilot, face), (outside, face, 0.5), (outside, top, 0.5), (inside, top), (inside, floor), (pilot, floor)]
    )
    # Windows that are open to the rim print without a bridge, and let a key reach the coupler.
    half_width = 0.17 * casing.diameter_mm
    window = block((-2 * outside, 2 * outside), (-half_width, half_width), (floor + 3, top + OVERRUN_MM))
    windows = [placed(window, rotation_z(angle)) for angle in even_angles(4, math.pi / 4)[:2]]
    return cut(cup, *windows, *motor_holes, *clearance_holes(cover.screws))


def _coupler(mount: MotorMount, coupler: Coupler) -> Solid:
    middle, outside, half = mount.coupler_z_mm, coupler.outer_diameter_mm / 2, coupler.length_mm / 2
    motor_bore, shaft_bore = mount.motor.shaft_diameter_mm / 2, mount.shaft_diameter_mm / 2
    return turned(
        [
            (motor_bore, middle - half),
            (outside, middle - half, 0.5),
            (outside, middle + half, 0.5),
            (shaft_bore, middle + half),
            (shaft_bore, middle),
            (motor_bore, middle),
        ]
    )
