"""Self-intersection of the race, against distances to a dense sampling of the center curve."""

import dataclasses
import math

import numpy as np
import pytest
from scipy.spatial import KDTree

from cadgen.mechanisms.reducers.race import crossing
from cadgen.mechanisms.reducers.race.center_curve import CURVE_KINDS, CenterCurve

SHAPES = [(40, 5, 11, 5), (40, 12, 5, 5), (40, 5, 5, 5), (20, 0.5, 29, 1.5), (40, 25, 11, 3), (30, 20, 2, 12)]


def curve_of(radius, amplitude, periods, kind="nutation"):
    return CenterCurve(kind, radius, amplitude / radius, periods)


def wall(curve, t, race_radius, angle):
    centers = curve.points(t)
    upward = np.cross(centers, curve.points(t + 1e-7) - curve.points(t - 1e-7))
    upward /= np.linalg.norm(upward, axis=1, keepdims=True)
    return centers + race_radius * (math.cos(angle) * centers / curve.radius_mm + math.sin(angle) * upward)


def gouge(curve, points, race_radius):
    """How deep each point lies inside the swept balls."""
    samples = curve.points(np.linspace(0, math.tau, 1000 * curve.periods, endpoint=False))
    return race_radius - KDTree(samples, leafsize=64).query(points)[0]


def one_wave(curve, count=400):
    return (np.arange(count) + 0.5) / count * 4 * curve.quarter_period_rad


def crosses(curve, race_radius):
    angles = np.radians([-110, -100, -95, -90, 90, 95, 100, 110])
    points = np.concatenate([wall(curve, one_wave(curve, 100), race_radius, angle) for angle in angles])
    return gouge(curve, points, race_radius).max() > 1e-9


@pytest.mark.parametrize(
    ("amplitude", "periods", "least_radius", "at_90", "at_45"),
    [(5, 5, 11.50, 1, 1), (5, 11, 2.173, 0.319, 0.617), (12, 5, 2.825, 0.673, 0.865)],
)
def test_known_races(amplitude, periods, least_radius, at_90, at_45):
    curve = curve_of(40, amplitude, periods)
    assert curve.least_curvature_radius_mm() == pytest.approx(least_radius, rel=5e-4)
    for angle, expected in ((crossing.WIDEST_RAD, at_90), (crossing.LOADED_RAD, at_45)):
        each, both = crossing.intact_shares(curve, 5, angle)
        assert both == pytest.approx(expected, abs=0.002)
        assert both == pytest.approx(2 * each - 1)


@pytest.mark.parametrize("kind", CURVE_KINDS)
@pytest.mark.parametrize(("radius", "amplitude", "periods", "race_radius"), SHAPES)
def test_a_flank_is_intact_where_no_other_ball_reaches_it(kind, radius, amplitude, periods, race_radius):
    curve = curve_of(radius, amplitude, periods, kind)
    t, kept = one_wave(curve), {}
    for degrees in (-90, -45, 45, 90):
        angle = math.radians(degrees)
        points = wall(curve, t, race_radius, angle)
        assert crossing.flank_points(curve, t, race_radius, angle) == pytest.approx(points, abs=1e-4)
        kept[degrees] = gouge(curve, points, race_radius) < 1e-9
        assert np.sum(crossing.flank_is_intact(curve, t, race_radius, angle) != kept[degrees]) <= 2
    for degrees in (45, 90):
        shares = kept[degrees].mean(), (kept[degrees] & kept[-degrees]).mean()
        assert crossing.intact_shares(curve, race_radius, math.radians(degrees)) == pytest.approx(shares, abs=0.012)


def test_at_the_very_crest_only_the_inner_flank_is_lost():
    curve = curve_of(40, 5, 11)
    t = np.arange(-1, 43, 2) * curve.quarter_period_rad  # crest, trough, crest, ...
    assert crossing.flank_is_intact(curve, t, 5, crossing.WIDEST_RAD).tolist() == [True, False] * 11
    assert crossing.flank_is_intact(curve, t, 5, -crossing.WIDEST_RAD).tolist() == [False, True] * 11


@pytest.mark.parametrize("kind", CURVE_KINDS)
@pytest.mark.parametrize(("radius", "amplitude", "periods", "race_radius"), SHAPES[:4])
def test_the_crossing_begins_at_the_stated_limits(kind, radius, amplitude, periods, race_radius):
    curve = curve_of(radius, amplitude, periods, kind)
    largest = crossing.largest_clean_radius_mm(curve)
    assert not crosses(curve, 0.999 * largest)
    assert crosses(curve, 1.02 * largest)
    tilt = crossing.largest_clean_amplitude_mm(curve, race_radius) / radius
    assert not crosses(dataclasses.replace(curve, tilt_rad=0.999 * tilt), race_radius)
    assert crosses(dataclasses.replace(curve, tilt_rad=1.02 * tilt), race_radius)


def test_a_curve_that_loops_crosses_with_a_ball_smaller_than_its_curvature():
    curve = curve_of(40, 30, 11)
    assert curve.least_curvature_radius_mm() > 1
    assert crosses(curve, 1)
    assert crossing.largest_clean_radius_mm(curve) == 0
    clean = curve_of(40, crossing.largest_clean_amplitude_mm(curve, 1) * 0.999, 11)
    assert not crosses(clean, 1)


def test_a_tilted_circle_never_crosses():
    assert crossing.largest_clean_amplitude_mm(curve_of(40, 5, 1, "great-circle"), 5) == math.inf


@pytest.mark.parametrize(("amplitude", "periods"), [(5, 11), (5, 5), (2, 3)])
def test_sharpest_flank_is_the_curvature_of_the_line_of_contact(amplitude, periods):
    curve, least_slope = curve_of(40, amplitude, periods), 0.05
    t = np.linspace(0, curve.quarter_period_rad, 600)
    points, centers = wall(curve, t, 5, crossing.LOADED_RAD), curve.points(t)
    step, turn, travel = (np.diff(each, axis=0) for each in (points, (centers - points) / 5, centers))
    convexity = np.sum(step * turn, axis=1) / np.sum(step**2, axis=1)
    steep = -travel[:, 2] > math.tan(least_slope) * np.hypot(travel[:, 0], travel[:, 1])
    expected = convexity[steep & (gouge(curve, points[1:], 5) < 1e-9)].max()
    assert crossing.sharpest_flank_per_mm(curve, 5, least_slope) == pytest.approx(expected, rel=0.06)
