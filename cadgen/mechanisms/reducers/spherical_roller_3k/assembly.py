"""The three-curve reducer's parts in their places, in the order that a fitter puts them there."""

import math
from functools import partial

from cadquery import Solid

from cadgen.core.design import Design
from cadgen.core.dimension import Note, Section
from cadgen.core.model import Drive, Gap, Model, Slide
from cadgen.core.shop import Groove, Milling
from cadgen.elements.mass import masses_kg
from cadgen.geometry.transforms import UPSIDE_DOWN
from cadgen.mechanisms.reducers.housing.shafts.casing_parts import fit_housing, fit_input_cover, fit_output_cover
from cadgen.mechanisms.reducers.housing.shafts.drawing import casing_dimensions
from cadgen.mechanisms.reducers.housing.shafts.shaft_parts import fit_end_keys, fit_flange
from cadgen.mechanisms.reducers.nutating.assembly import (
    GAPS,
    body_poses,
    fit_generator,
    fit_rollers,
    generator_dimensions,
)
from cadgen.mechanisms.reducers.race.cams import center_curve, fit_test_pieces, race_track
from cadgen.mechanisms.reducers.race.center_curve import CenterCurve
from cadgen.mechanisms.reducers.race.envelopes import open_cam
from cadgen.mechanisms.reducers.spherical_roller_3k.analysis import reducer_pieces
from cadgen.mechanisms.reducers.spherical_roller_3k.loads import output_curve
from cadgen.mechanisms.reducers.spherical_roller_3k.sizing import Reducer
from cadgen.solids.assembly_plan import DOWN, Kit
from cadgen.solids.basic import cut, edge_break_mm, placed, turned
from cadgen.solids.fasteners import dowel_holes, fit_inserts, threaded_holes


def assemble(design: Design[Reducer]) -> Model:
    reducer = design.dimensions
    race, casing, joint, kit = reducer.race, reducer.casing, reducer.joint, Kit(reducer.workshop)
    curve, shaft_sizes, outside = output_curve(race), reducer.input_shaft, race.cam_outer_diameter_mm

    assert casing.cam_screws
    back_z = -casing.cams.half_length_mm
    holes = [*threaded_holes(casing.cam_screws), *dowel_holes(casing.cams.dowels, back_z, kit.fit_mm)]
    solid = cut(_cam(reducer, race.curve, casing.cams.outer_diameter_mm, back_z), *holes)
    cam = kit.add(kit.made("cam", solid, "cam", f"fixed face cam of {race.curve.periods} periods"), "casing")
    housing = fit_housing(kit, casing, cam)

    generator, input_shaft = fit_generator(kit, reducer)
    roller, rollers = fit_rollers(kit, reducer, generator)
    kit.step(
        "Stand the housing flange up. Lower the generator into it, and turn that until every ball lies in the cam.",
        Slide(generator, housing, DOWN),
    )
    fit_input_cover(kit, casing, housing, input_shaft)

    holes = [*threaded_holes(joint.screws), *dowel_holes(joint.dowels, joint.z_mm, kit.fit_mm)]
    solid = cut(placed(_cam(reducer, curve, outside, -joint.z_mm), UPSIDE_DOWN), *holes)
    part = kit.made("output_cam", solid, "cam", f"face cam of {curve.periods} periods", UPSIDE_DOWN)
    output_cam = kit.add(part, "output")
    fit_inserts(kit, "flange", joint.screws, "output", output_cam, DOWN)
    shaft = fit_flange(kit, casing.output, joint, outside / 2, shaft_sizes, output_cam, "output cam")
    fit_output_cover(kit, casing, housing, shaft)
    fit_end_keys(kit, shaft_sizes, casing, housing, reducer.ratio)

    return Model(
        design=design,
        instances=tuple(kit.instances),
        body_poses=partial(body_poses, reducer.ratio, reducer.creep, race.tilt_rad),
        cycle_deg=360.0 * math.lcm(reducer.ratio, reducer.creep),
        steps=tuple(kit.steps),
        drives=(
            Drive("race", ("roller",), ("cam",), "generator", race.clearance_mm),
            Drive("output_race", ("roller",), ("output_cam",), "output", race.clearance_mm),
        ),
        gaps=(*GAPS, Gap("shank_to_output_cam", "roller", "output_cam"), Gap("cam_to_cam", "cam", "output_cam")),
        touching=(("motor", "input_shaft"), ("motor", "set_screw")),
        tracks=(
            race_track(race.curve, race.groove_radius_mm, "casing", ("cam",), rollers[0]),
            race_track(curve, race.groove_radius_mm, "output", ("output_cam",), rollers[0]),
        ),
        dimensions=(
            Section(),
            *casing_dimensions(kit.workshop, casing, shaft_sizes.end),
            *generator_dimensions(reducer),
            Note(f"The cams' faces stand {race.gap_mm:g} apart."),
        ),
        masses_kg=masses_kg(reducer_pieces(reducer)),
        millings=(
            _milling(reducer, "cam", race.curve, casing.cams.outer_diameter_mm, back_z),
            _milling(reducer, "output_cam", curve, outside, -joint.z_mm),
        ),
        curves=(center_curve("race", race.curve), center_curve("output_race", curve)),
        test_pieces=fit_test_pieces(kit, race.curve, casing.cams, roller, race.roller_radius_mm, race.clearance_mm),
    )


def _cam(reducer: Reducer, curve: CenterCurve, outside_mm: float, back_z_mm: float) -> Solid:
    """Face up, just below z = 0."""
    race, face_z, radius = reducer.race, -reducer.race.gap_mm / 2, outside_mm / 2
    disc = turned([(0, back_z_mm), (radius, back_z_mm, edge_break_mm(outside_mm)), (radius, face_z), (0, face_z)])
    return open_cam(curve, race.groove_radius_mm, race.cam_bore_mm, disc, back_z_mm)


def _milling(reducer: Reducer, part: str, curve: CenterCurve, outside_mm: float, back_z_mm: float) -> Milling:
    race = reducer.race
    groove = Groove(
        path=curve.points, periods=curve.periods, radius_mm=race.groove_radius_mm, hole_radius_mm=race.cam_bore_mm / 2
    )
    return Milling(
        part=part,
        groove=groove,
        outer_diameter_mm=outside_mm,
        bore_mm=race.cam_bore_mm,
        back_z_mm=back_z_mm,
        top_z_mm=-race.gap_mm / 2,
        turned_over=part == "output_cam",
    )
