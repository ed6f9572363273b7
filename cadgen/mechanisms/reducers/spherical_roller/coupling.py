"""The angle coupling: ball bosses on the generator, each running round a pocket on the output shaft."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from cadgen.core.check import Check, Kind, Rule, any_fails, room
from cadgen.core.rounding import round_down, round_to, round_up
from cadgen.elements import contact
from cadgen.elements.fastening import BoltedJoint, DowelSet, on_circle, sunk_screws
from cadgen.elements.manufacturing import Manufacturing, choose_race_clearance_mm
from cadgen.mechanisms.reducers.housing.interface import DrivenPart, Housing, Pilot
from cadgen.mechanisms.reducers.nutating.generator import HEAD_MARGIN_MM, Generator
from cadgen.mechanisms.reducers.nutating.race import Race
from cadgen.mechanisms.reducers.rules import FLATTER, load
from cadgen.mechanisms.reducers.spherical_roller.boss_path import BossPath, inner_wall_cosines
from cadgen.mechanisms.reducers.spherical_roller.spec import SphericalRollerSpec

STALK_SHARE = 0.8  # of the ball's radius: strong, and the ball overhangs it by less than 45°
_BOSS_SHARES = (0.1, 0.085, 0.125, 0.07, 0.055)  # of the sphere's radius
_DEPTH_SHARES = (0.15, 0.5, 0.9)  # of the stroke, by which a driving boss is past the driven face
_PHASES_PER_PITCH = 64  # the worst angle is at a sharp handover from one boss to the next
_DRIVING_COSINE = math.cos(math.radians(80))


@dataclass(frozen=True)
class Layout:
    """Heights are along the generator's axis; z is along the main axis."""

    path: BossPath
    bosses: int
    boss_radius_mm: float
    stalk_radius_mm: float  # 0 for half balls on the plate
    plate_top_mm: float
    plate_radius_mm: float
    plate_bore_radius_mm: float
    screw_circle_mm: float
    face_z_mm: float
    pocket_radius_mm: float
    driven_radius_mm: float
    pocket_inner_mm: float  # the pockets' nearest and furthest reach from the axis
    pocket_outer_mm: float
    pocket_wall_mm: float
    screw_room_mm: float  # to spare between a screw's counterbore and a boss

    @property
    def clearance_mm(self) -> float:
        return self.pocket_radius_mm - self.boss_radius_mm

    @property
    def relief_radius_mm(self) -> float:
        """A hole through each pocket's middle starts the cutter, vents grease and takes out the cusp there."""
        return round_up(max(self.path.loop_radius_mm - self.pocket_radius_mm / 2, self.pocket_radius_mm / 4), 0.25)

    @property
    def pocket_bottom_z_mm(self) -> float:
        return self.path.center_z_mm + self.path.stroke_mm + self.pocket_radius_mm

    @property
    def between_bosses_rad(self) -> tuple[float, ...]:
        return tuple(math.tau * (index + 0.5) / self.bosses for index in range(self.bosses))


@dataclass(frozen=True)
class Coupling:
    layout: Layout
    pressure_angle_deg: float  # of the best boss, at the worst input angle
    driving_bosses: int
    boss_force_n: float
    contact_stress_mpa: float
    boss_stress_mpa: float


def candidate_layouts(
    spec: SphericalRollerSpec, manufacturing: Manufacturing, race: Race, generator: Generator
) -> Iterator[Layout]:
    clearance = choose_race_clearance_mm(spec.race_clearance_mm, manufacturing.process)  # a pocket misses nothing
    lay_out = partial(_lay_out, manufacturing, race, generator, clearance)
    if spec.coupling == "published":
        boss = spec.boss_radius_mm or race.roller_radius_mm
        counts = [spec.bosses] if spec.bosses else range(max(race.rollers, 8), 5, -1)
        top = generator.half_width_mm + max(generator.plate_mm, boss)
        circle = spec.boss_circle_radius_mm or round_down(race.passing_radius_mm(top) - boss - 0.02, _step(race))
        path = BossPath(max(circle, 1.0), top, race.tilt_rad)
        face = round_up(_sweep_z_mm(race, top) + race.gap_mm / 2, 0.25)
        yield lay_out(path, list(counts), boss, 0.0, top, face)
        return
    top = generator.half_width_mm + generator.plate_mm
    face = round_up(_sweep_z_mm(race, top) + race.gap_mm, 0.25)
    sine, cosine = math.sin(race.tilt_rad), math.cos(race.tilt_rad)
    radii = [max(round_to(share * race.sphere_radius_mm, 0.25), 1.0) for share in _BOSS_SHARES]
    for boss in [spec.boss_radius_mm] if spec.boss_radius_mm else dict.fromkeys(radii):
        stroke = (race.passing_radius_mm(top) - boss) * sine
        heights = [round_up(max((face + share * stroke) / cosine, top + boss + 0.25), 0.25) for share in _DEPTH_SHARES]
        for height in dict.fromkeys(heights):
            rim = race.cam_bore_mm / 2 - race.gap_mm - manufacturing.process.least_wall_mm
            widest = (rim - height * sine - boss - clearance) / cosine
            circle = spec.boss_circle_radius_mm or round_down(min(widest, race.passing_radius_mm(top) - boss), 0.25)
            path = BossPath(max(circle, 1.0), height, race.tilt_rad)
            counts = [spec.bosses] if spec.bosses else [12, 10, 8, 6]
            yield lay_out(path, list(counts), boss, STALK_SHARE * boss, top, face)


def _step(race: Race) -> float:
    return 1.0 if race.sphere_radius_mm >= 40 else 0.25


def _sweep_z_mm(race: Race, plate_top_mm: float) -> float:
    """How far along z the rim of the driving half swings."""
    return plate_top_mm * math.cos(race.tilt_rad) + race.passing_radius_mm(plate_top_mm) * math.sin(race.tilt_rad)


def _lay_out(
    manufacturing: Manufacturing,
    race: Race,
    generator: Generator,
    clearance_mm: float,
    path: BossPath,
    counts: list[int],
    boss_radius_mm: float,
    stalk_radius_mm: float,
    plate_top_mm: float,
    face_z_mm: float,
) -> Layout:
    """The layout with the most bosses that leave walls between the pockets and room for the screws."""
    wall = manufacturing.process.least_wall_mm
    pocket_radius = boss_radius_mm + clearance_mm
    x, y, reach = path.rim_circles(pocket_radius, face_z_mm)
    plate_radius = round_down(race.passing_radius_mm(plate_top_mm), 0.01)
    inner, outer = generator.screw_circle_mm(plate_radius, wall)
    screw_circle = max((inner + outer) / 2, 1.0)
    for bosses in counts:
        half_pitch = math.pi / bosses
        pocket_wall = 2 * float((x * math.sin(half_pitch) - y * math.cos(half_pitch) - reach).min())
        to_screw = math.hypot(
            screw_circle * math.cos(half_pitch) - path.circle_radius_mm, screw_circle * math.sin(half_pitch)
        )
        screw_room = to_screw - boss_radius_mm - generator.thread.screw.counterbore_mm / 2 - HEAD_MARGIN_MM / 3
        if pocket_wall >= wall and screw_room >= 0:
            break
    # The plate goes on last, over the journal's shoulder, the clamp and the shaft's tip. All lean as seen from it.
    tip_z = face_z_mm + generator.seat.clamp_length_mm + 1.2 * generator.seat.diameter_mm
    sine = math.sin(race.tilt_rad)
    passes = max(
        generator.hub_radius_mm,
        generator.seat.clamp_diameter_mm / 2 + (face_z_mm + generator.seat.clamp_length_mm) * sine,
        generator.seat.diameter_mm / 2 + tip_z * sine,
    )
    return Layout(
        path=path,
        bosses=bosses,
        boss_radius_mm=boss_radius_mm,
        stalk_radius_mm=stalk_radius_mm,
        plate_top_mm=plate_top_mm,
        plate_radius_mm=plate_radius,
        plate_bore_radius_mm=round_up(passes + race.gap_mm, 0.25),
        screw_circle_mm=round(screw_circle, 2),
        face_z_mm=face_z_mm,
        pocket_radius_mm=pocket_radius,
        driven_radius_mm=race.cam_bore_mm / 2 - race.gap_mm,
        pocket_inner_mm=float((np.hypot(x, y) - reach).min()),
        pocket_outer_mm=float((np.hypot(x, y) + reach).max()),
        pocket_wall_mm=pocket_wall,
        screw_room_mm=screw_room,
    )


def load_coupling(spec: SphericalRollerSpec, manufacturing: Manufacturing, layout: Layout) -> Coupling:
    """Our own model: the bosses share the torque as equal springs would, at the worst input angle.

    Their contact stress is Hertz's, and their roots' is von Mises's for a round cantilever, both in MPa.
    """
    path, boss = layout.path, layout.boss_radius_mm
    steps = layout.bosses * _PHASES_PER_PITCH
    phases = np.arange(steps, dtype=float) * (math.tau / steps)
    cosines = path.drive_cosines(phases, layout.pocket_radius_mm, layout.face_z_mm).reshape(layout.bosses, -1)
    best = cosines.max(axis=0)
    share = float((np.maximum(best, 0.01) / np.maximum((cosines**2).sum(axis=0), 1e-4)).max())
    force = 1000 * spec.output_torque_nm * share / path.circle_radius_mm
    # The inner walls drive too, but glancingly and beside a hole: they are counted, and given none of the load.
    inner = inner_wall_cosines(path, phases[::4], layout.pocket_radius_mm, layout.face_z_mm, layout.relief_radius_mm)
    driving = np.maximum(cosines[:, ::4], inner.reshape(layout.bosses, -1)) > _DRIVING_COSINE

    # A driving boss is at the flat side of its loop. The pocket's wall goes straight from there, or ends, so only
    # half of the contact ellipse has a close-fitting groove under it: that half takes the whole force.
    loop_curvature_radius = (path.loop_radius_mm**2 + path.stroke_mm**2) / path.loop_radius_mm
    track_radius = layout.pocket_radius_mm + loop_curvature_radius
    curvature_sum, ratio = contact.ball_in_groove(boss, layout.clearance_mm, track_radius)
    material = manufacturing.materials["coupling"]
    elastic = contact.elastic_factor(material, material)
    neck = layout.stalk_radius_mm or boss
    bending = 4 * force * (path.height_mm - layout.plate_top_mm) / (math.pi * neck**3)
    return Coupling(
        layout=layout,
        pressure_angle_deg=math.degrees(math.acos(min(float(best.min()), 1))),
        driving_bosses=int(driving.sum(axis=0).min()),
        boss_force_n=force,
        contact_stress_mpa=contact.contact_stress_mpa(2 * force, curvature_sum, contact.shape_factor(ratio), elastic),
        boss_stress_mpa=math.hypot(bending, math.sqrt(3) * force / (math.pi * neck**2)),
    )


def best_coupling(
    spec: SphericalRollerSpec, manufacturing: Manufacturing, race: Race, generator: Generator
) -> tuple[Coupling, list[Check]]:
    """The first that passes, else the first that at least fits, else the first."""
    first = fitting = None
    for layout in candidate_layouts(spec, manufacturing, race, generator):
        checks = coupling_room_checks(manufacturing, generator, layout)
        if first and any_fails(checks, ("fit",)):
            continue
        coupling = load_coupling(spec, manufacturing, layout)
        checks += coupling_load_checks(manufacturing, coupling)
        if not any_fails(checks, ("fit", "load")):
            return coupling, checks
        first = first or (coupling, checks)
        if not fitting and not any_fails(checks, ("fit",)):
            fitting = coupling, checks
    assert first is not None
    return fitting or first


def _joint(
    generator: Generator,
    layout: Layout,
    radius_mm: float,
    z_mm: float,
    plate_mm: float,
    torque_nmm: float,
    allowable: float,
) -> BoltedJoint:
    """Screws and dowels take turns between the bosses. Two dowels are easier to fit, where they are enough."""
    gaps = layout.between_bosses_rad
    spare = gaps[1::2]
    dowels = DowelSet(generator.dowel, radius_mm, (spare[0], spare[len(spare) // 2]))
    if dowels.utilization(torque_nmm, allowable) > 1:
        dowels = DowelSet(generator.dowel, radius_mm, spare)
    screws = sunk_screws(generator.thread, on_circle(radius_mm, gaps[::2]), z_mm, 1, plate_mm)
    return BoltedJoint(screws, dowels, dowels.utilization(torque_nmm, allowable))


def size_driving_joint(
    manufacturing: Manufacturing, generator: Generator, layout: Layout, torque_nmm: float
) -> BoltedJoint:
    """In the generator's frame."""
    plate = layout.plate_top_mm - generator.half_width_mm
    allowable = manufacturing.allowable_mpa("crushing", "generator", "coupling")
    return _joint(generator, layout, layout.screw_circle_mm, generator.half_width_mm, plate, torque_nmm, allowable)


@dataclass(frozen=True, kw_only=True)
class DrivenHalf(DrivenPart):
    """It is thick enough for the screws to end below the pockets, and to back the pilot bearing."""

    holds_pilot = True

    generator: Generator  # whose sizes of screw and dowel it takes
    layout: Layout

    def joint(self, manufacturing: Manufacturing, pilot: Pilot, torque_nmm: float) -> BoltedJoint:
        wall, thread = manufacturing.process.least_wall_mm, self.generator.thread
        below_pockets = self.layout.pocket_bottom_z_mm + thread.hole_depth_mm
        back_z = round_up(max(below_pockets, pilot.z_mm + pilot.bearing.width_mm + 1) + wall, 0.5)
        radius = max(round_down(self.radius_mm - thread.screw.counterbore_mm / 2 - wall - 0.5, 0.25), 1)
        flange = round_up(max(self.generator.plate_mm, 0.18 * self.radius_mm))
        allowable = manufacturing.allowable_mpa("crushing", "output_shaft", "coupling")
        return _joint(self.generator, self.layout, radius, back_z, flange, torque_nmm, allowable)

    def screw_room_mm(self, joint: BoltedJoint, pilot: Pilot, shoulder_mm: float, wall_mm: float) -> float:
        return joint.dowels.radius_mm - joint.screws.thread.screw.counterbore_mm / 2 - shoulder_mm / 2


def driven_half(manufacturing: Manufacturing, generator: Generator, layout: Layout) -> DrivenHalf:
    return DrivenHalf(
        radius_mm=layout.driven_radius_mm,
        least_pilot_z_mm=layout.face_z_mm,
        pilot_room_mm=2 * (layout.pocket_inner_mm - manufacturing.process.least_wall_mm),
        generator=generator,
        layout=layout,
    )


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
    wall, circle, boss = manufacturing.process.least_wall_mm, layout.path.circle_radius_mm, layout.boss_radius_mm
    inner, outer = generator.screw_circle_mm(layout.plate_radius_mm, wall)
    head_radius = generator.thread.screw.counterbore_mm / 2
    return [
        GENERATOR_RIM(min(outer - inner, layout.screw_circle_mm - head_radius - layout.plate_bore_radius_mm - 0.2), 0),
        POCKET_WALL(layout.pocket_wall_mm, wall),
        POCKET_RIM(layout.driven_radius_mm - layout.pocket_outer_mm, wall),
        BOSS_ROOM(
            min(
                circle - boss - layout.plate_bore_radius_mm - 0.02,
                layout.plate_radius_mm - circle - boss,
                layout.screw_room_mm,
            ),
            0,
        ),
    ]


def coupling_load_checks(manufacturing: Manufacturing, coupling: Coupling) -> list[Check]:
    pressure_angle = PRESSURE_ANGLE if coupling.layout.stalk_radius_mm else PUBLISHED_PRESSURE_ANGLE
    return [
        pressure_angle(coupling.pressure_angle_deg, LARGEST_PRESSURE_ANGLE_DEG),
        DRIVING_BOSSES(coupling.driving_bosses, 1),
        COUPLING_STRESS(coupling.contact_stress_mpa, manufacturing.allowable_mpa("contact", "coupling")),
        BOSS_STRENGTH(coupling.boss_stress_mpa, manufacturing.allowable_mpa("bending", "coupling")),
    ]


def pocket_hub_check(manufacturing: Manufacturing, race: Race, layout: Layout, housing: Housing) -> Check:
    hub_radius = max(housing.pilot.bearing.outer_diameter_mm / 2, housing.core.seat.clamp_diameter_mm / 2 + race.gap_mm)
    return POCKET_HUB(layout.pocket_inner_mm - hub_radius, manufacturing.process.least_wall_mm)
