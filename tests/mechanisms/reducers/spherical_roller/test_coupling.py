"""The angle coupling's figures, against the published ones and against a search of every point of contact."""

import math

import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation
from sized import check_named, example

import cadgen
from cadgen.mechanisms.reducers.spherical_roller.boss_path import BossPath


def boss_centers(path, angles):
    pose = Rotation.from_euler("ZXZ", np.c_[angles, np.full(len(angles), path.tilt_rad), -angles])
    return pose.apply([path.circle_radius_mm, 0, path.height_mm])


def searched_cosines(layout):
    """For each boss and input angle, the best push along the turning of any point where the ball touches metal."""
    path, radius = layout.path, layout.pocket_radius_mm
    angles = np.linspace(0, math.tau, 64 * layout.bosses, endpoint=False)
    centers = boss_centers(path, angles)[:, None]
    travel = boss_centers(path, angles + 1e-6) - boss_centers(path, angles - 1e-6)
    side = np.cross(travel, [0, 0, 1])
    side, floor = (v[:, None] / np.linalg.norm(v, axis=1)[:, None, None] for v in (side, np.cross(travel, side)))
    around = np.linspace(0, math.tau, 721)[:, None]
    normals = np.cos(around) * side + np.sin(around) * floor
    points = centers + radius * normals
    turning = np.cross([0, 0, 1], centers)
    cosines = np.sum(normals * turning, axis=-1) / np.linalg.norm(turning, axis=-1)
    metal = (cosines > 0) & (normals[..., 2] >= -1e-9) & (points[..., 2] >= layout.face_z_mm)
    metal &= np.hypot(points[..., 0] - path.center_x_mm, points[..., 1]) >= layout.relief_radius_mm
    metal[metal] = KDTree(centers[::4, 0]).query(points[metal])[0] > radius - 1e-6
    return np.where(metal, cosines, 0).max(axis=1).reshape(layout.bosses, -1)


def test_published_coupling():
    design = example(coupling="published")
    figures = {
        "bosses": 12,
        "boss_radius_mm": 5,
        "boss_height_mm": 19.5,
        "boss_circle_radius_mm": 31,
        "driven_face_z_mm": 24,
        "coupling_outer_diameter_mm": 76.3,
    }
    assert {key: design.values[key] for key in figures} == pytest.approx(figures, rel=0.002)
    assert round(design.values["coupling_pressure_angle_deg"]) == 43
    assert design.values["driving_bosses"] == 3
    assert check_named(design, "coupling_pressure_angle").status == "warn"


def test_loop_of_a_boss():
    path, angles = BossPath(15, 20, 5 / 26), np.linspace(0, math.tau, 3601)
    points = path.points(angles)
    assert points == pytest.approx(boss_centers(path, angles), abs=1e-9)
    assert points.min(axis=0) == pytest.approx((10.901, -3.832, 16.764), abs=0.001)
    assert points.max(axis=0) == pytest.approx((18.546, 3.832, 22.498), abs=0.001)


@pytest.mark.parametrize(("stalk", "degrees"), [(3, 21), (5, 13)])
def test_stalks_lower_the_pressure_angle(stalk, degrees):
    phases = np.linspace(0, math.tau, 12 * 64, endpoint=False)
    cosines = BossPath(30, 19.5 + stalk, 0.125).drive_cosines(phases, 4, 23.84).reshape(12, -1)
    assert math.degrees(math.acos(cosines.max(axis=0).min())) == pytest.approx(degrees, abs=1)


@pytest.mark.parametrize(
    ("template", "settings"),
    [
        ("spherical-roller", {"coupling": "published"}),
        ("spherical-roller", {}),
        ("spherical-roller", {"ratio": 4, "output_torque_nm": 10}),
        ("spherical-roller-printed", {}),
    ],
)
def test_drive_agrees_with_the_search(template, settings):
    design = cadgen.check(template, **settings)
    coupling = design.dimensions.coupling
    cosines = searched_cosines(coupling.layout)
    assert coupling.pressure_angle_deg == pytest.approx(math.degrees(math.acos(cosines.max(axis=0).min())), abs=0.5)
    assert coupling.driving_bosses == (cosines > math.cos(math.radians(80))).sum(axis=0).min()
    lever = coupling.layout.path.circle_radius_mm
    shared = 1000 * design.inputs["output_torque_nm"] / lever * (cosines.max(axis=0) / (cosines**2).sum(axis=0)).max()
    assert shared <= coupling.boss_force_n < 2 * shared  # sizing gives the inner walls none of the load


def test_wall_between_pockets_is_the_least_distance_of_their_openings():
    layout = example().dimensions.coupling.layout
    centers = boss_centers(layout.path, np.linspace(0, math.tau, 360))
    reach_squared = layout.pocket_radius_mm**2 - np.maximum(layout.face_z_mm - centers[:, 2], 0) ** 2
    plan, reach = (centers[:, 0] + 1j * centers[:, 1])[reach_squared > 0], np.sqrt(reach_squared[reach_squared > 0])
    apart = np.abs(plan[:, None] - plan * np.exp(1j * math.tau / layout.bosses)) - reach[:, None] - reach
    assert layout.pocket_wall_mm == pytest.approx(apart.min(), abs=0.01)
