"""Where a ball meets the flank of its track, and the flank's shape there."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cadgen.geometry.transforms import Array, dot, length, turned_about_z, unit
from cadgen.mechanisms.reducers.race.center_curve import CenterCurve
from cadgen.mechanisms.reducers.race.crossing import WIDEST_RAD, flank_is_intact, flank_points

_RIDGE_SAMPLES = 2048  # to a wave


@dataclass(frozen=True, eq=False)
class Contacts:
    """One ball at many places on its path. Vectors have shape (places, 3), and the rest (places,)."""

    ball_radius_mm: float
    groove_radius_mm: float
    centers: Array
    normals: Array  # from the ball into the flank
    gap_mm: Array
    convexity_per_mm: Array  # the flank's curvature along the path
    to_edge_mm: Array  # across the path, to where the close-fitting flank ends
    to_ridge_mm: Array  # along it; 0 where the flank is cut away and only the ridge is left to touch

    @property
    def points(self) -> Array:
        return self.centers + self.ball_radius_mm * self.normals

    @property
    def on_ridge(self) -> NDArray[np.bool_]:
        return self.to_ridge_mm <= 0

    @property
    def curvatures_per_mm(self) -> tuple[Array, Array]:
        """Of ball and flank together: along the path, and across it."""
        along = 1 / self.ball_radius_mm + self.convexity_per_mm
        return along, np.full_like(along, 1 / self.ball_radius_mm - 1 / self.groove_radius_mm)

    def turned(self, angle_rad: Array) -> "Contacts":
        return dataclasses.replace(
            self, centers=turned_about_z(self.centers, angle_rad), normals=turned_about_z(self.normals, angle_rad)
        )


def convexity_per_mm(path_curvature: Array, normals: Array, groove_radius_mm: float) -> Array:
    """Of a swept sphere's wall along its path, from the path's curvature vectors."""
    bend = dot(path_curvature, normals)
    # Just as a crossing begins the flank comes to a point: the floor keeps the figure finite.
    return bend / np.maximum(1 - groove_radius_mm * bend, 0.01)


def race_contacts(
    curve: CenterCurve,
    ball_radius_mm: float,
    groove_radius_mm: float,
    bore_mm: float,
    centers: Array,
    near_t: Array,
    upper: NDArray[np.bool_],
) -> Contacts:
    """Balls on or beside the curve, each near the given parameter and pushed toward its upper or lower flank.

    A ball that moves on the sphere meets a round groove where that is widest.
    """
    t = _nearest_t(curve, centers, near_t)
    angle = np.where(upper, WIDEST_RAD, -WIDEST_RAD)
    intact = flank_is_intact(curve, t, groove_radius_mm, angle)
    # Half a turn about x swaps the flanks, and t with -t.
    ridge_t = np.sign(angle) * _nearest_ridge_t(curve, groove_radius_mm, np.sign(angle) * t)
    has_ridge = np.isfinite(ridge_t)
    ridge_t = np.where(has_ridge, ridge_t, t)
    t = np.where(intact, t, ridge_t)
    wall, ridge = flank_points(curve, np.stack([t, ridge_t]), groove_radius_mm, angle)
    on_curve, _, curvature = curve.frames(t)
    level = np.hypot(on_curve[:, 0], on_curve[:, 1]) / curve.radius_mm
    return Contacts(
        ball_radius_mm=ball_radius_mm,
        groove_radius_mm=groove_radius_mm,
        centers=centers,
        normals=unit(wall - centers),
        gap_mm=np.where(intact | has_ridge, np.maximum(length(wall - centers) - ball_radius_mm, 0), ball_radius_mm),
        convexity_per_mm=convexity_per_mm(curvature, unit(wall - on_curve), groove_radius_mm),
        to_edge_mm=(np.hypot(wall[:, 0], wall[:, 1]) - bore_mm / 2) / level,
        to_ridge_mm=np.where(intact, np.where(has_ridge, length(wall - ridge), np.inf), 0),
    )


def slope_rad(points: Array, directions: Array) -> Array:
    """Of directions on a sphere about the origin, against the parallels of latitude. Rising is positive."""
    east = unit(np.cross([0.0, 0.0, 1.0], points))
    return np.arctan2(dot(directions, np.cross(unit(points), east)), dot(directions, east))


def _nearest_t(curve: CenterCurve, points: Array, t: Array) -> Array:
    reach = curve.quarter_period_rad / 4
    for _ in range(6):
        here, velocity, _ = curve.frames(t)
        t = t + np.clip(dot(points - here, velocity) / np.maximum(dot(velocity, velocity), 1e-12), -reach, reach)
    return t


def _nearest_ridge_t(curve: CenterCurve, groove_radius_mm: float, t: Array) -> Array:
    """Where the upper flank's intact stretch ends, nearest to each t. NaN if it has no end."""
    period = math.tau / curve.periods
    samples = (np.arange(_RIDGE_SAMPLES) + 0.5) * (period / _RIDGE_SAMPLES)
    intact = flank_is_intact(curve, samples, groove_radius_mm, WIDEST_RAD)
    ends = samples[intact & ~(np.roll(intact, 1) & np.roll(intact, -1))]
    if not len(ends):
        return np.full_like(t, np.nan)
    ahead = (ends - t[:, None] + period / 2) % period - period / 2
    return np.asarray(t + ahead[np.arange(len(t)), np.abs(ahead).argmin(axis=1)])
