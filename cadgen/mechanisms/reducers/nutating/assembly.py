"""The generator and its rollers in a model. Their solids are in the generator's tilted frame."""

import math

from cadquery import Edge, Solid, Vector

from cadgen.core.dimension import Dimension, Note
from cadgen.core.model import Gap, Part, Slide
from cadgen.elements.fastening import BoltedJoint
from cadgen.elements.fits import bore_seat, journal_seat
from cadgen.elements.manufacturing import Manufacturing
from cadgen.geometry.transforms import (
    IDENTITY,
    UPSIDE_DOWN,
    Array,
    even_angles,
    rotation_x,
    rotation_y,
    rotation_z,
    translation,
)
from cadgen.mechanisms.reducers.housing.shafts.drawing import inner_seats
from cadgen.mechanisms.reducers.housing.shafts.shaft_parts import install_input_shaft
from cadgen.mechanisms.reducers.nutating.generator import GeneratorReducer
from cadgen.solids.assembly_plan import DOWN, UP, AssemblyPlan, Names, along
from cadgen.solids.basic import OVERRUN_MM, cut, cylinder, extruded, level_hole, outline, placed, revolved, turned
from cadgen.solids.bought import bearing_part
from cadgen.solids.fasteners import dowel_holes, install_inserts, threaded_holes
from cadgen.solids.shaft_features import driving_bore


def body_poses(ratio: int, generator_ratio: int, tilt_rad: float, angle_rad: float) -> dict[str, Array]:
    """The generator turns once in `generator_ratio` turns of the input."""
    return {
        "casing": IDENTITY,
        "input": rotation_z(angle_rad),
        "generator": rotation_z(angle_rad) @ rotation_x(tilt_rad) @ rotation_z(angle_rad / generator_ratio - angle_rad),
        "output": rotation_z(angle_rad / ratio),
    }


GAPS = (Gap("shank_to_lip", "roller", "cam"), Gap("generator_to_bore", "generator", "cam"))


def install_generator(
    plan: AssemblyPlan, reducer: GeneratorReducer, joint: BoltedJoint | None = None
) -> tuple[str, str]:
    """The names of the generator and of the input shaft. `joint` is for a coupling."""
    sizes, tilt = reducer.generator, rotation_x(reducer.race.tilt_rad)
    up, down = along(tilt, UP), along(tilt, DOWN)
    part = plan.made("generator", _generator(reducer, joint), "generator", "wobbling ring that holds the rollers")
    generator = plan.add(part, "generator")
    if joint:
        install_inserts(plan, "driving_half", joint.screws, "generator", generator, down)
    places = [translation(z=z) for z in (-sizes.half_width_mm, sizes.half_width_mm - sizes.bearing.width_mm)]
    near, far = plan.add_each(
        bearing_part("generator_bearing", sizes.bearing, plan.seals_bearings), "generator", places
    )
    facing = ", back to back" if sizes.bearing.kind == "angular contact" else ""
    part = plan.made("eccentric", _eccentric(reducer), "generator", "sleeve with a slanting bore")
    eccentric = plan.add(part, "input", tilt)
    plan.step(
        f"Press a bearing into each side of the generator{facing}, then the eccentric through both until it is flush.",
        Slide(near, generator, up),
        Slide(far, generator, down),
        Slide(eccentric, generator, down),
    )
    part = plan.made("wedge_washer", _wedge_washer(reducer), "generator", "wedge washer")
    near, far = plan.add_each(part, "input", [tilt @ UPSIDE_DOWN, tilt])
    how = (
        f"Slide on a wedge washer, the generator{' with its screw holes away from the input' if joint else ''}, and "
        "the other washer. The washers lie flat on the eccentric, their thick sides opposite each other."
    )
    return generator, install_input_shaft(
        plan, reducer.input_shaft, reducer.casing, "eccentric", (near, generator, far), how
    )


def install_rollers(plan: AssemblyPlan, reducer: GeneratorReducer, generator: str) -> tuple[Part, Names]:
    roller = plan.made("roller", _roller(reducer), "roller", "ball-ended roller")
    places, tilt = _roller_places(reducer), rotation_x(reducer.race.tilt_rad)
    rollers = plan.add_each(roller, "generator", places)
    plan.step(
        f"Grease the {len(rollers)} rollers and push them to the bottom of their bores. Each must spin freely.",
        *(Slide(name, generator, along(tilt @ place, DOWN)) for name, place in zip(rollers, places, strict=True)),
    )
    return roller, rollers


def generator_dimensions(reducer: GeneratorReducer) -> list[Dimension]:
    process, race, bearing = reducer.manufacturing.process, reducer.race, reducer.generator.bearing
    bore = bore_seat(process, bearing.outer_diameter_mm, (0, 0), "K7")
    eccentric = journal_seat(reducer.manufacturing, "generator", bearing.bore_mm, (0, 0), "j6")
    journal, seat = (f"Ø{each.diameter_mm:g} {each.fit}".strip() for each in (eccentric, bore))
    return [
        *inner_seats(process, reducer.input_shaft, reducer.generator.half_width_mm),
        Note(f"The eccentric is tilted {math.degrees(race.tilt_rad):.2f}°. Its bearings sit on {journal}, in {seat}."),
        Note(
            f"Roller shanks Ø{race.shank_diameter_mm:g} run in bores Ø{reducer.generator.roller_bore_mm:g}. "
            f"Balls SØ{2 * race.roller_radius_mm:g} have {race.clearance_mm:g} of clearance on the radius in the race."
        ),
    ]


def _generator(reducer: GeneratorReducer, joint: BoltedJoint | None) -> Solid:
    sizes, process = reducer.generator, reducer.manufacturing.process
    bearing, fit = sizes.bearing, process.press_fit_clearance_mm
    seat, rib_z = (bearing.outer_diameter_mm + fit) / 2, sizes.half_width_mm - bearing.width_mm
    upper = [
        (sizes.land_radius_mm, sizes.land_half_width_mm, 0.0),
        (sizes.face_radius_mm, sizes.half_width_mm, 0.0),
        (seat, sizes.half_width_mm, 0.3),
        (seat, rib_z, 0.0),
        (bearing.outer_ring_bore_mm / 2, rib_z, 0.0),
    ]
    ring = turned(upper + [(radius, -z, chamfer) for radius, z, chamfer in reversed(upper)])
    bore = _roller_bore(
        sizes.roller_bore_mm / 2, sizes.floor_radius_mm, sizes.land_radius_mm + OVERRUN_MM, reducer.manufacturing
    )
    bores = [placed(bore, rotation_z(angle)) for angle in even_angles(reducer.race.rollers)]
    holes = [*threaded_holes(joint.screws), *dowel_holes(joint.dowels, joint.z_mm, fit)] if joint else []
    return cut(ring, *bores, *holes)


def _roller_bore(radius_mm: float, floor_mm: float, mouth_mm: float, manufacturing: Manufacturing) -> Solid:
    if not manufacturing.process.needs_overhang_relief:
        return level_hole(2 * radius_mm, floor_mm, mouth_mm, manufacturing.prints_on_a_bed("generator"))
    # A roof at 45° prints without support, and its two slopes still touch the shank.
    eaves = radius_mm / math.sqrt(2)
    left, ridge, right = (Vector(floor_mm, y, z) for y, z in ((-eaves, eaves), (0, 2 * eaves), (eaves, eaves)))
    section = [*outline(left, ridge, right), Edge.makeThreePointArc(right, Vector(floor_mm, 0, -radius_mm), left)]
    return extruded(section, (mouth_mm - floor_mm, 0, 0))


def _roller(reducer: GeneratorReducer) -> Solid:
    """Upright, with the ball's center at the origin."""
    race = reducer.race
    ball, shank, chamfer = race.roller_radius_mm, race.shank_diameter_mm / 2, 0.05 * race.shank_diameter_mm
    chamfer = max(chamfer, min(reducer.manufacturing.process.first_layer_relief_mm, shank / 2))
    foot_z = reducer.generator.floor_radius_mm - race.sphere_radius_mm
    neck, crown = Vector(shank, 0, race.neck_radius_mm - race.sphere_radius_mm), Vector(0, 0, ball)
    foot = [Vector(radius, 0, z) for radius, z in ((0, foot_z), (shank - chamfer, foot_z), (shank, foot_z + chamfer))]
    return revolved([*outline(crown, *foot, neck), Edge.makeThreePointArc(neck, Vector(ball, 0, 0), crown)])


def _roller_places(reducer: GeneratorReducer) -> list[Array]:
    outward = translation(x=reducer.race.sphere_radius_mm) @ rotation_y(math.pi / 2)
    return [rotation_z(angle) @ outward for angle in even_angles(reducer.race.rollers)]


def _slanting_bore(reducer: GeneratorReducer) -> Solid:
    shaft, fit = reducer.input_shaft, reducer.manufacturing.process.press_fit_clearance_mm
    bore = driving_bore(reducer.generator.seat.diameter_mm, shaft.key, fit, 3 * shaft.clamped_half_length_mm)
    return placed(bore, rotation_x(-reducer.race.tilt_rad))


def _eccentric(reducer: GeneratorReducer) -> Solid:
    radius = (reducer.generator.bearing.bore_mm - reducer.manufacturing.journal_allowance_mm("generator")) / 2
    half = reducer.generator.half_width_mm
    blank = turned([(0, -half), (radius, -half, 0.3), (radius, half, 0.3), (0, half)])
    return cut(blank, _slanting_bore(reducer))


def _wedge_washer(reducer: GeneratorReducer) -> Solid:
    """The one toward the output. It lies flat on the eccentric, and its other face is square to the shaft."""
    sizes, clamp_z = reducer.generator, reducer.input_shaft.clamped_half_length_mm
    beyond = placed(
        cylinder(6 * sizes.washer_radius_mm + 4 * clamp_z, clamp_z, 5 * clamp_z), rotation_x(-reducer.race.tilt_rad)
    )
    shoulder, outside, face_z = sizes.bearing.shoulder_diameter_mm / 2, sizes.washer_radius_mm, sizes.half_width_mm
    bevel = [(shoulder, face_z), (outside, face_z + outside - shoulder)]  # only the inner ring touches it
    blank = turned([(0, face_z), *bevel, (outside, 3 * clamp_z), (0, 3 * clamp_z)])
    return cut(cut(blank, beyond), _slanting_bore(reducer))
