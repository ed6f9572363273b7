"""Clamped B-splines over 0 to 1, on numpy alone: scipy.interpolate takes longer to import than a cam to build."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cadgen.geometry.transforms import Array

DEGREE = 5


def basis(knots: Array, parameters: Array) -> Array:
    """The value of every basis function at each parameter, by the Cox-de Boor recursion."""
    degree = int(np.sum(knots == 0)) - 1
    at = np.minimum(parameters, 1 - 1e-15)[:, None]
    # Only the knots round a parameter's span bear on it.
    columns = np.maximum(np.searchsorted(knots, at, "right") - 1 - degree, 0) + np.arange(2 * degree + 2)
    near = knots[columns]
    values = ((near[:, :-1] <= at) & (at < near[:, 1:])).astype(float)
    for order in range(1, degree + 1):
        width = near[:, order:] - near[:, :-order]
        rising = (at - near[:, :-order]) / np.where(width > 0, width, 1)
        values = (rising * values)[:, :-1] + ((1 - rising) * values)[:, 1:]
    every = np.zeros((len(at), len(knots) - degree - 1))
    np.put_along_axis(every, columns[:, : degree + 1], values, axis=1)
    return every


@dataclass(frozen=True)
class Spline:
    """A curve whose poles run along the first axis."""

    poles: Array
    knots: Array

    def points(self, parameters: Array) -> Array:
        return np.tensordot(basis(self.knots, parameters), self.poles, 1)

    def mapped(self, mapping: Callable[[Array], Array]) -> "Spline":
        """The spline on the same knots that follows this one's points through a smooth mapping."""
        greville = np.convolve(self.knots[1:-1], np.ones(DEGREE) / DEGREE, "valid")
        return _through(mapping(self.points(greville)), greville, self.knots)


def _through(points: Array, parameters: Array, knots: Array) -> Spline:
    poles = np.linalg.solve(basis(knots, parameters), points.reshape(len(points), -1))
    return Spline(np.asarray(poles, float).reshape(points.shape), knots)


def interpolate(points: Array, parameters: Array) -> Spline:
    ends = (DEGREE + 1) // 2
    knots = np.concatenate([np.zeros(DEGREE + 1), parameters[ends:-ends], np.ones(DEGREE + 1)])
    return _through(points, parameters, knots)


@dataclass(frozen=True)
class Patch:
    """A surface over the unit square, with poles of shape (along, across, 3)."""

    poles: Array
    knots_along: Array
    knots_across: Array

    def points(self, along: Array, across: Array) -> Array:
        return basis(self.knots_across, across) @ Spline(self.poles, self.knots_along).points(along)


def interpolate_patch(points: Array, stations: Array, ribs: Array) -> Patch:
    along = interpolate(points, stations)
    across = interpolate(along.poles.swapaxes(0, 1), ribs)
    return Patch(across.poles.swapaxes(0, 1), along.knots, across.knots)


def ruled_patch(poles: Array, to: Patch) -> Patch:
    """Straight lines from a curve to the first edge of a patch, whose knots the curve shares."""
    return Patch(np.stack([poles, to.poles[:, 0]], axis=1), to.knots_along, np.array([0.0, 0.0, 1.0, 1.0]))
