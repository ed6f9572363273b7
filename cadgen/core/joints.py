"""How a model's rigid bodies move: each on one joint with a parent, by a law of the input angle."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np

from cadgen.geometry.transforms import IDENTITY, Array

Law = Callable[[Array], Array]  # from input angles in rad, of shape (n,), to a joint's travel in rad or mm


@dataclass(frozen=True, eq=False)
class Joint:
    """The body turns about the z axis of `frame`, or slides along it. A body that has no joint stands still.

    A closed loop is declared as a tree, whose laws keep it closed.
    """

    body: str  # it names the joint too
    parent: str
    law: float | Law  # a number is the travel per radian of the input
    frame: Array = field(default_factory=IDENTITY.copy, repr=False)  # in the parent's coordinates
    rest: Array | None = field(default=None, repr=False)  # the body's pose there with no travel, if not the frame
    kind: Literal["revolute", "prismatic"] = "revolute"
    surfaces: tuple[tuple[str, str], ...] = ()  # pairs of parts, by name, that are meant to slide on each other in it

    def travel(self, angles_rad: Array) -> Array:
        return self.law(angles_rad) if callable(self.law) else self.law * angles_rad

    def driven_by(self, law: Law) -> "Joint":
        """The same, if what it took for the input angle follows this law."""
        return replace(self, law=partial(_chained, law, self.travel))

    @cached_property
    def frame_on_body(self) -> Array:
        return IDENTITY if self.rest is None else np.linalg.inv(self.rest) @ self.frame

    def poses(self, angles_rad: Array) -> Array:
        """Of the body in its parent's coordinates, of shape (n, 4, 4)."""
        travel, motions = self.travel(angles_rad), np.tile(IDENTITY, (len(angles_rad), 1, 1))
        if self.kind == "prismatic":
            motions[:, 2, 3] = travel
        else:
            motions[:, 0, 0] = motions[:, 1, 1] = np.cos(travel)
            motions[:, 1, 0], motions[:, 0, 1] = np.sin(travel), -np.sin(travel)
        return self.frame @ motions @ np.linalg.inv(self.frame_on_body)


def _chained(first: Law, second: Law, angles_rad: Array) -> Array:
    return second(first(angles_rad))


def body_poses(joints: Iterable[Joint], angle_rad: float | Array, others: Iterable[str] = ()) -> dict[str, Array]:
    """A 4 × 4 matrix at each angle for every body that the joints name, and for the `others`."""
    angles, joint_of = np.array(angle_rad, float).ravel(), {joint.body: joint for joint in joints}
    poses: dict[str, Array] = {}

    def pose(body: str) -> Array:
        if body not in poses:
            joint = joint_of.get(body)
            poses[body] = pose(joint.parent) @ joint.poses(angles) if joint else np.tile(IDENTITY, (len(angles), 1, 1))
        return poses[body]

    for body in (*joint_of, *others):
        pose(body)
    return {body: each.reshape(*np.shape(angle_rad), 4, 4) for body, each in poses.items()}
