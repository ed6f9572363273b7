"""Solids as welded, watertight triangle meshes. Faces that are copies of one another are meshed once."""

import itertools
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from cadquery import Face, Shape
from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.GeomAbs import GeomAbs_SurfaceType

from cadgen.core.errors import BuildError
from cadgen.geometry.mesh import Mesh, is_watertight, weld
from cadgen.geometry.transforms import IDENTITY, Array, apply
from cadgen.solids.meshing.tessellation import mesh_faces

_SAME_MM = 1e-6
_SHARES = (0.13, 0.41, 0.78)  # uneven, so that no symmetry of the face maps the landmarks onto themselves
_COSTLY_TO_MESH = ("BSPLINE", "SPHERE", "TORUS", "EXTRUSION")


def mesh_solid(solid: Shape, tolerance_mm: float) -> Mesh:
    """A closed mesh that is nowhere farther from the solid than the tolerance. The solid is left as it was."""
    copy = solid.copy()  # the kernel stores its mesh in the shape
    groups = group_congruent(copy.Faces())
    with suppress(BuildError):
        meshes = mesh_faces(copy, [group.face for group in groups], tolerance_mm, quick=True)
        originals = zip(groups, meshes, strict=True)
        mesh = weld([(apply(motion, each[0]), each[1]) for group, each in originals for motion in group.motions])
        if is_watertight(mesh[1]):  # a copy's outline may be divided otherwise than its neighbor's
            return mesh
    mesh = weld(mesh_faces(copy, copy.Faces(), tolerance_mm, quick=False))
    if not is_watertight(mesh[1]):
        raise BuildError("the mesh is not watertight.")
    return mesh


def rough_size_mm(solid: Shape) -> float:
    """Across a box round it, which may be loose at curved faces."""
    box = Bnd_Box()
    BRepBndLib.Add_s(solid.wrapped, box, False)
    return float(box.SquareExtent() ** 0.5)


@dataclass(frozen=True)
class Repeated:
    face: Face
    motions: list[Array]  # carry it onto each of its copies, itself included


def group_congruent(faces: Iterable[Face]) -> list[Repeated]:
    groups: list[Repeated] = []
    known: dict[tuple[object, ...], list[tuple[Array, Repeated]]] = {}
    for face in faces:
        group = Repeated(face, [IDENTITY])
        if face.geomType() not in _COSTLY_TO_MESH:
            groups.append(group)
            continue
        landmarks = _landmarks(face)
        candidates = known.setdefault((face.geomType(), face.wrapped.Orientation(), len(landmarks)), [])
        for earlier_landmarks, earlier in candidates:
            if (motion := _motion(earlier_landmarks, landmarks)) is not None:
                earlier.motions.append(motion)
                break
        else:
            candidates.append((landmarks, group))
            groups.append(group)
    return groups


def _landmarks(face: Face) -> Array:
    """Points that fix the surface and its trimming. Every pole is one, since each can move the surface."""
    surface = BRepAdaptor_Surface(face.wrapped)
    along = _spread(surface.FirstUParameter(), surface.LastUParameter())
    across = _spread(surface.FirstVParameter(), surface.LastVParameter())
    points = [surface.Value(u, v) for u, v in itertools.product(along, across)]
    if surface.GetType() == GeomAbs_SurfaceType.GeomAbs_BSplineSurface:
        spline = surface.BSpline()
        points += [spline.Pole(u + 1, v + 1) for u in range(spline.NbUPoles()) for v in range(spline.NbVPoles())]
    for edge in face.Edges():
        curve = BRepAdaptor_Curve(edge.wrapped)
        points += map(curve.Value, _spread(curve.FirstParameter(), curve.LastParameter()))
    return np.array([point.Coord() for point in points])


def _spread(first: float, last: float) -> list[float]:
    return [first + share * (last - first) for share in _SHARES]


def _motion(source: Array, target: Array) -> Array | None:
    """The rigid motion that carries one set of points onto the other, if there is one (Kabsch's method)."""
    source_center, target_center = source.mean(axis=0), target.mean(axis=0)
    left, _, right = np.linalg.svd((target - target_center).T @ (source - source_center))
    left[:, 2] *= np.sign(np.linalg.det(left @ right))  # never a mirror image
    motion = np.eye(4)
    motion[:3, :3] = left @ right
    motion[:3, 3] = target_center - motion[:3, :3] @ source_center
    return motion if np.abs(apply(motion, source) - target).max() < _SAME_MM else None
