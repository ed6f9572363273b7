"""Where a ball meets the flank of its track, and the flank's shape there."""

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cadgen.geometry.transforms import Array, dot, length, turned_about_z, unit
from cadgen.mechanisms.reducers.race.center_curve import CenterCurve
from cadgen.mechanisms.reducers.race.crossing import WIDEST_RAD, flank_is_intact, flank_points

_RIDGE_SAMPLES = 1024  # to a wave


@dataclass(frozen=True, eq=False)
class Walls:
    """The swept walls behind Contacts, in the frame of the path that swept them."""

    path: Callable[[Array], Array]
    t: Array
    normals: Array
    toward_edge: Array
    goes_straight: bool = False


@dataclass(frozen=True, eq=False)
class Contacts:
    """One ball at many places on its path. Vectors have shape (places, 3), and the rest (places,)."""

    ball_radius_mm: float
    groove_radius_mm: float  # infinite for a wall that is straight across the path
    centers: Array
    normals: Array  # from the ball into the flank
    gap_mm: Array
    convexity_per_mm: Array  # the flank's curvature along the path
    to_edge_mm: Array  # across the path, to where the metal ends
    to_ridge_mm: Array  # along it; 0 where the flank is cut away and only the ridge is left to touch
    to_straight_mm: Array | None = None  # across it, to where a round wall goes straight; negative on the straight
    edge_is_rim: bool = False  # square or blunter, and not a lip that yields
    crown_radius_mm: float = 0.0  # across the path, of a body that is no ball
    walls: Walls | None = None  # without them, the surfaces are those of Hertz's theory

    @property
    def points(self) -> Array:
        return self.centers + self.ball_radius_mm * self.normals

    @property
    def across_radius_mm(self) -> float:
        return self.crown_radius_mm or self.ball_radius_mm

    @property
    def curvatures_per_mm(self) -> tuple[Array, Array]:
        """Of ball and flank together: along the path, and across it."""
        along = np.maximum(1 / self.ball_radius_mm + self.convexity_per_mm, 0.01 / self.ball_radius_mm)
        return along, np.full_like(along, 1 / self.across_radius_mm - 1 / self.groove_radius_mm)

    def turned(self, angle_rad: Array) -> "Contacts":
        return dataclasses.replace(
            self, centers=turned_about_z(self.centers, angle_rad), normals=turned_about_z(self.normals, angle_rad)
        )

    def with_other_flank(self) -> "Contacts":
        """For one cycle as seen from the input. These places, then the same on the flank that drives backward."""
        fields = {key: both_ways(value) for key, value in vars(self).items() if isinstance(value, np.ndarray)}
        for key in ("centers", "normals"):
            fields[key][len(self.centers) :, 0] *= -1
        if (walls := self.walls) is not None:
            t, normals, toward_edge = map(both_ways, (walls.t, walls.normals, walls.toward_edge))
            walls = dataclasses.replace(walls, t=t, normals=normals, toward_edge=toward_edge)
        merged = vars(self).copy()
        merged.update(fields, walls=walls)
        return Contacts(**merged)


def both_ways(record: Array) -> Array:
    """A cycle's record, and then that of its mirror image. Each track is its own mirror image about a phase of 90°."""
    half = len(record) // 2
    return np.concatenate([record, record[:half][::-1], record[half:][::-1]])


def convexity_per_mm(path_curvature: Array, normals: Array, groove_radius_mm: float) -> Array:
    """Of a swept sphere's wall along its path, from the path's curvature vectors."""
    bend = dot(path_curvature, normals)
    # Just as a crossing begins the flank comes to a point: the floor keeps the figure finite.
    return bend / np.maximum(1 - groove_radius_mm * bend, 0.01)


def turned_over(vectors: Array, where: NDArray[np.bool_] | bool = True) -> Array:
    """Half a turn about x. It swaps a race's flanks, and t with -t."""
    return np.where(np.asarray(where)[..., None], vectors * (1, -1, -1), vectors)


def toward_axis(points: Array) -> Array:
    return points * (-1, -1, 0)


def race_contacts(
    cut_curve: CenterCurve,
    ball_radius_mm: float,
    groove_radius_mm: float,
    bore_mm: float,
    centers: Array,
    near_t: Array,
    upper: NDArray[np.bool_],
) -> Contacts:
    """Balls on or beside the curve, each near the given parameter and pushed toward its upper or lower flank.

    A ball that is free along its shank meets a round groove where that is widest.
    """
    over_lower = turned_over(centers, upper)
    t = _nearest_t(cut_curve, over_lower, np.where(upper, -near_t, near_t))
    intact = flank_is_intact(cut_curve, t, groove_radius_mm, -WIDEST_RAD)
    ridge_t = _nearest_ridge_t(cut_curve, groove_radius_mm, t)
    has_ridge = np.isfinite(ridge_t)
    ridge_t = np.where(has_ridge, ridge_t, t)
    t = np.where(intact, t, ridge_t)
    wall, ridge = flank_points(cut_curve, np.stack([t, ridge_t]), groove_radius_mm, -WIDEST_RAD)
    on_curve, _, curvature = cut_curve.frames(t)
    level, inward = np.hypot(on_curve[:, 0], on_curve[:, 1]) / cut_curve.radius_mm, unit(wall - on_curve)
    gap = np.maximum(length(wall - over_lower) - ball_radius_mm, 0)
    return Contacts(
        ball_radius_mm=ball_radius_mm,
        groove_radius_mm=groove_radius_mm,
        centers=centers,
        normals=turned_over(unit(wall - over_lower), upper),
        gap_mm=np.where(intact | has_ridge, gap, ball_radius_mm),
        convexity_per_mm=convexity_per_mm(curvature, inward, groove_radius_mm),
        to_edge_mm=(np.hypot(wall[:, 0], wall[:, 1]) - bore_mm / 2) / level,
        to_ridge_mm=np.where(intact, np.where(has_ridge, length(wall - ridge), np.inf), 0),
        walls=Walls(cut_curve.points, t, inward, toward_axis(wall)),
    )


def slope_rad(points: Array, directions: Array) -> Array:
    """Of directions on a sphere about the origin, against the parallels of latitude. Rising is positive."""
    east = unit(np.cross([0.0, 0.0, 1.0], points))
    return np.arctan2(dot(directions, np.cross(unit(points), east)), dot(directions, east))


def _nearest_t(curve: CenterCurve, points: Array, t: Array) -> Array:
    reach = curve.quarter_period_rad / 4
    for _ in range(4):
        here, velocity = curve.tangents(t)
        t = t + np.clip(dot(points - here, velocity) / np.maximum(dot(velocity, velocity), 1e-12), -reach, reach)
    return t


def _nearest_ridge_t(curve: CenterCurve, groove_radius_mm: float, t: Array) -> Array:
    """Where the lower flank's intact stretch ends, nearest to each t. NaN if it has no end."""
    period = math.tau / curve.periods
    samples = (np.arange(_RIDGE_SAMPLES) + 0.5) * (period / _RIDGE_SAMPLES)
    intact = flank_is_intact(curve, samples, groove_radius_mm, -WIDEST_RAD)
    ends = samples[intact & ~(np.roll(intact, 1) & np.roll(intact, -1))]
    if not len(ends):
        return np.full_like(t, np.nan)
    ahead = (ends - t[:, None] + period / 2) % period - period / 2
    return np.asarray(t + ahead[np.arange(len(t)), np.abs(ahead).argmin(axis=1)])
