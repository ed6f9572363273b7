"""The reducer as a model: its parts in the order that a fitter puts them in, and how the rolling bodies move."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from cadgen.catalog import hardware
from cadgen.core.design import Design
from cadgen.core.dimension import Note, Section
from cadgen.core.model import Cage, Gap, Model, Part, Run, Slide
from cadgen.elements.mass import masses_kg
from cadgen.geometry.transforms import IDENTITY, UPSIDE_DOWN, Array, even_angles, rotation_y, rotation_z, translation
from cadgen.mechanisms.reducers.housing.shafts.cardan_parts import with_cardans
from cadgen.mechanisms.reducers.housing.shafts.casing_parts import (
    install_housing,
    install_input_cover,
    install_output_cover,
)
from cadgen.mechanisms.reducers.housing.shafts.drawing import casing_dimensions, inner_seats
from cadgen.mechanisms.reducers.housing.shafts.shaft_parts import install_end_keys, install_flange, install_input_shaft
from cadgen.mechanisms.reducers.race.cams import cam_milling, center_curve, close_cams, fit_test_pieces, race_track
from cadgen.mechanisms.reducers.separator.layout import Layout
from cadgen.mechanisms.reducers.separator.masses import reducer_pieces
from cadgen.mechanisms.reducers.separator.parts import (
    ball_solid,
    compound_roller,
    inner_cam_solid,
    outer_ring,
    separator_pieces,
    spacer_solid,
)
from cadgen.mechanisms.reducers.separator.sizing import Reducer
from cadgen.solids.assembly_plan import BLUE, DOWN, ROLLER_COLOR, AssemblyPlan, along
from cadgen.solids.basic import turned
from cadgen.solids.bought import bought
from cadgen.solids.fasteners import install_inserts


@dataclass(frozen=True)
class Rollers:
    """The parts that run in each of the three tracks."""

    inner: Part
    slot: Part
    outer: Part
    first: str  # an instance of the outer one


def assemble(design: Design[Reducer]) -> Model:
    reducer = design.dimensions
    layout, casing, sizes, plan = (
        reducer.layout,
        reducer.casing,
        reducer.input_shaft,
        AssemblyPlan(reducer.manufacturing),
    )
    cams, curve, groove = casing.cams, layout.outer_curve, layout.groove_radius_mm

    inner_cam = plan.add(
        plan.made("inner_cam", inner_cam_solid(reducer), "cam", "cam with one groove", color=BLUE), "input"
    )
    near, far = plan.add_each(
        plan.made("spacer", spacer_solid(reducer), "cam", "spacer", color=BLUE), "input", [UPSIDE_DOWN, IDENTITY]
    )
    input_shaft = install_input_shaft(
        plan, sizes, casing, "inner_cam", (near, inner_cam, far), "Slide on the inner cam between its two spacers."
    )
    pieces, output_shaft = _install_separator(plan, reducer, inner_cam)
    rollers = install_rollers(plan, layout, inner_cam)
    ring = partial(outer_ring, layout)
    cam = close_cams(plan, ring(groove, cams.outer_diameter_mm, -cams.half_length_mm), layout.periods, cams, inner_cam)
    housing = install_housing(plan, casing, cam)
    install_input_cover(plan, casing, housing, input_shaft)
    install_output_cover(plan, casing, housing, output_shaft, shaft_is_in=True)
    install_end_keys(plan, sizes, casing, housing, layout.rollers)

    model = Model(
        design=design,
        instances=tuple(plan.instances),
        body_poses=partial(body_poses, layout),
        cycle_deg=360.0 * layout.rollers,
        steps=tuple(plan.steps),
        cages=(_cage(reducer, rollers, pieces),),
        gaps=(Gap("separator_to_bore", pieces[0], "cam"), Gap("separator_to_inner_cam", pieces[0], "inner_cam")),
        tracks=(race_track(curve, groove, "casing", ("cam",), rollers.first),),
        dimensions=(
            Section(),
            *casing_dimensions(plan.manufacturing, casing, sizes.end),
            *inner_seats(plan.manufacturing.process, sizes, layout.inner_half_width_mm),
            Note(f"Rolling bodies Ø{2 * layout.roller_radius_mm:g} run in grooves and slots {2 * groove:g} wide."),
        ),
        masses_kg=masses_kg(reducer_pieces(reducer)),
        # A ball cutter cannot make the square corner of a plain roller's race.
        millings=() if layout.form.body == "roller" else (cam_milling(curve, groove, cams),),
        curves=(center_curve("race", curve), center_curve("inner_groove", layout.inner_curve)),
        test_pieces=fit_test_pieces(
            plan, curve, cams, rollers.outer, layout.roller_radius_mm, layout.clearance_mm, ring
        ),
    )
    return with_cardans(model, reducer.manufacturing, reducer.cardans)


def _install_separator(plan: AssemblyPlan, reducer: Reducer, inner_cam: str) -> tuple[tuple[str, ...], str]:
    """The names of its parts, and the output shaft."""
    layout, joint, solids = reducer.layout, reducer.joint, separator_pieces(reducer)
    names = layout.separator_parts
    what = f"{'half of the ' * (len(solids) - 1)}separator with {layout.rollers} slots"
    pieces = [
        plan.add(plan.made(name, solid, "separator", what, UPSIDE_DOWN), "output")
        for name, solid in zip(names, solids, strict=True)
    ]
    if len(pieces) == 2:
        plan.step(
            "Close the separator's halves round the inner cam.",
            Slide(pieces[0], inner_cam, (0, -1, 0)),
            Slide(pieces[1], inner_cam, (0, 1, 0)),
        )
    else:
        plan.step("Slide the separator over the inner cam.", Slide(pieces[0], inner_cam, DOWN))
    install_inserts(plan, "flange", joint.screws, "output", pieces[0], DOWN, "separator")
    carried = reducer.input_shaft
    return names, install_flange(
        plan, reducer.casing.output, joint, layout.flange_radius_mm, carried, pieces[0], "separator"
    )


def _cage(reducer: Reducer, rollers: Rollers, pieces: tuple[str, ...]) -> Cage:
    layout, body = reducer.layout, reducer.layout.form.body
    return Cage(
        runs=(
            Run("race", rollers.outer.name, ("cam",), is_ball=body != "roller"),
            Run("inner_groove", rollers.inner.name, ("inner_cam",), is_ball=body != "roller"),
            Run("slot", rollers.slot.name, pieces, is_ball=body == "ball"),
        ),
        carrier_body="output",
        radius_mm=layout.roller_radius_mm,
        clearance_mm=layout.clearance_mm,
    )


def install_rollers(plan: AssemblyPlan, layout: Layout, core: str) -> Rollers:
    ball, body = layout.roller_radius_mm, layout.form.body
    if body == "compound":
        stack = compound_roller(plan, layout)
        text = (
            "Put a greased pin through each slot into the inner groove. Slide on a collar sleeve, then a ball sleeve."
        )
    else:
        solid, what = ball_solid(ball), f"ball DIN 5401 {2 * ball:g} mm, grade G20"
        if 2 * ball not in hardware.BALL_DIAMETERS_MM:
            what += ", ground to order"
        if body == "roller":
            half = layout.roller_half_length_mm
            solid = turned([(0, -half), (ball, -half, 0.1 * ball), (ball, half, 0.1 * ball), (0, half)])
            what = f"{hardware.cut_rod_designation(2 * ball, 2 * half)}, chamfered {0.1 * ball:.2g}"
        material = plan.manufacturing.materials["roller"]
        stack = [(bought("roller", solid, f"{what}, {material.name}", ROLLER_COLOR, material.density_kg_m3), 0.0)]
        text = f"Stick a {body} through each slot into the inner groove, with stiff grease."
    bodies, poses = [roller_body(index) for index in range(layout.rollers)], body_poses(layout, 0)
    names = [plan.add_to_bodies(part, [(each, translation(z=z)) for each in bodies]) for part, z in stack]
    inward = [along(poses[each], DOWN) for each in bodies]
    plan.step(text, *(Slide(name, core, way) for layer in names for name, way in zip(layer, inward, strict=True)))
    return Rollers(stack[0][0], stack[len(stack) // 2][0], stack[-1][0], names[-1][0])


def roller_body(index: int) -> str:
    return f"roller_{index + 1}"


def body_poses(layout: Layout, angle_rad: float) -> dict[str, Array]:
    """A rolling body has its origin in the middle of its slot's wall, and its z axis outward. It is not spun."""
    output_rad, curve = angle_rad / layout.rollers, layout.curve_at(layout.radius_mm, layout.periods)
    poses = {"casing": IDENTITY, "input": rotation_z(angle_rad), "output": rotation_z(output_rad)}
    azimuths = even_angles(layout.rollers, output_rad)
    for index, (azimuth, center) in enumerate(zip(azimuths, curve.points(np.array(azimuths)).tolist(), strict=True)):
        latitude = math.asin(center[2] / layout.radius_mm) if curve.on_sphere else 0
        poses[roller_body(index)] = translation(*center) @ rotation_z(azimuth) @ rotation_y(math.pi / 2 - latitude)
    return poses
