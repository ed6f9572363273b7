"""The drawing code on simple solids, whose sections are known."""

import dataclasses
import math
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from cadquery import Solid
from drawn import colliding_texts, draw, labels, leader_ends
from toy import job_for, toy_model

from cadgen.core.dimension import Diameter, Length, Note, Section, X, Y
from cadgen.core.model import Instance, Part
from cadgen.geometry.transforms import IDENTITY, apply, rotation_x, translation
from cadgen.outputs.drawing.edges import Scene
from cadgen.outputs.drawing.polygons import area
from cadgen.outputs.drawing.view import cut_loops
from cadgen.outputs.drawing.writer import section_svg
from cadgen.solids.meshing.mesh import mesh_solid


def model_of(solids, *dimensions):
    parts = [
        Part(name=name, solid=solid, made=True, description=name, color=(0, 0, 0)) for name, solid in solids.items()
    ]
    instances = tuple(Instance(part.name, part, "frame", IDENTITY) for part in parts)
    return dataclasses.replace(toy_model(), instances=instances, dimensions=dimensions)


def hatches(space):
    return space.query('HATCH[layer=="HATCH"]')


def hatched_area(hatch):
    return area([np.array(path.vertices)[:, :2] for path in hatch.paths])


@pytest.mark.parametrize(
    ("solid", "pose", "loops", "expected"),
    [
        (Solid.makeSphere(10, angleDegrees1=-90), translation(z=6), 1, math.pi * 64),
        (Solid.makeCylinder(5, 40, (0, 0, -20)), rotation_x(math.pi / 3), 1, math.pi * 5 * 10),
        (Solid.makeTorus(10, 3), IDENTITY, 2, math.pi * (13**2 - 7**2)),
        (Solid.makeTorus(10, 3), rotation_x(math.pi / 2), 2, 2 * math.pi * 9),  # through its seam
    ],
)
def test_cut_has_the_known_area(solid, pose, loops, expected):
    vertices, faces = mesh_solid(solid, 0.01)
    cut = cut_loops((apply(pose, vertices), faces))
    assert len(cut) == loops
    assert area(cut) == pytest.approx(expected, rel=0.006)  # a chord error of 0.01 on a radius of 3 loses 0.44 %


def test_edges_behind_a_part_are_hidden():
    square, cover = trimesh.creation.box((10, 10, 1)), trimesh.creation.box((10, 20, 1), translation(x=5, z=5))
    meshes = [(np.array(box.vertices), np.array(box.faces)) for box in (square, cover)]

    def length(front_mm):
        return sum(np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in Scene(meshes, front_mm).lines(0.1))

    assert length(np.inf) == pytest.approx(60 + 20, abs=0.1)
    assert length(2) == pytest.approx(40, abs=0.1)  # the cover is cut away


def test_without_dimensions_there_is_a_section_with_balloons(tmp_path):
    space = draw(toy_model(), tmp_path)
    assert not labels(space)
    assert sorted(leader_ends(space)) == [1, 2, 3, 4]
    assert sorted(map(hatched_area, hatches(space))) == pytest.approx([30 * 3, 40 * 4], rel=0.005)  # no pin or ball
    assert len(space.query('LWPOLYLINE[layer=="CENTER"]')) == 1


def test_pins_cut_across_are_hatched(tmp_path):
    space = draw(dataclasses.replace(toy_model(), dimensions=(Section(X, Y, (0, 0, 5), angle_deg=90),)), tmp_path)
    middles = [np.array(hatch.paths[0].vertices)[:, :2].mean(axis=0) for hatch in hatches(space)]
    assert np.array(sorted(middles, key=lambda middle: middle[1])) == pytest.approx(
        np.array([(0, -10), (0, 10)]), abs=0.2
    )


def test_neighbors_are_hatched_differently(tmp_path):
    bars = {f"bar_{index}": Solid.makeBox(20, 10, 8, (0, -5, 8 * index)) for index in range(5)}
    ordered = sorted(hatches(draw(model_of(bars), tmp_path)), key=lambda hatch: min(hatch.paths[0].vertices))
    angles = [hatch.pattern.lines[0].angle for hatch in ordered]
    assert len(angles) == 5
    assert np.diff(angles).all()


@pytest.mark.parametrize("plane_z", [10, 100])
def test_a_long_linkage_is_scaled_on_the_sheet_and_full_size_in_the_dxf(plane_z, tmp_path):
    solids = {
        "beam": Solid.makeBox(2000, 80, 20, (-1000, -40, 0)),
        "arm": Solid.makeBox(40, 340, 10, (880, -320, -10)),
        "tie_rod": Solid.makeCylinder(10, 1800, (-900, -300, -20), (1, 0, 0)),
    }
    lengths = Length((-1000, -40), (1000, -40)), Length((500, 0), (900, -300), "along")
    space = draw(model_of(solids, Section(X, Y, (0, 0, plane_z)), *lengths), tmp_path)
    assert {text: round(entity.get_measurement(), 6) for text, entity in labels(space)} == {"2000": 2000, "500": 500}
    assert [hatched_area(hatch) for hatch in hatches(space)] == pytest.approx([2000 * 80] * (plane_z < 20))
    assert sorted(leader_ends(space)) == [1, 2, 3]  # those behind the plane too
    assert "1:4" in {text.dxf.text for text in space.query("TEXT")}
    assert not colliding_texts(space)


def test_crowded_dimensions_keep_apart(tmp_path):
    crowd = [Length((z, -50), (z + step, -50)) for z in (0, 1, 2, 50) for step in (0.5, 3, 40)]
    crowd += [Diameter(diameter, (48, 52), "H7/k6") for diameter in (10, 11, 12, 13)]
    space = draw(model_of({"hub": Solid.makeCylinder(50, 200)}, *crowd), tmp_path)
    assert len(labels(space)) == 16
    assert not colliding_texts(space)
    space.add_entity(space.query("TEXT")[0].copy())
    assert colliding_texts(space)


def test_a_users_text_stays_text(tmp_path):
    name = "</title><b>&Редуктор\n\x01"
    model = toy_model(material=r"5%%c ^J \U+2300")
    design = dataclasses.replace(model.design, name=name)
    model = dataclasses.replace(model, design=design, dimensions=(Note("a < b " * 100),))
    space = draw(model, tmp_path)
    svg = section_svg(job_for(model, folder=tmp_path))
    assert svg.startswith("<svg")
    assert {"</title><b>&Редуктор  ", r"5%%c ^J \U+2300"} <= {each.text for each in ElementTree.fromstring(svg).iter()}
    assert {"</title><b>&Редуктор  ", r"5%%%%%%c ^ J \U+005CU+2300"} <= {text.dxf.text for text in space.query("TEXT")}
    assert not space.doc.audit().has_errors
