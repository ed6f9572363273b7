"""Whether a tool can turn each screw, at the end of the step that fits it. A tool is tried as a row of balls."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from cadgen.core.check import Rule
from cadgen.core.model import Slide
from cadgen.core.values import Values
from cadgen.elements.hex_keys import hex_key
from cadgen.geometry.transforms import Array, apply
from cadgen.verification.result import Verification, none_of
from cadgen.verification.scene import Member, Scene, apply_each
from cadgen.verification.surface import Mask

TOOL_ROOM = Rule(
    "tool_room",
    "The number of screws that no tool can turn",
    "",
    "at most",
    "fit",
    "Leave pinned dimensions to the sizing, or enlarge the housing",
)
_LEAST_SWING_DEG = 60  # a hexagon then takes the key again where it began
_SWING_STEP_DEG = 1  # less than the width of any key's arm, at its tip
_HANDLE_RADIUS_MM = 15.0  # of a straight driver; our own estimate
_BALLS_PER_RADIUS = 2  # the waist between two balls is then 3 % of their radius


@dataclass(frozen=True)
class _Site:
    """The space over a screw. Its frame stands on the screw's top, with z toward where the screw came from."""

    scene: Scene
    frame: Array
    obstacles: list[Member]

    @property
    def top_mm(self) -> float:
        """Nothing stands higher."""
        into_frame = np.linalg.inv(self.frame)
        corners = (
            apply(into_frame @ self.scene.pose(each), self.scene.surface(each.part).corners) for each in self.obstacles
        )
        return max((float(each[:, 2].max()) for each in corners), default=0.0)

    def struck(self, centers: Array, radius_mm: float) -> dict[str, Mask]:
        """For each obstacle that any of the balls cuts, which of them do. The centers have the shape (..., 3)."""
        reach_mm, struck = radius_mm - self.scene.resolution.mesh_mm, {}
        for obstacle in self.obstacles:
            surface = self.scene.surface(obstacle.part)
            points = apply_each(np.linalg.inv(self.scene.pose(obstacle)) @ self.frame, centers)
            cuts = surface.box_distance(points) < reach_mm
            if cuts.any():
                cuts[cuts] = surface.nearest(points[cuts])[0] < reach_mm
            if cuts.any():
                struck[obstacle.name] = cuts
        return struck

    def first_on_axis(self, low_mm: float, high_mm: float, radius_mm: float) -> str | None:
        """The lowest obstacle to a rod between two heights."""
        struck = self.struck(np.outer(_row(low_mm, high_mm, radius_mm), (0, 0, 1)), radius_mm)
        return min(struck, key=lambda name: int(struck[name].argmax()), default=None)


def measure_tool_room(scene: Scene) -> Verification:
    parts = scene.model.parts
    sockets_mm = {member.name: parts[member.part].socket_mm for member in scene.members}
    untried = {member.name: member for member in scene.members if sockets_mm[member.name]}
    faults, tried, keyed = [], 0, 0
    for number, slide, group in _slides_with_groups(scene):
        if (screw := untried.pop(slide.instance, None)) is None:
            continue
        tried += 1
        site = _Site(scene, _frame_on(scene, screw, slide), [each for each in group if each is not screw])
        if (before_driver := _in_drivers_way(site, sockets_mm[screw.name])) is None:
            continue
        swing_deg, before_key = _best_swing(site, sockets_mm[screw.name])
        if swing_deg >= _LEAST_SWING_DEG:
            keyed += 1
        else:
            faults.append(
                f"step {number}: at {screw.name}, {before_driver} is in the way of a straight driver, and "
                f"{before_key} leaves an L-key {swing_deg}° of the {_LEAST_SWING_DEG}° that it needs"
            )
    faults += [f"no step slides {name} to its place, so its tool's side is unknown" for name in untried]
    values: Values = {"screws_tried": tried, "screws_needing_l_key": keyed}
    return Verification(values, (none_of(TOOL_ROOM, faults),))


def _slides_with_groups(scene: Scene) -> Iterator[tuple[int, Slide, list[Member]]]:
    """Each slide, with its step's number and all that hangs together with its instance once that step is done.

    Not as the slide ends: a screw has then just come down a path wider than its key, which would prove little.
    """
    groups = {member.name: [member] for member in scene.members}
    for number, step in enumerate(scene.model.steps, 1):
        slides = [slide for slide in step.slides if slide.instance in groups and slide.onto in groups]
        for slide in slides:
            if groups[slide.instance] is not groups[slide.onto]:
                joined = groups[slide.onto] + groups[slide.instance]
                groups |= dict.fromkeys((member.name for member in joined), joined)
        yield from ((number, slide, groups[slide.instance]) for slide in slides)


def _frame_on(scene: Scene, screw: Member, slide: Slide) -> Array:
    """A screw's centroid lies on its axis, however its solid is drawn."""
    out, pose = -np.array(slide.direction) / np.linalg.norm(slide.direction), scene.pose(screw)
    center = apply(pose, np.array(scene.shapes[screw.part].Center().toTuple()))
    height_mm = ((apply(pose, scene.surface(screw.part).vertices) - center) @ out).max()
    return np.vstack([np.column_stack([null_space(out[None]), out, center + height_mm * out]), (0, 0, 0, 1)])


def _in_drivers_way(site: _Site, socket_mm: float) -> str | None:
    """Its blade is as long as the longest L-key, by our own estimate. Behind its handle the way must be open."""
    blade_mm = hex_key(socket_mm).extra_long_arm_mm
    handle_mm = blade_mm + _HANDLE_RADIUS_MM
    return site.first_on_axis(0, blade_mm, _over_corners_mm(socket_mm) / 2) or site.first_on_axis(
        handle_mm, max(handle_mm, site.top_mm), _HANDLE_RADIUS_MM
    )


def _best_swing(site: _Site, socket_mm: float) -> tuple[int, str]:
    """With either arm in the socket: the widest swing in degrees, and the part that most hinders it."""
    key = hex_key(socket_mm)
    ways = ((key.short_arm_mm, key.long_arm_mm), (key.long_arm_mm, key.short_arm_mm))
    return max((_swing(site, socket_mm, *arms) for arms in ways), key=lambda swing: swing[0])


def _swing(site: _Site, socket_mm: float, upright_mm: float, lever_mm: float) -> tuple[int, str]:
    """The lever must be free both with the key seated, and with it lifted out to be set again."""
    radius_mm = _over_corners_mm(socket_mm) / 2
    lifted_mm = upright_mm - radius_mm
    if obstacle := site.first_on_axis(0, lifted_mm, radius_mm):
        return 0, obstacle
    seated_mm = lifted_mm - socket_mm  # a socket is about as deep as it is wide; our own estimate
    angles, radii, heights = np.meshgrid(
        np.radians(np.arange(0, 360, _SWING_STEP_DEG)),
        _row(0, lever_mm - 2 * radius_mm, radius_mm),
        _row(seated_mm, lifted_mm, radius_mm),
        indexing="ij",
    )
    struck = site.struck(np.stack([radii * np.cos(angles), radii * np.sin(angles), heights], axis=-1), radius_mm)
    if not struck:
        return 360, ""
    barred = {name: cuts.any(axis=(1, 2)) for name, cuts in struck.items()}
    stops = np.flatnonzero(np.any(list(barred.values()), axis=0))
    free_steps = int(np.diff(stops, append=stops[0] + len(angles)).max()) - 2
    return max(free_steps, 0) * _SWING_STEP_DEG, max(barred, key=lambda name: int(barred[name].sum()))


def _over_corners_mm(socket_mm: float) -> float:
    return socket_mm / math.cos(math.pi / 6)


def _row(first_mm: float, last_mm: float, radius_mm: float) -> Array:
    return np.linspace(first_mm, last_mm, math.ceil(_BALLS_PER_RADIUS * (last_mm - first_mm) / radius_mm) + 1)
