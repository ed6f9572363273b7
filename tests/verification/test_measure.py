"""The real reducers verify, agree with independent references, and fail the right check when sabotaged."""

import json
import math
from dataclasses import replace

import pytest
from cadquery import Solid
from rigs import failed, moved, only, with_solid

import cadgen
from cadgen.core.model import Step, location
from cadgen.geometry.transforms import apply, rotation_z, translation
from cadgen.verification.assembling import measure_assembling
from cadgen.verification.clearance import measure_clearances
from cadgen.verification.drives import measure_drives
from cadgen.verification.measure import measure


def with_ball_grown(model, growth_mm):
    roller, radius = model.parts["roller"].solid, model.design.values["roller_radius_mm"]
    ball = next(face for face in roller.Faces() if face.geomType() == "SPHERE")
    center = ball._geomAdaptor().Location().Coord()
    scaled = roller.translate(tuple(-value for value in center)).scale(1 + growth_mm / radius).translate(center)
    return with_solid(model, "roller", scaled)


@pytest.fixture(scope="module")
def example(example_model, example_folder):
    return measure(example_model, example_folder, lambda activity: None)


@pytest.fixture(scope="module")
def race(printed_model):
    return only(printed_model, "roller", "cam")


def test_the_example_verifies(example, example_model):
    assert not failed(example)
    assert example.values["step_instances"] == len(example_model.instances)
    assert {f"{gap.name}_gap_mm" for gap in example_model.gaps} < set(example.values)
    assert example.values["race_balls"] == 12
    assert example.values["screws_tried"] == sum("screw" in one.name for one in example_model.instances)
    json.dumps(example.to_dict(), allow_nan=False)


@pytest.mark.thorough
def test_the_printed_template_verifies(printed_model, printed_folder):
    assert not failed(measure(printed_model, printed_folder, lambda activity: None))


@pytest.mark.parametrize("key", ["race_gouge_um", "race_slack_um", "coupling_gouge_um", "coupling_slack_um"])
def test_working_faces_are_within_two_micrometers(example, key):
    assert example.values[key] <= 2


def test_race_backlash_agrees_with_the_slope_of_the_race(example, example_model):
    """The first ball to touch is the one nearest the generator's line of nodes, where its path is steepest."""
    values = example_model.design.values
    tilt = values["tilt_rad"]
    slope = math.atan2(math.sin(tilt), math.cos(tilt) - 1 + 1 / values["ratio"])
    play_rad = 2 * values["race_clearance_mm"] / (values["sphere_radius_mm"] * math.sin(slope))
    assert example.values["race_backlash_arcmin"] == pytest.approx(60 * math.degrees(play_rad), rel=0.04)


def test_a_gap_agrees_with_the_exact_distance(example, example_model):
    poses = example_model.poses(example.values["generator_to_bore_gap_angle_deg"])
    solids = {one.name: one.part.solid for one in example_model.instances}
    first, second = (
        solids[name].moved(location(poses[name])) for name in example.values["generator_to_bore_gap_parts"]
    )
    assert example.values["generator_to_bore_gap_mm"] == pytest.approx(first.distance(second), abs=0.02)


def test_wrong_phase(race, scene_of):
    faults = failed(measure_drives(scene_of(moved(race, "cam", rotation_z(math.radians(1))))))
    assert all(word in faults["race_gouge"] for word in ("roller_", "cam_", "input angle"))


def test_wrong_curve(race, scene_of):
    values = race.design.values
    pinned = {key: values[key] for key in ("sphere_radius_mm", "roller_radius_mm")}
    flatter = cadgen.model("spherical-roller-printed", force=True, amplitude_mm=values["amplitude_mm"] - 0.4, **pinned)
    result = measure_drives(scene_of(with_solid(race, "cam", flatter.parts["cam"].solid)))
    assert "race_gouge" in failed(result)
    assert result.values["race_gouge_um"] == pytest.approx(400, rel=0.05)


def test_ball_five_micrometers_larger_than_its_groove(race, scene_of):
    growth = race.design.values["race_clearance_mm"] + 0.005
    result = measure_drives(scene_of(with_ball_grown(race, growth)))
    assert set(failed(result)) == {"race_gouge"}
    assert result.values["race_gouge_um"] == pytest.approx(1000 * growth, abs=2)


def test_ball_five_micrometers_undersize(race, scene_of):
    result = measure_drives(scene_of(with_ball_grown(race, -0.005)))
    assert set(failed(result)) == {"race_slack"}
    assert result.values["race_slack_um"] == pytest.approx(5, abs=2)


def test_balls_too_small_to_drive(race, scene_of):
    small = with_ball_grown(race, -race.design.values["roller_radius_mm"] / 2)
    assert "race_drives" in failed(measure_drives(scene_of(small)))


def test_missing_pocket(printed_model, scene_of):
    model = only(printed_model, "driving_half", "driven_half")
    scene = scene_of(model)
    driving, driven = (scene.members_of((name,))[0] for name in ("driving_half", "driven_half"))
    boss = scene.balls(driving)[0]
    x, y, _ = apply(scene.seen_from(driven, driving, scene.angles_deg[:1])[0], boss.center)
    half = model.parts["driven_half"].solid
    box = half.BoundingBox()
    plug = Solid.makeCylinder(3 * boss.radius_mm, box.zlen - 0.2, (x, y, box.zmin + 0.1))
    scene = scene_of(with_solid(model, "driven_half", half.fuse(plug).Solids()[0]))
    assert "coupling_gouge" in failed(measure_drives(scene))
    assert "driving_half" in failed(measure_clearances(scene))["no_overlap"]


def test_a_bearing_fifty_micrometers_into_its_shoulder(example_model, scene_of):
    model = only(example_model, "generator", "generator_bearing", "eccentric")
    assert not failed(measure_clearances(scene_of(model)))
    faults = failed(measure_clearances(scene_of(moved(model, "generator_bearing_1", translation(z=0.05)))))
    assert "generator_bearing_1" in faults["no_overlap"] and "generator_bearing_2" not in faults["no_overlap"]


def test_rollers_cannot_go_in_after_the_cams(printed_model, scene_of):
    model = only(printed_model, "generator", "roller", "cam")
    names = {one.name for one in model.instances}
    steps = [step for step in model.steps if all({slide.instance, slide.onto} <= names for slide in step.slides)]
    scene = scene_of(replace(model, steps=tuple(steps)))
    assert measure_assembling(scene).passed
    scene.model = replace(model, steps=tuple(reversed(steps)))
    assert "roller_01 strikes cam_" in failed(measure_assembling(scene))["assembles"]


def test_a_coarse_nut_does_not_pass_over_the_examples_pilot_journal(example_model, scene_of):
    """M14 x 2 is 11.835 mm inside."""
    model = only(example_model, "input_shaft", "nut")
    slides = [slide for step in model.steps for slide in step.slides if slide.instance == "nut_1"]
    scene = scene_of(replace(model, steps=(Step("Fit it.", (replace(slides[0], onto="input_shaft_1"),)),)))
    assert measure_assembling(scene).passed
    coarse = replace(model.parts["nut"], thread_bore_mm=11.835)
    instances = tuple(replace(one, part=coarse) if one.name == "nut_1" else one for one in model.instances)
    scene.model = replace(scene.model, instances=instances)
    assert "cannot pass over 12.00 mm" in failed(measure_assembling(scene))["assembles"]


def test_part_missing_from_the_step_file(race, tmp_path):
    cadgen.build(replace(race, instances=race.instances[1:]), tmp_path, only="step,stl")
    faults = failed(measure(race, tmp_path, lambda activity: None))
    assert set(faults) == {"step_whole"} and f"{race.instances[0].name} is missing" in faults["step_whole"]
