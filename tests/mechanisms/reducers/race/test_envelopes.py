"""Races and pockets against the distance to a densely sampled path."""

import math

import numpy as np
import pytest
from cadquery import Vertex
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from reference import ball_path, boss_path, distance_to, envelope_faces, points_on
from scipy.interpolate import make_interp_spline
from scipy.spatial import KDTree

import cadgen
from cadgen.geometry.spline import interpolate
from cadgen.geometry.transforms import UPSIDE_DOWN, apply
from cadgen.mechanisms.reducers.race.center_curve import CenterCurve
from cadgen.mechanisms.reducers.race.envelopes import face_cam
from cadgen.mechanisms.reducers.spherical_roller.assembly import pocket_hollow
from cadgen.mechanisms.reducers.spherical_roller.boss_path import BossPath

PROMISE_MM = 0.002


def surface_points(faces, count=150):
    return np.concatenate([points_on(face, count, seed) for seed, face in enumerate(faces)])


def race_errors(cam, path, groove_radius):
    """The deepest gouge of any face, and the widest slack of a flank."""
    gouge = groove_radius - distance_to(path, surface_points(cam.Faces())).min()
    return gouge, distance_to(path, surface_points(envelope_faces(cam))).max() - groove_radius


def cam_for(radius, amplitude, periods, groove_radius, kind="nutation"):
    bore = math.floor(2 * radius * math.cos((amplitude + groove_radius) / radius))
    outside = 2 * (radius + groove_radius + 1)
    curve = CenterCurve(kind, radius, amplitude / radius, periods)
    return face_cam(curve, groove_radius, bore, outside, -amplitude - groove_radius - 3)


def random_designs(count):
    random = np.random.default_rng(2)
    while count:
        housing, printed = int(random.integers(50, 301)), random.random() < 0.5
        design = cadgen.check(
            "spherical-roller",
            ratio=int(random.integers(3, 21)),
            housing_diameter_mm=housing,
            process="fdm" if printed else "machined",
            output_torque_nm=(0.5 if printed else 20) * (housing / 100) ** 3,
        )
        if design.passed:
            count -= 1
            yield pytest.param(design, id=f"{design.inputs['process']}-{housing}mm-ratio{design.values['ratio']}")


def test_spline_agrees_with_scipy():
    points, at = np.random.default_rng(0).normal(size=(14, 3)), np.linspace(0, 1, 101)
    sites = np.linspace(0, 1, 14) ** 1.5
    expected = make_interp_spline(sites, points, 5)(at)
    assert interpolate(points, sites).points(at) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    ("radius", "amplitude", "periods", "groove_radius"),
    [(40, 5, 11, 5.01), (40, 5, 5, 5.01), (40, 12, 5, 5.01), (20, 6, 3, 2.5), (80, 4, 29, 4.02), (40, 6, 2, 5.15)],
)
def test_race_is_exact_whether_or_not_it_crosses_itself(radius, amplitude, periods, groove_radius):
    cam = cam_for(radius, amplitude, periods, groove_radius)
    assert cam.isValid()
    assert len(cam.Faces()) == 4 * periods + 3
    assert max(race_errors(cam, ball_path(radius, amplitude / radius, periods + 1), groove_radius)) < PROMISE_MM


@pytest.mark.parametrize("kind", ["great-circle", "sinusoid"])
def test_race_follows_the_other_curves(kind):
    t = np.linspace(0, 2 * np.pi, 60_000)
    wave = np.sin(11 * t)
    latitude = -np.arctan(np.tan(0.125) * wave) if kind == "great-circle" else -0.125 * wave
    path = 40 * np.stack([np.cos(latitude) * np.cos(t), np.cos(latitude) * np.sin(t), np.sin(latitude)], axis=1)
    cam = cam_for(40, 5, 11, 5.01, kind)
    assert max(race_errors(cam, path, 5.01)) < PROMISE_MM
    assert min(race_errors(cam, ball_path(40, 0.125, 12), 5.01)) > 0.05, "the reference tells the curves apart"


def test_reference_notices_three_microns():
    path = ball_path(40, 0.125, 12)
    assert race_errors(cam_for(40, 5, 11, 5.007), path, 5.01)[0] > PROMISE_MM
    assert race_errors(cam_for(40, 5, 11, 5.013), path, 5.01)[1] > PROMISE_MM


def test_two_cams_and_the_swept_ball_fill_the_ring():
    cam = face_cam(CenterCurve("nutation", 40, 0.125, 11), 5.01, 77, 92, -13)
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(cam.wrapped, properties, 1e-7)
    cells = [(np.arange(count) + 0.5) / count for count in (60, 40, 200)]
    radius, azimuth, z = np.meshgrid(38.5 + 7.5 * cells[0], np.pi / 11 * (cells[1] - 0.5), 26 * cells[2] - 13)
    grid = np.stack([radius * np.cos(azimuth), radius * np.sin(azimuth), z], axis=-1)
    metal = KDTree(ball_path(40, 0.125, 12, 4000)).query(grid, distance_upper_bound=5.01)[0] > 5.01
    assert 2 * properties.Mass() == pytest.approx(np.mean(metal * radius) * 2 * np.pi * 7.5 * 26, rel=1e-3)


def test_turned_over_cam_meets_the_first_along_the_whole_parting_face(example_model):
    cam = example_model.parts["cam"].solid
    flanks = envelope_faces(cam)
    strips = [face for face in cam.Faces() if face.geomType() == "BSPLINE" and face not in flanks]
    points = apply(UPSIDE_DOWN, surface_points(strips[:2], 4))
    assert max(min(strip.distance(Vertex.makeVertex(*point)) for strip in strips) for point in points) < 1e-5


def test_no_face_of_the_race_overhangs(example_model):
    for face in envelope_faces(example_model.parts["cam"].solid)[:2]:
        assert min(face.normalAt(tuple(point)).z for point in points_on(face, 60)) > -1e-3


def test_example_cam_is_a_small_file(example_folder):
    assert (example_folder / "step" / "cam.step").stat().st_size < 2.5e6


def pocket_errors(solid, path, pocket_radius):
    """Over the faces of the pocket on the +x axis."""
    floors = [face for face in envelope_faces(solid) if distance_to(path, face.Center().toTuple()) < pocket_radius]
    assert floors
    gouge = pocket_radius - distance_to(path, surface_points(solid.Faces(), 60)).min()
    return gouge, distance_to(path, surface_points(floors)).max() - pocket_radius


@pytest.mark.parametrize("coupling", ["stalked", "published"])
def test_pockets_are_exact(coupling):
    model = cadgen.model("spherical-roller", coupling=coupling)
    values, half = model.design.values, model.parts["driven_half"].solid
    path = boss_path(values["boss_circle_radius_mm"], values["boss_height_mm"], values["tilt_rad"])
    assert half.isValid()
    assert max(pocket_errors(half, path, values["pocket_radius_mm"])) < PROMISE_MM
    assert pocket_errors(half, path + np.array([0, 0.01, 0]), values["pocket_radius_mm"])[0] > PROMISE_MM


@pytest.mark.parametrize("design", list(random_designs(12)))
def test_envelopes_of_random_designs(design):
    values, layout = design.values, design.dimensions.coupling.layout
    radius, tilt, groove = values["sphere_radius_mm"], values["tilt_rad"], design.dimensions.race.groove_radius_mm
    curve = CenterCurve("nutation", radius, tilt, values["periods"])
    cam = face_cam(curve, groove, values["cam_bore_mm"], values["cam_outer_diameter_mm"], -radius)
    assert cam.isValid()
    assert max(race_errors(cam, ball_path(radius, tilt, values["ratio"]), groove)) < PROMISE_MM

    circle, height, pocket = values["boss_circle_radius_mm"], values["boss_height_mm"], values["pocket_radius_mm"]
    hollow = pocket_hollow(BossPath(circle, height, tilt), pocket, layout.relief_radius_mm, -radius, 3 * radius)
    assert hollow.isValid()
    distances = distance_to(boss_path(circle, height, tilt), surface_points(envelope_faces(hollow)))
    assert np.abs(distances - pocket).max() < PROMISE_MM


@pytest.mark.parametrize("kind", ["nutation", "great-circle", "sinusoid", "cylinder"])
def test_the_parting_valley_has_the_radius_that_sizing_checks(kind):
    curve = CenterCurve(kind, 40, 5 / 40, 12)
    path = curve.points(np.linspace(0, math.tau, 120_001))
    outward = np.cross(np.gradient(path, axis=0), [0, 0, 1])
    outline = path + 5 * outward / np.linalg.norm(outward, axis=1, keepdims=True)
    trough = path[:, 2].argmin()
    step = outline[trough + 2] - outline[trough]
    measured = (step[0] ** 2 + step[1] ** 2) / (2 * step[2])
    assert curve.outline_valley_radius_mm(5) == pytest.approx(measured, rel=0.001)
