"""Rolling bearings under load: how two of them carry a shaft, their life and their drag."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from cadgen.catalog import hardware
from cadgen.catalog.hardware import Bearing, Ring
from cadgen.geometry.transforms import Array, length

SEALED_SEATS = tuple(
    bearing
    for bearing in hardware.DEEP_GROOVE_BEARINGS
    if (bearing.bore_mm, bearing.outer_diameter_mm) in hardware.SEALS
)

FRICTION = {"deep groove": 0.0015, "angular contact": 0.002}  # at the bore's radius
GREASE_FACTOR = 1.5  # Palmgren's f0
VISCOSITY_MM2_S = 50.0  # of the grease's oil, warm
LIP_DRAG_N_PER_MM = 0.05  # of a seal's circumference
_LOAD_FACTORS = {25.0: (0.41, 0.87), 30.0: (0.39, 0.76)}  # X and Y of ISO 281, by the contact angle in degrees


@dataclass(frozen=True, eq=False)
class LoadedBearing:
    """A bearing with its loads through a cycle."""

    name: str
    bearing: Bearing
    speed_rpm: float  # of one ring against the other
    radial_n: Array
    axial_n: Array

    @functools.cached_property
    def equivalent_n(self) -> Array:
        """P of ISO 281. For a deep groove, a power law stands for its table of Y."""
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
        return self.bearing.life_h(self.mean_load_n, self.speed_rpm)

    @property
    def drag_nmm(self) -> float:
        """From the load, μ P d/2, and from churning the grease by Palmgren's formula, with ν in mm²/s and n in rpm."""
        bearing = self.bearing
        pitch = (bearing.bore_mm + bearing.outer_diameter_mm) / 2
        churning = 1e-7 * GREASE_FACTOR * math.pow(max(VISCOSITY_MM2_S * self.speed_rpm, 2000), 2 / 3) * pitch**3
        return FRICTION[bearing.kind] * self.mean_load_n * bearing.bore_mm / 2 + churning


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
    far = (np.cross(moment_nmm, axis) - near_mm * sideways) / (far_mm - near_mm)
    far_thrust = np.minimum(thrust, 0) if pulls else np.maximum(thrust, 0)
    return force_n - far - far_thrust * axis, far + far_thrust * axis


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
