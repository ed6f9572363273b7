"""Rigid motions as 4 × 4 matrices, and arrays of vectors of shape (..., 3)."""

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
PlanePoints = NDArray[np.complex128]  # x + iy

IDENTITY: Array = np.eye(4)


def _rotation(angle_rad: float, first: int, second: int) -> Array:
    matrix = np.eye(4)
    matrix[first, first] = matrix[second, second] = math.cos(angle_rad)
    matrix[second, first] = math.sin(angle_rad)
    matrix[first, second] = -math.sin(angle_rad)
    return matrix


def rotation_x(angle_rad: float) -> Array:
    return _rotation(angle_rad, 1, 2)


def rotation_y(angle_rad: float) -> Array:
    return _rotation(angle_rad, 2, 0)


def rotation_z(angle_rad: float) -> Array:
    return _rotation(angle_rad, 0, 1)


def translation(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Array:
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


UPSIDE_DOWN: Array = np.diag([1.0, -1.0, -1.0, 1.0])  # half a turn about x, without rounding


def inverse(matrix: Array) -> Array:
    back = np.eye(4)
    back[:3, :3], back[:3, 3] = matrix[:3, :3].T, -matrix[:3, 3] @ matrix[:3, :3]
    return back


def apply(matrix: Array, points: Array) -> Array:
    """Move points of shape (..., 3)."""
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def bounds(points: Array) -> tuple[Array, Array]:
    return points.min(axis=0), points.max(axis=0)


def even_angles(count: int, first_rad: float = 0.0) -> tuple[float, ...]:
    return tuple(first_rad + math.tau * index / count for index in range(count))


MAIN_AXIS = np.array([0.0, 0.0, 1.0])

ARCMIN_PER_RAD = 60 * 180 / math.pi

_FOLLOWING, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def dot(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("...i,...i", first, second))


def cross(first: Array, second: Array) -> Array:
    """As numpy's, in a third of its time on small arrays."""
    return first.take(_FOLLOWING, -1) * second.take(_LAST, -1) - first.take(_LAST, -1) * second.take(_FOLLOWING, -1)


def length(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Array) -> Array:
    return vectors / np.maximum(length(vectors), 1e-30)[..., None]


def turned_about_z(vectors: Array, angle_rad: Array) -> Array:
    plan = (vectors[..., 0] + 1j * vectors[..., 1]) * np.exp(1j * angle_rad)
    return np.stack([plan.real, plan.imag, vectors[..., 2]], axis=-1)
