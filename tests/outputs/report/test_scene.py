"""What the 3D view is given: meshes, frames, the exploded view and the marks on the race."""

import dataclasses
import itertools
import json
import math

import numpy as np
import pytest
import trimesh
from cadquery import Solid
from report_toys import DOWN, crowd, linkage
from toy import job_for, toy_model

from cadgen.core.model import Slide, Step, Track
from cadgen.outputs import display
from cadgen.outputs.report.motion import UNTURNING, explode_shifts
from cadgen.outputs.report.scene import crests, ridge_marks, scene_json
from cadgen.solids.meshing.mesh import mesh_solid


def test_a_cylinder_is_smooth_round_its_side_and_sharp_at_its_rims():
    mesh = display.shade(mesh_solid(Solid.makeCylinder(10, 5), 0.02))
    on_side = np.abs(mesh.normals[:, 2]) < 0.5
    assert mesh.normals[on_side] == pytest.approx(mesh.vertices[on_side] * [0.1, 0.1, 0], abs=0.01)
    assert mesh.normals[~on_side, 2] == pytest.approx(np.sign(mesh.vertices[~on_side, 2] - 2.5))
    length = np.linalg.norm(np.diff(mesh.vertices[mesh.creases], axis=1), axis=2).sum()
    assert length == pytest.approx(2 * math.tau * 10, rel=0.002)


def test_meshes_over_the_budget_are_coarsened_and_stay_closed(monkeypatch):
    model = toy_model()
    fine = display.display_meshes(job_for(model))
    budget = sum(len(mesh.faces) for mesh in fine.values()) // 2
    monkeypatch.setattr(display, "MOST_TRIANGLES", budget)
    coarse = display.display_meshes(job_for(model))
    assert sum(len(mesh.faces) for mesh in coarse.values()) <= budget
    for name, mesh in coarse.items():
        welded = trimesh.Trimesh(mesh.vertices, mesh.faces)
        assert welded.is_watertight
        assert welded.volume == pytest.approx(model.parts[name].solid.Volume(), rel=0.05)


def test_a_long_cycle_keeps_whole_turns_around_the_angle():
    text = scene_json(job_for(crowd(), 50_000))
    motion = json.loads(text)["motion"]
    assert len(text) < 1.7e6
    assert motion["spanDeg"] % 360 == 0
    assert motion["firstDeg"] <= 50_000 <= motion["firstDeg"] + motion["spanDeg"] < 360 * 216


def test_only_a_housed_mechanism_opens_cut(example_folder):
    page = (example_folder / "report.html").read_text(encoding="utf-8")
    assert '{"flat":false,"housed":true,' in page
    assert scene_json(job_for(linkage())).startswith('{"flat":true,"housed":false,')


def test_explode_draws_parts_back_the_way_they_went_in():
    slides = (
        Slide("pin_1", "disk", DOWN),
        Slide("ball", "plate", DOWN),
        Slide("disk", "plate", DOWN),
        Slide("pin_2", "disk", DOWN),
    )
    model = dataclasses.replace(toy_model(), steps=(Step("", slides),))
    outlines = {name: mesh_solid(part.solid, 0.1)[0] for name, part in model.parts.items()}
    shifts = {name: each.get(UNTURNING, np.zeros(3)) for name, each in explode_shifts(model, outlines).items()}
    assert not np.array(list(shifts.values()))[:, :2].any()
    assert shifts["pin_1"] == pytest.approx(shifts["pin_2"])  # neither is in the other's way
    heights = {each.name: outlines[each.part.name][:, 2] + each.placement[2, 3] for each in model.instances}
    for lower, upper in itertools.pairwise(["plate", "ball", "disk", "pin_1"]):
        assert heights[lower].max() + shifts[lower][2] < heights[upper].min() + shifts[upper][2] - 0.5


def ellipse_track(radius_mm):
    """Its radius of curvature is least at the ends of the long axis: 10²/40 = 2.5 mm."""
    t = np.linspace(0, math.tau, 400, endpoint=False)
    curvature_radius = np.hypot(40 * np.sin(t), 10 * np.cos(t)) ** 3 / 400
    points = np.column_stack([40 * np.cos(t), 10 * np.sin(t), 0 * t])
    return Track(
        body="", parts=(), follower="", radius_mm=radius_mm, points=points, crossing=curvature_radius < radius_mm
    )


@pytest.mark.parametrize("radius_mm", [2, 3])
def test_crests_are_the_tightest_turns_whether_or_not_they_cross(radius_mm):
    assert sorted(crests(ellipse_track(radius_mm))[:, 0]) == pytest.approx([-40, 40])


def test_only_the_inner_flank_of_a_crossing_is_marked():
    flanks = np.array([[37.0, 0, 0], [43, 0, 0], [0, 7, 0]])  # inside and outside the crest; inside, far from it
    normals = np.array([[1.0, 0, 0], [-1, 0, 0], [0, 1, 0]])
    assert ridge_marks(ellipse_track(3), flanks, normals) == pytest.approx([1, 0, 0], abs=1e-6)
    assert not ridge_marks(ellipse_track(2), flanks, normals).any()
