"""PyBullet loads the URDF, poses it as the model does, and drives the output from the input."""

import math

import numpy as np
import pytest
from rigid_bodies import connect
from robots import CARDANS, Robot, matrix
from scipy.spatial.transform import Rotation

import cadgen

pytestmark = pytest.mark.proof


@pytest.fixture
def bullet():
    client = connect()
    yield client
    client.disconnect()


@pytest.fixture(scope="module")
def example(example_model, tmp_path_factory):
    return Robot(example_model, tmp_path_factory.mktemp("robot"))


def load(bullet, robot):
    """The body, and its joints' numbers by their names."""
    body = bullet.loadURDF(str(robot.file), useFixedBase=True, flags=bullet.URDF_USE_INERTIA_FROM_FILE)
    joints = {bullet.getJointInfo(body, number)[1].decode(): number for number in range(bullet.getNumJoints(body))}
    assert len(bullet.getVisualShapeData(body)) == len(robot.model.instances)
    return body, joints


def gear(bullet, robot):
    """PyBullet ignores mimic tags, so each becomes a gear constraint. Its default motors and damping are taken off."""
    body, joints = load(bullet, robot)
    bullet.changeDynamics(body, -1, linearDamping=0, angularDamping=0)
    bullet.setPhysicsEngineParameter(fixedTimeStep=1e-3, numSolverIterations=500, solverResidualThreshold=0)
    for number in joints.values():
        bullet.setJointMotorControl2(body, number, bullet.VELOCITY_CONTROL, force=0)
    for name, multiplier in robot.multipliers.items():
        pair = body, joints[name], body, joints["input_joint"]
        constraint = bullet.createConstraint(*pair, bullet.JOINT_GEAR, [0, 0, 1], [0, 0, 0], [0, 0, 0])
        bullet.changeConstraint(constraint, gearRatio=-multiplier, maxForce=1e4)
    return body, joints


def assert_poses_are_the_models(bullet, robot, angles_deg):
    body, joints = load(bullet, robot)
    for angle in angles_deg:
        for name, position in robot.positions(angle).items():
            bullet.resetJointState(body, joints[name], position)
        poses = {"base_link": np.eye(4)}
        for number in joints.values():
            shift, turn = bullet.getLinkState(body, number, computeForwardKinematics=True)[4:6]
            poses[bullet.getJointInfo(body, number)[12].decode()] = matrix(Rotation.from_quat(turn), shift)
        assert robot.misplaced(angle, poses) == set()


def test_the_example_is_posed_as_its_model(bullet, example):
    assert_poses_are_the_models(bullet, example, (0, 37, 1000))


@pytest.mark.parametrize(
    ("template", "settings"), [("plate-cam", {}), ("steering-linkage", {}), ("spherical-three-link", CARDANS)]
)
def test_the_table_poses_what_no_mimic_can(bullet, template, settings, tmp_path):
    assert_poses_are_the_models(bullet, Robot(cadgen.model(template, **settings), tmp_path), (0, 13, 38))


def test_the_input_turns_the_output_against_the_designs_torque(bullet, example):
    body, joints = gear(bullet, example)
    driver, output = joints["input_joint"], joints["output_joint"]
    bullet.setJointMotorControl2(body, driver, bullet.VELOCITY_CONTROL, targetVelocity=math.tau, force=50)
    for _ in range(1000):
        bullet.setJointMotorControl2(body, output, bullet.TORQUE_CONTROL, force=-60)
        bullet.stepSimulation()
    angle, _, _, torque = bullet.getJointState(body, driver)
    assert angle == pytest.approx(math.tau, rel=1e-3)
    assert math.degrees(bullet.getJointState(body, output)[0]) == pytest.approx(30, rel=1e-3)
    assert torque == pytest.approx(bullet.getJointInfo(body, driver)[10], rel=1e-3)  # the effort that it read


def test_a_torque_meets_the_inertia_of_the_analysis(bullet, tmp_path):
    """The analysis shares a bearing between two bodies, and the URDF cannot. In this reducer they count for little."""
    robot = Robot(cadgen.model("sine-ball"), tmp_path)
    body, joints = gear(bullet, robot)
    for _ in range(100):
        bullet.setJointMotorControl2(body, joints["input_joint"], bullet.TORQUE_CONTROL, force=0.01)
        bullet.stepSimulation()
    inertia_kg_mm2 = 1e6 * 0.01 * 0.1 / bullet.getJointState(body, joints["input_joint"])[1]
    assert inertia_kg_mm2 == pytest.approx(cadgen.analyze("sine-ball").values["input_inertia_kg_mm2"], rel=0.01)
