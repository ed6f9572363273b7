"""A wobbling generator between two cam meshes, in PyBullet. Nothing here knows the ratio or the race's curve."""

import math
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

_SCALE = 0.1  # Bullet's units to a millimeter: its tolerances suit bodies of about one unit
_INPUT, _GENERATOR = 0, 1
_MASS = 0.1  # of each link: light, so that the balls do not bounce off the mesh's facets
_NEAR_MM = 0.01  # a contact is forgotten once its points are this far apart
_STEPS_PER_TURN = 2000
_SETTLING_TURNS = 0.05


@dataclass(frozen=True)
class Generator:
    """Its balls lie evenly on a circle about the origin, the first on x. Its axis is tilted about x."""

    balls: int
    ball_radius_mm: float
    circle_radius_mm: float
    tilt_rad: float


@dataclass(frozen=True)
class Measured:
    ratio: float
    input_torque_nm: float
    efficiency: float


def drive(cams, generator, load_nm, friction, turns=0.5):
    """Turn the input at 1 rad/s against a load on the output. `cams` are meshes in their places, in mm."""
    bullet = connect()
    try:
        step_s = math.tau / _STEPS_PER_TURN
        bullet.setPhysicsEngineParameter(
            fixedTimeStep=step_s, numSolverIterations=200, contactBreakingThreshold=_SCALE * _NEAR_MM
        )
        for cam in cams:
            _add_cam(bullet, cam)
        body = _add_generator(bullet, generator)
        bullet.setJointMotorControl2(body, _INPUT, bullet.VELOCITY_CONTROL, targetVelocity=1, force=100 * load_nm)
        bullet.setJointMotorControl2(body, _GENERATOR, bullet.VELOCITY_CONTROL, force=0)
        record = []
        for _ in range(round((_SETTLING_TURNS + turns) * _STEPS_PER_TURN)):
            # An ideal coupling turns the output by the sum of both joints' angles, so its load acts on both.
            bullet.setJointMotorControlArray(body, [_INPUT, _GENERATOR], bullet.TORQUE_CONTROL, forces=[-load_nm] * 2)
            _rub(bullet, body, friction)
            bullet.stepSimulation()
            (angle, _, _, torque), (spin, *_) = bullet.getJointStates(body, [_INPUT, _GENERATOR])
            record.append((angle, angle + spin, torque))
    finally:
        bullet.disconnect()
    inputs, outputs, torques = np.array(record[round(_SETTLING_TURNS * _STEPS_PER_TURN) :]).T
    if outputs[-1] == outputs[0]:  # jammed
        return Measured(math.inf, float(torques.mean()), 0.0)
    ratio, torque = float((inputs[-1] - inputs[0]) / (outputs[-1] - outputs[0])), float(torques.mean())
    return Measured(ratio, torque, load_nm / (ratio * torque))


def connect():
    try:
        import pybullet
        from pybullet_utils.bullet_client import BulletClient
    except ImportError:
        pytest.fail('pybullet is not installed: pip install ".[proof]"', pytrace=False)
    return BulletClient(pybullet.DIRECT)


def _add_cam(bullet, mesh):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cam.obj"
        mesh.export(path)
        shape = bullet.createCollisionShape(
            bullet.GEOM_MESH, fileName=str(path), meshScale=[_SCALE] * 3, flags=bullet.GEOM_FORCE_CONCAVE_TRIMESH
        )
    bullet.changeDynamics(bullet.createMultiBody(0, shape), -1, collisionMargin=0, lateralFriction=0)


def _add_generator(bullet, generator):
    """A chain of the input and the generator, with each ball a link that is fixed to the generator."""
    count, radius = generator.balls, _SCALE * generator.circle_radius_mm
    ball = bullet.createCollisionShape(bullet.GEOM_SPHERE, radius=_SCALE * generator.ball_radius_mm)
    angles = np.arange(count) * math.tau / count
    origin, upright = (0, 0, 0), (0, 0, 0, 1)
    tilted = bullet.getQuaternionFromEuler((generator.tilt_rad, 0, 0))
    links = count + 2
    body = bullet.createMultiBody(
        baseMass=0,
        linkMasses=[_MASS] * links,
        linkCollisionShapeIndices=[-1, -1] + [ball] * count,
        linkVisualShapeIndices=[-1] * links,
        linkPositions=[origin, origin] + [(radius * math.cos(each), radius * math.sin(each), 0) for each in angles],
        linkOrientations=[upright, tilted] + [upright] * count,
        linkInertialFramePositions=[origin] * links,
        linkInertialFrameOrientations=[upright] * links,
        linkParentIndices=[0, 1] + [2] * count,
        linkJointTypes=[bullet.JOINT_REVOLUTE] * 2 + [bullet.JOINT_FIXED] * count,
        linkJointAxis=[(0, 0, 1)] * links,
    )
    bullet.changeDynamics(body, -1, linearDamping=0, angularDamping=0)
    return body


def _rub(bullet, body, friction):
    """Coulomb's friction at the contacts that Bullet found, from its normal forces and velocities.

    Bullet's own friction has the right size, but on a jointed body it does not point against the sliding.
    """
    spin = np.array(bullet.getLinkState(body, _GENERATOR, computeLinkVelocity=True)[7])
    for _, _, _, ball, _, point, _, normal, _, force, *_ in bullet.getContactPoints(body):
        if force > 0:
            sliding = np.cross(spin, point)
            sliding -= (sliding @ normal) * np.array(normal)
            drag = -friction * force * sliding / np.linalg.norm(sliding)
            bullet.applyExternalForce(body, ball, drag, point, bullet.WORLD_FRAME)
