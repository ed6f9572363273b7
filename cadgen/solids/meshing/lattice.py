"""Triangles on a freeform face, spaced by its curvature. The kernel's own are twice as many for the same error."""

import numpy as np
import shapely
from OCP.Geom import Geom_BSplineSurface

from cadgen.geometry.mesh import Faces
from cadgen.geometry.transforms import Array

_SAMPLES_PER_SPAN = 3


def fill_outline(surface: Geom_BSplineSurface, nodes: Array, outline: Faces, limit_mm: float) -> tuple[Array, Faces]:
    """Mesh the inside of an outline, given as pairs of nodes. A node is x, y, z, u, v.

    The outline's nodes come first in the result. A segment may be missing if the outline all but touches itself.
    """
    samples = [
        _subdivided([surface.UKnot(index + 1) for index in range(surface.NbUKnots())]),
        _subdivided([surface.VKnot(index + 1) for index in range(surface.NbVKnots())]),
    ]
    cells = _cell_counts(_values(surface, _grid(*samples)).reshape(*map(len, samples), 3), samples, limit_mm)
    # In these coordinates every cell is a unit square, so Delaunay's triangles suit the curvature.
    rim = np.column_stack([np.interp(nodes[:, 3 + axis], samples[axis], cells[axis]) for axis in (0, 1)])
    inner = _grid(*(np.arange(1.0, round(counts[-1])) for counts in cells))
    starts, ends = rim[outline].swapaxes(0, 1)
    inner = inner[_encloses(starts, ends, inner)]
    # A segment is an edge of the triangulation if no other point lies in the circle on it.
    middles, radii = (starts + ends) / 2, 0.55 * np.hypot(*(ends - starts).T) + 0.25
    inner = inner[((inner[:, :1] - middles[:, 0]) ** 2 + (inner[:, 1:] - middles[:, 1]) ** 2 > radii**2).all(axis=1)]

    guards = _grid(*(np.array([-counts[-1] - 9, 2 * counts[-1] + 9]) for counts in cells))
    points = np.vstack([rim, inner, guards])
    triangles = _delaunay(points)
    at_rim = triangles.min(axis=1) < len(rim)
    outside = np.zeros(len(triangles), bool)
    outside[at_rim] = ~_encloses(starts, ends, points[triangles[at_rim]].mean(axis=1))
    outside |= triangles.max(axis=1) >= len(rim) + len(inner)
    parameters = np.column_stack([np.interp(inner[:, axis], cells[axis], samples[axis]) for axis in (0, 1)])
    return np.vstack([nodes, np.hstack([_values(surface, parameters), parameters])]), triangles[~outside]


def _delaunay(points: Array) -> Faces:
    """Counterclockwise. By GEOS, which loads in a tenth of SciPy's time, and hands each point's number back as z."""
    numbered = shapely.linestrings(np.column_stack([points, np.arange(len(points))]))
    rings = shapely.get_coordinates(shapely.delaunay_triangles(numbered), include_z=True)
    return rings[:, 2].reshape(-1, 4)[:, :3].astype(np.int64)


def _subdivided(knots: list[float]) -> Array:
    return np.interp(np.linspace(0, len(knots) - 1, _SAMPLES_PER_SPAN * len(knots)), range(len(knots)), knots)


def _grid(first: Array, second: Array) -> Array:
    return np.stack(np.meshgrid(first, second, indexing="ij"), axis=-1).reshape(-1, 2)


def _values(surface: Geom_BSplineSurface, parameters: Array) -> Array:
    return np.array([surface.Value(u, v).Coord() for u, v in parameters.tolist()]).reshape(-1, 3)


def _cell_counts(points: Array, samples: list[Array], limit_mm: float) -> list[Array]:
    """For each direction, how many cells lie before each sample. A chord h strays by h² × bending/8."""
    tangents = np.gradient(points, *samples, axis=(0, 1), edge_order=2)
    normals = np.cross(*tangents)
    normals /= np.maximum(np.linalg.norm(normals, axis=-1, keepdims=True), 1e-12)
    speeds = np.maximum(np.linalg.norm(tangents, axis=-1), 1e-9)

    def bending(first: int, second: int) -> Array:
        change = np.gradient(tangents[first], samples[second], axis=second, edge_order=2)
        return np.asarray(np.abs(np.sum(change * normals, axis=-1)))

    counts = []
    for axis, other in ((0, 1), (1, 0)):
        # Each direction gets half of the error, and takes on half of the twist.
        worst = (bending(axis, axis) + bending(0, 1) * speeds[axis] / speeds[other]).max(axis=other)
        density = np.sqrt(worst / (4 * limit_mm)) + 1e-6
        total = np.append(0, np.cumsum(np.diff(samples[axis]) * (density[:-1] + density[1:]) / 2))
        counts.append(total * np.ceil(total[-1]) / total[-1])
    return counts


def _encloses(starts: Array, ends: Array, points: Array) -> np.ndarray:
    """By the parity of the segments that a ray along +x crosses."""
    x, y = points[:, :1], points[:, 1:]
    straddles = (starts[:, 1] > y) != (ends[:, 1] > y)
    rise = ends[:, 1] - starts[:, 1]
    to_the_left = ((ends[:, 0] - starts[:, 0]) * (y - starts[:, 1]) - rise * (x - starts[:, 0])) * rise > 0
    return np.asarray((straddles & to_the_left).sum(axis=1) % 2 == 1)
