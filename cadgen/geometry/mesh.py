"""Triangle meshes as arrays: welding them, and telling whether they are closed."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cadgen.geometry.transforms import Array, apply

Faces = NDArray[np.int64]
Mesh = tuple[Array, Faces]  # vertices (n, 3) in mm; triangles (m, 3), counterclockwise from outside

_WELD_MM = 2e-5  # about what an STL's single precision can tell apart


def is_watertight(faces: Faces) -> bool:
    """Whether every edge is run along exactly once each way."""
    starts, ends, count = faces.ravel(), np.roll(faces, -1, axis=1).ravel(), faces.max() + 1
    forward, backward = np.sort(starts * count + ends), np.sort(ends * count + starts)
    return bool(np.array_equal(forward, backward) and np.diff(forward).all())


def lay_on_bed(mesh: Mesh, print_pose: Array) -> Mesh:
    vertices = apply(print_pose, mesh[0])
    vertices[:, 2] -= vertices[:, 2].min()
    return vertices, mesh[1]


def weld(pieces: Sequence[Mesh]) -> Mesh:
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
