"""Interface."""

from dataclasses import dataclass

from cadgen.catalog import hardware
from cadgen.catalog.hardware import Nut, Ring
from cadgen.elements.fastening import DowelSet, Thread

LEAST_HOUSING_WALL_MM = 4.0


@dataclass(frozen=True)
class CamPack:
    """The fixed cams, as the casing sees them: a ring centered on z = 0 with dowels in both ends.

    With a `thread` there is only the near cam, screwed to the housing's shoulder.
    """

    bore_mm: float
    outer_diameter_mm: float
    half_length_mm: float
    dowels: DowelSet
    thread: Thread | None = None


@dataclass(frozen=True)
class Seat:
    """The stretch of the input shaft under its hub: keyed and clamped by a nut, or plain rod between collars."""

    diameter_mm: float
    nut: Nut | None  # the usual one, which sets the room. `InputShaft.nut` is the one fitted
    collar: Ring | None

    @property
    def clamp_diameter_mm(self) -> float:
        return self.collar.outer_diameter_mm if self.collar else self.nut.outer_diameter_mm if self.nut else 0

    @property
    def clamp_length_mm(self) -> float:
        return self.collar.width_mm if self.collar else self.nut.height_mm + 1 if self.nut else 0

    @property
    def keyway_depth_mm(self) -> float:
        return hardware.key_section(self.diameter_mm).hub_depth_mm if self.nut else 0


@dataclass(frozen=True)
class Hub:
    """What the shaft carries, centered on z = 0."""

    seat: Seat
    stiff_half_length_mm: float  # the shaft does not bend within this
    least_half_length_mm: float  # to be clamped
    cover_face_mm: float  # the input cover stays this far from z = 0


@dataclass(frozen=True)
class ShaftLoad:
    """The moment and the force bend the shaft in square planes."""

    torque_nmm: float
    moment_nmm: float
    force_n: float
