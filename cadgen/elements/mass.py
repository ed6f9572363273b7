"""Volume, mass and inertia from dimensions: parts as sums of rings and rods about the z axis."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from cadgen.catalog.hardware import BEARING_DENSITY_KG_M3, Bearing, Nut
from cadgen.catalog.materials import STEEL_DENSITY_KG_M3
from cadgen.elements.fastening import DowelSet, Points, ScrewSet
from cadgen.elements.shafts import Key, flat_depth_mm
from cadgen.geometry.transforms import Array

Outline = list[tuple[float, ...]]  # of a turned part: corners of (radius, z), or of (radius, z, chamfer)

_GAUSS = np.polynomial.legendre.leggauss(3)


def _moments(volume_mm3: float, z_mm: float, radius_squared_mm2: float, length_mm: float) -> Array:
    return np.asarray(volume_mm3 * np.array([1, z_mm, radius_squared_mm2, z_mm**2 + length_mm**2 / 12]))


def ring(outer_mm: float, bore_mm: float, first_z_mm: float, last_z_mm: float, circle_mm: float = 0.0) -> Array:
    """Its volume moments: the integrals of 1, z, x² + y² and z², in mm³, mm⁴ and mm⁵. They add and subtract.

    `circle_mm` sets the ring's axis that far from the z axis.
    """
    height = abs(last_z_mm - first_z_mm)
    volume = math.pi / 4 * max(outer_mm**2 - bore_mm**2, 0) * height
    return _moments(volume, (first_z_mm + last_z_mm) / 2, (outer_mm**2 + bore_mm**2) / 8 + circle_mm**2, height)


def stepped(first_z_mm: float, *steps: tuple[float, float]) -> Array:
    """A solid of revolution from steps of (diameter, z at which it ends)."""
    starts = (first_z_mm, *(z for _, z in steps))
    return np.asarray(
        np.sum([ring(diameter, 0, start, z) for start, (diameter, z) in zip(starts, steps, strict=False)], axis=0)
    )


def lathed(outline: Outline) -> Array:
    """A solid of revolution, without its chamfers. Each side of its outline is a stack of cones, by Gauss's rule."""
    start = np.array([corner[:2] for corner in outline])
    run = np.roll(start, -1, axis=0) - start
    nodes, weights = _GAUSS
    radius, z = (start + run * (nodes[:, None, None] + 1) / 2).T
    disc = math.pi * radius**2 * run[:, 1:] * weights / 2
    moments = np.array([each.sum() for each in (disc, disc * z, disc * radius**2 / 2, disc * z**2)])
    return np.asarray(moments * np.sign(moments[0]))


def spoke(diameter_mm: float, inner_mm: float, outer_mm: float) -> Array:
    """A radial rod at z = 0."""
    _, _, across, along = moments = ring(diameter_mm, 0, inner_mm, outer_mm)
    return np.array([moments[0], 0, along + across / 2, across / 2])


def lump(volume_mm3: float, circle_mm: float, z_mm: float) -> Array:
    """A volume that is small beside its distance from the axis."""
    return _moments(volume_mm3, z_mm, circle_mm**2, 0)


def ball_on_stalk_mm3(radius_mm: float, stalk_radius_mm: float, length_mm: float) -> float:
    """The stalk's foot is `length_mm` from the ball's center."""
    neck = min(math.sqrt(max(radius_mm**2 - stalk_radius_mm**2, 0)), length_mm)
    ball = 2 * radius_mm**3 / 3 + radius_mm**2 * neck - neck**3 / 3
    return math.pi * (ball + stalk_radius_mm**2 * (length_mm - neck))


def rods(points: Points, diameter_mm: float, first_z_mm: float, last_z_mm: float) -> Array:
    return np.asarray(
        np.sum([ring(diameter_mm, 0, first_z_mm, last_z_mm, math.hypot(*point)) for point in points], axis=0)
    )


def circle_mm2(diameter_mm: float) -> float:
    return math.pi / 4 * diameter_mm**2


def arm_mm2(hub_mm: float, width_mm: float, reach_mm: float) -> float:
    """In plan, outside a hub of this diameter: a bar whose round end has its center `reach_mm` from the hub's."""
    angle = math.asin(min(width_mm / hub_mm, 1))
    in_hub = hub_mm**2 / 4 * (angle + math.sin(2 * angle) / 2)
    return max(reach_mm * width_mm + circle_mm2(width_mm) / 2 - in_hub, 0)


def flat_mm2(diameter_mm: float) -> float:
    """What a D-shaft lacks of a round one."""
    angle = 2 * math.acos(1 - 2 * flat_depth_mm(diameter_mm) / diameter_mm)
    return diameter_mm**2 / 8 * (angle - math.sin(angle))


def driving_bore_mm(diameter_mm: float, key: Key | None, fit_mm: float) -> float:
    """The diameter of a round hole as large as a hub's, with its keyway or its flat."""
    extra = key.section.width_mm * key.section.hub_depth_mm if key else -flat_mm2(diameter_mm)
    return math.sqrt((diameter_mm + fit_mm) ** 2 + 4 * extra / math.pi)


def key_mm3(key: Key, height_mm: float) -> float:
    width = key.section.width_mm
    return (key.length_mm - width * (1 - math.pi / 4)) * width * height_mm


def keyways(*keys: Key | None) -> Array:
    """In a shaft, whose round side makes each a little shallower than its depth."""
    return sum(
        (
            lump(
                key_mm3(key, key.section.shaft_depth_mm - key.section.width_mm**2 / (12 * key.shaft_diameter_mm)),
                key.shaft_diameter_mm / 2,
                0,
            )
            for key in keys
            if key
        ),
        np.zeros(4),
    )


def _along_screws(screws: ScrewSet, diameter_mm: float, first_mm: float, last_mm: float) -> Array:
    return rods(screws.points, diameter_mm, *(screws.joint_z_mm + screws.side * each for each in (first_mm, last_mm)))


def clearance_holes(screws: ScrewSet, plate_mm: float | None = None) -> Array:
    screw, grip, plate = screws.thread.screw, screws.grip_mm, plate_mm or screws.plate_mm
    holes = _along_screws(screws, screw.hole_mm, 0, min(grip, plate))
    return holes + _along_screws(screws, screw.counterbore_mm, min(grip, plate), plate)


def threaded_holes(screws: ScrewSet) -> Array:
    thread = screws.thread
    diameter = thread.outer_diameter_mm if thread.has_insert else thread.screw.tap_drill_mm
    return _along_screws(screws, diameter, -thread.hole_depth_mm, 0)


def dowel_holes(dowels: DowelSet, joint_z_mm: float, side: int) -> Array:
    return rods(dowels.points, dowels.dowel.diameter_mm, joint_z_mm, joint_z_mm + side * dowels.hole_depth_mm)


def sweep_heights_mm(centers: Array, radius_mm: float, plan: Array) -> tuple[Array, Array]:
    """The lowest and highest reach of spheres over points of the plan, given as x + iy. ±inf where none reaches."""
    inside = radius_mm**2 - np.abs(plan[..., None] - (centers[:, 0] + 1j * centers[:, 1])) ** 2
    half = np.where(inside > 0, np.sqrt(np.abs(inside)), -np.inf)
    return (centers[:, 2] - half).min(axis=-1), (centers[:, 2] + half).max(axis=-1)


@dataclass(frozen=True, eq=False)
class Piece:
    """All of the parts of one name, in the frame of the rigid body that carries them."""

    name: str
    body: str
    moments: Array
    density_kg_m3: float = STEEL_DENSITY_KG_M3

    @property
    def volume_mm3(self) -> float:
        return max(float(self.moments[0]), 0.0)  # a design whose parts do not fit can have more hole than part

    @property
    def mass_kg(self) -> float:
        return 1e-9 * self.density_kg_m3 * self.volume_mm3


def bearing_pieces(name: str, bearing: Bearing, inner_body: str, outer_body: str, *faces_z_mm: float) -> list[Piece]:
    """Each ring goes with its body, and takes half of the balls."""
    pitch = (bearing.bore_mm + bearing.outer_diameter_mm) / 2
    rings = ((inner_body, pitch, bearing.bore_mm), (outer_body, bearing.outer_diameter_mm, pitch))
    return [
        Piece(name, body, ring(outer, bore, z, z + bearing.width_mm), BEARING_DENSITY_KG_M3)
        for body, outer, bore in rings
        for z in faces_z_mm
    ]


def plain_piece(name: str, volume_mm3: float, density_kg_m3: float = STEEL_DENSITY_KG_M3) -> Piece:
    """For a part whose inertia is not asked for."""
    return Piece(name, "", lump(volume_mm3, 0, 0), density_kg_m3)


def key_piece(*keys: Key | None) -> Piece:
    return plain_piece("fasteners", sum(key_mm3(key, key.section.height_mm) for key in keys if key))


def nut_mm3(nut: Nut) -> float:
    outline = math.pi / 4 if nut.is_round else math.sqrt(3) / 2
    return (outline * nut.size_mm**2 - math.pi / 4 * nut.thread_mm**2) * nut.height_mm


def masses_kg(pieces: Iterable[Piece]) -> dict[str, float]:
    """By name."""
    masses: dict[str, float] = {}
    for piece in pieces:
        masses[piece.name] = masses.get(piece.name, 0) + piece.mass_kg
    return masses


def screw_piece(body: str, screws: ScrewSet) -> Piece:
    screw, grip = screws.thread.screw, screws.grip_mm
    moments = _along_screws(screws, screw.tap_drill_mm, grip - screws.length_mm, 0)
    if screws.thread.has_insert:
        moments += _along_screws(screws, screw.insert_diameter_mm, -screw.insert_length_mm, 0)
        moments -= _along_screws(screws, screw.tap_drill_mm, -screw.insert_length_mm, 0)
    moments += _along_screws(screws, screw.diameter_mm, 0, grip)
    moments += _along_screws(screws, screw.head_diameter_mm, grip, grip + screw.diameter_mm)
    return Piece(
        "fasteners", body, moments - _along_screws(screws, screw.socket_mm, grip, grip + screw.diameter_mm / 2)
    )


def dowel_piece(body: str, dowels: DowelSet, joint_z_mm: float) -> Piece:
    half = dowels.dowel.length_mm / 2
    return Piece("fasteners", body, rods(dowels.points, dowels.dowel.diameter_mm, joint_z_mm - half, joint_z_mm + half))


@dataclass(frozen=True)
class Inertia:
    """Of a body of revolution, about its origin."""

    mass_kg: float
    offset_kg_mm: float  # the mass times its center's height
    axial_kg_mm2: float
    transverse_kg_mm2: float

    @classmethod
    def of(cls, pieces: Iterable[Piece], body: str) -> "Inertia":
        moments = [
            1e-9 * piece.density_kg_m3 * piece.moments for piece in pieces if piece.body == body and piece.volume_mm3
        ]
        mass, offset, axial, lengthwise = sum(moments, np.zeros(4)).tolist()
        return cls(mass, offset, max(axial, 0.0), max(axial / 2 + lengthwise, 0.0))
