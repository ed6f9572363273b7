"""The inputs of a three-curve reducer, and the numbers of rollers and of waves that give a ratio."""

from collections.abc import Mapping
from dataclasses import dataclass

from cadgen.core.errors import InputError
from cadgen.core.spec import REQUIRED, choice, whole_number
from cadgen.core.values import Value, Values
from cadgen.mechanisms.reducers.nutating.race import GeneratorSpec
from cadgen.mechanisms.reducers.spec import whole_ratios

LOWEST_RATIO, HIGHEST_RATIO, MOST_ROLLERS = 22, 216, 16


@dataclass(frozen=True)
class Counts:
    rollers: int
    multiple: int  # the generator turns once in this many times as many turns of the input

    @property
    def fixed_periods(self) -> int:
        return self.rollers * self.multiple - 1

    @property
    def output_periods(self) -> int:
        return self.fixed_periods + self.rollers

    @property
    def ratio(self) -> int:
        return self.multiple * self.output_periods

    @property
    def is_published(self) -> bool:
        return self.rollers <= 11 and self.multiple <= 4


_EVERY = [Counts(rollers, multiple) for multiple in range(2, 7) for rollers in range(4, MOST_ROLLERS + 1)]
_IN_RANGE = sorted((each for each in _EVERY if each.ratio <= HIGHEST_RATIO), key=lambda each: not each.is_published)
RATIOS = sorted({each.ratio for each in _IN_RANGE})


def ratios(inputs: Mapping[str, Value]) -> dict[float, Values]:
    return whole_ratios((each.ratio for each in _IN_RANGE if inputs.get("rollers") in (None, each.rollers)), inputs)


def counts_for(ratio: int, rollers: int | None) -> list[Counts]:
    """The method's own table first."""
    possible = [each for each in _IN_RANGE if rollers in (None, each.rollers)]
    if found := [each for each in possible if each.ratio == ratio]:
        return found
    first, second = sorted({each.ratio for each in possible}, key=lambda other: (abs(other - ratio), other))[:2]
    pinned = f" with rollers = {rollers}" if rollers else ""
    raise InputError(f"ratio {ratio} cannot be made{pinned}. The nearest that can is {first}, and then {second}.")


@dataclass(frozen=True, kw_only=True)
class ThreeCurveSpec(GeneratorSpec):
    ratio: int = whole_number("input turns per output turn", LOWEST_RATIO, HIGHEST_RATIO, REQUIRED)
    rollers: int | None = whole_number("number of rollers, where several give the ratio", 4, MOST_ROLLERS)
    motor_drive: str = choice("how a motor turns the input shaft", ("direct", "coupler"))

    @property
    def drives_directly(self) -> bool:
        return self.motor_drive == "direct"

    def idle_inputs(self) -> dict[str, str]:
        return super().idle_inputs() | ({"motor_drive": "a motor_flange"} if self.motor_flange == "none" else {})
