"""Meshes against the exact surfaces they stand for."""

import itertools

import igl
import numpy as np
import pytest
import trimesh
from cadquery import Face, Location, Solid, Wire
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepTools import BRepTools
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt2d
from OCP.TopAbs import TopAbs_State
from OCP.TopLoc import TopLoc_Location

import cadgen
from cadgen.core.model import location
from cadgen.geometry.mesh import is_watertight, weld
from cadgen.geometry.transforms import IDENTITY, apply, inverse, rotation_x, translation
from cadgen.solids.basic import cut, cylinder, level_hole, placed, turned
from cadgen.solids.meshing import tessellation
from cadgen.solids.meshing.bands import band_rims
from cadgen.solids.meshing.lattice import fill_outline
from cadgen.solids.meshing.mesh import Repeated, group_congruent, mesh_solid

WEIGHTS = np.array([(i, j, 6 - i - j) for i in range(7) for j in range(7 - i)]) / 6


def ball(radius_mm=5):
    return Solid.makeSphere(radius_mm, angleDegrees1=-90)


def ball_error(points):
    return np.abs(np.linalg.norm(points, axis=-1) - 5)


def torus_error(points):
    return np.abs(np.hypot(np.hypot(points[..., 0], points[..., 1]) - 12, points[..., 2]) - 3)


def worst_error_mm(solid, error, tolerance_mm):
    vertices, faces = mesh_solid(solid, tolerance_mm)
    assert faces.dtype == np.int64
    assert trimesh.Trimesh(vertices, faces, process=False).is_volume
    return error(WEIGHTS @ vertices[faces]).max()


def points_on(solid, per_face, random):
    points = []
    for face in solid.Faces():
        first_u, last_u, first_v, last_v = BRepTools.UVBounds_s(face.wrapped)
        surface, trimming = BRepAdaptor_Surface(face.wrapped), BRepTopAdaptor_FClass2d(face.wrapped, 1e-9)
        for u, v in random.uniform((first_u, first_v), (last_u, last_v), (per_face, 2)).tolist():
            if trimming.Perform(gp_Pnt2d(u, v)) == TopAbs_State.TopAbs_IN:
                points.append(surface.Value(u, v).Coord())
    return np.array(points)


@pytest.mark.parametrize("tolerance_mm", [0.1, 0.01])
@pytest.mark.parametrize(
    ("solid", "error"),
    [(ball(), ball_error), (Solid.makeTorus(12, 3), torus_error), (Solid.makeTorus(12, 3).toNURBS(), torus_error)],
    ids=["ball", "torus", "spline torus"],
)
def test_chord_error_is_absolute_and_not_wasted(solid, error, tolerance_mm):
    assert 0.2 * tolerance_mm < worst_error_mm(solid, error, tolerance_mm) <= tolerance_mm


@pytest.mark.parametrize("top_radius_mm", [20, 19, 0.5])
@pytest.mark.parametrize("tolerance_mm", [0.1, 0.005])
def test_a_band_between_two_circles_is_joined_directly_and_within_tolerance(top_radius_mm, tolerance_mm):
    solid = turned([(0, 0), (20, 0), (top_radius_mm, 10), (0, 10)])
    assert [len(band_rims(face) or []) for face in solid.Faces() if face.geomType() != "PLANE"] == [2]
    pose = translation(3, 4, 5) @ rotation_x(1)
    moved = solid.moved(location(pose))
    vertices, faces = weld(tessellation.mesh_faces(moved, moved.Faces(), tolerance_mm, quick=True))
    assert trimesh.Trimesh(vertices, faces, process=False).is_volume
    corners = apply(inverse(pose), vertices)[faces]
    x, y, z = (WEIGHTS @ corners[np.ptp(corners[..., 2], axis=1) > 1e-6]).T
    slope = (top_radius_mm - 20) / 10
    assert np.abs(np.hypot(x, y) - 20 - slope * z).max() / np.hypot(1, slope) <= tolerance_mm


def test_a_face_with_a_tip_a_hole_or_a_slanted_end_is_no_band():
    rod = cylinder(10, 0, 10)
    slanted = cut(rod, placed(cylinder(40, 0, 9), translation(z=8) @ rotation_x(0.2)))
    for solid in (turned([(0, 0), (5, 0), (0, 5)]), cut(rod, level_hole(2, -9, 9, False, 5)), slanted):
        assert not any(band_rims(face) for face in solid.Faces() if face.geomType() != "PLANE")


def test_what_is_left_too_coarse_is_refined(monkeypatch):
    def careless(surface, nodes, outline, limit_mm):
        return fill_outline(surface, nodes, outline, 4 * limit_mm)

    monkeypatch.setattr(tessellation, "fill_outline", careless)
    solid = Solid.makeTorus(12, 3).toNURBS()
    assert worst_error_mm(solid, torus_error, 0.05) <= 0.05
    monkeypatch.setattr(tessellation, "_refine", lambda surface, nodes, triangles, *_: (nodes[:, :3], triangles))
    assert worst_error_mm(solid, torus_error, 0.05) > 0.05


def test_race_is_meshed_with_fewer_triangles_than_the_kernel_needs(example_model):
    cam = example_model.parts["cam"].solid.copy()
    flank = [max((face for face in cam.Faces() if face.geomType() == "BSPLINE"), key=Face.Area)]
    ours, kernels = (tessellation.mesh_faces(cam, flank, 0.005, quick=quick)[0][1] for quick in (True, False))
    assert len(ours) < 0.6 * len(kernels)


def test_the_solid_keeps_no_mesh():
    solid = ball()
    mesh_solid(solid, 0.1)
    assert BRep_Tool.Triangulation_s(solid.Faces()[0].wrapped, TopLoc_Location()) is None


def test_open_shell_is_an_error():
    with pytest.raises(cadgen.BuildError, match="not watertight"):
        mesh_solid(Solid.makeBox(1, 1, 1).Faces()[0], 0.1)


def test_face_that_fails_to_mesh_is_an_error():
    outline = Wire.makePolygon([(0, 0, 0), (2, 2, 0), (2, 0, 0), (0, 1, 0)], close=True)
    with pytest.raises(cadgen.BuildError, match="failed to mesh"):
        mesh_solid(Face.makeFromWires(outline), 0.1)


def test_watertight_means_closed_and_of_one_sense():
    faces = np.array([(0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)])
    assert is_watertight(faces)
    assert not is_watertight(faces[1:])
    assert not is_watertight(np.vstack([faces[:3], faces[3, ::-1]]))
    assert not is_watertight(np.vstack([faces, faces]))


def test_only_true_copies_share_a_mesh():
    moved = ball().moved(Location((20, 3, 1), (1, 2, 3), 40))
    groups = group_congruent(solid.Faces()[0] for solid in (ball(), moved, ball(5.0001)))
    assert [len(group.motions) for group in groups] == [2, 1]
    assert groups[0].motions[1][:3, 3] == pytest.approx((20, 3, 1))


@pytest.mark.thorough
def test_a_quick_mesh_with_edges_across_a_face_gives_way_without_being_refined(monkeypatch):
    """The kernel's quick triangulation of this inner cam's sphere has chords that span most of a turn."""
    settings = {"process": "fdm", "housing_diameter_mm": 258, "output_torque_nm": 0.827, "input_speed_rpm": 300}
    design = cadgen.check(
        "spherical-three-link", ratio=10, rolling_body="compound", center_curve="great-circle", **settings
    )
    split, splits = tessellation._split, itertools.count()

    def counted(*arguments):
        assert next(splits) < 3000
        return split(*arguments)

    monkeypatch.setattr(tessellation, "_split", counted)
    solid = cadgen.model(design).parts["inner_cam"].solid
    assert trimesh.Trimesh(*mesh_solid(solid, 0.02)).volume == pytest.approx(solid.Volume(), rel=0.002)


def test_copies_that_do_not_close_give_way_to_meshing_every_face(monkeypatch):
    monkeypatch.setattr(
        "cadgen.solids.meshing.mesh.group_congruent",
        lambda faces: [Repeated(faces[0], [IDENTITY, translation(z=1)])],
    )
    assert trimesh.Trimesh(*mesh_solid(Solid.makeBox(1, 2, 3), 0.1)).volume == pytest.approx(6)


@pytest.mark.parametrize("template", ["example", "printed"])
def test_written_stl_is_within_its_tolerance_of_every_face(template, request):
    model, folder = (request.getfixturevalue(f"{template}_{what}") for what in ("model", "folder"))
    tolerance_mm, random = model.design.inputs["stl_tolerance_mm"], np.random.default_rng(1)
    for part in (part for part in model.parts.values() if part.made):
        mesh = trimesh.load_mesh(folder / f"stl/{part.name}.stl")
        assert mesh.is_volume, part.name
        points = apply(part.print_pose, points_on(part.solid, 150, random))
        points[:, 2] -= points[:, 2].min()  # every part has a flat face on the bed
        squares = igl.point_mesh_squared_distance(points, np.array(mesh.vertices), np.array(mesh.faces))[0]
        assert np.sqrt(squares.max()) <= tolerance_mm, part.name
