"""Solids as welded, watertight triangle meshes. The CAD kernel is imported only when one is meshed."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from cadgen.core.errors import BuildError
from cadgen.geometry.transforms import Array, apply

if TYPE_CHECKING:
    import cadquery

Faces = NDArray[np.int64]
Mesh = tuple[Array, Faces]  # vertices (n, 3) in mm; triangles (m, 3), counterclockwise from outside

_WELD_MM = 2e-5  # about what an STL's single precision can tell apart


def mesh_solid(solid: "cadquery.Shape", tolerance_mm: float) -> Mesh:
    """A closed mesh that is nowhere farther from the solid than the tolerance. The solid is left as it was."""
    from cadgen.solids.meshing.congruence import group_congruent
    from cadgen.solids.meshing.tessellation import mesh_faces

    copy = solid.copy()  # the kernel stores its mesh in the shape
    groups = group_congruent(copy.Faces())
    with suppress(BuildError):
        meshes = mesh_faces(copy, [group.face for group in groups], tolerance_mm, quick=True)
        originals = zip(groups, meshes, strict=True)
        mesh = _weld([(apply(motion, each[0]), each[1]) for group, each in originals for motion in group.motions])
        if is_watertight(mesh[1]):  # a copy's outline may be divided otherwise than its neighbor's
            return mesh
    mesh = _weld(mesh_faces(copy, copy.Faces(), tolerance_mm, quick=False))
    if not is_watertight(mesh[1]):
        raise BuildError("the mesh is not watertight.")
    return mesh


def is_watertight(faces: Faces) -> bool:
    """Whether every edge is run along exactly once each way."""
    starts, ends, count = faces.ravel(), np.roll(faces, -1, axis=1).ravel(), faces.max() + 1
    forward, backward = np.sort(starts * count + ends), np.sort(ends * count + starts)
    return bool(np.array_equal(forward, backward) and np.diff(forward).all())


def lay_on_bed(mesh: Mesh, print_pose: Array) -> Mesh:
    vertices = apply(print_pose, mesh[0])
    vertices[:, 2] -= vertices[:, 2].min()
    return vertices, mesh[1]


def _weld(pieces: Sequence[Mesh]) -> Mesh:
    vertices = np.vstack([piece[0] for piece in pieces])
    offsets = np.cumsum([0, *(len(piece[0]) for piece in pieces[:-1])])
    faces = np.vstack([piece[1] + offset for piece, offset in zip(pieces, offsets, strict=True)])
    x, y, z = map(_cluster, vertices.T)
    column = np.unique(x * len(vertices) + y, return_inverse=True)[1]
    _, kept, welded = np.unique(column * len(vertices) + z, return_index=True, return_inverse=True)
    faces = welded[faces]
    collapsed = (faces == np.roll(faces, 1, axis=1)).any(axis=1)  # at the pole of a sphere or the tip of a cone
    return vertices[kept], faces[~collapsed]


def _cluster(coordinates: Array) -> Faces:
    """One label for coordinates that lie close together. Rounding would part two that straddle a step."""
    order = np.argsort(coordinates)
    labels = np.zeros(len(order), np.int64)
    labels[order[1:]] = np.cumsum(np.diff(coordinates[order]) > _WELD_MM)
    return labels
