"""The slotted coupling: each roller carries a slider, which runs in a slot of a sleeve round the generator.

It lies in the plane of the sphere's center. There a roller moves almost straight along its slot, and opposite rollers
drive together, so it slides half as far as a boss does and puts no side force on the shafts. The design is our own.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from cadgen.core.check import Check, Rule, room
from cadgen.core.rounding import round_down, round_up
from cadgen.core.values import Values
from cadgen.elements.manufacturing import Manufacturing, choose_race_clearance_mm
from cadgen.geometry.transforms import Array
from cadgen.mechanisms.reducers.housing.interface import Sleeve
from cadgen.mechanisms.reducers.housing.rings import DrivenRing, ring_thread
from cadgen.mechanisms.reducers.nutating.generator import Generator, swing_mm
from cadgen.mechanisms.reducers.nutating.race import Race
from cadgen.mechanisms.reducers.rules import BIGGER, FLATTER, load
from cadgen.mechanisms.reducers.spherical_roller.boss_path import BossPath

# The sleeve's wall, in radii of a ball. In metal a slider is the first to be overloaded, and in plastic a shank.
_METAL_SHARE, _PLASTIC_SHARE = 0.95, 0.85
_SLIDER_SHARE = 1.22  # a slider's radius over half its width: the flats are then 1.4 half widths long
_END_PLAY_MM = 0.05  # of a slider on its shank, to each side
_PHASES = np.linspace(0, math.tau, 720, endpoint=False)


@dataclass(frozen=True)
class Slider:
    """A bush with two flats. Its reaches are along its roller, from the sphere's center."""

    bore_mm: float
    half_width_mm: float
    inner_mm: float
    outer_mm: float  # beside the bore
    rim_mm: float  # at its outside, where it is turned back to clear the cams

    @property
    def radius_mm(self) -> float:
        return round_up(_SLIDER_SHARE * self.half_width_mm, 0.05)

    @property
    def half_flat_mm(self) -> float:
        return math.sqrt(self.radius_mm**2 - self.half_width_mm**2)

    @property
    def land_radius_mm(self) -> float:
        """Where its outer face turns back."""
        return self.bore_mm / 2 + 0.3 * (self.half_width_mm - self.bore_mm / 2)

    def reach_at_mm(self, radius_mm: Array) -> Array:
        return np.interp(radius_mm, (self.land_radius_mm, self.radius_mm), (self.outer_mm, self.rim_mm))

    def leading_mm(self, tilt_rad: float, phase: Array) -> Array:
        """How far its forward flat reaches from the middle of the slot. The slider keeps its flats upright."""
        axis = BossPath(1, 0, tilt_rad).points(phase)
        level = np.hypot(axis[:, 0], axis[:, 1])
        along = np.linspace(-self.half_flat_mm, self.half_flat_mm, 9)
        reaches = np.concatenate([self.reach_at_mm(np.hypot(self.half_width_mm, along)), np.full(9, self.inner_mm)])
        points = np.outer(axis[:, 1], reaches) - np.outer(axis[:, 2] * axis[:, 1] / level, np.tile(along, 2))
        return np.asarray(points.max(axis=1) + self.half_width_mm * axis[:, 0] / level)


@dataclass(frozen=True)
class Slots:
    """Each has two flat walls, parallel to the radius through its middle."""

    count: int
    tilt_rad: float
    slider: Slider
    clearance_mm: float  # to each wall, where a slider comes nearest to it
    half_width_mm: float
    half_length_mm: float
    corner_mm: float
    inner_radius_mm: float  # this and the next two are the sleeve's
    outer_radius_mm: float
    open_z_mm: float  # its end toward the input

    def gap_mm(self, phase: Array) -> Array:
        """To the forward wall. A roller strays sideways twice in a stroke, and drives where it strays furthest."""
        return self.half_width_mm - self.slider.leading_mm(self.tilt_rad, phase)

    @property
    def lost_motion_mm(self) -> float:
        """The most by which the nearest slider stands further from its wall than the clearance."""
        phases = np.linspace(0, math.tau, 32 * self.count, endpoint=False)
        return float(self.gap_mm(phases).reshape(self.count, -1).min(axis=0).max()) - self.clearance_mm

    @property
    def _bearing_span_mm(self) -> tuple[float, float]:
        """Along a roller, where a flat lies on its wall."""
        radii, width = (self.inner_radius_mm, self.outer_radius_mm), self.half_width_mm
        inner, outer = (math.sqrt(max(radius**2 - width**2, 0)) for radius in radii)
        return max(inner, self.slider.inner_mm), min(outer, self.slider.rim_mm)

    @property
    def lever_mm(self) -> float:
        return max(sum(self._bearing_span_mm) / 2, 1)

    @property
    def bearing_width_mm(self) -> float:
        return max(self._bearing_span_mm[1] - self._bearing_span_mm[0], 0.1)

    @property
    def bearing_area_mm2(self) -> float:
        return self.bearing_width_mm * 2 * self.slider.half_flat_mm

    def rib_mm(self, radius_mm: float) -> float:
        """Between two slots."""
        return 2 * radius_mm * math.sin(math.pi / self.count - math.asin(min(self.half_width_mm / radius_mm, 1)))

    @property
    def _rib_section(self) -> tuple[float, float]:
        """A trapezoid, bent sideways: its second moment in mm⁴, and its widest in mm."""
        inner, outer = (max(self.rib_mm(radius), 0.1) for radius in (self.inner_radius_mm, self.outer_radius_mm))
        depth = max(self.outer_radius_mm - self.inner_radius_mm, 0.1)
        return depth * (inner + outer) * (inner**2 + outer**2) / 48, outer

    def rib_stress_mpa(self, force_n: float) -> float:
        """As a beam that is only propped at both ends, loaded over a flat's length. Our own estimate."""
        second_moment, widest = self._rib_section
        return force_n * (2 * self.half_length_mm - self.slider.half_flat_mm) / 4 * widest / 2 / second_moment

    def rib_compliance_mm_per_n(self, modulus_mpa: float) -> float:
        """As one that is held at both ends: the stiffer a rib, the more it is given to bear."""
        return (2 * self.half_length_mm) ** 3 / (192 * modulus_mpa * self._rib_section[0])


def within_sleeve(manufacturing: Manufacturing, race: Race) -> Race:
    """The race as the generator sees it: it must pass through the sleeve's bore, and not the cams'."""
    share = _PLASTIC_SHARE if manufacturing.materials["roller"].is_plastic else _METAL_SHARE
    wall = max(share * race.roller_radius_mm, 2.5 * manufacturing.process.least_wall_mm)
    bore = round_up(race.cam_bore_mm - 2 * (race.gap_mm + wall), 0.1)
    return replace(race, cam_bore_mm=max(bore, race.cam_bore_mm / 2))


def lay_out_slots(
    manufacturing: Manufacturing, race: Race, generator: Generator, pinned_clearance_mm: float | None
) -> Slots:
    process, gap, outside = manufacturing.process, race.gap_mm, race.cam_bore_mm / 2 - race.gap_mm
    bore = race.shank_diameter_mm + process.running_clearance_mm
    half_width = round_up(max(bore / 2 + max(process.least_wall_mm, 0.1 * bore), race.roller_radius_mm), 0.05)
    inner, outer = generator.land_radius_mm + _END_PLAY_MM, round_down(race.neck_radius_mm - _END_PLAY_MM, 0.05)
    slider = Slider(bore, half_width, inner, outer, outer)
    rim = round_down(math.sqrt(max(outside**2 - slider.radius_mm**2, 0)), 0.05)
    slider = replace(slider, rim_mm=min(rim, outer))
    clearance = choose_race_clearance_mm(pinned_clearance_mm, process)
    half_length = round_up(race.neck_radius_mm * math.sin(race.tilt_rad) + slider.radius_mm + gap, 0.1)
    # A printed slot is bridged, and a milled one has its cutter's corners.
    corner = 0.0 if process.builds_on_a_bed else round_down(half_width / 2, 0.5)
    return Slots(
        count=race.rollers,
        tilt_rad=race.tilt_rad,
        slider=slider,
        clearance_mm=clearance,
        half_width_mm=round(float(slider.leading_mm(race.tilt_rad, _PHASES).max()) + clearance, 3),
        half_length_mm=half_length,
        corner_mm=corner,
        inner_radius_mm=within_sleeve(manufacturing, race).cam_bore_mm / 2,
        outer_radius_mm=outside,
        open_z_mm=-round_up(half_length + max(2 * process.least_wall_mm, half_width / 2), 0.5),
    )


def floor_z_mm(race: Race, generator: Generator, slots: Slots) -> float:
    """Of the sleeve's closed end."""
    return round_up(max(swing_mm(generator, race) + race.gap_mm, slots.half_length_mm + race.gap_mm), 0.25)


def floor_bore_mm(race: Race, generator: Generator) -> float:
    """Where the sleeve has a floor of its own, the journal's end and its clamp pass through that."""
    swept = generator.hub_radius_mm + (generator.half_width_mm + generator.hub_radius_mm) * math.sin(race.tilt_rad)
    return round_up(max(2 * swept, generator.seat.clamp_diameter_mm) + 2 * race.gap_mm)


def driven_sleeve(
    manufacturing: Manufacturing, race: Race, generator: Generator, slots: Slots, shoulder_mm: float
) -> DrivenRing:
    wall, floor_z = manufacturing.process.least_wall_mm, floor_z_mm(race, generator, slots)
    inside = max(floor_bore_mm(race, generator), shoulder_mm) / 2
    thread = ring_thread(manufacturing, race.housing_diameter_mm, slots.outer_radius_mm - inside)
    return DrivenRing(
        radius_mm=slots.outer_radius_mm,
        inner_radius_mm=inside,
        least_pilot_z_mm=round_up(floor_z + thread.hole_depth_mm + wall, 0.5),
        pilot_room_mm=2 * (inside - wall),
        thread=thread,
        role="coupling",
        sleeve=Sleeve(slots.inner_radius_mm, slots.open_z_mm, floor_z, "coupling"),
    )


def slider_force_n(torque_nm: float, slots: Slots) -> float:
    """Two opposite sliders take it all. Of an odd number, one does."""
    return 1000 * torque_nm / (slots.lever_mm * (2 - slots.count % 2))


_SMALLER = f"{BIGGER}, or lower roller_radius_mm"
SLOT_RIB = room("slot_rib", "The rib between two slots", f"{_SMALLER} or ratio")
SLIDER_WIDTH = room("slider_width", "The width on which a slider bears", BIGGER).if_pinned(
    cam_bore_mm="Remove cam_bore_mm"
)
GENERATOR_WALL = room("generator_wall", "The generator's wall round its bearings", FLATTER)
SLIDER_YAW = Rule(
    "slider_yaw",
    "The angle by which a roller leans across its slot",
    "rad",
    "at most",
    "fit",
    "Lower amplitude_mm or raise running_clearance_mm",
)
SLIDER_PRESSURE = load("slider_pressure", "The pressure on a slider's flat", "MPa")
SLIDER_BORE = load("slider_bore_pressure", "The pressure in a slider's bore", "MPa")
SLOT_RIB_BENDING = load("rib_bending", "The rib's bending stress", "MPa", "strengthen coupling_material")


def slot_checks(manufacturing: Manufacturing, generator: Generator, slots: Slots, torque_nm: float) -> list[Check]:
    process, allowable, force = manufacturing.process, manufacturing.allowable_mpa, slider_force_n(torque_nm, slots)
    wall, lengths = process.least_wall_mm, (slots.bearing_width_mm, max(generator.seated_length_mm, 0.1))
    return [
        SLOT_RIB(slots.rib_mm(slots.inner_radius_mm), wall),
        SLIDER_WIDTH(slots.bearing_width_mm, 2 * wall),
        GENERATOR_WALL(generator.rim_mm, wall),
        # The play of the slider and of the shank must let the flat lie on its wall.
        SLIDER_YAW((1 - math.cos(slots.tilt_rad)) / 2, sum(process.running_clearance_mm / each for each in lengths)),
        SLIDER_PRESSURE(force / slots.bearing_area_mm2, allowable("sliding", "coupling")),
        *slot_strength(manufacturing, slots, force),
    ]


def slot_strength(manufacturing: Manufacturing, slots: Slots, force_n: float) -> tuple[Check, Check]:
    slider, allowable = slots.slider, manufacturing.allowable_mpa
    in_bore = force_n / (slider.bore_mm * max(slider.outer_mm - slider.inner_mm, 0.1))
    return (
        SLIDER_BORE(in_bore, allowable("sliding", "coupling", "roller")),
        SLOT_RIB_BENDING(slots.rib_stress_mpa(force_n), allowable("bending", "coupling")),
    )


def slot_values(slots: Slots, torque_nm: float) -> Values:
    force = slider_force_n(torque_nm, slots)
    return {
        "coupling_outer_diameter_mm": 2 * slots.outer_radius_mm,
        "sleeve_bore_mm": 2 * slots.inner_radius_mm,
        "slot_width_mm": 2 * slots.half_width_mm,
        "slot_length_mm": 2 * slots.half_length_mm,
        "slider_width_mm": 2 * slots.slider.half_width_mm,
        "slider_force_n": force,
        "coupling_contact_stress_mpa": force / slots.bearing_area_mm2,
    }
