"""Many points of a face's surface at once. The kernel takes them one by one, so a lathe's are worked out here."""

import math

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_SurfaceType as Kind
from OCP.gp import gp_Ax3, gp_Pnt, gp_Vec

from cadgen.geometry.transforms import Array


def surface_points(surface: BRepAdaptor_Surface, parameters: Array) -> Array:
    """Shape (n, 3), for rows of u and v."""
    if (frames := _by_formula(surface, parameters)) is not None:
        return frames[..., 0]
    return np.array([surface.Value(u, v).Coord() for u, v in parameters.tolist()]).reshape(-1, 3)


def surface_frames(surface: BRepAdaptor_Surface, parameters: Array) -> Array:
    """Shape (n, 3, 3), whose columns are the point and its two derivatives."""
    if (frames := _by_formula(surface, parameters)) is not None:
        return frames
    point, along_u, along_v, rows = gp_Pnt(), gp_Vec(), gp_Vec(), []
    for u, v in parameters.tolist():
        surface.D1(u, v, point, along_u, along_v)
        rows.append((point.Coord(), along_u.Coord(), along_v.Coord()))
    return np.swapaxes(np.reshape(rows, (-1, 3, 3)), 1, 2)


def _by_formula(surface: BRepAdaptor_Surface, parameters: Array) -> Array | None:
    """In the kernel's own parameters: u turns about the axis, and v runs along the profile."""
    (u, v), kind = parameters.T, surface.GetType()
    local = np.zeros((len(u), 3, 3))
    if kind == Kind.GeomAbs_Plane:
        local[:, :2, 0], local[:, :2, 1:] = parameters, np.eye(2)
        return _placed(surface.Plane().Position(), local)
    if kind == Kind.GeomAbs_Cylinder:
        shape = surface.Cylinder()
        profile, slope = shape.Radius() + 1j * v, np.full(len(v), 1j)  # as radius + i height
    elif kind == Kind.GeomAbs_Cone:
        shape = surface.Cone()
        slope = np.full(len(v), complex(math.sin(shape.SemiAngle()), math.cos(shape.SemiAngle())))
        profile = shape.RefRadius() + v * slope
    elif kind == Kind.GeomAbs_Sphere:
        shape = surface.Sphere()
        profile = shape.Radius() * np.exp(1j * v)
        slope = 1j * profile
    else:
        return None
    outward = np.column_stack([np.cos(u), np.sin(u)])
    local[:, :2, 0], local[:, 2, 0] = profile.real[:, None] * outward, profile.imag
    local[:, 0, 1], local[:, 1, 1] = -local[:, 1, 0], local[:, 0, 0]
    local[:, :2, 2], local[:, 2, 2] = slope.real[:, None] * outward, slope.imag
    return _placed(shape.Position(), local)


def _placed(axes: gp_Ax3, frames: Array) -> Array:
    turn = np.transpose([each.Coord() for each in (axes.XDirection(), axes.YDirection(), axes.Direction())])
    frames = np.asarray(turn @ frames)
    frames[..., 0] += axes.Location().Coord()
    return frames
