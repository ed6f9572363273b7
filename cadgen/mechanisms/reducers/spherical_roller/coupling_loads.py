"""The angle coupling under load, its checks, and the choice among its layouts."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from cadgen.core.check import Check, Kind, Rule, any_fails, room
from cadgen.elements import contact
from cadgen.elements.manufacturing import Manufacturing
from cadgen.geometry.transforms import Array
from cadgen.mechanisms.reducers.housing.interface import Housing
from cadgen.mechanisms.reducers.nutating.generator import Generator
from cadgen.mechanisms.reducers.nutating.race import Race
from cadgen.mechanisms.reducers.rules import FLATTER, load
from cadgen.mechanisms.reducers.spherical_roller.boss_path import BossPath, inner_wall_cosines
from cadgen.mechanisms.reducers.spherical_roller.coupling import Layout, candidate_layouts
from cadgen.mechanisms.reducers.spherical_roller.spec import SphericalRollerSpec

_PHASES_PER_PITCH = 64  # the worst angle is at a sharp handover from one boss to the next
_DRIVING_COSINE = math.cos(math.radians(80))


@dataclass(frozen=True)
class Coupling:
    layout: Layout
    pressure_angle_deg: float  # of the best boss, at the worst input angle
    driving_bosses: int
    boss_force_n: float
    contact_stress_mpa: float
    boss_stress_mpa: float


@dataclass(frozen=True)
class _Drive:
    """Each at its worst input angle."""

    share: float  # of the force at the bosses' circle, on one of them
    pressure_angle_deg: float
    bosses: int

    @classmethod
    def of(cls, loaded: Array, driving: Array) -> "_Drive":
        """From the pressure angles' cosines, with a row for each boss: on the loaded walls, and on any wall."""
        best = loaded.max(axis=0)
        return cls(
            share=float((np.maximum(best, 0.01) / np.maximum((loaded**2).sum(axis=0), 1e-4)).max()),
            pressure_angle_deg=math.degrees(math.acos(min(float(best.min()), 1))),
            bosses=int((driving > _DRIVING_COSINE).sum(axis=0).min()),
        )


def load_coupling(spec: SphericalRollerSpec, manufacturing: Manufacturing, layout: Layout) -> Coupling:
    """Our own model: the bosses share the torque as equal springs would, at the worst input angle.

    Their contact stress is Hertz's, and their roots' is von Mises's for a round cantilever, both in MPa.
    """
    drive = _crown_drive(layout.path, layout.bosses) if layout.is_crowned else _ball_drive(layout)
    force = 1000 * spec.output_torque_nm * drive.share / layout.path.circle_radius_mm
    material = manufacturing.materials["coupling"]
    stress_mpa = _crown_stress_mpa if layout.is_crowned else _ball_stress_mpa
    neck = layout.root_radius_mm or layout.boss_radius_mm
    bending = 4 * force * layout.boss_length_mm / (math.pi * neck**3)
    return Coupling(
        layout=layout,
        pressure_angle_deg=drive.pressure_angle_deg,
        driving_bosses=drive.bosses,
        boss_force_n=force,
        contact_stress_mpa=stress_mpa(layout, force, contact.elastic_factor(material, material)),
        boss_stress_mpa=math.hypot(bending, math.sqrt(3) * force / (math.pi * neck**2)),
    )


def _phases_rad(bosses: int) -> Array:
    steps = bosses * _PHASES_PER_PITCH
    return np.arange(steps, dtype=float) * (math.tau / steps)


def _ball_drive(layout: Layout) -> _Drive:
    path, phases, pocket = layout.path, _phases_rad(layout.bosses), (layout.pocket_radius_mm, layout.face_z_mm)
    cosines = path.drive_cosines(phases, *pocket).reshape(layout.bosses, -1)
    # The inner walls drive too, but glancingly and beside a hole: they are counted, and given none of the load.
    inner = inner_wall_cosines(path, phases[::4], *pocket, layout.relief_radius_mm)
    return _Drive.of(cosines, np.maximum(cosines[:, ::4], inner.reshape(layout.bosses, -1)))


@functools.lru_cache(maxsize=256)  # other bearings often leave the path as it was
def _crown_drive(path: BossPath, bosses: int) -> _Drive:
    """Crowned bosses touch nothing but the outer wall."""
    cosines = np.maximum(path.wall_cosines(_phases_rad(bosses)), 0).reshape(bosses, -1)
    return _Drive.of(cosines, cosines)


def _ball_stress_mpa(layout: Layout, force_n: float, elastic: float) -> float:
    # A driving boss is at the flat side of its loop. The pocket's wall goes straight from there, or ends, so only
    # half of the contact ellipse has a close-fitting groove under it: that half takes the whole force.
    path = layout.path
    loop_curvature_radius = (path.loop_radius_mm**2 + path.stroke_mm**2) / path.loop_radius_mm
    track_radius = layout.pocket_radius_mm + loop_curvature_radius
    curvature_sum, ratio = contact.ball_in_groove(layout.boss_radius_mm, layout.clearance_mm, track_radius)
    return contact.contact_stress_mpa(2 * force_n, curvature_sum, contact.shape_factor(ratio), elastic)


def _crown_stress_mpa(layout: Layout, force_n: float, elastic: float) -> float:
    """Halfway through the stroke, where a boss drives best."""
    wall_radius = layout.pocket_radius_mm + float(layout.path.plan_curvature_radius_mm(np.zeros(1))[0])
    around, along = 1 / layout.boss_radius_mm - 1 / wall_radius, 1 / layout.crown_radius_mm
    shape = contact.shape_factor(abs(around - along) / (around + along))
    return contact.contact_stress_mpa(force_n, around + along, shape, elastic)


def best_coupling(
    spec: SphericalRollerSpec, manufacturing: Manufacturing, race: Race, generator: Generator
) -> tuple[Coupling, list[Check]]:
    """The first that passes, else the first that at least fits, else the first. Of crowned ones, the best that fits."""
    first = None
    fitting: list[tuple[Coupling, list[Check]]] = []
    for layout in candidate_layouts(spec, manufacturing, race, generator):
        checks = coupling_room_checks(manufacturing, generator, layout)
        if first and any_fails(checks, ("fit",)):
            continue
        coupling = load_coupling(spec, manufacturing, layout)
        checks += coupling_load_checks(manufacturing, coupling)
        if not layout.is_crowned and not any_fails(checks, ("fit", "load")):
            return coupling, checks
        first = first or (coupling, checks)
        if not any_fails(checks, ("fit",)):
            fitting.append((coupling, checks))
    assert first is not None
    if spec.coupling == "crowned":  # by contact stress, after those whose roots hold or come nearest to it
        allowable = manufacturing.allowable_mpa("bending", "coupling")
        fitting.sort(key=lambda each: (max(each[0].boss_stress_mpa, allowable), each[0].contact_stress_mpa))
    return fitting[0] if fitting else first


def _pressure_angle(kind: Kind, remedy: str) -> Rule:
    return Rule("coupling_pressure_angle", "The best boss's pressure angle", "deg", "at most", kind, remedy)


GENERATOR_RIM = room("generator_rim", "The room for screws in the generator's rim", FLATTER)

POCKET_WALL = room(
    "pocket_wall", "The wall between pockets", f"{FLATTER}, or lower bosses or boss_radius_mm"
).if_pinned(bosses="Lower bosses", boss_circle_radius_mm="Remove boss_circle_radius_mm")
POCKET_RIM = room("pocket_rim", "The wall outside the pockets", "Lower boss_circle_radius_mm or boss_radius_mm")
POCKET_HUB = room("pocket_hub", "The wall inside the pockets", FLATTER).if_pinned(
    boss_circle_radius_mm="Raise boss_circle_radius_mm",
    boss_radius_mm="Lower boss_radius_mm",
    input_shaft_diameter_mm="Lower input_shaft_diameter_mm",
)
BOSS_ROOM = room("boss_room", "The room around the bosses on the driving half", FLATTER).if_pinned(
    boss_circle_radius_mm="Remove boss_circle_radius_mm", boss_radius_mm="Lower boss_radius_mm", bosses="Remove bosses"
)
PRESSURE_ANGLE = _pressure_angle("fit", "Lower amplitude_mm").if_pinned(bosses="Raise bosses")
PUBLISHED_PRESSURE_ANGLE = _pressure_angle("advice", 'Set coupling = "stalked": the published one seized in tests')
DRIVING_BOSSES = Rule(
    "driving_bosses",
    "The least number of bosses that drive",
    "",
    "at least",
    "fit",
    f'{FLATTER}, or set coupling = "stalked"',
).if_pinned(bosses="Raise bosses")
COUPLING_STRESS = load(
    "coupling_contact_stress", "The bosses' contact stress", "MPa", "harden coupling_material", 1 / 3
).if_pinned(boss_radius_mm="Raise boss_radius_mm, or lower output_torque_nm, or harden coupling_material")
BOSS_STRENGTH = load("boss_strength", "The stress at a boss's root", "MPa", "raise boss_radius_mm").if_pinned(
    boss_radius_mm="Raise boss_radius_mm or lower output_torque_nm"
)

DRIVING_DOWELS = load("generator_dowels", "The utilization of the generator's dowels", "")

LARGEST_PRESSURE_ANGLE_DEG = 25.0


def coupling_room_checks(manufacturing: Manufacturing, generator: Generator, layout: Layout) -> list[Check]:
    wall, circle, foot = manufacturing.process.least_wall_mm, layout.path.circle_radius_mm, layout.foot_radius_mm
    inner, outer = generator.screw_circle_mm(layout.plate_radius_mm, wall)
    head_radius = generator.thread.screw.counterbore_mm / 2
    return [
        GENERATOR_RIM(min(outer - inner, layout.screw_circle_mm - head_radius - layout.plate_bore_radius_mm - 0.2), 0),
        POCKET_WALL(layout.pocket_wall_mm, wall),
        POCKET_RIM(layout.driven_radius_mm - layout.pocket_outer_mm, wall),
        BOSS_ROOM(
            min(
                circle - foot - layout.plate_bore_radius_mm - 0.02,
                layout.plate_radius_mm - circle - foot,
                layout.screw_room_mm,
            ),
            0,
        ),
    ]


def coupling_load_checks(manufacturing: Manufacturing, coupling: Coupling) -> list[Check]:
    pressure_angle = PRESSURE_ANGLE if coupling.layout.root_radius_mm else PUBLISHED_PRESSURE_ANGLE
    return [
        pressure_angle(coupling.pressure_angle_deg, LARGEST_PRESSURE_ANGLE_DEG),
        DRIVING_BOSSES(coupling.driving_bosses, 1),
        COUPLING_STRESS(coupling.contact_stress_mpa, manufacturing.allowable_mpa("contact", "coupling")),
        BOSS_STRENGTH(coupling.boss_stress_mpa, manufacturing.allowable_mpa("bending", "coupling")),
    ]


def pocket_hub_check(manufacturing: Manufacturing, race: Race, layout: Layout, housing: Housing) -> Check:
    hub_radius = max(housing.pilot.bearing.outer_diameter_mm / 2, housing.core.seat.clamp_diameter_mm / 2 + race.gap_mm)
    return POCKET_HUB(layout.pocket_inner_mm - hub_radius, manufacturing.process.least_wall_mm)
