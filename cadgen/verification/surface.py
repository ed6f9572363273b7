"""A part's skin as a mesh that answers distance and ray queries, and as probe points just under it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import igl
import numpy as np
import trimesh
from numpy.typing import NDArray

from cadgen.geometry.transforms import Array

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

_SHARP_RAD = 0.55  # more than the mesher leaves between the facets of a smooth face
_SKEW_DIRECTIONS = np.array([[0.31, 0.17, 0.94], [-0.23, 0.29, -0.93]])
_CANDIDATES_PER_CELL = 4
_LEAST_CELLS_ACROSS = 16  # small parts are probed more closely


@dataclass(frozen=True)
class Resolution:
    """How finely solids are compared."""

    mesh_mm: float  # no mesh is further from its solid
    spacing_mm: float  # between probes on a face; half of it on an edge

    @classmethod
    def for_size(cls, size_mm: float) -> "Resolution":
        return cls(mesh_mm=round(1e-4 * size_mm, 4), spacing_mm=round(size_mm / 80, 2))

    @property
    def inset_mm(self) -> float:
        """Probes lie this far under the skin, so that those of a part that only touches another stay outside it."""
        return 1.5 * self.mesh_mm

    @property
    def overlap_mm(self) -> float:
        """A probe finds any overlap deeper than this, whichever way the two meshes err."""
        return self.inset_mm + 2 * self.mesh_mm


class Triangles:
    """Triangles in a search tree."""

    def __init__(self, vertices: Array, faces: Indices) -> None:
        self.vertices, self.faces = vertices, faces
        used = vertices[np.unique(faces)]
        self.low, self.high = used.min(axis=0), used.max(axis=0)
        self.corners = np.array(list(product(*zip(self.low, self.high, strict=True))))  # of the bounding box
        self.normals = igl.per_face_normals(vertices, faces, np.zeros(3))

    @cached_property
    def _tree(self) -> igl.AABB:
        tree = igl.AABB()
        tree.init(self.vertices, self.faces)
        return tree

    def __getstate__(self) -> dict[str, object]:
        """The tree does not pickle."""
        return {name: value for name, value in vars(self).items() if name != "_tree"}

    def nearest(self, points: Array) -> tuple[Array, Array]:
        """The distance from each point, and the nearest point on the triangles."""
        squared, _, feet = self._tree.squared_distance(self.vertices, self.faces, np.ascontiguousarray(points))
        return np.sqrt(squared), feet

    def distance_and_side(self, points: Array) -> tuple[Array, Mask]:
        """The distance from each point, and whether it is plainly in front of the nearest triangle."""
        squared, faces, feet = self._tree.squared_distance(self.vertices, self.faces, np.ascontiguousarray(points))
        distances = np.sqrt(squared)
        return distances, np.einsum("ni,ni->n", points - feet, self.normals[faces]) > 0.5 * distances

    def box_distance(self, points: Array) -> Array:
        """A quick lower bound of the distance."""
        outside = np.maximum(np.maximum(self.low - points, points - self.high), 0)
        return np.asarray(np.sqrt(np.einsum("...i,...i", outside, outside)))

    def first_hits(self, origins: Array, direction: Array) -> Indices:
        """The triangle that each ray meets first, or -1."""
        return self._cast(origins, direction)[0] if len(origins) else np.empty(0, np.int64)

    def hit_distances(self, origins: Array, direction: Array) -> Array:
        """How far each ray goes along a unit vector, perhaps without end."""
        hits, distances = self._cast(origins, direction)
        return np.where(hits >= 0, distances, np.inf)

    def _cast(self, origins: Array, direction: Array) -> tuple[Indices, Array]:
        directions = np.tile(direction, (len(origins), 1))
        hits, distances, _ = self._tree.intersect_ray_first(self.vertices, self.faces, origins, directions)
        return hits, distances


class Surface(Triangles):
    """The closed mesh of one part, in the part's coordinates."""

    def __init__(self, vertices: Array, faces: Indices, resolution: Resolution) -> None:
        super().__init__(vertices, faces)
        self.resolution, mesh = resolution, trimesh.Trimesh(vertices, faces, process=False)
        self.spacing_mm = min(resolution.spacing_mm, float((self.high - self.low).max()) / _LEAST_CELLS_ACROSS)
        # Points inside the part, one inset from its skin: first along every sharp edge, then over every face.
        self.edge_probes = self._under(*_on_edges(mesh, self.spacing_mm / 2), self.spacing_mm / 2)
        face_probes = self._under(*_on_faces(mesh, self.spacing_mm), self.spacing_mm)
        self.probes = np.concatenate([self.edge_probes, face_probes])

    def contains(self, points: Array) -> Mask:
        """From inside, a ray first meets the back of a triangle. Two must agree, as one can slip through a seam."""
        inside = np.ones(len(points), bool)
        for direction in _SKEW_DIRECTIONS:
            hits = self.first_hits(points[inside], direction)
            inside[inside] = (hits >= 0) & (self.normals[hits] @ direction > 0)
        return inside

    def _under(self, points: Array, outward: Array, spacing_mm: float) -> Array:
        if not len(points):
            return points
        # One for each cell and each way that the skin faces there, so that a narrow step keeps its own.
        cells = np.hstack([np.floor((points - self.low) / spacing_mm + 1 / 3), np.round(1.2 * outward)])
        kept, inset = np.unique(cell_keys(cells), return_index=True)[1], self.resolution.inset_mm
        probes = points[kept] - inset * outward[kept]
        distances, in_front = self.distance_and_side(probes)
        return probes[(distances > 0.9 * inset) & ~in_front]


def cell_keys(cells: Array) -> Indices:
    """One number for each row of whole numbers, equal where the rows are."""
    shifted = (cells - cells.min(axis=0)).astype(np.int64)
    return np.asarray(np.ravel_multi_index(tuple(shifted.T), tuple(shifted.max(axis=0) + 1)).astype(np.int64))


def _on_faces(mesh: trimesh.Trimesh, spacing_mm: float) -> tuple[Array, Array]:
    """Points with their normals: at random over the area, then on every triangle, however small."""
    count = int(_CANDIDATES_PER_CELL * mesh.area / spacing_mm**2)
    random = np.random.default_rng(0)
    faces = np.searchsorted(np.cumsum(mesh.area_faces), (np.arange(count) + 0.5) * mesh.area / count)
    points = np.einsum("nc,nci->ni", random.dirichlet((1, 1, 1), count), mesh.triangles[faces])
    return np.concatenate([points, mesh.triangles_center]), np.concatenate(
        [mesh.face_normals[faces], mesh.face_normals]
    )


def _on_edges(mesh: trimesh.Trimesh, spacing_mm: float) -> tuple[Array, Array]:
    """Points on sharp outer edges, each with the vector that leads one unit out from both of its faces."""
    angles = mesh.face_adjacency_angles
    sharp = (angles > _SHARP_RAD) & (angles < 2.8) & mesh.face_adjacency_convex
    starts, ends = mesh.vertices[mesh.face_adjacency_edges[sharp]].swapaxes(0, 1)
    outward = mesh.face_normals[mesh.face_adjacency[sharp]].sum(axis=1) / (1 + np.cos(angles[sharp]))[:, None]
    counts = np.ceil(np.linalg.norm(ends - starts, axis=1) / spacing_mm).astype(np.int64)
    edges = np.repeat(np.arange(len(counts)), counts)
    shares = (runs(np.zeros_like(counts), counts) + 0.5) / counts[edges]
    return starts[edges] + shares[:, None] * (ends - starts)[edges], outward[edges]


def runs(starts: Indices, counts: Indices) -> Indices:
    """The ranges from each start, of each count, joined."""
    return np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
