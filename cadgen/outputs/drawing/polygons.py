"""Plane figures. A loop is (n, 2) and closes on its first point; a region is loops filled by the even-odd rule."""

from collections.abc import Sequence

import numpy as np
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
    order = np.argsort(points[:, 1])
    x, y = points[order].T
    inside, segments = np.zeros(len(points), bool), sides(loops)
    ranges = np.searchsorted(y, np.sort(segments[:, :, 1], axis=1))
    crossed = ranges[:, 0] < ranges[:, 1]
    for ((x0, y0), (x1, y1)), (low, high) in zip(segments[crossed].tolist(), ranges[crossed].tolist(), strict=True):
        inside[low:high] ^= x[low:high] < x0 + (y[low:high] - y0) * (x1 - x0) / (y1 - y0)
    return inside[np.argsort(order)]


def distances(segments: Array, points: Array) -> Array:
    """From each point to the nearest segment."""
    run, offsets = segments[:, 1] - segments[:, 0], points[:, None] - segments[:, 0]
    share = np.clip((offsets * run).sum(axis=2) / np.maximum((run**2).sum(axis=1), 1e-18), 0, 1)
    return np.linalg.norm(offsets - share[..., None] * run, axis=2).min(axis=1)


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
    keep, spans = {0, len(line) - 1}, [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            errors = distances(line[None, [first, last]], line[first + 1 : last])
            if errors.max() > tolerance:
                worst = first + 1 + int(errors.argmax())
                keep.add(worst)
                spans += [(first, worst), (worst, last)]
    return line[sorted(keep)]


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
    room = distances(segments, points)
    points = points[room >= 0.4 * room.max()]
    return points[:: max(1, len(points) // (count * len(loops)))]
