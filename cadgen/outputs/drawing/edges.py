"""The edges of meshes that a viewer sees. Vertices are (right, up, toward the viewer)."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import igl
import numpy as np

from cadgen.geometry.mesh import Mesh
from cadgen.geometry.transforms import Array
from cadgen.outputs.drawing.polygons import Mask, divided

_SHARP = math.cos(math.radians(40))  # a chamfer is an edge, and the facets of a coarse mesh are none
_EDGE_ON = 1e-4
_LIFT_MM = 0.05  # a line of sight starts this far off the surface, which would else hide itself
_SAME_MM = 1e-3


class Scene:
    """Closed meshes, less all that is nearer to the viewer than the depth `front_mm`."""

    def __init__(self, meshes: Sequence[Mesh], front_mm: float, open_at: Callable[[Array], Mask] | None = None) -> None:
        """`open_at` tells at which points of the view the meshes can be seen at all."""
        self._front_mm, self._open_at = front_mm, open_at
        edges, self.facing = [np.empty((0, 2, 3))], []
        for vertices, faces in meshes:
            faces = faces[(vertices[:, 2] < front_mm)[faces].any(axis=1)]
            corners = vertices[faces]
            normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
            normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
            edges.append(_drawn_edges((vertices, faces), normals))
            self.facing.append(corners[normals[:, 2] > _EDGE_ON])
        self._edges = np.concatenate(edges)
        self._corners = np.concatenate([np.empty((0, 3, 3)), *self.facing]).reshape(-1, 3)
        self._faces = np.arange(len(self._corners)).reshape(-1, 3)
        self._tree = igl.AABB()
        if len(self._faces):
            self._tree.init(self._corners, self._faces)

    def sees(self, points: Array) -> Mask:
        seen = points[:, 2] < self._front_mm
        if self._open_at:
            seen[seen] = self._open_at(points[seen, :2])
        if seen.any() and len(self._faces):
            starts = points[seen] + (0, 0, _LIFT_MM)
            toward = np.tile((0.0, 0.0, 1.0), (len(starts), 1))
            hit, distance, _ = self._tree.intersect_ray_first(self._corners, self._faces, starts, toward)
            seen[seen] = (hit < 0) | (starts[:, 2] + distance > self._front_mm)
        return seen

    def lines(self, step_mm: float) -> list[Array]:
        """The visible edges as polylines. One that passes behind something ends within half a step of there."""
        pieces, source = divided(self._edges, step_mm)
        seen = self.sees(pieces.mean(axis=1))
        joined = seen[:-1] & seen[1:] & (source[:-1] == source[1:])
        if not seen.any():
            return []
        starts, ends = pieces[seen & ~np.r_[False, joined], 0, :2], pieces[seen & ~np.r_[joined, False], 1, :2]
        return _chained(_merged(np.stack([starts, ends], axis=1)))


def _drawn_edges(mesh: Mesh, normals: Array) -> Array:
    """Sharp edges and silhouettes."""
    vertices, faces = mesh
    ends = np.sort(np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    keys = ends[:, 0] * len(vertices) + ends[:, 1]
    order = np.argsort(keys)
    paired = np.flatnonzero(np.diff(keys[order]) == 0)
    first, second = normals[order[paired] // 3], normals[order[paired + 1] // 3]
    facing = (first[:, 2] > _EDGE_ON).astype(int) + (second[:, 2] > _EDGE_ON)
    drawn = (facing == 1) | ((facing == 2) & ((first * second).sum(axis=1) < _SHARP))
    return np.asarray(vertices[ends[order[paired[drawn]]]])


def _merged(segments: Array) -> list[Array]:
    """One segment for all that overlap on a line, as those of a circle seen from the side do."""
    run = segments[:, 1] - segments[:, 0]
    angles = np.round((np.arctan2(run[:, 1], run[:, 0]) + 0.1) % math.pi - 0.1, 3)
    along = segments[..., 0] * np.cos(angles)[:, None] + segments[..., 1] * np.sin(angles)[:, None]
    offsets = np.round(segments[:, 0, 1] * np.cos(angles) - segments[:, 0, 0] * np.sin(angles), 2)
    segments = np.where((along[:, 0] > along[:, 1])[:, None, None], segments[:, ::-1], segments)
    along.sort(axis=1)
    merged: list[Array] = []
    line, reach = None, 0.0
    for index in np.lexsort((along[:, 0], offsets, angles)):
        low, high = along[index]
        if line != (angles[index], offsets[index]) or low > reach + _SAME_MM:
            merged.append(segments[index])
            line, reach = (angles[index], offsets[index]), high
        elif high > reach:
            merged[-1][1], reach = segments[index, 1], high
    return merged


def _chained(segments: list[Array]) -> list[Array]:
    ends = [tuple(map(tuple, pair)) for pair in np.round(np.array(segments) / _SAME_MM).astype(int).tolist()]
    links = defaultdict(list)
    for start, end in ends:
        if start != end:
            links[start].append(end)
            links[end].append(start)
    lines = []
    for start in sorted(links, key=lambda point: len(links[point]) == 2):  # loose ends first
        while links[start]:
            line = [start]
            while links[line[-1]]:
                line.append(links[line[-1]].pop())
                links[line[-1]].remove(line[-2])
            lines.append(np.array(line) * _SAME_MM)
    return lines
