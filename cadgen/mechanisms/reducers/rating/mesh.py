"""A ring of balls in their tracks, under torque, through one cycle.

Each ball does what its neighbor did a moment before. So one ball is followed through the cycle in equal steps, in a
frame where that likeness holds, and the others are read from its record.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from cadgen.catalog.materials import Material
from cadgen.elements.contact import Hertz
from cadgen.elements.load_sharing import Springs, free_turn_rad, share_torque
from cadgen.geometry.transforms import Array, cross, dot, length, unit
from cadgen.mechanisms.reducers.rating.cycle import Ring
from cadgen.mechanisms.reducers.rating.face import Face
from cadgen.mechanisms.reducers.rating.flank import Contacts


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
    is_flat: bool = False  # sliders do not turn with their body: all of a flat moves as its center does

    @functools.cached_property
    def hertz(self) -> Hertz:
        return Hertz.between(*self.contacts.curvatures_per_mm, self.modulus_mpa)

    @functools.cached_property
    def sliding_mm(self) -> Array:
        """The velocity of a ball's surface over its flank, per radian of the input."""
        contacts = self.contacts
        velocity, normals = cross(self.spin, contacts.centers if self.is_flat else contacts.points), contacts.normals
        return velocity - normals * dot(velocity, normals)[:, None]

    @functools.cached_property
    def push(self) -> Array:
        """A ball's force on its flank, with friction, for 1 N of normal force."""
        return self.contacts.normals + self.friction * unit(self.sliding_mm)

    @functools.cached_property
    def push_moment_mm(self) -> Array:
        return cross(self.contacts.points, self.push)

    @functools.cached_property
    def springs(self) -> Springs:
        lever = cross(self.contacts.centers, self.contacts.normals) @ self.axis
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

    def under(self, torque_nmm: float) -> "RigidMesh":
        """With perfect parts on rigid bearings, as the published sizing takes them."""
        return RigidMesh(self, share_torque(self.springs, torque_nmm, self.furthest_rad).force_n.T.ravel())

    def ring(self, face: Face, on_output: bool, more_compliance_mm_per_n: float = 0.0) -> Ring:
        """For the load model. The tracks are the casing's, or else the output's."""
        closing = np.hstack([self.contacts.normals, cross(self.contacts.centers, self.contacts.normals)])
        push = np.hstack([self.push, self.push_moment_mm])
        return Ring(
            name=face.name,
            balls=self.balls,
            faces=(face,),
            gap_mm=self.contacts.gap_mm + self.play_mm,
            hertz_mm=self.hertz.unit_approach_mm,
            linear_mm_per_n=np.full(len(push), self.compliance_mm_per_n + more_compliance_mm_per_n),
            closing=np.hstack([closing, -closing * on_output]),
            push=np.hstack([push, -push * on_output]),
            rubbing_mm=abs(self.friction) * face.sliding_mm,
        )


@dataclass(frozen=True, eq=False)
class RigidMesh:
    mesh: Mesh
    force_n: Array  # normal to the flank, on the ball that is followed

    @functools.cached_property
    def reaction_n(self) -> Array:
        """Of the tracks on the balls' body, at each step."""
        return -self.mesh.total(self.force_n[:, None] * self.mesh.push)

    @functools.cached_property
    def reaction_nmm(self) -> Array:
        """The moment of that, about the origin."""
        return -self.mesh.total(self.force_n[:, None] * self.mesh.push_moment_mm)
