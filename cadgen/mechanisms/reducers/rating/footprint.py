"""The pressure under one ball, on the real gap between it and a wall that a sphere has swept.

A place on the ball is given by arcs from where it first touches: along its path, and across it toward the wall's edge.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cadgen.elements.half_space import pressures_mpa
from cadgen.geometry.transforms import Array, cross, length, unit

_CELLS = (15, 48)  # along and across
_FINE_CELLS = (13, 160)  # for the narrow peak where a round wall goes straight
_PATH_SAMPLES = 97
_WIDEST_WRAP_RAD = 1.3


@dataclass(frozen=True, eq=False)
class Touch:
    """A ball against the wall that a sphere leaves, where that sphere is at `t` on its path."""

    path: Callable[[Array], Array]
    t: float
    normal: Array  # from the ball into the wall
    toward_edge: Array  # any direction on the side where the close-fitting wall ends
    ball_radius_mm: float
    sphere_radius_mm: float
    to_lip_mm: float = math.inf  # there the metal ends
    slid_mm: float = 0.0  # the ball has gone this far past the round wall, along the straight one
    goes_straight: bool = False  # past the sphere's outline the wall goes straight toward -z, as a pocket's does

    def gap_mm(self, along_mm: Array, across_mm: Array) -> tuple[Array, Array]:
        """On the grid of those arcs, with the cosine of each place's normal to the first."""
        ball = self.ball_radius_mm
        before, center, after = self.path(self.t + np.array([-1e-5, 0, 1e-5]))
        tangent = unit(after - before)
        across = cross(self.normal, tangent)
        across *= math.copysign(1, across @ self.toward_edge)
        lengthwise, crosswise = along_mm[:, None, None] / ball, across_mm[None, :, None] / ball
        ways = np.sin(lengthwise) * tangent + np.cos(lengthwise) * (
            np.cos(crosswise) * self.normal + np.sin(crosswise) * across
        )
        points = ((self.sphere_radius_mm - ball) * self.normal + self.slid_mm * across + ball * ways).reshape(-1, 3)

        reach = (0.2 * ball + 4 * np.abs(along_mm).max()) * 2e-5 / length(after - before)
        centers = self.path(self.t + reach * np.linspace(-1, 1, _PATH_SAMPLES)) - center
        squared = (points**2).sum(axis=1)[:, None] - 2 * points @ centers.T + (centers**2).sum(axis=1)
        if self.goes_straight:
            squared -= np.minimum(points[:, 2:] - centers[:, 2], 0) ** 2
        # The least of each row, by a parabola through its three lowest samples.
        nearest = np.clip(squared.argmin(axis=1), 1, _PATH_SAMPLES - 2)
        low, middle, high = (squared[np.arange(len(points)), nearest + each] for each in (-1, 0, 1))
        bend = np.maximum(low - 2 * middle + high, 1e-30)
        shift = np.clip((low - high) / (2 * bend), -1, 1)
        least = middle + shift * (high - low) / 2 + shift**2 * bend / 2
        gap = self.sphere_radius_mm - np.sqrt(np.maximum(least, 0))
        return gap.reshape(ways.shape[:2]), ways @ self.normal

    def pressures_mpa(
        self, force_n: float, modulus_mpa: float, half_axes_mm: tuple[float, float], finer: int = 1
    ) -> Array:
        """From a guess of the footprint's half axes. The grid grows until it holds the whole of it.

        A lip is a wedge of about 77°, whose free face lets it yield just so far that its edge has no peak (Dundurs and
        Lee, 1972). That is as if wall and load went on as their own mirror images.
        """
        cells = [finer * count for count in (_FINE_CELLS if self.goes_straight else _CELLS)]
        widest = _WIDEST_WRAP_RAD * self.ball_radius_mm
        along, behind = 1.45 * half_axes_mm[0], 1.25 * half_axes_mm[1]
        ahead = behind
        for _ in range(5):
            along, behind, ahead = (min(each, widest) for each in (along, behind, ahead))
            mirrored = self.to_lip_mm < ahead
            span = behind + min(ahead, self.to_lip_mm)
            counts = cells[0], cells[1] // (1 + mirrored)
            steps = 2 * along / counts[0], span / counts[1]
            lengthwise, crosswise = ((np.arange(count) + 0.5) * step for count, step in zip(counts, steps, strict=True))
            gap, facing = self.gap_mm(lengthwise - along, crosswise - behind)
            if mirrored:
                gap, facing = (np.hstack([each, each[:, ::-1]]) for each in (gap, facing))
            found = pressures_mpa(gap, steps, force_n * (1 + mirrored), modulus_mpa, facing)[:, : counts[1]]
            cramped = found[[0, -1]].any(), found[:, 0].any(), found[:, -1].any() and not mirrored
            if not any(cramped):
                break
            along, behind, ahead = (
                size * (1 + 0.4 * short) for size, short in zip((along, behind, ahead), cramped, strict=True)
            )
        return found
