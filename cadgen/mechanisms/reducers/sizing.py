"""What every reducer's sizing does alike: the search for proportions and a housing, the duty's values, the goals."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from cadgen.catalog.processes import Process
from cadgen.core.check import Check, Kind, failures, load_reserve
from cadgen.core.mechanism import Goal, Guards, Variable
from cadgen.core.rounding import round_to, round_up
from cadgen.core.values import Values, number_in
from cadgen.mechanisms.reducers.spec import LARGEST_HOUSING_MM, SMALLEST_HOUSING_MM, HousedSpec, ReducerSpec


@dataclass(frozen=True)
class Proportions:
    sphere_radius_mm: float
    roller_radius_mm: float
    amplitude_mm: float
    compact: bool = False  # the eccentric's seat and bearings are sized by stress, not by the method's steps
    rollers: int = 0  # where the ratio leaves a choice


_RELIEF_SHARE, _RELIEF_ERRORS = 0.001, 3  # of the sphere's radius, and in errors of the process
_EVERYTHING: tuple[Kind, ...] = ("fit", "load")
_PROBES_MM = (*(float(round(SMALLEST_HOUSING_MM * 1.1**step)) for step in range(30)), float(LARGEST_HOUSING_MM))

SizedT = TypeVar("SizedT")


def passing_gap_mm(process: Process, housing_mm: float, race_clearance_mm: float) -> float:
    """Between parts that pass each other: more than the play in the race can close. Our own rule."""
    return max(process.gap_mm, round_to(0.003 * housing_mm, 0.1), round_up(1.5 * race_clearance_mm, 0.1))


def choose_relief_mm(spec: ReducerSpec, process: Process, proportions: Proportions, needed_mm: float) -> float:
    """The published sizing has none. The rated one begins with about what a roller yields under twice its load."""
    if spec.tip_relief_mm is not None or not spec.is_rated:
        return spec.tip_relief_mm or 0.0
    first = max(_RELIEF_SHARE * proportions.sphere_radius_mm, _RELIEF_ERRORS * process.least_error_mm)
    return round_up(min(max(first, needed_mm), 0.1 * proportions.roller_radius_mm), 0.005)


def least_cam_wall_mm(spec: ReducerSpec, process: Process, housing_mm: float) -> float:
    """Behind the race. A thinner wall than this would harden right through, and warp."""
    hardened = spec.is_rated and not process.printed
    return max(process.least_wall_mm, min(0.03 * housing_mm, 3) * hardened)


@dataclass(frozen=True)
class HousingSearch(Generic[SizedT]):
    candidates: Callable[[float], Iterable[Proportions]]  # for a housing's diameter, the most wanted first
    attempt: Callable[[float, Proportions, tuple[Kind, ...]], SizedT | None]  # None if a check of those kinds fails

    def best(self, housing_mm: float) -> SizedT | None:
        """An overloaded design still gets parts that fit, so that it fails by its stresses and --force can build it."""
        return self._first(housing_mm, _EVERYTHING) or self._first(housing_mm, ("fit",)) or self._first(housing_mm, ())

    def smallest_housing_mm(self) -> float:
        """In whole millimeters. If none passes, the largest whose parts fit, so that the checks say why."""
        start = next((probe for probe in _PROBES_MM if self._shows_promise(probe, _EVERYTHING)), None)
        if start is None:
            fitting = (probe for probe in reversed(_PROBES_MM) if self._shows_promise(probe, ("fit",)))
            start = next(fitting, _PROBES_MM[-1])
            if not self._first(start, _EVERYTHING):
                return start
        # Stock sizes come in steps, so a housing can fail just above one that passes: look on past a few failures.
        smallest, housing = start, start - 1
        while housing >= max(SMALLEST_HOUSING_MM, smallest - max(8, 0.05 * smallest)):
            if self._first(housing, _EVERYTHING):
                smallest = housing
            housing -= 1
        return smallest

    def _first(self, housing_mm: float, kinds: tuple[Kind, ...]) -> SizedT | None:
        return next(filter(None, (self.attempt(housing_mm, each, kinds) for each in self.candidates(housing_mm))), None)

    def _shows_promise(self, housing_mm: float, kinds: tuple[Kind, ...]) -> bool:
        # To prove that a housing fails takes hundreds of trials. A spread of them is enough to find where to start.
        candidates = list(self.candidates(housing_mm))
        spread = candidates[:: 1 + 2 * (len(candidates) // 32)]  # an odd step, as candidates often come in pairs
        return any(self.attempt(housing_mm, each, kinds) for each in spread)


def none_passes_note(housing_mm: float) -> str:
    return f"No housing up to {LARGEST_HOUSING_MM} mm was found to pass. The checks show why, at {housing_mm:g} mm."


def changed_proportions(wanted: object, taken: object) -> list[str]:
    return [
        f"{key} is {getattr(taken, key):g} in place of {getattr(wanted, key):g}"
        for key in ("roller_radius_mm", "amplitude_mm")
        if getattr(taken, key) != getattr(wanted, key)
    ]


def search_notes(
    spec: HousedSpec, housing_mm: float, checks: Iterable[Check], wanted: object, taken: object
) -> tuple[str, ...]:
    """Where the published sizing took other proportions than those wanted. The rated one has no such wish."""
    if spec.is_rated:
        return ()
    changes = (f"{change}, which fails a check." for change in changed_proportions(wanted, taken))
    fails = spec.housing_diameter_mm is None and failures(checks)
    return (none_passes_note(housing_mm), *changes) if fails else tuple(changes)


HEADLINE = (
    "ratio",
    "housing_diameter_mm",
    "overall_length_mm",
    "torque_density_nm_per_l",
    "sphere_radius_mm",
    "amplitude_mm",
    "roller_radius_mm",
    "input_torque_nm",
    "efficiency",
    "contact_stress_mpa",
    "rated_torque_nm",
    "rated_torque_limited_by",
    "race_self_intersects",
)


def duty_values(
    spec: HousedSpec, ratio: float, input_torque_nm: float, checks: Iterable[Check], outside: Values
) -> Values:
    """`outside` holds the housing's values."""
    reserve, limit = load_reserve(checks)
    volume_l = 1e-6 * math.pi / 4 * number_in(outside, _HOUSING) ** 2 * number_in(outside, "overall_length_mm")
    return {
        "output_speed_rpm": spec.input_speed_rpm / ratio,
        "input_power_w": input_torque_nm * spec.input_speed_rpm * math.pi / 30,
        "rated_torque_nm": reserve * spec.output_torque_nm,
        "rated_torque_limited_by": limit,
        _DENSITY: spec.output_torque_nm / volume_l,
    }


_HOUSING, _TORQUE, _EFFICIENCY = "housing_diameter_mm", "output_torque_nm", "overall_efficiency"
_DENSITY = "torque_density_nm_per_l"


def reducer_goals(*proportions: Variable, guards: Guards = Goal.guards) -> tuple[Goal, ...]:
    """For a mechanism with the inputs housing_diameter_mm and output_torque_nm.

    Give the `proportions` per housing_diameter_mm or per each other, so that they scale with the housing.
    """
    housing = Variable(_HOUSING, 1, 10_000, step=1, overrides=True)  # all that the input allows
    torque = Variable(_TORQUE, 0.01, 100, per=_TORQUE, overrides=True)
    return (
        Goal("size", "least", _HOUSING, (housing, *proportions), then_most=_EFFICIENCY, guards=guards),
        Goal("efficiency", "most", _EFFICIENCY, proportions, holds=(_HOUSING,), guards=guards),
        Goal("torque", "most", _TORQUE, (torque, *proportions), (_HOUSING,), then_most=_EFFICIENCY, guards=guards),
        # The torque stays: left free, it would lead to whatever size is densest, and not to one that the user needs.
        Goal("density", "most", _DENSITY, (housing, *proportions), then_most=_EFFICIENCY, guards=guards),
    )
