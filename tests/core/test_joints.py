"""Poses from joints, against rotations and shifts composed by SciPy."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from cadgen.core.joints import Joint, body_poses
from cadgen.geometry.transforms import IDENTITY, apply, rotation_x, rotation_y, translation

ANGLES = np.linspace(-7, 7, 9)


def test_a_chain_of_revolute_joints_nutates_in_whatever_order_it_is_declared():
    joints = [Joint("wobbler", "crank", 1 / 12 - 1, rotation_x(0.2)), Joint("crank", "frame", 1)]
    expected = Rotation.from_euler("ZXZ", np.column_stack([ANGLES, np.full(9, 0.2), ANGLES / 12 - ANGLES]))
    assert body_poses(joints, ANGLES)["wobbler"][:, :3, :3] == pytest.approx(expected.as_matrix())


def test_a_prismatic_joint_slides_along_its_frames_z_axis_and_does_not_turn_its_body():
    slider = Joint("slider", "frame", np.sin, rotation_y(math.pi / 2), translation(y=5), "prismatic")
    expected = np.array([translation(math.sin(angle), 5) for angle in ANGLES])
    assert body_poses([slider], ANGLES)["slider"] == pytest.approx(expected)


def test_a_body_turns_about_its_joint_and_not_about_its_own_origin():
    door = Joint("door", "frame", 1, translation(x=10), IDENTITY)
    assert apply(body_poses([door], math.pi)["door"], np.zeros(3)) == pytest.approx([20, 0, 0])


def test_a_joint_that_is_driven_through_a_law_applies_that_first():
    joint = Joint("output", "frame", np.square).driven_by(lambda angles: angles + 1)
    assert joint.travel(ANGLES) == pytest.approx((ANGLES + 1) ** 2)


def test_bodies_without_a_joint_stand_still_and_one_angle_gives_one_matrix():
    poses = body_poses([Joint("rotor", "frame", 1)], 0.5, ["stand"])
    assert {body for body, pose in poses.items() if np.array_equal(pose, IDENTITY)} == {"frame", "stand"}
    assert poses["rotor"].shape == (4, 4)
