"""Rolling bearings under load: how two of them carry a shaft, their life, their drag and how they yield."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadgen.catalog import hardware
from cadgen.catalog.hardware import Bearing, Ring
from cadgen.catalog.lubricants import Lubricant
from cadgen.geometry.transforms import MAIN_AXIS, Array, cross, length

SEALED_SEATS = tuple(
    bearing
    for bearing in hardware.DEEP_GROOVE_BEARINGS
    if (bearing.bore_mm, bearing.outer_diameter_mm) in hardware.SEALS
)

FRICTION = {"deep groove": 0.0015, "angular contact": 0.002, "crossed roller": 0.004}  # at the bore's radius
LIP_DRAG_N_PER_MM = 0.05  # of a seal's circumference
_LOAD_FACTORS = {25.0: (0.41, 0.87), 30.0: (0.39, 0.76)}  # X and Y of ISO 281, by the contact angle in degrees
_STATIC_FACTORS = {0.0: (0.6, 0.5), 25.0: (0.5, 0.38), 30.0: (0.5, 0.33), 45.0: (1.0, 0.44)}  # X0 and Y0 of ISO 76
_BALL_APPROACH = 4.4e-4  # times cbrt(Q²/Dw), in mm from N and mm
_ROLLER_APPROACH = 7.7e-5  # times Q^0.9/Lw^0.8, likewise
_GROOVE_CURVATURE = 0.04  # by which the two grooves' radii together exceed the ball's diameter, as a share of it


@dataclass(frozen=True, eq=False)
class LoadedBearing:
    """A bearing with its loads through a cycle."""

    name: str
    bearing: Bearing
    speed_rpm: float  # of one ring against the other
    radial_n: Array  # of a crossed roller bearing, with twice its tilting moment over its roller circle
    axial_n: Array

    @functools.cached_property
    def equivalent_n(self) -> Array:
        """P of ISO 281. For a deep groove, a power law stands for its table of Y."""
        if self.bearing.kind == "crossed roller":  # THK's factors
            return np.maximum(self.radial_n + 0.45 * self.axial_n, 0.67 * (self.radial_n + self.axial_n))
        if self.bearing.kind == "angular contact":
            x, y = _LOAD_FACTORS[self.bearing.contact_angle_deg]
            return np.maximum(self.radial_n, x * self.radial_n + y * self.axial_n)
        limit = 0.51 * np.clip(self.axial_n / self.bearing.static_rating_n, 0.014, 0.56) ** 0.233
        return np.maximum(self.radial_n, 0.56 * self.radial_n + 0.44 / limit * self.axial_n)

    @functools.cached_property
    def mean_load_n(self) -> float:
        """The steady load that tires it as much: the cubic mean, by the Palmgren-Miner rule."""
        return max(math.cbrt(float((self.equivalent_n**3).mean())), 1e-6)

    @property
    def life_h(self) -> float:
        return self.bearing.life_h(self.mean_load_n, abs(self.speed_rpm))

    @property
    def static_load_n(self) -> float:
        """The highest P0 of ISO 76."""
        x, y = _STATIC_FACTORS[self.bearing.contact_angle_deg]
        return float(np.maximum(self.radial_n, x * self.radial_n + y * self.axial_n).max())

    def drag_nmm(self, lubricant: Lubricant, pace: float = 1) -> float:
        """From the load, μ P d/2, and from churning by Palmgren's formula, at `pace` times its speed."""
        bearing = self.bearing
        pitch = (bearing.bore_mm + bearing.outer_diameter_mm) / 2
        shear = max(lubricant.warm_viscosity_mm2_s * abs(self.speed_rpm) * pace, 2000)
        churning = 1e-7 * lubricant.churning_factor * math.pow(shear, 2 / 3) * pitch**3
        return FRICTION[bearing.kind] * self.mean_load_n * bearing.bore_mm / 2 + churning

    @property
    def compliances_mm_per_n(self) -> tuple[float, float]:
        """Radial and axial: how far it yields under its mean load, over that load.

        By Palmgren's approach of a ball to its rings and Stribeck's share of the most loaded one. A deep groove also
        takes up its normal clearance, and under thrust its balls climb their grooves. End play is taken as shimmed out.
        The balls' size and number are our own estimates, from the section and from C0 of ISO 76.
        """
        bearing, angle = self.bearing, math.radians(self.bearing.contact_angle_deg)
        least = 0.01 * bearing.static_rating_n  # under less, a shaft floats and its compliance has no meaning
        radial, axial = (max(float(each.mean()), least) for each in (self.radial_n, self.axial_n))
        if bearing.kind == "crossed roller":
            return _crossed_approach_mm(bearing, 4.6 * radial) / radial, _crossed_approach_mm(
                bearing, 2 * axial
            ) / axial
        ball = 0.3 * (bearing.outer_diameter_mm - bearing.bore_mm)
        balls = max(bearing.static_rating_n / (14 * ball**2 * math.cos(angle)), 6)

        def approach_mm(force_n: float) -> float:
            return _BALL_APPROACH * math.cbrt(force_n**2 / ball)

        sideways = approach_mm(5 * radial / (balls * math.cos(angle))) / math.cos(angle)
        if angle:
            return sideways / radial, approach_mm(axial / (balls * math.sin(angle))) / math.sin(angle) / axial
        half_clearance = 0.0011 * math.sqrt(bearing.bore_mm)  # about the middle of ISO 5753's normal range
        climb = math.pow(2 * approach_mm(axial / balls) / (_GROOVE_CURVATURE * ball), 3 / 8)
        return (sideways + half_clearance) / radial, _GROOVE_CURVATURE * ball * climb / axial


def _crossed_approach_mm(bearing: Bearing, force_n: float) -> float:
    """Were all its rollers to bear the force alike, at 45°. They are about half as thick as the bearing is wide."""
    roller = bearing.width_mm / 2
    rollers = 0.85 * math.pi * (bearing.bore_mm + bearing.outer_diameter_mm) / 2 / roller
    return math.sqrt(2) * _ROLLER_APPROACH * math.pow(math.sqrt(2) * force_n / rollers, 0.9) / math.pow(roller, 0.8)


class LoadRatings(NamedTuple):
    """C of ISO 281 and C0 of ISO 76, as a bearing needs them."""

    dynamic_n: float
    static_n: float

    def use_of(self, bearing: Bearing) -> float:
        return max(self.dynamic_n / bearing.dynamic_rating_n, self.static_n / bearing.static_rating_n)

    def first_of(self, options: Sequence[Bearing]) -> Bearing:
        """That has them, or else the nearest to it."""
        return min(options, key=lambda bearing: max(self.use_of(bearing), 1))


NO_RATINGS = LoadRatings(0.0, 0.0)


def needed_ratings(loaded: Sequence[LoadedBearing], life_h: float) -> LoadRatings:
    """For one size in all these places."""
    return LoadRatings(
        max(
            each.mean_load_n * math.pow(60e-6 * abs(each.speed_rpm) * life_h, 1 / each.bearing.life_exponent)
            for each in loaded
        ),
        max(each.static_load_n for each in loaded),
    )


def seal_drag_nmm(seal: Ring | None) -> float:
    """An even drag round the lip, at the shaft's radius. Our own estimate."""
    return LIP_DRAG_N_PER_MM * math.pi * seal.bore_mm**2 / 2 if seal else 0.0


def support_loads_n(
    force_n: Array, moment_nmm: Array, axis: Array, near_mm: float, far_mm: float, pulls: bool = False
) -> tuple[Array, Array]:
    """The forces that a shaft puts on two supports along its axis, from a load given about the origin.

    Thrust goes to the support ahead of it or, if the shaft `pulls` its bearings against a rib, to the one behind.
    """
    thrust = (force_n @ axis)[:, None]
    sideways = force_n - thrust * axis
    far = (cross(moment_nmm, axis) - near_mm * sideways) / (far_mm - near_mm)
    far_thrust = np.minimum(thrust, 0) if pulls else np.maximum(thrust, 0)
    return force_n - far - far_thrust * axis, far + far_thrust * axis


def support_shares(axis: Array, near_mm: float, far_mm: float) -> tuple[Array, Array]:
    """Matrices of 3 × 6, from a force and its moment about the origin to the radial force on each of two supports."""
    sideways = np.eye(3) - np.outer(axis, axis)
    far = np.hstack([-near_mm * sideways, cross(np.eye(3), axis).T]) / (far_mm - near_mm)
    return np.hstack([sideways, np.zeros((3, 3))]) - far, far


def shaft_compliance(axis: Array, places_mm: tuple[float, float], radial: tuple[float, float], axial: float) -> Array:
    """6 × 6, from a force and its moment to the shift and tilt of a stiff shaft on supports that yield by mm per N."""
    thrust = np.array([*axis, 0, 0, 0])
    shares = support_shares(axis, *places_mm)
    return np.asarray(
        sum(each * share.T @ share for each, share in zip(radial, shares, strict=True))
        + axial * np.outer(thrust, thrust)
    )


def carried_loads(
    on_input: tuple[Array, Array], input_supports_mm: tuple[float, float], *on_output: tuple[Array, Array]
) -> tuple[Array, Array, tuple[Array, Array]]:
    """The forces on the input's two supports, and the force and the moment on the output that carries the far one."""
    near, far = support_loads_n(*on_input, MAIN_AXIS, *input_supports_mm)
    force, moment = far, cross(input_supports_mm[1] * MAIN_AXIS, far)
    for more_force, more_moment in on_output:
        force, moment = force + more_force, moment + more_moment
    return near, far, (force, moment)


def carried_compliance(of_input: Array, of_output: Array, input_supports_mm: tuple[float, float]) -> Array:
    """12 × 12, for two shafts along z, of which the output carries the input's far support."""
    on_pilot = support_shares(MAIN_AXIS, *input_supports_mm)[1]
    through_pilot = np.vstack([on_pilot, cross(input_supports_mm[1] * MAIN_AXIS, on_pilot.T).T])
    on_output = np.hstack([through_pilot, np.eye(6)])
    found: Array = on_output.T @ of_output @ on_output
    found[:6, :6] += of_input
    return found


def loaded_bearing(name: str, bearing: Bearing, speed_rpm: float, force_n: Array, axis: Array) -> LoadedBearing:
    thrust = force_n @ axis
    return LoadedBearing(name, bearing, speed_rpm, length(force_n - thrust[:, None] * axis), np.abs(thrust))


def loaded_pair(
    name: str, bearing: Bearing, speed_rpm: float, forces_n: tuple[Array, Array], axis: Array
) -> tuple[LoadedBearing, LoadedBearing]:
    """Two like bearings; the near one is toward the input. Angular-contact ones stand back to back, unpreloaded."""
    near, far = (
        loaded_bearing(f"{side}_{name}", bearing, speed_rpm, force, axis)
        for side, force in zip(("near", "far"), forces_n, strict=True)
    )
    if bearing.kind != "angular contact":
        return near, far
    # A radial load makes thrust of its own, which the other bearing has to hold.
    thrust, induced = far.axial_n - near.axial_n, 0.5 / _LOAD_FACTORS[bearing.contact_angle_deg][1]
    far_axial = np.maximum(induced * far.radial_n, induced * near.radial_n + thrust)
    return (
        LoadedBearing(near.name, bearing, speed_rpm, near.radial_n, far_axial - thrust),
        LoadedBearing(far.name, bearing, speed_rpm, far.radial_n, far_axial),
    )
