"""Geometry worked out the plain way, sharing no code with the product."""

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt2d
from OCP.TopAbs import TopAbs_OUT
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation


def nutate(point, tilt, crank, spin):
    """Rz(crank) Rx(tilt) Rz(spin) applied to one point, for arrays of both angles."""
    return Rotation.from_euler("ZXZ", np.stack([crank, np.full_like(crank, tilt), spin], axis=1)).apply(point)


def ball_path(radius, tilt, ratio, count=60_000):
    crank = np.linspace(0, 2 * np.pi * ratio, count, endpoint=False)
    return nutate([radius, 0, 0], tilt, crank, crank / ratio - crank)


def boss_path(circle_radius, height, tilt, count=6_000):
    crank = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return nutate([circle_radius, 0, height], tilt, crank, -crank)


def distance_to(path, points):
    return KDTree(path).query(points)[0]


def points_on(face, count, seed=0):
    """Up to `count` random points inside the face's boundary."""
    surface, inside = BRepAdaptor_Surface(face.wrapped), BRepTopAdaptor_FClass2d(face.wrapped, 1e-9)
    low = surface.FirstUParameter(), surface.FirstVParameter()
    high = surface.LastUParameter(), surface.LastVParameter()
    places = np.random.default_rng(seed).uniform(low, high, (count, 2))
    kept = [place for place in places if inside.Perform(gp_Pnt2d(*place)) != TopAbs_OUT]
    return np.array([surface.Value(*place).Coord() for place in kept]).reshape(-1, 3)


def envelope_faces(solid):
    """The faces that are curved both ways as B-splines: flanks and pocket floors, not the ruled ones beside them."""
    splines = [face for face in solid.Faces() if face.geomType() == "BSPLINE"]
    return [face for face in splines if BRepAdaptor_Surface(face.wrapped).VDegree() > 1]
