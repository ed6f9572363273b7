"""A cylinder or a cone between two whole circles, meshed without a search. Most faces of a turned part are such."""

import math
from dataclasses import dataclass

import numpy as np
from cadquery import Face
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_CurveType
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Edge
from OCP.TopTools import TopTools_IndexedMapOfShape

from cadgen.geometry.mesh import Faces
from cadgen.geometry.transforms import Array
from cadgen.solids.evaluation import surface_points

_SAME_RAD = 1e-9


@dataclass(frozen=True)
class Rim:
    """A whole circle, and where it begins in its face's parameters."""

    edge: TopoDS_Edge
    u: float
    v: float


def band_rims(face: Face) -> list[Rim] | None:
    """Of a cylinder or a cone: its two circles, the lower first, if all else that bounds it is a straight seam."""
    edges, rims = TopTools_IndexedMapOfShape(), []
    TopExp.MapShapes_s(face.wrapped, TopAbs_ShapeEnum.TopAbs_EDGE, edges)
    if edges.Extent() != 3:
        return None
    for edge in (TopoDS.Edge(edges.FindKey(index)) for index in (1, 2, 3)):
        if not BRep_Tool.Degenerated_s(edge) and BRepAdaptor_Curve(edge).GetType() == GeomAbs_CurveType.GeomAbs_Circle:
            trace = BRepAdaptor_Curve2d(edge, face.wrapped)
            (first, v), (last, _) = (trace.Value(t).Coord() for t in (trace.FirstParameter(), trace.LastParameter()))
            if abs(abs(last - first) - math.tau) < _SAME_RAD:
                rims.append(Rim(edge, min(first, last), v))
    return sorted(rims, key=lambda rim: rim.v) if len(rims) == 2 and abs(rims[0].u - rims[1].u) < _SAME_RAD else None


def fill_band(face: Face, rims: list[Rim], segments: list[int]) -> tuple[Array, Faces]:
    """Each rim in so many equal segments, each joined to the other's nearest node. A node is x, y, z, u, v."""
    turns = [np.linspace(0, math.tau, count + 1) for count in segments]
    parameters = np.vstack(
        [np.column_stack([rim.u + turn, np.full(len(turn), rim.v)]) for rim, turn in zip(rims, turns, strict=True)]
    )
    lower, upper = (np.arange(count) for count in segments)
    # Whole numbers, so that both rims agree on which of two segments with one middle comes first.
    lower_middles, upper_middles = (2 * lower + 1) * len(upper), (2 * upper + 1) * len(lower)
    first_upper = len(lower) + 1
    above = first_upper + np.searchsorted(upper_middles, lower_middles, "left")
    below = np.searchsorted(lower_middles, upper_middles, "right")
    triangles = np.hstack([[lower, lower + 1, above], [first_upper + upper + 1, first_upper + upper, below]]).T
    return np.hstack([surface_points(BRepAdaptor_Surface(face.wrapped, False), parameters), parameters]), triangles
