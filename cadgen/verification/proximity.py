"""How near two parts come to each other over many poses, found without trying every probe in every pose."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from cadgen.geometry.transforms import Array, length
from cadgen.verification.followers import Ball, Crown
from cadgen.verification.scene import apply_each
from cadgen.verification.surface import Indices, Mask, Surface, Triangles, cell_keys, runs

_CELL_SIZES = (27, 9, 3)  # in probe spacings; each divides the one before, so that the cells nest
_PROBE_CROWDS = (1.5, 0.5, 0.17)  # in probe spacings
_LEAST_CROWD = 200  # fewer points are not worth sorting
_EDGE_SHIFTS, _FACE_SHIFTS = 2, 6  # between moving parts, neighboring probes take the poses in turns


@dataclass(frozen=True)
class Level:
    """Probes grouped by cell. Each group has one of them as its center, and is a run of the next level's groups."""

    centers: Array
    radii: Array
    first_child: Indices
    children: Indices
    crowds_mm: tuple[float, ...]  # the sizes of the cells in which one posed center first answers for the others


class Skin:
    """A surface, less the balls and crowns that are measured apart, with its probes in ever smaller groups."""

    def __init__(self, surface: Surface, balls: Sequence[Ball | Crown]) -> None:
        self.surface, probes = surface, surface.probes
        self.triangles: Triangles = surface
        on_edge = np.arange(len(probes)) < len(surface.edge_probes)
        if balls:
            margin = surface.resolution.overlap_mm
            corners_on_ball = _on_balls(surface.vertices, balls, 1e-3)[surface.faces].all(axis=1)
            on_ball = corners_on_ball & _on_balls(surface.vertices[surface.faces].mean(axis=1), balls, margin)
            self.triangles = Triangles(surface.vertices, surface.faces[~on_ball])
            kept = ~_on_balls(probes, balls, margin)
            probes, on_edge = probes[kept], on_edge[kept]
        self.levels, order = _levels(probes, surface.spacing_mm)
        self.shifts = np.where(on_edge[order], _EDGE_SHIFTS, _FACE_SHIFTS)

    def signed_distances(self, points: Array) -> Array:
        """Negative inside the part."""
        distances, in_front = self.triangles.distance_and_side(points)
        doubtful = np.flatnonzero(~in_front)
        distances[doubtful[self.surface.contains(points[doubtful])]] *= -1
        return distances


@dataclass(frozen=True)
class Nearest:
    """The probe that comes nearest. The gap is from the skin above it, and negative in an overlap."""

    gap_mm: float
    pose: int
    probe: Array


def nearest_probe(prober: Skin, target: Skin, poses: Array, within_mm: float) -> Nearest | None:
    """The nearest approach, if its gap is under `within_mm`. The poses lead into the target's coordinates."""
    inset = prober.surface.resolution.inset_mm
    nearest, bound = None, within_mm + inset
    pose, group = np.indices((len(poses), len(prober.levels[0].radii))).reshape(2, -1)
    for level in prober.levels:
        if level is prober.levels[-1] and len(poses) > 1:
            on_duty = (pose + group) % prober.shifts[group] == 0
            pose, group = pose[on_duty], group[on_duty]
        points, radii = apply_each(poses[pose], level.centers[group]), level.radii[group]
        near = target.triangles.box_distance(points) <= radii + max(bound, 0)
        if not near.any():
            break
        pose, group, points, radii = pose[near], group[near], points[near], radii[near]
        distances = _least_distances(target, points, bound, level.crowds_mm)
        best = distances.argmin()
        if distances[best] < bound:
            bound = float(distances[best])
            nearest = Nearest(bound - inset, int(pose[best]), level.centers[group[best]])
        # No probe of a group is nearer than its center less its radius.
        hopeful = distances - radii < bound
        pose, group = pose[hopeful], group[hopeful]
        pose, group = np.repeat(pose, level.children[group]), runs(level.first_child[group], level.children[group])
    return nearest


def _least_distances(target: Skin, points: Array, bound: float, crowds_mm: Sequence[float]) -> Array:
    """Signed distances: exact for the nearest point if that is under the bound, and never too large for any.

    Over many poses the points crowd, and none is nearer than a neighbor's distance less the way to that neighbor.
    """
    least, unsure = np.empty(len(points)), np.arange(len(points))
    for cell_mm in crowds_mm:
        if len(unsure) < _LEAST_CROWD:
            break
        keys = cell_keys(np.floor(points[unsure] / cell_mm))
        _, firsts, cells = np.unique(keys, return_index=True, return_inverse=True)
        asked = unsure[firsts]
        distances = target.signed_distances(points[asked])
        least[unsure] = distances[cells] - length(points[unsure] - points[asked][cells])
        bound, unsure = min(bound, distances.min()), np.delete(unsure, firsts)
        unsure = unsure[least[unsure] <= bound]
    if len(unsure):
        least[unsure] = target.signed_distances(points[unsure])
    return least


def settle(prober: Skin, target: Skin, poses: Array, start: Array) -> tuple[Array, Array]:
    """In each pose, the local least gap and its point on the prober, by stepping to and fro between the meshes."""
    points, back = np.tile(start, (len(poses), 1)), np.linalg.inv(poses).astype(np.float64)
    for _ in range(25):
        feet = target.triangles.nearest(apply_each(poses, points))[1]
        gaps, points = prober.triangles.nearest(apply_each(back, feet))
    return gaps, points


def is_unchanged_by(surface: Surface, motions: Array) -> bool:
    """Whether the motions take the part into itself, as turning about its axis takes a bearing."""
    probes, resolution = surface.probes, surface.resolution
    for points in (probes[:: math.ceil(len(probes) / 50)], probes):
        for motion in motions:
            if surface.nearest(apply_each(motion, points))[0].max() > 2 * resolution.overlap_mm:
                return False
    return True


def _on_balls(points: Array, balls: Sequence[Ball | Crown], margin_mm: float) -> Mask:
    return np.asarray(np.any([ball.holds(points, margin_mm) for ball in balls], axis=0))


def _levels(probes: Array, spacing_mm: float) -> tuple[list[Level], Indices]:
    """From the largest groups down to single probes, and the order that these are in."""
    cells = np.floor((probes - probes.min(axis=0)) / spacing_mm)
    keys = np.array([cell_keys(cells // size) for size in _CELL_SIZES])
    order = np.lexsort(keys[::-1])
    probes = probes[order]
    starts = [np.flatnonzero(np.diff(key, prepend=-1)) for key in keys[:, order]] + [np.arange(len(probes))]
    levels = []
    for first, finer in pairwise(starts):
        group = np.repeat(np.arange(len(first)), np.diff(first, append=len(probes)))
        middles = (np.minimum.reduceat(probes, first) + np.maximum.reduceat(probes, first)) / 2
        centers = probes[np.lexsort((np.linalg.norm(probes - middles[group], axis=1), group))[first]]
        radii = np.maximum.reduceat(np.linalg.norm(probes - centers[group], axis=1), first)
        first_child = np.searchsorted(finer, first)
        crowd_mm = max(float(radii.mean()), spacing_mm)
        levels.append(Level(centers, radii, first_child, np.diff(first_child, append=len(finer)), (crowd_mm,)))
    none, crowds_mm = np.zeros(len(probes), np.int64), tuple(share * spacing_mm for share in _PROBE_CROWDS)
    return [*levels, Level(probes, np.zeros(len(probes)), none, none, crowds_mm)], order
