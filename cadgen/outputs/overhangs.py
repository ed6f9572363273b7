"""Which printed parts need support as they lie on the bed, measured on their meshes. The limits are our own."""

import math

import igl
import numpy as np

from cadgen.geometry.mesh import Faces, Mesh
from cadgen.geometry.transforms import Array
from cadgen.outputs.job import Job, parts_on_a_bed

_STEEPEST_RAD = math.radians(50)  # from the vertical: 45°, and what a facet may differ from its face
_SLOPE_MM = 0.25  # a steeper slope may reach this far: half a line's width
_LEDGE_MM = 1.5  # a level ceiling may reach this far from one wall
_BRIDGE_MM = 40.0  # or this far between two
_BRIDGE_DIRECTIONS = 12
_UNDER_MM = 0.02


def descriptions(job: Job) -> dict[str, str]:
    """Each part's description by its name, with any need of support. Ask through `job.once`."""
    on_bed, texts = parts_on_a_bed(job.model), {}
    for name, part in job.model.parts.items():
        heights = unsupported_points(job.bed_mesh(part))[:, 2] if part in on_bed else np.empty(0)
        texts[name] = part.description
        if len(heights):
            span = " to ".join(dict.fromkeys(f"{height:.0f}" for height in (heights.min(), heights.max())))
            texts[name] += f"; needs support {span} mm above the bed"
    return texts


def unsupported_points(mesh: Mesh) -> Array:
    """Points of a mesh on z = 0 that would be printed on air."""
    vertices, faces = mesh
    corners, downward = vertices[faces], -igl.per_face_normals(vertices, faces, np.zeros(3))[:, 2]
    hanging = (downward > math.sin(_STEEPEST_RAD)) & (corners[..., 2].max(axis=1) > _UNDER_MM)
    if not hanging.any():
        return np.empty((0, 3))
    # Near each corner, near the middle of each side, and at the center.
    weights = np.vstack([0.01 + 0.97 * np.eye(3), 0.495 - 0.485 * np.eye(3), np.full(3, 1 / 3)])
    points = (weights @ corners[hanging]).reshape(-1, 3)
    is_level = np.repeat(downward[hanging] > 1 - 1e-6, len(weights))
    # What holds a ceiling is the wall under it, and not the one that rises from its rim.
    lowest = np.repeat(corners[hanging][..., 2].min(axis=1), len(weights))
    reach = np.empty(len(points))
    for height in np.unique(lowest[is_level].round(4)):
        here, under = is_level & (lowest.round(4) == height), corners[..., 2].min(axis=1) < height - _UNDER_MM
        reach[here] = _distances_mm(points[here], vertices, faces[under & ~hanging])
    reach[~is_level] = _distances_mm(points[~is_level], vertices, faces[~hanging])
    ceilings = points[is_level & (reach > _LEDGE_MM)]
    return np.vstack([points[~is_level & (reach > _SLOPE_MM)], _unbridged(mesh, ceilings)])


def _distances_mm(points: Array, vertices: Array, faces: Faces) -> Array:
    if not (len(points) and len(faces)):
        return np.full(len(points), np.inf)
    return np.asarray(np.sqrt(igl.point_mesh_squared_distance(points, vertices, faces)[0]))


def _unbridged(mesh: Mesh, ceilings: Array) -> Array:
    """The points that are neither on a straight bridge nor just beside one."""
    if not len(ceilings):
        return ceilings
    tree = igl.AABB()
    tree.init(*mesh)

    def free_mm(origins: Array, direction: tuple[float, float, float]) -> Array:
        hits, distances, _ = tree.intersect_ray_first(*mesh, origins, np.tile(direction, (len(origins), 1)))
        return np.where(hits >= 0, distances, np.inf)

    ways = [
        (math.cos(angle), math.sin(angle)) for angle in np.arange(_BRIDGE_DIRECTIONS) * math.pi / _BRIDGE_DIRECTIONS
    ]
    for shift_x, shift_y in ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)):
        under = ceilings + np.array([_LEDGE_MM * shift_x, _LEDGE_MM * shift_y, -_UNDER_MM])
        span = np.min([free_mm(under, (x, y, 0.0)) + free_mm(under, (-x, -y, 0.0)) for x, y in ways], axis=0)
        ceilings = ceilings[(span > _BRIDGE_MM) | (free_mm(under, (0.0, 0.0, 1.0)) > 2 * _UNDER_MM)]
        if not len(ceilings):
            break
    return ceilings
