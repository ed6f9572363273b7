"""A ring of balls in their tracks, under torque, through one cycle.

Each ball does what its neighbor did a moment before. So one ball is followed through the cycle in equal steps, in a
frame where that likeness holds, and the others are read from its record.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cadgen.catalog.materials import Material
from cadgen.elements.contact import Hertz, supported_share
from cadgen.elements.load_sharing import Springs, free_turn_rad, share_torque
from cadgen.geometry.transforms import Array, dot, length, unit
from cadgen.mechanisms.reducers.rating.flank import Contacts

LONGEST_HERTZ_SHARE = 1 / 3  # of the ball's radius: a half axis that wraps about 20° of the ball


def cycle_phases_rad(*counts: int, least_steps: int = 720) -> Array:
    """Equal steps round a cycle, that rings of these numbers of balls all divide."""
    common = math.lcm(2, *counts)
    steps = common * math.ceil(least_steps * max(1, max(counts) / 30) / common)
    return (np.arange(steps) + 0.5) * (math.tau / steps)


def peg_compliance_mm_per_n(length_mm: float, diameter_mm: float, material: Material) -> float:
    """Timoshenko's round cantilever under a force at its end: bending, and shear with a coefficient of 0.9."""
    area = math.pi * diameter_mm**2 / 4
    bending = length_mm**3 / (3 * material.modulus_mpa * area * diameter_mm**2 / 16)
    return bending + length_mm / (0.9 * material.shear_modulus_mpa * area)


@dataclass(frozen=True, eq=False)
class Mesh:
    contacts: Contacts
    balls: int
    axis: Array  # the balls press on their tracks by turning about this one, through the origin
    spin: Array  # of the balls' body against the tracks, per radian of the input
    friction: float
    modulus_mpa: float
    compliance_mm_per_n: float = 0.0  # of what holds a ball
    play_mm: float = 0.0  # of a ball on its body, each way

    @functools.cached_property
    def hertz(self) -> Hertz:
        return Hertz.between(*self.contacts.curvatures_per_mm, self.modulus_mpa)

    @functools.cached_property
    def sliding_mm(self) -> Array:
        """The velocity of a ball's surface over its flank, per radian of the input."""
        velocity, normals = np.cross(self.spin, self.contacts.points), self.contacts.normals
        return velocity - normals * dot(velocity, normals)[:, None]

    @functools.cached_property
    def push(self) -> Array:
        """A ball's force on its flank, with friction, for 1 N of normal force."""
        return self.contacts.normals + self.friction * unit(self.sliding_mm)

    @functools.cached_property
    def push_moment_mm(self) -> Array:
        return np.cross(self.contacts.points, self.push)

    @functools.cached_property
    def springs(self) -> Springs:
        lever = np.cross(self.contacts.centers, self.contacts.normals) @ self.axis
        columns = (self.contacts.gap_mm + self.play_mm, lever, self.push_moment_mm @ self.axis)
        gap, lever, arm, hertz = map(self.by_position, (*columns, self.hertz.unit_approach_mm))
        return Springs(gap, lever, arm, hertz, self.compliance_mm_per_n)

    @functools.cached_property
    def furthest_rad(self) -> float:
        """A ball that must travel its own radius to meet its flank does not drive."""
        return self.contacts.ball_radius_mm / float(length(self.contacts.centers).max())

    def by_position(self, record: Array) -> Array:
        """One ball's record as (positions within a pitch, balls)."""
        return record.reshape(self.balls, -1).T

    def total(self, record: Array) -> Array:
        """The sum over all balls at each step."""
        return np.concatenate([record.reshape(self.balls, -1, *record.shape[1:]).sum(axis=0)] * self.balls)

    def free_turn_rad(self, with_play: bool) -> Array:
        """At each step, from the middle of the clearance to the first touch."""
        gap = self.by_position(self.contacts.gap_mm + self.play_mm * with_play)
        return np.tile(free_turn_rad(gap, self.springs.lever_mm, self.furthest_rad), self.balls)

    def under(self, torque_nmm: float) -> "LoadedMesh":
        sharing = share_torque(self.springs, torque_nmm, self.furthest_rad)
        turn, stiffness = (np.tile(each, self.balls) for each in (sharing.turn_rad, sharing.stiffness_nmm_per_rad))
        return LoadedMesh(self, torque_nmm, sharing.force_n.T.ravel(), turn, stiffness, bool(sharing.stalled.any()))


@dataclass(frozen=True, eq=False)
class LoadedMesh:
    mesh: Mesh
    torque_nmm: float
    force_n: Array  # normal to the flank, on the ball that is followed
    turn_rad: Array
    stiffness_nmm_per_rad: Array
    stalls: bool

    @functools.cached_property
    def reaction_n(self) -> Array:
        """Of the tracks on the balls' body, at each step."""
        return -self.mesh.total(self.force_n[:, None] * self.mesh.push)

    @functools.cached_property
    def reaction_nmm(self) -> Array:
        """The moment of that, about the origin."""
        return -self.mesh.total(self.force_n[:, None] * self.mesh.push_moment_mm)

    @property
    def touching(self) -> Array:
        return self.mesh.total((self.force_n > 0).astype(float))

    @property
    def sliding_work_nmm(self) -> float:
        """Normal force times sliding, summed over the balls: the cycle's mean, per radian of the input."""
        return self.mesh.balls * float((self.force_n * length(self.mesh.sliding_mm)).mean())

    @property
    def loss_nmm(self) -> float:
        """The work of friction, as a torque at the input."""
        return self.mesh.friction * self.sliding_work_nmm

    @property
    def stress_mpa(self) -> Array:
        """Hertz's. 0 on a bare ridge, for which it has no answer."""
        return np.where(self.mesh.contacts.on_ridge, 0, self.mesh.hertz.stress_mpa(self.force_n))

    @property
    def edge_stress_mpa(self) -> Array:
        """The same, if the part of the ellipse that has a flank under it takes the whole force."""
        along, across = self.mesh.hertz.half_axes_mm(self.force_n)
        contacts = self.mesh.contacts
        share = supported_share(contacts.to_edge_mm, across) * supported_share(contacts.to_ridge_mm, along)
        return self.stress_mpa / np.cbrt(share)

    @property
    def over_ridge(self) -> NDArray[np.bool_]:
        return (self.force_n > 0) & (self.mesh.hertz.half_axes_mm(self.force_n)[0] > self.mesh.contacts.to_ridge_mm)

    @property
    def over_edge(self) -> NDArray[np.bool_]:
        return (self.force_n > 0) & (self.mesh.hertz.half_axes_mm(self.force_n)[1] > self.mesh.contacts.to_edge_mm)

    @property
    def half_length_mm(self) -> Array:
        """The ellipse's longer half axis."""
        return np.maximum(*self.mesh.hertz.half_axes_mm(self.force_n))

    @property
    def outgrown(self) -> NDArray[np.bool_]:
        return self.half_length_mm > LONGEST_HERTZ_SHARE * self.mesh.contacts.ball_radius_mm

    def share_of_contact(self, flagged: NDArray[np.bool_]) -> float:
        """Of the time for which a ball carries load."""
        return int(flagged.sum()) / max(int((self.force_n > 0).sum()), 1)
