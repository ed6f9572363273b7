"""Coil springs of round steel wire."""

import math
from dataclasses import dataclass

from cadgen.catalog.hardware import SPRING_WIRES_MM
from cadgen.catalog.materials import STEEL_DENSITY_KG_M3
from cadgen.core.rounding import round_up

SHEAR_ALLOWABLE_MPA = 700.0
_BENDING_ALLOWABLE_MPA = 1000.0
_MODULUS_MPA, _SHEAR_MODULUS_MPA = 206_000.0, 81_500.0
_LEAST_INDEX = 4  # the coil's diameter over the wire's: tighter cannot be wound


@dataclass(frozen=True)
class Spring:
    wire_mm: float
    outer_diameter_mm: float
    coils: float
    length_mm: float  # under its greatest load
    utilization: float
    designation: str
    rate: float  # N/mm, or for a torsion spring N·mm/rad
    free_length_mm: float

    @property
    def mass_kg(self) -> float:
        wire_length = math.pi * (self.outer_diameter_mm - self.wire_mm) * self.coils
        return 1e-9 * STEEL_DENSITY_KG_M3 * math.pi / 4 * self.wire_mm**2 * wire_length


def compression_spring(force_n: float, travel_mm: float, *, bore_mm: float = 0, outer_mm: float = 0) -> Spring:
    """The thinnest that gives the force after at least this travel. Give either its bore or its outside.

    A helical spring's rate is G d⁴/(8 D³ n) in N/mm, and its shear stress 8 k F D/(π d³) in MPa.
    """
    wires = [wire for wire in SPRING_WIRES_MM if not outer_mm or outer_mm >= (_LEAST_INDEX + 1) * wire]
    for wire in wires or SPRING_WIRES_MM[:1]:
        mean = outer_mm - wire if outer_mm else max(bore_mm + wire, _LEAST_INDEX * wire)
        index = mean / wire
        stress = (index + 0.5) / (index - 0.75) * 8 * force_n * mean / (math.pi * wire**3)  # with Bergsträsser's factor
        if stress <= SHEAR_ALLOWABLE_MPA:
            break
    one_coil = _SHEAR_MODULUS_MPA * wire**4 / (8 * mean**3)
    active = max(round_up(one_coil * travel_mm / force_n, 0.5), 3)
    rate, length = one_coil / active, round_up(1.1 * (active + 2) * wire, 0.5)
    free = length + force_n / rate
    name = (
        f"compression spring, steel wire {wire:g}, outside {mean + wire:.4g}, free length {free:.1f}, "
        f"{active + 2:g} coils, closed ends, {rate:.3g} N/mm"
    )
    return Spring(wire, mean + wire, active + 2, length, stress / SHEAR_ALLOWABLE_MPA, name, rate, free)


def torsion_spring(moment_nmm: float, twist_rad: float, bore_mm: float) -> Spring:
    """The wire bends: its rate is E d⁴/(64 D n) in N·mm/rad. Its stress has our own 1.15 for the curvature."""
    for wire in SPRING_WIRES_MM:
        stress = 1.15 * 32 * moment_nmm / (math.pi * wire**3)
        if stress <= _BENDING_ALLOWABLE_MPA:
            break
    mean = max(bore_mm + wire, _LEAST_INDEX * wire)
    one_coil = _MODULUS_MPA * wire**4 / (64 * mean)
    coils = max(round_up(one_coil * twist_rad / moment_nmm), 3)
    rate, length = one_coil / coils, round_up(1.05 * (coils + 1) * wire, 0.5)
    name = (
        f"torsion spring, steel wire {wire:g}, outside {mean + wire:.4g}, "
        f"{coils:g} coils, {math.radians(rate):.3g} N·mm/deg"
    )
    return Spring(wire, mean + wire, coils, length, stress / _BENDING_ALLOWABLE_MPA, name, rate, length)
