"""The adapter between a motor and the input cover, whose screws it shares. Its proportions are our own.

It is a tube of the housing's size with a flange for the motor. A skirt round the cover centers it, and a recess the
motor. Where the motor's pilot is wider than the tube, a cone of 45° joins them, so that it prints on its flange.
"""

from dataclasses import dataclass, replace

from cadgen.catalog.hardware import Screw
from cadgen.catalog.motors import Motor
from cadgen.catalog.processes import Process
from cadgen.core.rounding import round_up
from cadgen.elements.fastening import ScrewSet, Thread, choose_thread, on_circle, sunk_screws
from cadgen.geometry.transforms import even_angles
from cadgen.mechanisms.reducers.housing.motor import least_plate_mm, motor_screws

SKIRT_MM = 3.0  # the height of one
WINDOW_SILL_MM = 3.0
WINDOW_SHARE = 0.34  # a window's width over the housing's diameter
_PLAIN_CUPS = ("nema17", "nema23")  # stored designs have these as wide as the housing, with no skirt
_PLAIN_FLOOR_MM = 4.0  # under the heads of a tapped motor's screws
_LONGEST_STEP_MM = 5.0  # between stock screws: a head may lie this much deeper than it was meant to


@dataclass(frozen=True)
class CoverFace:
    """The reducer's input end, as the adapter finds it."""

    z_mm: float
    diameter_mm: float
    screw: Screw  # there are four, on the x and y axes
    screw_radius_mm: float
    flange_side_mm: float  # of the mounting flange further on, which a hex key has to pass
    is_pinned: bool  # else sizing may still choose a larger housing

    @property
    def room_between_screws_mm(self) -> float:
        """As a radius."""
        return self.screw_radius_mm - self.screw.counterbore_mm / 2


@dataclass(frozen=True)
class MotorPlate:
    """For a tapped motor that hides the cover's screws, as the cover hides its own.

    The plate goes on the motor and the adapter on the reducer. Screws outside the housing join the two.
    """

    thickness_mm: float
    radius_mm: float
    thread: Thread
    screw_radius_mm: float


@dataclass(frozen=True)
class Adapter:
    """Heights count from its seat, on the motor's face or on the plate."""

    flange_radius_mm: float
    floor_mm: float  # the flange's thickness
    mouth_radius_mm: float  # its bore at the seat
    recess_mm: float  # how deep that bore goes
    inside_radius_mm: float  # of the tube
    outside_radius_mm: float
    skirt_mm: float
    plate: MotorPlate | None = None

    @property
    def is_plain(self) -> bool:
        return not self.skirt_mm

    @property
    def plate_mm(self) -> float:
        return self.plate.thickness_mm if self.plate else 0.0

    @property
    def cone_mm(self) -> float:
        """The height at which the bore has narrowed to the tube's, or 0 if it was no wider."""
        narrowing = self.mouth_radius_mm - self.inside_radius_mm
        return self.recess_mm + narrowing if narrowing > 0 else 0.0

    @property
    def well_mm(self) -> float:
        """Up to here the cover's screws lie in slots that are open to the bore, and beyond in counterbores."""
        return self.cone_mm + 0.5 if self.cone_mm else 0.0

    @property
    def gusset_mm(self) -> float:
        """The outside follows the cone, so that the wall keeps its thickness."""
        return max(min(self.cone_mm - self.floor_mm, self.flange_radius_mm - self.outside_radius_mm - 1), 0)

    @property
    def widest_radius_mm(self) -> float:
        return self.plate.radius_mm if self.plate else self.flange_radius_mm

    def least_height_mm(self, cover: CoverFace) -> float:
        if self.is_plain:
            return 0.0
        return max(self.floor_mm + 1, self.well_mm + 1.6 * cover.screw.diameter_mm + _LONGEST_STEP_MM)

    def well_slot_mm(self, cover: CoverFace) -> tuple[float, float]:
        """The radius at which a slot's round end has its center, and the slot's half width."""
        half = cover.screw.counterbore_mm / 2 + 0.25
        grazes_mouth = abs(cover.screw_radius_mm + half - self.mouth_radius_mm) < 0.5  # that would leave a knife edge
        return cover.screw_radius_mm + grazes_mouth, half


def screw_reach_mm(motor: Motor) -> float:
    return (motor.bolt_circle_mm + motor.screw.counterbore_mm) / 2


def _takes_plain_cup(process: Process, motor: Motor, cover: CoverFace) -> bool:
    """Sizing grows the housing until the cup holds the motor's screws. One that is pinned smaller gets a flange."""
    holds_screws = cover.diameter_mm / 2 >= screw_reach_mm(motor) + process.least_wall_mm
    return motor.name in _PLAIN_CUPS and (holds_screws or not cover.is_pinned)


def size_adapter(process: Process, motor: Motor, cover: CoverFace, holds_coupler: bool) -> Adapter:
    wall, pilot, housing = process.least_wall_mm, motor.pilot_diameter_mm / 2, cover.diameter_mm / 2
    inside, floor = cover.room_between_screws_mm - wall, least_plate_mm(process, motor)
    if _takes_plain_cup(process, motor, cover):
        floor = _PLAIN_FLOOR_MM if motor.thread_depth_mm else floor
        inside = max(inside, screw_reach_mm(motor) + 0.25) if holds_coupler else pilot
        return Adapter(housing, floor, pilot, floor, inside, housing, 0.0)
    skirt_wall = max(SKIRT_MM, 2 * wall)
    outside = housing + skirt_wall
    if motor.thread_depth_mm and motor.reach_mm(0) > cover.room_between_screws_mm:
        thread = choose_thread(process, max(motor.screw_mm, cover.screw.diameter_mm))
        head = thread.screw.counterbore_mm / 2
        beside_housing = max(outside, cover.flange_side_mm / 2) + head + 1
        radius = round_up(max(beside_housing, pilot + thread.outer_diameter_mm / 2 + 2 * wall), 0.5)
        flange = round_up(max(radius + head + 1.5, motor.corner_radius_mm - skirt_wall), 0.5)
        plate = MotorPlate(max(floor, thread.hole_depth_mm + 1), flange + skirt_wall, thread, radius)
        floor = thread.least_plate_mm + 2
        return Adapter(flange, floor, inside, floor, inside, outside, SKIRT_MM, plate)
    needed = max(motor.corner_radius_mm, screw_reach_mm(motor) + wall)
    flange = outside if needed <= outside else round_up(max(needed, outside + 2), 0.5)
    if abs(inside - pilot) < 1 or (inside > pilot and not holds_coupler):  # one straight bore does
        inside = min(pilot, inside + wall / 2)
    recess = motor.pilot_height_mm + 1 if pilot > inside else floor
    return Adapter(flange, floor, pilot, recess, inside, outside, SKIRT_MM)


def screws_of_motor(process: Process, motor: Motor, adapter: Adapter, face_z_mm: float, top_z_mm: float) -> ScrewSet:
    if not motor.thread_depth_mm or adapter.plate:
        return motor_screws(process, motor, face_z_mm, adapter.plate_mm or adapter.floor_mm)
    # The heads of a plain cup's stand on its floor. Either way the counterbores run on through the tube.
    screws = motor_screws(process, motor, face_z_mm, adapter.floor_mm + motor.screw_mm * adapter.is_plain)
    grip = adapter.floor_mm if adapter.is_plain else screws.grip_mm
    return replace(screws, grip_mm=grip, plate_mm=top_z_mm + adapter.skirt_mm - face_z_mm)


def screws_of_plate(adapter: Adapter, seat_z_mm: float) -> ScrewSet | None:
    """On the x and y axes, where the mounting flange has its flats."""
    if adapter.plate is None:
        return None
    points = on_circle(adapter.plate.screw_radius_mm, even_angles(4))
    return sunk_screws(adapter.plate.thread, points, seat_z_mm, 1, adapter.floor_mm)
