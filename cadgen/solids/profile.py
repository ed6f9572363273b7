"""Edges in a level plane, from points given as x + iy."""

from collections.abc import Callable, Sequence

import numpy as np
from cadquery import Edge, Vector
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge

from cadgen.core.errors import BuildError
from cadgen.geometry.spline import interpolate
from cadgen.geometry.transforms import Array, PlanePoints, even_angles, rotation_z
from cadgen.solids.basic import placed
from cadgen.solids.topology import spline_curve

_TOLERANCE_MM = 0.0002  # a tenth of the 2 µm promised


def fitted_edge(curve: Callable[[Array], PlanePoints], first: float, last: float, z_mm: float) -> Edge:
    """A B-spline along a smooth curve, measured between the points that it is put through."""

    def points(shares: Array) -> Array:
        plane = curve(first + (last - first) * shares)
        return np.column_stack([plane.real, plane.imag, np.full(len(shares), z_mm)])

    for spans in (7, 10, 14, 20, 28, 40, 56, 80, 112, 160, 224):
        stations, probes = np.linspace(0, 1, spans + 1), np.linspace(0, 1, 4 * spans + 1)
        spline = interpolate(points(stations), stations)
        if np.linalg.norm(spline.points(probes) - points(probes), axis=1).max() <= _TOLERANCE_MM:
            return Edge(BRepBuilderAPI_MakeEdge(spline_curve(spline.poles, spline.knots)).Edge())
    raise BuildError("a profile turns too sharply to fit within 2 µm.")


def arc(start: complex, middle: complex, end: complex, z_mm: float) -> Edge:
    return Edge.makeThreePointArc(*(Vector(point.real, point.imag, z_mm) for point in (start, middle, end)))


def circle(diameter_mm: float, z_mm: float) -> list[Edge]:
    return [Edge.makeCircle(diameter_mm / 2, Vector(0, 0, z_mm))]


def all_round(edges: Sequence[Edge], count: int) -> list[Edge]:
    return [placed(edge, rotation_z(angle)) for angle in even_angles(count) for edge in edges]
