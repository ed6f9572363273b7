"""Plane figures. A loop is (n, 2) and closes on its first point; a region is loops filled by the even-odd rule."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from cadgen.geometry.transforms import Array

Loops = Sequence[Array]
Mask = NDArray[np.bool_]


def sides(loops: Loops) -> Array:
    """Segments of shape (n, 2, 2)."""
    return np.concatenate([np.stack([loop, np.roll(loop, -1, axis=0)], axis=1) for loop in loops])


def area(loops: Loops) -> float:
    """Counterclockwise loops add, and clockwise ones take away."""
    start, end = sides(loops).transpose(1, 2, 0)
    return float(np.sum(start[0] * end[1] - start[1] * end[0]) / 2)


def contains(loops: Loops, points: Array) -> Mask:
    return np.asarray(np.logical_xor.reduce([shapely.contains_xy(shapely.Polygon(loop), points) for loop in loops]))


def divided(segments: Array, step: float) -> tuple[Array, NDArray[np.intp]]:
    """Pieces no longer in the view than `step`, and the segment that each is from. A depth may follow x and y."""
    run = segments[:, 1] - segments[:, 0]
    counts = np.ceil(np.linalg.norm(run[:, :2], axis=1) / step).astype(int)
    source = np.repeat(np.arange(len(segments)), counts)
    index = np.arange(len(source)) - np.repeat(np.cumsum(counts) - counts, counts)
    shares = (index[:, None] + (0, 1)) / counts[source, None]
    return segments[source, :1] + shares[..., None] * run[source, None], source


def simplified(line: Array, tolerance: float) -> Array:
    """An open line with fewer points, by the method of Douglas and Peucker."""
    return shapely.get_coordinates(shapely.LineString(line).simplify(tolerance, preserve_topology=False))


def inner_points(loops: Loops, count: int = 8) -> Array:
    """Points well inside the region, up to `count` for each loop: the middles of chords across it."""
    segments, found = sides(loops), []
    for loop in loops:
        middles = []
        for across, along in ((0, 1), (1, 0)):
            for level in np.linspace(loop[:, across].min(), loop[:, across].max(), 2 * count + 1)[1::2]:
                start, end = segments[np.diff(segments[:, :, across] < level, axis=1)[:, 0]].transpose(1, 2, 0)
                share = (level - start[across]) / (end[across] - start[across])
                chords = np.sort(start[along] + share * (end[along] - start[along])).reshape(-1, 2)
                middles += [(level, middle) if along else (middle, level) for middle in chords.mean(axis=1)]
        found += middles
    points = np.array(found)
    room = shapely.distance(shapely.multilinestrings(segments), shapely.points(points))
    points = points[room >= 0.4 * room.max()]
    return np.asarray(points[:: max(1, len(points) // (count * len(loops)))])
