"""The tool flanges of ISO 9409-1, from small to large."""

from dataclasses import dataclass

from cadgen.catalog.tables import read_rows


@dataclass(frozen=True)
class RobotFlange:
    pitch_circle_mm: float
    holes: int
    screw_mm: float
    outer_diameter_mm: float
    recess_mm: float
    pin_mm: float

    @property
    def designation(self) -> str:
        return f"ISO 9409-1-{self.pitch_circle_mm:g}-{self.holes}-M{self.screw_mm:g}"


ROBOT_FLANGES = read_rows("robot_flanges.csv", RobotFlange)
