"""What moves in the 3D view: the mechanism, as frames that a cubic passes through, and the exploded view."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from cadgen.core.model import Model
from cadgen.geometry.transforms import Array, apply, bounds

_COARSEST_DEG, _FINEST_DEG = 20.0, 0.3
_FEWEST_STEPS, _MOST_STEPS = 12, 4000
_MOST_POSES = 40_000  # frames × moving bodies
_PROBES = 300
_PROBE_FRACTION = 0.382  # of a step; at a half, a body that turns twice in a step would seem to stand still


@dataclass(frozen=True, eq=False)
class Frames:
    first_deg: float
    step_deg: float
    steps: int
    # By body, (frames, 7): a quaternion x y z w, then the position. A body at rest has one frame.
    poses: dict[str, Array]


def sample_motion(model: Model, points: dict[str, Array], tolerance_mm: float, angle_deg: float) -> Frames:
    """The whole cycle, or if that takes too many frames, whole turns of it that include `angle_deg`.

    `points` are each body's outermost, in its coordinates: between frames they stay within the tolerance.
    """
    trial = _poses(model, list(points), model.first_deg + model.cycle_deg * np.linspace(0, 1, 23) ** 1.5)
    moving = sum(np.ptp(poses, axis=0).max() > 1e-9 for poses in trial.values())
    most_steps = min(_MOST_STEPS, _MOST_POSES // max(moving, 1))
    step_deg = min(_COARSEST_DEG, model.cycle_deg / _FEWEST_STEPS)
    while True:
        frames = _sample(model, list(points), step_deg, most_steps, angle_deg)
        last = step_deg / 2 < _FINEST_DEG or min(model.cycle_deg, 360) / (step_deg / 2) > most_steps
        if last or _error_mm(model, frames, points) <= tolerance_mm:
            return frames
        step_deg /= 2


def _sample(model: Model, bodies: list[str], step_deg: float, most_steps: int, angle_deg: float) -> Frames:
    first_deg, span_deg = model.first_deg, model.cycle_deg
    if span_deg / step_deg > most_steps and model.swings_from_deg is None:
        span_deg = 360 * max(1, most_steps * step_deg // 360)
        first_deg = span_deg * (angle_deg % model.cycle_deg // span_deg)
    steps = min(math.ceil(span_deg / step_deg - 1e-9), most_steps)
    poses = _poses(model, bodies, first_deg + np.linspace(0, span_deg, steps + 1))
    poses = {body: each if np.ptp(each, axis=0).max() > 1e-9 else each[:1] for body, each in poses.items()}
    return Frames(first_deg, span_deg / steps, steps, poses)


def _poses(model: Model, bodies: list[str], angles_deg: Array) -> dict[str, Array]:
    posed = model.body_poses(np.radians(angles_deg))
    poses = {}
    for body in bodies:
        matrices = posed[body]
        quaternions = Rotation.from_matrix(matrices[:, :3, :3]).as_quat()
        # A quaternion and its negative are one rotation; a curve through them needs the nearer each time.
        flips = np.einsum("ij,ij->i", quaternions[1:], quaternions[:-1]) < 0
        quaternions[1:] *= np.cumprod(np.where(flips, -1, 1))[:, None]
        poses[body] = np.hstack([quaternions, matrices[:, :3, 3]])
    return poses


def _error_mm(model: Model, frames: Frames, points: dict[str, Array]) -> float:
    places = np.unique(np.linspace(0, frames.steps - 1, _PROBES).round()) + _PROBE_FRACTION
    exact = _poses(model, list(points), frames.first_deg + frames.step_deg * places)
    return max(
        float(
            np.linalg.norm(_moved(exact[body], each) - _moved(_cubic(frames.poses[body], places), each), axis=2).max()
        )
        for body, each in points.items()
    )


def _cubic(poses: Array, places: Array) -> Array:
    """Through the four nearest frames, as motion.js does it."""
    if len(poses) == 1:
        return poses
    first = np.clip(places.astype(int) - 1, 0, len(poses) - 4)
    weights = [math.prod((places - first - j) / (i - j) for j in range(4) if j != i) for i in range(4)]
    return np.asarray(np.einsum("in,inj->nj", weights, poses[first + np.arange(4)[:, None]]))


def _moved(poses: Array, points: Array) -> Array:
    return np.asarray(points @ Rotation.from_quat(poses[:, :4]).as_matrix().transpose(0, 2, 1) + poses[:, None, 4:])


UNTURNING = ""  # in place of a body's name: the assembly's own coordinates
_GAP_PER_SIZE = 0.015


def explode_shifts(model: Model, outlines: dict[str, Array]) -> dict[str, dict[str, Array]]:
    """For each instance, shifts that add up, each in the coordinates of the body it turns with.

    `outlines` are each part's outermost points.
    """
    poses, body_poses = model.poses(), model.body_poses(0.0)
    bodies = {instance.name: instance.body for instance in model.instances}
    points = {each.name: apply(poses[each.name], outlines[each.part.name]) for each in model.instances}
    everything = np.vstack(list(points.values()))
    slides = [slide for step in model.steps for slide in step.slides]
    if not slides:
        return {name: {UNTURNING: each.mean(axis=0) - everything.mean(axis=0)} for name, each in points.items()}

    gap_mm = _GAP_PER_SIZE * float(np.linalg.norm(np.ptp(everything, axis=0)))
    shifts: dict[str, dict[str, Array]] = {name: {} for name in points}
    boxes = {name: bounds(each) for name, each in points.items()}
    groups = {name: [name] for name in points}

    def move(names: list[str], body: str, shift: Array) -> None:
        for name in names:
            points[name] = points[name] + shift
            shifts[name][body] = shifts[name].get(body, 0) + shift

    for slide in slides:
        moving, held = groups[slide.instance], groups[slide.onto]
        if moving is held:
            continue
        # First to its place on its seat, which has been drawn back itself. A key's seat is its shaft, whatever
        # the step calls the whole.
        mates = [name for name in held if bodies[name] == bodies[slide.instance] != bodies[slide.onto]]
        seat = max(
            [slide.onto, *mates], key=lambda name: name in mates and _shared_mm3(boxes[name], boxes[slide.instance])
        )
        for sign, earlier in ((-1, dict(shifts[slide.instance])), (1, shifts[seat])):
            for body, shift in earlier.items():
                move(moving, body, sign * shift)
        away = -np.array(slide.direction) / np.linalg.norm(slide.direction)
        distance_mm = gap_mm + _overlap_mm([points[name] for name in moving], [points[name] for name in held], away)
        # What comes off along the main axis stays on it, even from a body that wobbles.
        move(moving, UNTURNING if abs(away[2]) > 1 - 1e-9 else bodies[slide.instance], distance_mm * away)
        held += moving
        groups.update(dict.fromkeys(moving, held))
    turns = {UNTURNING: np.eye(3), **{body: pose[:3, :3] for body, pose in body_poses.items()}}
    return {name: {body: shift @ turns[body] for body, shift in each.items()} for name, each in shifts.items()}


def _overlap_mm(moving: list[Array], held: list[Array], away: Array) -> float:
    """How far the moving boxes must go to be past every held box that lies in their way."""
    across = np.cross(away, np.eye(3)[np.argmin(np.abs(away))])
    across /= np.linalg.norm(across)
    axes = np.array([across, np.cross(away, across), away])
    first, second = (np.array([bounds(each @ axes.T) for each in group]) for group in (moving, held))
    ahead = second[None, :, 1] - first[:, None, 0]
    behind = first[:, None, 1] - second[None, :, 0]
    in_the_way = (np.minimum(ahead, behind)[..., :2] > 1e-6).all(axis=2)
    return float(ahead[..., 2].max(initial=0, where=in_the_way))


def _shared_mm3(first: tuple[Array, Array], second: tuple[Array, Array]) -> float:
    return float(np.maximum(np.minimum(first[1], second[1]) - np.maximum(first[0], second[0]), 0).prod())
