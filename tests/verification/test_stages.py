"""The measuring stages on small mechanisms whose answers are known in closed form."""

import dataclasses
import math

import numpy as np
import pytest
from cadquery import Face, Solid, Wire
from rigs import cylinder, failed, model_of, part, plate

import cadgen
from cadgen.core.model import Drive, Gap, Slide
from cadgen.verification.assembling import measure_assembling
from cadgen.verification.clearance import measure_clearances
from cadgen.verification.drives import measure_drives
from cadgen.verification.measure import measure
from cadgen.verification.proximity import Skin

DOWN, UP = (0, 0, -1), (0, 0, 1)


@pytest.mark.parametrize(("interference", "overlaps"), [(0, 0), (0.04, 1)])
def test_touching_is_told_from_a_small_interference(scene_of, interference, overlaps):
    pin = part("pin", cylinder(10 + interference, -5, 15).rotate((0, 0, 0), UP, 17))
    result = measure_clearances(scene_of(model_of([plate(), pin])))
    assert result.values["overlap_resolution_mm"] < 0.04
    assert result.values["overlapping_pairs"] == overlaps
    assert result.passed == (not overlaps)


@pytest.mark.parametrize("other", [plate().solid, cylinder(2, 3, 7, x=30)], ids=["same place", "buried"])
def test_overlap_without_crossing_skins(scene_of, other):
    assert "no_overlap" in failed(measure_clearances(scene_of(model_of([plate(), part("other", other)]))))


def passing_post(gap, **more):
    """A pin on a circle of 30 mm passes a post at input angle 100°."""
    post = cylinder(5, 10, 30, x=38 + gap).rotate((0, 0, 0), UP, 100)
    return model_of([plate(), part("post", post)], [part("pin", cylinder(3, 15, 25, x=30))], **more)


def test_least_gap_with_its_angle_and_place(scene_of):
    values = measure_clearances(scene_of(passing_post(0.2, gaps=(Gap("pin_to_post", "pin", "post"),)))).values
    assert values["running_gap_mm"] == values["pin_to_post_gap_mm"] == pytest.approx(0.2, abs=0.02)
    assert set(values["running_gap_parts"]) == {"pin", "post"}
    assert values["running_gap_angle_deg"] == pytest.approx(100, abs=1)
    assert math.hypot(*values["running_gap_place_mm"][:2]) == pytest.approx(33.1, abs=0.15)


def test_a_collision_in_motion_names_the_parts_and_the_angle(scene_of):
    message = failed(measure_clearances(scene_of(passing_post(-0.5))))["no_overlap"]
    assert "pin" in message and "post" in message
    assert float(message.split("input angle ")[1].split("°")[0]) == pytest.approx(100, abs=6)


@pytest.mark.parametrize("gap", [-0.5, 0.2, 3])
def test_letting_neighbors_answer_for_each_other_changes_no_measurement(scene_of, monkeypatch, gap):
    scene, results, asked = scene_of(passing_post(gap)), [], []
    distances = Skin.signed_distances
    monkeypatch.setattr(
        Skin, "signed_distances", lambda skin, points: asked[-1].extend(points) or distances(skin, points)
    )
    for least_crowd in (1, math.inf):
        monkeypatch.setattr("cadgen.verification.proximity._LEAST_CROWD", least_crowd)
        asked.append([])
        results.append(measure_clearances(scene))
    assert results[0] == results[1]
    assert len(asked[0]) != len(asked[1])


def test_a_graze_between_two_of_the_angles_is_found(scene_of):
    assert "running_gap" in failed(measure_clearances(scene_of(passing_post(-0.02))))


@pytest.mark.parametrize("made", [True, False])
def test_only_a_bought_round_part_may_touch_what_turns_against_it(scene_of, made):
    ring = part("ring", cylinder(10, 0, 10).cut(cylinder(5, -1, 11)), made=made)
    result = measure_clearances(scene_of(model_of([plate()], [ring])))
    assert set(failed(result)) == ({"running_gap"} if made else set())


def ball_in_slot(forward_mm, backward_mm):
    """A ball of radius 4 at 30 mm from the axis, between two flat walls that turn with it."""
    ball = part("ball", Solid.makeSphere(4, (30, 0, 5), angleDegrees1=-90))
    slot = Solid.makeBox(30, 8 + forward_mm + backward_mm, 20, (22, -4 - backward_mm, -5))
    fork = part("fork", plate().solid.cut(slot))
    return model_of([], [ball, fork], drives=(Drive("slot", ("ball",), ("fork",), "rotor", 0.02),))


def test_backlash_of_a_ball_between_flat_walls(scene_of):
    result = measure_drives(scene_of(ball_in_slot(0.02, 0.1)))
    expected = 60 * math.degrees(math.asin(0.02 / 30) + math.asin(0.1 / 30))
    assert "slot_drives" not in failed(result)
    assert result.values["backlash_arcmin"] == pytest.approx(expected, rel=0.015)
    assert result.values["slot_carrying_balls"] == 1


def test_a_track_without_a_working_face_fails_and_reports_no_slack(scene_of):
    result = measure_drives(scene_of(ball_in_slot(0.02, 0.02)))
    assert "number of working faces found" in failed(result)["slot_slack"]
    assert result.values["slot_slack_um"] is result.values["slot_gouge_um"] is None


def test_a_gap_between_parts_that_are_not_there_fails(scene_of):
    result = measure_clearances(scene_of(passing_post(0.2, gaps=(Gap("pin_to_lid", "pin", "lid"),))))
    assert set(failed(result)) == {"pin_to_lid_gap"}


def test_a_ball_that_is_stopped_one_way_only_does_not_drive(scene_of):
    result = measure_drives(scene_of(ball_in_slot(0.02, 3)))
    assert "backward" in failed(result)["slot_drives"]
    assert result.values["backlash_arcmin"] is None


@pytest.mark.parametrize(("direction", "fits"), [(DOWN, True), (UP, False), ((1, 0, 0), False)])
def test_a_headed_pin_goes_in_from_one_side_only(scene_of, direction, fits):
    pin = part("pin", cylinder(10, -5, 10).fuse(cylinder(10.05, 10, 15)).clean())
    result = measure_assembling(scene_of(model_of([plate(), pin], slides=[Slide("pin", "plate", direction)])))
    assert result.passed == fits


@pytest.mark.parametrize("sprung", [True, False])
def test_only_a_sprung_ring_gets_into_its_groove(scene_of, sprung):
    ring = cylinder(12, 20, 21).cut(cylinder(9, 0, 30))
    parts = [part("shaft", cylinder(10, 0, 30).cut(ring)), part("ring", ring)]
    assert measure_assembling(scene_of(model_of(parts, slides=[Slide("ring", "shaft", DOWN, sprung)]))).passed == sprung


def test_a_needle_between_the_probes_of_the_mover_still_blocks_it(scene_of):
    lid = part("lid", cylinder(50, 10, 12))
    parts = [plate(), part("needle", cylinder(0.05, 20, 30, x=20)), lid]
    slides = [Slide("needle", "plate", DOWN), Slide("lid", "plate", DOWN)]
    message = failed(measure_assembling(scene_of(model_of(parts, slides=slides))))["assembles"]
    assert "step 2: lid strikes needle" in message


@pytest.mark.parametrize(
    ("thread_mm", "journal_mm", "fault"), [(16, 13.5, None), (16, 14, "pass over 14.00 mm"), (15, 12, "no thread")]
)
def test_a_nut_goes_on_with_the_bore_of_its_thread(scene_of, thread_mm, journal_mm, fault):
    """An M16 nut is 13.835 mm inside (ISO 724)."""
    shaft = part("shaft", cylinder(thread_mm / 2, 0, 10).fuse(cylinder(journal_mm / 2, 10, 20)).clean())
    nut = dataclasses.replace(part("nut", cylinder(12, 0, 8).cut(cylinder(8, -1, 9))), thread_bore_mm=13.835)
    faults = failed(measure_assembling(scene_of(model_of([shaft, nut], slides=[Slide("nut", "shaft", DOWN)]))))
    assert fault in faults["assembles"] if fault else not faults


def test_every_part_must_be_fitted(scene_of):
    result = measure_assembling(scene_of(model_of([plate(), part("pin", cylinder(10, 0, 10))])))
    assert "pin is never fitted" in failed(result)["assembles"]


@pytest.fixture
def built(tmp_path):
    masses = {"plate": 1e-6 * math.pi * (50**2 - 10**2) * 10, "pin": 1e-6 * math.pi * 10**2 * 10}
    model = model_of(
        [plate(), part("pin", cylinder(10, 0, 10))], slides=[Slide("pin", "plate", DOWN)], masses_kg=masses
    )
    cadgen.build(model, tmp_path, only="step,stl")
    return model, tmp_path


def failed_in(model, folder):
    return failed(measure(model, folder, lambda activity: None))


def test_sound_files_pass(built):
    assert not failed_in(*built)


@pytest.mark.parametrize(
    ("factors", "faults"),
    [
        ({"plate": 1.05, "pin": 1}, {"mass"}),
        ({"plate": 1, "pin": 1.15}, {"part_masses"}),
        ({}, {"mass", "part_masses"}),
    ],
)
def test_solids_that_do_not_weigh_what_was_worked_out(built, factors, faults):
    model, folder = built
    masses = {name: factor * model.masses_kg[name] for name, factor in factors.items()}
    assert set(failed_in(dataclasses.replace(model, masses_kg=masses), folder)) == faults


def test_leaky_stl(built):
    path = built[1] / "stl" / "pin.stl"
    data = path.read_bytes()
    path.write_bytes(data[:80] + np.uint32((len(data) - 84) // 50 - 1).tobytes() + data[84:-50])
    faults = failed_in(*built)
    assert set(faults) == {"stl_watertight"} and "pin.stl" in faults["stl_watertight"]


@pytest.mark.parametrize(("file", "check"), [("stl/pin.stl", "stl_volume"), ("step/pin.step", "step_whole")])
def test_file_of_a_slightly_different_solid(built, tmp_path_factory, file, check):
    other = tmp_path_factory.mktemp("other")
    cadgen.build(model_of([part("pin", cylinder(10.05, 0, 10))]), other, only="step,stl")
    (built[1] / file).write_bytes((other / file).read_bytes())
    assert set(failed_in(*built)) == {check}


def test_a_part_is_measured_in_the_assembly_even_if_its_own_file_is_right(tmp_path):
    right, wrong = (model_of([part("pin", cylinder(diameter, 0, 10))]) for diameter in (10, 10.05))
    folder, other = cadgen.build(right, tmp_path / "right"), cadgen.build(wrong, tmp_path / "wrong", only="step")
    (folder / "assembly.step").write_bytes((other / "assembly.step").read_bytes())
    fault = failed_in(right, folder)["step_whole"]
    assert "pin in assembly.step" in fault and "pin.step" not in fault


@pytest.mark.parametrize(
    ("file", "check"),
    [("stl/pin.stl", "stl_watertight"), ("step/pin.step", "step_whole"), ("assembly.step", "step_whole")],
)
def test_file_cut_short_or_missing(built, file, check):
    path = built[1] / file
    path.write_bytes(path.read_bytes()[:900])
    assert set(failed_in(*built)) == {check}
    path.unlink()
    assert set(failed_in(*built)) == {check}


def test_invalid_solid(tmp_path):
    """A bore that breaks out of the faces that it is drawn in."""
    outline, bore = Wire.makeCircle(8, (0, 0, 0), UP), Wire.makeCircle(3, (6, 0, 0), UP)
    crossed = Solid.extrudeLinear(Face.makeFromWires(outline, [bore]), (0, 0, 5))
    assert not crossed.isValid()
    model = model_of([dataclasses.replace(plate(), solid=crossed, made=False)])
    cadgen.build(model, tmp_path, only="step")
    assert "plate" in failed_in(model, tmp_path)["solids_valid"]
