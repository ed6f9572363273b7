"""Motors by their flange: NEMA steppers, IEC induction motors and AC servos."""

import math
from dataclasses import dataclass, replace

from cadgen.catalog.hardware import KEY_SECTIONS, KeySection, Screw, key_section, screw_of
from cadgen.catalog.tables import read_rows

_LARGEST_FLATTED_MM = 12.7  # a stepper's shaft is sold with a flat up to here, and with a key above
_KINDS = {"nema": "stepper motor", "iec": "induction motor", "servo": "servo motor"}


@dataclass(frozen=True)
class Motor:
    name: str
    side_mm: float  # across the flange: a square's side, or a round one's diameter
    body_mm: float  # across the body, in the same way, without a terminal box or a plug
    length_mm: float  # behind the mounting face
    flange_mm: float  # its thickness under a screw's head
    holes: int
    holes_mm: float  # as its drawing gives it: a stepper's bolt square, any other's bolt circle
    screw_mm: float
    thread_depth_mm: float  # 0 where the motor has plain holes and the flange takes the thread
    pilot_diameter_mm: float
    pilot_height_mm: float
    shaft_diameter_mm: float
    shaft_length_mm: float  # from the mounting face
    key_mm: float  # the key's width; 0 for a shaft with a flat

    @property
    def _family(self) -> str:
        return next(family for family in _KINDS if self.name.startswith(family))

    @property
    def label(self) -> str:
        size = self.name.removeprefix(self._family).upper().replace("-", " ")
        return f"{size} mm servo" if self._family == "servo" else f"{self._family.upper()} {size}"

    @property
    def designation(self) -> str:
        size = f"{self.side_mm:g} mm flange" if self._family == "servo" else self.label
        drive = f"a key {self.key_mm:g} wide" if self.is_keyed else "a flat"
        shaft = f"{self.shaft_diameter_mm:g} x {self.shaft_length_mm:g}"
        return f"{size} {_KINDS[self._family]}, shaft {shaft} with {drive}, pilot {self.pilot_diameter_mm:g}"

    @property
    def is_round(self) -> bool:
        return self._family == "iec"

    @property
    def is_keyed(self) -> bool:
        return self.key_mm > 0

    @property
    def key_section(self) -> KeySection | None:
        """By its width: a servo's key may be a size larger than DIN 6885 has for its shaft."""
        return next((section for section in KEY_SECTIONS if section.width_mm == self.key_mm), None)

    @property
    def screw(self) -> Screw:
        return screw_of(self.screw_mm)

    @property
    def bolt_circle_mm(self) -> float:
        return self.holes_mm * math.sqrt(2) if self._family == "nema" else self.holes_mm

    @property
    def hole_angles_rad(self) -> tuple[float, ...]:
        return tuple(math.pi / 4 + math.tau * hole / self.holes for hole in range(self.holes))

    @property
    def corner_radius_mm(self) -> float:
        """Of the flange. A square one has its corners turned off, by our own estimate."""
        if self.is_round:
            return self.side_mm / 2
        return max(0.66 * self.side_mm, self.bolt_circle_mm / 2 + 0.8 * self.screw_mm)

    def reach_mm(self, angle_rad: float) -> float:
        """How far the flange or the body reaches from the axis, in a direction counted from x."""
        half = max(self.side_mm, self.body_mm) / 2
        if self.is_round:
            return half
        return min(half / max(abs(math.cos(angle_rad)), abs(math.sin(angle_rad))), self.corner_radius_mm)

    def with_shaft(self, diameter_mm: float | None, length_mm: float | None) -> "Motor":
        """The same frame as it is sold with another shaft. None keeps the table's figure."""
        motor = replace(self, shaft_length_mm=length_mm or self.shaft_length_mm)
        if diameter_mm is None or diameter_mm == self.shaft_diameter_mm:
            return motor
        is_flatted = self._family == "nema" and diameter_mm <= _LARGEST_FLATTED_MM
        key_mm = 0.0 if is_flatted else key_section(diameter_mm).width_mm
        return replace(motor, shaft_diameter_mm=diameter_mm, key_mm=key_mm)


MOTORS = {motor.name: motor for motor in read_rows("motors.csv", Motor)}
