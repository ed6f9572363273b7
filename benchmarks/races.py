"""Three ways to cut the example's race, and how far each ends up from the true surface."""

import math

import numpy as np
from cadquery import Edge, Shape, Solid, Vector, Wire
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt2d
from OCP.TopAbs import TopAbs_OUT
from scipy.spatial import KDTree

from cadgen.geometry.transforms import Array
from cadgen.mechanisms.reducers.race.center_curve import CenterCurve
from cadgen.mechanisms.reducers.race.envelopes import face_cam
from cadgen.solids.basic import turned

CURVE = CenterCurve("nutation", 40, 0.125, 11)
GROOVE_RADIUS_MM, BORE_MM, OUTSIDE_MM, HALF_LENGTH_MM = 5.01, 77, 92, 13


def _centers(count: int) -> Array:
    return CURVE.points(np.linspace(0, math.tau, count, endpoint=False))


def _ring() -> Solid:
    corners = ((BORE_MM, -1), (OUTSIDE_MM, -1), (OUTSIDE_MM, 1), (BORE_MM, 1))
    return turned([(diameter / 2, side * HALF_LENGTH_MM) for diameter, side in corners])


def envelope() -> Shape:
    return face_cam(CURVE, GROOVE_RADIUS_MM, BORE_MM, OUTSIDE_MM, -HALF_LENGTH_MM)


def plain_sweep() -> Shape:
    path = Edge.makeSpline([Vector(*center) for center in _centers(440)], periodic=True)
    circle = Wire.makeCircle(GROOVE_RADIUS_MM, path.startPoint(), path.tangentAt(0))
    return _ring().cut(Solid.sweep(circle, [], path))


def chain_of_spheres(count: int) -> Shape:
    whole = {"angleDegrees1": -90, "angleDegrees2": 90}
    return _ring().cut(*(Solid.makeSphere(GROOVE_RADIUS_MM, Vector(*center), **whole) for center in _centers(count)))


def error_mm(shape: Shape) -> float:
    """The most that a point of a race face is nearer to or further from the center curve than the groove's radius."""
    points = []
    for face in shape.Faces():
        surface, inside = BRepAdaptor_Surface(face.wrapped), BRepTopAdaptor_FClass2d(face.wrapped, 1e-9)
        is_parting_strip = face.geomType() == "BSPLINE" and surface.VDegree() == 1
        if face.geomType() in ("PLANE", "CYLINDER") or is_parting_strip:
            continue
        for u in np.linspace(surface.FirstUParameter(), surface.LastUParameter(), 31):
            for v in np.linspace(surface.FirstVParameter(), surface.LastVParameter(), 31):
                if inside.Perform(gp_Pnt2d(u, v)) != TopAbs_OUT:
                    points.append(surface.Value(u, v).Coord())
    if not points:
        return math.nan
    return float(np.abs(KDTree(_centers(60_000)).query(points)[0] - GROOVE_RADIUS_MM).max())
