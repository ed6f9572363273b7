"""From the inputs to a Design: whether the linkage closes and steers true, then its sections and pins.

Along z lie the beam, the right rod, the arms and the lever, and the left rod.
"""

import math
from dataclasses import dataclass

import numpy as np

from cadgen.catalog import hardware
from cadgen.catalog.hardware import Nut
from cadgen.core.check import Check, Rule, room, stress
from cadgen.core.design import Design
from cadgen.core.rounding import round_up
from cadgen.core.values import Values
from cadgen.elements.fastening import Thread
from cadgen.elements.manufacturing import Manufacturing
from cadgen.geometry.transforms import PlanePoints
from cadgen.mechanisms.steering_linkage.linkage import Linkage, Position, SteeringSpec

_LIGHTER = "Lower kingpin_torque_nm, or raise left_arm_mm and right_arm_mm"
_LONGER = "Raise left_arm_mm and right_arm_mm"
JOINT_PRESSURE = stress("joint_pressure", "A rod's pressure on its sleeve", _LIGHTER)
ARM_BENDING = stress(
    "arm_bending", "The lever's or an arm's bending stress", "Lower kingpin_torque_nm or strengthen link_material"
)
BUCKLING = Rule(
    "rod_buckling", "A rod's force (against a third of its buckling load)", "N", "at most", "load", _LIGHTER
)
ROD_ROOM = room("rod_room", "The gap from a rod to a hub that it passes", _LONGER)
ARM_ROOM = room(
    "arm_room",
    "The gap between the lever and an arm",
    "Raise kingpin_distance_mm, and left_rod_mm and right_rod_mm in proportion",
)


@dataclass(frozen=True)
class Layout:
    manufacturing: Manufacturing
    linkage: Linkage
    rod_force_n: float
    thread: Thread  # of the screws that hold the joints' sleeves, which all else is scaled to

    @property
    def size_mm(self) -> float:
        return self.thread.screw.diameter_mm

    @property
    def sleeve_mm(self) -> float:
        return round_up(1.8 * self.size_mm)

    @property
    def width_mm(self) -> float:
        """Of every link."""
        return round_up(self.sleeve_mm + 2 * max(0.5 * self.size_mm, 2 * self.manufacturing.process.least_wall_mm))

    @property
    def rod_mm(self) -> float:
        """Its thickness."""
        return round_up(1.5 * self.size_mm)

    @property
    def sleeve_length_mm(self) -> float:
        return self.rod_mm + round_up(0.4 * self.size_mm, 0.5) + 2 * self.manufacturing.process.running_clearance_mm

    @property
    def arm_z_mm(self) -> tuple[float, float]:
        """The lever is screwed into from both faces, perhaps at one place."""
        low = round_up(self.sleeve_length_mm + self.size_mm + 2)
        return low, low + round_up(2 * self.thread.hole_depth_mm + 1)

    @property
    def nut(self) -> Nut:
        return next(each for each in reversed(hardware.NUTS) if each.thread_mm <= max(2.2 * self.size_mm, 5))

    @property
    def kingpin_mm(self) -> float:
        return round_up(1.25 * self.nut.thread_mm)

    @property
    def hub_mm(self) -> float:
        return round_up(max(1.8 * self.kingpin_mm, 1.3 * self.width_mm))

    @property
    def stub_mm(self) -> float:
        """The diameter of an arm's stub for its wheel, which reaches two hubs out."""
        return 0.8 * min(self.arm_z_mm[1] - self.arm_z_mm[0], self.width_mm)

    @property
    def tail_mm(self) -> float:
        """From the lever's pivot to its eye for the drag link."""
        return 1.2 * self.hub_mm

    @property
    def beam_width_mm(self) -> float:
        return self.hub_mm + 4

    @property
    def screw_length_mm(self) -> float:
        return hardware.previous_size(
            hardware.SCREW_LENGTHS_MM, self.sleeve_length_mm + self.thread.hole_depth_mm - 0.5
        )

    def bed_checks(self) -> list[Check]:
        spec = self.linkage.spec
        return self.manufacturing.bed_checks(
            spec,
            "lower kingpin_distance_mm and every other length in proportion",
            ("beam", "frame", max(spec.kingpin_distance_mm, spec.pivot_ahead_mm + 1) + self.beam_width_mm),
            ("left_rod", "link", spec.left_rod_mm + self.width_mm),
            ("right_rod", "link", spec.right_rod_mm + self.width_mm),
            ("lever", "link", self.tail_mm + self.linkage.lever_mm + self.width_mm),
        )

    def load_checks(self) -> list[Check]:
        """Mean pressure and σ = M/W in MPa, and a third of Euler's load in N for a rod pinned at both ends."""
        spec, materials, allowable = self.linkage.spec, self.manufacturing.materials, self.manufacturing.allowable_mpa
        inertia, longest = self.width_mm * self.rod_mm**3 / 12, max(spec.left_rod_mm, spec.right_rod_mm)
        moment = self.rod_force_n * (self.linkage.lever_mm + spec.lever_length_mm)
        moment = max(moment, 1000 * spec.kingpin_torque_nm)
        return [
            JOINT_PRESSURE(self.rod_force_n / (self.sleeve_mm * self.rod_mm), allowable("sliding", "link", "pin")),
            ARM_BENDING(
                6 * moment / ((self.arm_z_mm[1] - self.arm_z_mm[0]) * self.width_mm**2), allowable("bending", "link")
            ),
            BUCKLING(self.rod_force_n, math.pi**2 * materials["link"].modulus_mpa * inertia / longest**2 / 3),
        ]

    def room_checks(self, position: Position) -> list[Check]:
        linkage, gap = self.linkage, self.manufacturing.process.gap_mm
        left, outer, inner, right = position.joints
        hubs = (0j, linkage.pivot, complex(linkage.spec.kingpin_distance_mm))
        to_hubs = min(_least_distance_mm(hub, *rod) for hub in hubs for rod in ((left, outer), (inner, right)))
        links = ((hubs[0], left), (hubs[1], outer), (hubs[2], right))
        apart = min(
            _least_distance_mm(end, *other) for link in links for other in links if other is not link for end in link
        )
        return [ROD_ROOM(to_hubs - (self.hub_mm + self.width_mm) / 2, gap), ARM_ROOM(apart - self.hub_mm, gap)]


def _least_distance_mm(point: complex | PlanePoints, start: complex | PlanePoints, end: PlanePoints) -> float:
    share = np.clip(((point - start) / (end - start)).real, 0, 1)
    return float(np.abs(start + share * (end - start) - point).min())


def lay_out(manufacturing: Manufacturing, linkage: Linkage, least_joint_rad: float) -> Layout:
    """With the smallest screws that carry the load, or else the largest."""
    spec, printed = linkage.spec, manufacturing.materials["link"].family == "plastic"
    force = (
        1000 * spec.kingpin_torque_nm / (min(spec.left_arm_mm, spec.right_arm_mm) * math.sin(max(least_joint_rad, 0.1)))
    )
    screws = [each for each in hardware.SCREWS if each.diameter_mm >= 3 and (each.insert_diameter_mm or not printed)]
    layouts = [Layout(manufacturing, linkage, force, Thread(screw, printed)) for screw in screws]
    return next((each for each in layouts if all(check.status == "pass" for check in each.load_checks())), layouts[-1])


_LESS_LOCK = "Lower left_lock_deg and right_lock_deg, or run cadgen optimize"
CLOSES = Rule("closes", "The sine that a loop asks for (1 at a dead point)", "", "at most", "fit", _LESS_LOCK)
STEADY = Rule("steers_steadily", "The right wheel's least turn for one of the left", "", "at least", "fit", _LESS_LOCK)
JOINT_ANGLE = Rule("joint_angle", "The smallest joint angle", "deg", "at least", "fit", _LESS_LOCK)
ERROR = Rule(
    "ackermann_error",
    "The largest Ackermann error",
    "deg",
    "at most",
    "advice",
    "Run cadgen optimize, or raise allowable_error_deg",
)
_MOST_SINE = 0.9999
_HEADLINE = (
    "ackermann_error_deg",
    "left_turn_error_deg",
    "right_turn_error_deg",
    "smallest_joint_angle_deg",
    "left_dead_point_deg",
    "right_dead_point_deg",
)
_MORE = (
    "left_arm_lean_deg",
    "right_arm_lean_deg",
    "right_wheel_left_lock_deg",
    "right_wheel_right_lock_deg",
    "joint_angles_deg",
    "rod_force_n",
    "joint_screw_mm",
)


def size(spec: SteeringSpec) -> Design[Layout | None]:
    """A figure that a linkage has not got, as it does not close, is None."""
    manufacturing, linkage = Manufacturing.from_spec(spec), Linkage(spec)
    values: Values = dict.fromkeys((*_HEADLINE, *_MORE))
    checks, layout = [_straight_ahead(linkage)], None
    if checks[-1].status == "pass":
        position = linkage.over_range
        checks.append(CLOSES(float(position.closure.max()), _MOST_SINE))
        values["left_arm_lean_deg"], values["right_arm_lean_deg"] = map(math.degrees, linkage.arm_leans_rad)
        values["left_dead_point_deg"], values["right_dead_point_deg"] = map(linkage.dead_point_deg, (1, -1))
    if checks[-1].status == "pass":
        error = np.abs(np.degrees(position.right_rad - linkage.ackermann_rad(position.left_rad)))
        joints = position.joint_angles_rad.min(axis=1)
        layout = lay_out(manufacturing, linkage, float(joints.min()))
        values |= {
            "ackermann_error_deg": float(error.max()),
            "left_turn_error_deg": float(error[position.left_rad > 0].max()),
            "right_turn_error_deg": float(error[position.left_rad < 0].max()),
            "smallest_joint_angle_deg": math.degrees(joints.min()),
            "joint_angles_deg": np.degrees(joints).tolist(),
            "right_wheel_left_lock_deg": math.degrees(position.right_rad[-1]),
            "right_wheel_right_lock_deg": -math.degrees(position.right_rad[0]),
            "rod_force_n": layout.rod_force_n,
            "joint_screw_mm": layout.size_mm,
        }
        checks += [
            STEADY(float((np.diff(position.right_rad) / np.diff(position.left_rad)).min()), 0.05),
            JOINT_ANGLE(math.degrees(joints.min()), spec.least_joint_angle_deg),
            ERROR(float(error.max()), spec.allowable_error_deg),
            *layout.load_checks(),
            *layout.room_checks(position),
            *layout.bed_checks(),
        ]
    inputs = manufacturing.resolved_inputs(spec, "kingpin_distance_mm", "wheelbase_mm")
    return Design("steering-linkage", inputs, values, tuple(checks), (), _HEADLINE, layout)


def _straight_ahead(linkage: Linkage) -> Check:
    left, right = linkage.square_rods_mm
    remedy = f"Set left_rod_mm = {left:.0f} and right_rod_mm = {right:.0f}, which point the arms straight back"
    rule = Rule("straight_ahead", "The sine that a loop asks for when driving straight", "", "at most", "fit", remedy)
    return rule(max(map(abs, linkage.straight_sines)), _MOST_SINE)
