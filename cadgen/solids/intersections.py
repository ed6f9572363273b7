"""Edges where two curved faces meet, fitted again until they lie on both to the kernel's own precision.

A boolean leaves such an edge up to 0.1 µm off its faces, and covers that with a tolerance. STEP has no place for an
edge's tolerance, so a program that reads the file has to guess one, and its strict check then fails.
"""

import math

import numpy as np
from cadquery import Solid
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_CurveType
from OCP.gp import gp_Pnt
from OCP.ShapeFix import ShapeFix_ShapeTolerance
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Edge, TopoDS_Face
from OCP.TopTools import TopTools_IndexedDataMapOfShapeListOfShape, TopTools_IndexedMapOfShape

from cadgen.geometry.spline import Spline, interpolate
from cadgen.geometry.transforms import Array
from cadgen.solids import topology
from cadgen.solids.evaluation import surface_frames, surface_points
from cadgen.solids.topology import BUILDER, EXACT_MM

_WITHIN_MM = 0.3 * EXACT_MM  # at the probes, so that it stays within the whole between them
_MOST_POINTS = 400
_LEAST_SPAN = 1e-7  # of the edge. A miss that halving has not cured by then is a jump, which no spline follows


def refit_intersections(solid: Solid, *sources: Solid) -> Solid:
    """In place, the edges that it has not taken from its sources. One whose faces only graze may stay as it is."""
    inherited = TopTools_IndexedMapOfShape()
    for source in sources:
        TopExp.MapShapes_s(source.wrapped, TopAbs_ShapeEnum.TopAbs_EDGE, inherited)
    faces_of = TopTools_IndexedDataMapOfShapeListOfShape()
    TopExp.MapShapesAndAncestors_s(solid.wrapped, TopAbs_ShapeEnum.TopAbs_EDGE, TopAbs_ShapeEnum.TopAbs_FACE, faces_of)
    shares_by_length: dict[float, Array] = {}
    for index in range(1, faces_of.Extent() + 1):
        edge = TopoDS.Edge(faces_of.FindKey(index))
        if not (inherited.Contains(edge) or BRep_Tool.Degenerated_s(edge)) and _may_be_loose(edge):
            faces = faces_of.FindFromIndex(index)
            if not faces.First().IsSame(faces.Last()):
                _Intersection(edge, TopoDS.Face(faces.First()), TopoDS.Face(faces.Last())).refit(shares_by_length)
    return solid


def _may_be_loose(edge: TopoDS_Edge) -> bool:
    """The kernel's own tolerance comes from samples, so it vouches only for the plainest curves."""
    is_plain = BRepAdaptor_Curve(edge).GetType() in (GeomAbs_CurveType.GeomAbs_Line, GeomAbs_CurveType.GeomAbs_Circle)
    return not is_plain or BRep_Tool.Tolerance_s(edge) > 1.01 * EXACT_MM


class _Intersection:
    """A point of the edge is a row of x, y, z, then u and v on each face. Shares run from 0 to 1 along it."""

    def __init__(self, edge: TopoDS_Edge, *faces: TopoDS_Face) -> None:
        self.edge, self.faces, self.curve = edge, faces, BRepAdaptor_Curve(edge)
        self.surfaces = [BRepAdaptor_Surface(face, False) for face in faces]
        self.first, self.last = self.curve.FirstParameter(), self.curve.LastParameter()
        kind, span = self.curve.GetType(), self.last - self.first
        # FreeCAD drops the traces of a long elliptic arc that passes the ellipse's start, and fits looser ones.
        self.wraps = kind == GeomAbs_CurveType.GeomAbs_Ellipse and 0.5 < span < math.tau - 1e-6 < self.last
        # Any other line or conic is exact already, and only its traces on the faces are not.
        self.is_exact = kind != GeomAbs_CurveType.GeomAbs_BSplineCurve and not self.wraps

    def refit(self, shares_by_length: dict[float, Array]) -> None:
        """Like holes have like edges, so it starts with the shares that an edge of its length has needed."""
        shares = np.linspace(0, 1, 49)
        curves = [self.curve, *(BRepAdaptor_Curve2d(self.edge, face) for face in self.faces)]
        rows = np.hstack([self._along(curve, shares) for curve in curves])
        if self.wraps or self._miss_mm(rows).max() > _WITHIN_MM:
            length = round(float(np.linalg.norm(np.diff(rows[:, :3], axis=0), axis=1).sum()), 3)
            fitted = self._fitted(interpolate(rows[::3], shares[::3]), shares_by_length.get(length, shares[::3]))
            if fitted is None:
                return
            spline, needed = fitted
            if len(needed) < _MOST_POINTS / 4:  # so that an unlike edge keeps room for its own
                shares_by_length[length] = needed
            self._replace(spline)
        ShapeFix_ShapeTolerance().SetTolerance(self.edge, EXACT_MM, TopAbs_ShapeEnum.TopAbs_EDGE)

    def _fitted(self, spline: Spline, shares: Array) -> tuple[Spline, Array] | None:
        while len(shares) <= _MOST_POINTS and np.diff(shares).min() > _LEAST_SPAN:
            rows = self._settled(spline, shares)
            if not self._miss_mm(rows).max() <= _WITHIN_MM:
                return None
            spline, probes = interpolate(rows, shares), shares[:-1] + np.diff(shares) * [[0.25], [0.5], [0.75]]
            loose = self._miss_mm(self._rows(spline, probes.ravel())).reshape(3, -1).max(axis=0) > _WITHIN_MM
            if not loose.any():
                return spline, shares
            shares = np.union1d(shares, probes[1, loose])
        return None

    def _along(self, curve: BRepAdaptor_Curve | BRepAdaptor_Curve2d, shares: Array) -> Array:
        return np.array([curve.Value(t).Coord() for t in (self.first + (self.last - self.first) * shares).tolist()])

    def _rows(self, spline: Spline, shares: Array) -> Array:
        rows = spline.points(shares)
        if self.is_exact:
            rows[:, :3] = self._along(self.curve, shares)
        return rows

    def _miss_mm(self, rows: Array) -> Array:
        on_faces = [
            surface_points(surface, rows[:, 3 + 2 * side : 5 + 2 * side]) for side, surface in enumerate(self.surfaces)
        ]
        return np.asarray(np.linalg.norm(np.array(on_faces) - rows[:, :3], axis=-1).max(axis=0))

    def _settled(self, spline: Spline, shares: Array) -> Array:
        """Newton's method, by the least step that brings a point onto both faces."""
        rows = self._rows(spline, shares)
        for _ in range(8):
            slopes, misses = np.zeros((len(rows), 6, 7)), np.zeros((len(rows), 6))
            for side, surface in enumerate(self.surfaces):
                xyz, uv = slice(3 * side, 3 * side + 3), slice(3 + 2 * side, 5 + 2 * side)
                frames = surface_frames(surface, rows[:, uv])
                slopes[:, xyz, :3], slopes[:, xyz, uv] = -np.eye(3) * (not self.is_exact), frames[..., 1:]
                misses[:, xyz] = rows[:, :3] - frames[..., 0]
            if np.abs(misses).max() < _WITHIN_MM / 100:
                break
            rows += (np.linalg.pinv(slopes, rcond=1e-9) @ misses[..., None])[..., 0]
        return rows

    def _replace(self, spline: Spline) -> None:
        knots = self.first + (self.last - self.first) * spline.knots
        if not self.is_exact:
            BUILDER.UpdateEdge(self.edge, topology.spline_curve(spline.poles[:, :3], knots), EXACT_MM)
        for side, face in enumerate(self.faces):
            poles = spline.poles[:, 3 + 2 * side : 5 + 2 * side]
            topology.trace(self.edge, face, topology.spline_on_surface(poles, knots))
        BUILDER.Range(self.edge, self.first, self.last)
        for vertex, end in ((TopExp.FirstVertex_s(self.edge), 0), (TopExp.LastVertex_s(self.edge), -1)):
            BUILDER.UpdateVertex(vertex, BRep_Tool.Pnt_s(vertex).Distance(gp_Pnt(*spline.poles[end, :3])) + EXACT_MM)
