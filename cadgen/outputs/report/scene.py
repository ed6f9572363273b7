"""The model as the viewer's scripts read it: JSON, with its arrays packed as data.js unpacks them."""

import itertools
import json
from base64 import b64encode

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from cadgen.core.model import Instance, Model, Track
from cadgen.geometry.transforms import Array, apply
from cadgen.outputs.display import Shaded, display_meshes
from cadgen.outputs.job import Job
from cadgen.outputs.report.motion import Frames, explode_shifts, sample_motion

_MOTION_TOLERANCE_PER_SIZE = 1 / 10_000
_FLAT = 0.5  # height along z, per the longer side in the xy plane
_HOUSED = 0.12  # of the length of what moves, shafts included
_DIRECTIONS = np.array([each for each in itertools.product((-2, -1, 0, 1, 2), repeat=3) if 2 in map(abs, each)])


def scene_json(job: Job) -> str:
    """Safe inside a script element."""
    model, meshes = job.model, job.once(display_meshes)
    outlines = {name: _outermost(mesh.vertices) for name, mesh in meshes.items()}
    placed = {each: apply(each.placement, outlines[each.part.name]) for each in model.instances}
    body_points = {body: np.zeros((1, 3)) for body in (track.body for track in model.tracks)}
    for body in dict.fromkeys(instance.body for instance in model.instances):
        body_points[body] = _outermost(np.vstack([points for each, points in placed.items() if each.body == body]))
    body_poses = model.body_poses(0.0)
    posed = {each: apply(body_poses[each.body], points) for each, points in placed.items()}
    extent = np.ptp(np.vstack(list(posed.values())), axis=0)
    tolerance_mm = _MOTION_TOLERANCE_PER_SIZE * float(np.linalg.norm(extent))
    frames, shifts = sample_motion(model, body_points, tolerance_mm, job.angle_deg), explode_shifts(model, outlines)
    scene = {
        "flat": bool(extent[2] < _FLAT * extent[:2].max()),
        "housed": _is_housed(posed, frames),
        "motion": _motion(model, frames, job.angle_deg),
        "parts": {name: _part(meshes[name], outlines[name], part.color) for name, part in model.parts.items()},
        "instances": [_instance(instance, shifts[instance.name]) for instance in model.instances],
        "tracks": [_track(model, track, meshes) for track in model.tracks],
    }
    return json.dumps(scene, separators=(",", ":")).replace("<", "\\u003c")


def _outermost(points: Array) -> Array:
    return np.asarray(points[np.unique((_DIRECTIONS @ points.T).argmax(axis=1))])


def _is_housed(posed: dict[Instance, Array], frames: Frames) -> bool:
    """Whether one part reaches round all that moves, seen along z, and is more than a plate behind it."""
    moving = [points for each, points in posed.items() if len(frames.poses[each.body]) > 1]
    if not moving:
        return False
    low, high = np.vstack(moving).min(axis=0), np.vstack(moving).max(axis=0)
    lows, highs = (np.array([bound(points, axis=0) for points in posed.values()]) for bound in (np.min, np.max))
    around = ((lows < low) & (highs > high))[:, :2].all(axis=1)
    covered = (np.minimum(highs, high) - np.maximum(lows, low))[:, 2] / (high - low)[2]
    return bool((around & (covered > _HOUSED)).any())


def _motion(model: Model, frames: Frames, angle_deg: float) -> dict[str, object]:
    swings = model.swings_from_deg is not None
    return {
        "firstDeg": frames.first_deg,
        "spanDeg": round(frames.step_deg * frames.steps, 9),
        "cycleDeg": model.cycle_deg,
        "startDeg": angle_deg if swings else angle_deg % model.cycle_deg,
        "swings": swings,
        "bodies": {body: _packed(poses, "f4") for body, poses in frames.poses.items()},
    }


def _part(mesh: Shaded, outline: Array, color: tuple[float, float, float]) -> dict[str, object]:
    low, step = mesh.vertices.min(axis=0), np.ptp(mesh.vertices, axis=0) / 0xFFFF
    index_type = "u2" if len(mesh.vertices) < 0xFFFF else "u4"
    return {
        "color": color,
        "low": low.tolist(),
        "step": step.tolist(),
        "vertices": _packed(np.rint((mesh.vertices - low) / step), "u2"),
        "normals": _packed(np.rint(127 * mesh.normals), "i1"),
        "faces": _packed(mesh.faces, index_type),
        "creases": _packed(mesh.creases, index_type),
        "outline": _packed(outline, "f4"),
    }


def _instance(instance: Instance, shifts: dict[str, Array]) -> dict[str, object]:
    return {
        "name": instance.name,
        "part": instance.part.name,
        "body": instance.body,
        "placement": instance.placement.T.ravel().round(7).tolist(),
        "shifts": {body: shift.round(3).tolist() for body, shift in shifts.items()},
    }


def _track(model: Model, track: Track, meshes: dict[str, Shaded]) -> dict[str, object]:
    poses, to_track = model.poses(), np.linalg.inv(model.body_poses(0.0)[track.body])
    surfaces = {}
    for instance in model.instances:
        if instance.part.name in track.parts:
            mesh, pose = meshes[instance.part.name], to_track @ poses[instance.name]
            surfaces[instance.name] = apply(pose, mesh.vertices), mesh.normals @ pose[:3, :3].T
    vertices, normals = map(np.vstack, zip(*surfaces.values(), strict=True))
    return {
        "body": track.body,
        "follower": track.follower,
        "radiusMm": track.radius_mm,
        "points": _packed(track.points, "f4"),
        "crossing": _packed(track.crossing, "u1"),
        "crests": _packed(crests(track), "f4"),
        "openSide": open_side(track, vertices, normals),
        "marks": {name: _packed(255 * ridge_marks(track, *each), "u1") for name, each in surfaces.items()},
    }


def _packed(array: ArrayLike, kind: str) -> str:
    return f"{kind}:{b64encode(np.asarray(array).astype(f'<{kind}').tobytes()).decode()}"


_RIDGE_REACH = 0.7  # in radii along the flank: wide enough to see
_ON_FLANK = 0.03  # in radii from the swept surface


def ridge_marks(track: Track, vertices: Array, normals: Array) -> Array:
    """For vertices in the track's coordinates: 1 on the inner flank of a crossing, fading to 0 beside it."""
    if not track.crossing.any():
        return np.zeros(len(vertices))
    points, bends = track.points[track.crossing], _bends(track.points)[track.crossing]
    # Several, since a ridge is as near to the balls on one side as to those on the other.
    distances, nearest = KDTree(points).query(vertices, range(1, min(6, len(points)) + 1))
    rays = (vertices[:, None] - points[nearest]) / distances[..., None]
    inward = bends / np.maximum(np.linalg.norm(bends, axis=1, keepdims=True), 1e-30)
    along_flank = np.sqrt(np.maximum((distances / track.radius_mm) ** 2 - 1, 0))
    inside = np.clip(4 * np.einsum("ikj,ikj->ik", rays, inward[nearest]), 0, 1)
    faces_the_ball = np.einsum("ikj,ij->ik", rays, normals) < -0.6
    return np.asarray((np.clip(1 - along_flank / _RIDGE_REACH, 0, 1) * inside * faces_the_ball).max(axis=1))


def crests(track: Track) -> Array:
    """The tightest point of each stretch that crosses; if none does, of each of the tightest turns."""
    curvature = np.linalg.norm(_bends(track.points), axis=1)
    tight = track.crossing if track.crossing.any() else curvature > 0.9 * curvature.max()
    return track.points[[run[np.argmax(curvature[run])] for run in _runs(tight)]]


def open_side(track: Track, vertices: Array, normals: Array) -> tuple[float, float]:
    """The direction from which the flanks are seen, as its shares away from the z axis and along it."""
    distances, _ = KDTree(track.points).query(vertices, distance_upper_bound=2 * track.radius_mm)
    on_flank = np.abs(distances / track.radius_mm - 1) < _ON_FLANK
    places, facing = vertices[on_flank], normals[on_flank]
    if np.ptp(track.points[:, 2]) < 1e-6:
        return 0.0, -1.0 if facing[:, 2].sum() < -0.1 * len(facing) else 1.0
    outward = np.einsum("ij,ij->", places[:, :2], facing[:, :2])
    return 1.0 if outward > 0 else -1.0, 0.0


def _bends(points: Array) -> Array:
    """Curvature vectors of a closed line."""
    sides = np.roll(points, -1, axis=0) - points
    lengths = np.maximum(np.linalg.norm(sides, axis=1, keepdims=True), 1e-12)
    return np.asarray(
        2 * (sides / lengths - np.roll(sides / lengths, 1, axis=0)) / (lengths + np.roll(lengths, 1, axis=0))
    )


def _runs(flags: NDArray[np.bool_]) -> list[NDArray[np.intp]]:
    """The indices of each unbroken stretch, on a closed line."""
    start = int(np.argmin(flags))
    chosen = np.flatnonzero(np.roll(flags, -start))
    return [(run + start) % len(flags) for run in np.split(chosen, np.flatnonzero(np.diff(chosen) > 1) + 1) if run.size]
