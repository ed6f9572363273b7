"""One view at a scale, with its center lines, dimensions and title, its hatching, and its balloons."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree

from cadgen.core.dimension import Axis, PitchCircle, ViewMark
from cadgen.geometry.transforms import Array
from cadgen.outputs.drawing.dimensioning import place_dimensions
from cadgen.outputs.drawing.marks import Circle, Fill, Hatch, Line, Mark, Measure, Text, boxes, extent, overlaps
from cadgen.outputs.drawing.polygons import area, divided, sides
from cadgen.outputs.drawing.view import Region, View

_AXIS_OVERRUN_MM = 3.0
_CIRCLE = np.exp(-1j * np.linspace(0, 2 * np.pi, 48, endpoint=False)).view(float).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Figure:
    title: str
    view: View
    declared: Sequence[ViewMark]
    anchors: Mapping[int, Array]  # by item number

    def annotations(self, scale: float) -> list[Mark]:
        """All that takes room around the view."""
        bounds = scale * self.view.bounds
        measures = place_dimensions(self.declared, self.view, scale, BAND_MM if self.anchors else 2)
        balloons = place_balloons({item: scale * points for item, points in self.anchors.items()}, bounds, measures)
        marks: list[Mark] = [*self._center_lines(scale), *measures, *(mark for each in balloons for mark in each.marks)]
        top = extent([Line(bounds, ""), *marks])[1, 1]
        return [*marks, Text(self.title, (bounds[:, 0].mean(), top + 8), 4, "center")]

    def picture(self, scale: float) -> list[Mark]:
        view = self.view
        marks: list[Mark] = [Line(scale * line, "BEYOND" if view.regions else "OUTLINE") for line in view.lines]
        for region, hatch in choose_hatches(view.regions, scale).items():
            loops = region.loops + [center + radius * _CIRCLE for center, radius in region.balls]
            marks.append(Fill([scale * loop for loop in loops], "HATCH", hatch))
        for region in view.regions:
            marks += [Line(scale * loop, "OUTLINE", closed=True) for loop in region.loops]
            marks += [Circle(scale * center, scale * radius, "OUTLINE") for center, radius in region.balls]
        return marks + [Line(scale * line, "OUTLINE") for line in view.details]

    def _center_lines(self, scale: float) -> list[Mark]:
        marks: list[Mark] = []
        for mark in self.declared:
            if isinstance(mark, PitchCircle):
                marks.append(Circle(scale * np.array(mark.center), scale * mark.diameter_mm / 2, "CENTER"))
            elif isinstance(mark, Axis):
                ends = scale * np.array([mark.start, mark.end])
                overrun = _AXIS_OVERRUN_MM * (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
                marks.append(Line(ends + np.array([-overrun, overrun]), "CENTER"))
        return marks


_HATCHES = [Hatch(*pair) for pair in product((45, 135, 60, 120), (0.7, 1.1, 1.7, 2.6))]
_NEAR_MM = 1.2  # faces this close on paper are neighbors
_THINNEST_MM = 0.9  # a face of less than about this width is blacked in


def choose_hatches(regions: list[Region], scale: float) -> dict[Region, Hatch | None]:
    """For each hatched region; None is solid black."""
    regions = sorted((region for region in regions if region.hatched), key=lambda region: -area(region.loops))
    if not regions:
        return {}
    outlines = [divided(scale * sides(region.loops), _NEAR_MM / 2)[0] for region in regions]
    owners = np.repeat(np.arange(len(regions)), [len(outline) for outline in outlines])
    pairs = owners[KDTree(np.concatenate(outlines)[:, 0]).query_pairs(_NEAR_MM, output_type="ndarray")]
    contact = Counter(map(tuple, np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1).tolist()))

    chosen: dict[Region, Hatch | None] = {}
    for index, (region, outline) in enumerate(zip(regions, outlines, strict=True)):
        width = 2 * scale**2 * area(region.loops) / np.linalg.norm(outline[:, 1] - outline[:, 0], axis=1).sum()
        earlier = [(hatch, contact[other, index]) for other, hatch in enumerate(chosen.values()) if hatch]
        twins = [hatch for other, hatch in chosen.items() if other.part == region.part]
        cost = partial(_cost, [pair for pair in earlier if pair[1]], twins, 0.6 * width**0.6)
        blacked = width < _THINNEST_MM and not any(
            contact[other, index] for other, hatch in enumerate(chosen.values()) if hatch is None
        )
        chosen[region] = None if blacked else min(_HATCHES, key=cost)
    return chosen


def _cost(
    neighbors: list[tuple[Hatch, int]], twins: list[Hatch | None], spacing: float, hatch: Hatch
) -> tuple[bool, bool, float]:
    """Never a neighbor's hatch; if it can be, that of the part's other instances; then another slope."""
    total = sum(contact for _, contact in neighbors)
    parallel = sum(contact / total for other, contact in neighbors if abs(other.angle_deg - hatch.angle_deg) < 20)
    looks = 2 * parallel + (hatch.angle_deg % 45 != 0) + abs(float(np.log(hatch.spacing / spacing)))
    return any(other == hatch for other, _ in neighbors), hatch not in twins, looks


BAND_MM = 20.0  # the height that a row takes
_RADIUS_MM = 4.2
_PITCH_MM = 10.0
_DETOUR_MM = 200.0  # what it is worth to keep a leader off a figure
_MOST_ANCHORS = 24


@dataclass(frozen=True, eq=False)
class Balloon:
    item: int
    anchor: Array
    center: Array

    @property
    def marks(self) -> list[Mark]:
        toward = (self.anchor - self.center) / np.linalg.norm(self.anchor - self.center)
        return [
            Line(np.array([self.center + _RADIUS_MM * toward, self.anchor]), "BALLOONS"),
            Circle(self.anchor, 0.55, "BALLOONS", filled=True),
            Circle(self.center, _RADIUS_MM, "BALLOONS"),
            Text(str(self.item), self.center, 3.5, "center", layer="BALLOONS"),
        ]


def place_balloons(anchors: dict[int, Array], bounds: Array, measures: list[Measure]) -> list[Balloon]:
    """The leaders are together as short as they can be, which also keeps them from crossing."""
    if not anchors:
        return []
    places, labels = _places(bounds, boxes(measures), len(anchors)), boxes(measure.label for measure in measures)
    choices = [points[:: 1 + len(points) // _MOST_ANCHORS] for points in anchors.values()]
    costs = [_costs(points, places, labels) for points in choices]
    rows, columns = linear_sum_assignment(np.array([cost.min(axis=0) for cost in costs]))
    items = list(anchors)
    return [
        Balloon(items[row], choices[row][costs[row][:, column].argmin()], places[column])
        for row, column in zip(rows, columns, strict=True)
    ]


def _places(bounds: Array, obstacles: Array, count: int) -> Array:
    """Free places in both rows, which grow past the view's ends until there are some to spare."""
    (left, bottom), (right, top) = bounds
    places: list[tuple[float, float]] = []
    while len(places) < 1.3 * count:
        places = []
        for y in (top + 0.7 * BAND_MM, bottom - 0.7 * BAND_MM):
            x = left
            while x <= right:
                free = not overlaps(np.array([(x, y), (x, y)]), obstacles, _RADIUS_MM + 0.8)
                places += [(x, y)] * free
                x += _PITCH_MM if free else 1
        left, right = left - _PITCH_MM, right + _PITCH_MM
    return np.array(places)


def _costs(anchors: Array, places: Array, labels: Array) -> Array:
    """Of a leader from each anchor to each place."""
    run = places - anchors[:, None]
    costs = np.linalg.norm(run, axis=2)
    # One that is square to the axis is taken for an edge, and a flat one runs through the next balloon.
    costs += 8 * (np.abs(run[..., 0]) < 0.08 * costs) + _DETOUR_MM * (np.abs(run[..., 1]) < 0.45 * costs)
    run[run == 0] = 1e-9
    for label in labels + np.array([[-0.8], [0.8]]):
        shares = (label[:, None, None] - anchors[:, None]) / run
        enters, leaves = shares.min(axis=0).max(axis=2), shares.max(axis=0).min(axis=2)
        costs += _DETOUR_MM * (np.maximum(enters, 0) < np.minimum(leaves, 1))
    return np.asarray(costs)
