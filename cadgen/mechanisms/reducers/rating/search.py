"""Rated sizing: the proportions, the bearings and the housing with which a reducer passes its rating."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Generic, Protocol, TypeVar

from cadgen.catalog.processes import Process
from cadgen.core.check import Check, Kind, failures
from cadgen.core.errors import BREAKDOWNS, InputError
from cadgen.core.values import number_in
from cadgen.elements.bearings import LoadRatings
from cadgen.elements.manufacturing import Manufacturing
from cadgen.elements.stackup import LinearStackup, size_to_run_free, with_clearance
from cadgen.mechanisms.reducers.housing.interface import NO_NEEDS, Housing, Needs
from cadgen.mechanisms.reducers.rating.balls import BallRating
from cadgen.mechanisms.reducers.rating.cycle import Cycle
from cadgen.mechanisms.reducers.sizing import HousingSearch, Proportions, none_passes_note
from cadgen.mechanisms.reducers.spec import LARGEST_HOUSING_MM, SMALLEST_HOUSING_MM, ReducerSpec

_ROUNDS = 3  # of rating, and sizing again for what that found to be needed
_HOPELESS = 1.6  # no other bearings or relief take that much off a flank's load
_FIRST_TRIALS, _MOST_TRIALS = 2, 9  # in one housing
_FEW_TRIALS, _FAR_OVERLOADED = 5, 5.0  # after so many, a housing that is overloaded so far is given up
_BALL_STEP, _AMPLITUDE_STEP = 0.13, 0.18  # between the logarithms of neighboring candidates
_FAR_TOO_HOT = 1.12  # for other proportions to mend
_GUESSED_SHARE = 0.75  # those loads run high
_FIRST_PROBE_MM = 80
_WIDER = (1, 1.03, 1.07, 1.12, 1.2, 1.3)  # a wider reducer has lighter loads, and so narrower bearings


class Sized(Protocol):
    @property
    def checks(self) -> tuple[Check, ...]: ...

    @property
    def relief_mm(self) -> float: ...

    @property
    def proportions(self) -> Proportions: ...

    @property
    def housing(self) -> Housing: ...


SizedT = TypeVar("SizedT", bound=Sized)


@dataclass(frozen=True)
class Trial(Generic[SizedT]):
    sized: SizedT
    rating: BallRating
    use: float  # the highest of all but heat
    heat_use: float

    def passes(self, with_heat: bool) -> bool:
        return max(self.use, self.heat_use * with_heat) <= 1


@dataclass(frozen=True)
class Choice(Generic[SizedT]):
    """What either sizing comes to."""

    housing_mm: float
    sized: SizedT
    rating: BallRating
    search_notes: tuple[str, ...] = ()

    @property
    def checks(self) -> tuple[Check, ...]:
        return *self.sized.checks, *self.sized.housing.length_checks()

    @property
    def passes(self) -> bool:
        return not failures(self.rating.checks_with(self.checks, {}) if self.rating.binds else self.checks)

    def notes(self, relief_cut_mm: float) -> tuple[str, ...]:
        asked = self.rating.cycle.spec.tip_relief_mm
        if not asked or relief_cut_mm == asked:
            return self.search_notes
        why = "more would fold the flank" if relief_cut_mm else "the flank has no ridge, or no room for a relief"
        return *self.search_notes, f"tip_relief_mm is {relief_cut_mm:g} in place of {asked:g}, as {why}."


@dataclass(frozen=True)
class ReducerSearch(Generic[SizedT]):
    spec: ReducerSpec
    manufacturing: Manufacturing
    candidates: Callable[[Process, float], Iterable[Proportions]]  # for a housing's diameter, the most wanted first
    attempt: Callable[[Manufacturing, float, Proportions, tuple[Kind, ...], Needs], SizedT | None]
    cycle_of: Callable[[SizedT], Cycle]
    stackup_of: Callable[[BallRating], LinearStackup]
    why_none: Callable[[float], str]  # for a housing in which nothing can be laid out
    # By the housing's diameter, the race clearance and the proportions.
    _trials: dict[tuple[float, float, Proportions], Trial[SizedT] | None] = field(default_factory=dict, init=False)
    _found: dict[tuple[float, bool], list[Trial[SizedT]]] = field(default_factory=dict, init=False)

    def choose(self) -> Choice[SizedT]:
        """If that is too long, a shorter one that passes. With none, it stays, and fails by its length alone."""
        free = self._choose(self.spec.housing_diameter_mm)
        if not failures(free.sized.housing.length_checks()):
            return free
        search, scales = (
            replace(self, attempt=self._attempt_if_short),
            (1,) if self.spec.housing_diameter_mm else _WIDER,
        )
        for scale in scales:
            housing = self.spec.housing_diameter_mm or float(min(round(free.housing_mm * scale), LARGEST_HOUSING_MM))
            if (short := search._choose(housing)).passes:
                was = number_in(free.sized.housing.values(), "overall_length_mm")
                note = f"Without max_length_mm it would be {was:g} mm long, in {free.housing_mm:g} mm."
                return replace(short, search_notes=(note,))
        return free

    def _attempt_if_short(
        self,
        made: Manufacturing,
        housing_mm: float,
        proportions: Proportions,
        give_up_on: tuple[Kind, ...],
        needs: Needs,
    ) -> SizedT | None:
        sized = self.attempt(made, housing_mm, proportions, give_up_on, needs)
        return None if sized and give_up_on and failures(sized.housing.length_checks()) else sized

    def _choose(self, housing: float | None) -> Choice[SizedT]:
        made, notes = self.manufacturing, tuple[str, ...]()
        if not self.spec.is_rated:
            return self._by_the_rules(made, housing or self._published(made).smallest_housing_mm())
        if housing is None:
            housing, notes = self._smallest_housing()
        best = partial(self._best, housing_mm=housing)
        if self.spec.race_clearance_mm:
            return replace(best(made), search_notes=notes)
        tried = self._running_free(housing, with_heat=True)
        made = tried[0].rating.manufacturing if tried else self._with_guessed_clearance(housing)
        return replace(size_to_run_free(made, best, self._needed_mm), search_notes=notes)

    def _needed_mm(self, choice: Choice[SizedT]) -> float:
        """No more clearance mends a design that fails, but for its heat or its length."""
        faults = {check.name for check in failures(choice.rating.checks_with(choice.sized.checks, {}))}
        return 0 if faults - {"housing_temperature"} else self.stackup_of(choice.rating).needed_mm()

    def _published(self, made: Manufacturing) -> HousingSearch[SizedT]:
        candidates = partial(self.candidates, made.process)
        return HousingSearch(candidates, lambda mm, each, kinds: self.attempt(made, mm, each, kinds, NO_NEEDS))

    def _by_the_rules(self, made: Manufacturing, housing_mm: float) -> Choice[SizedT]:
        sized = self._published(made).best(housing_mm)
        if sized is None:
            raise InputError(self.why_none(housing_mm))
        return Choice(housing_mm, sized, BallRating.of(self.cycle_of(sized), sized.checks))

    def _best(self, made: Manufacturing, housing_mm: float) -> Choice[SizedT]:
        """The first that passes, else the coolest that passes all else, else the nearest to it that fits."""
        best = _best_of(list(self._until_one_passes(made, housing_mm, with_heat=True)))
        if best and best.use > 1:  # with the best bearings it can have, so that only what cannot be helped fails
            best = self._try(made, housing_mm, best.sized.proportions, hopeless=math.inf)
        if best is None:
            return self._by_the_rules(made, housing_mm)
        return Choice(housing_mm, best.sized, BallRating.of(best.rating.cycle, best.sized.checks))

    def _running_free(self, housing_mm: float, with_heat: bool) -> list[Trial[SizedT]]:
        """The trials in one housing. Unless it is pinned, all have the race clearance that the best of them needs."""

        def trials(made: Manufacturing) -> list[Trial[SizedT]]:
            return list(self._until_one_passes(made, housing_mm, with_heat))

        def needed_mm(tried: list[Trial[SizedT]]) -> float:
            best = _best_of(tried)
            return self.stackup_of(best.rating).needed_mm() if best and best.use <= 1 else 0

        if (housing_mm, with_heat) not in self._found:
            self._found[housing_mm, with_heat] = (
                trials(self.manufacturing)
                if self.spec.race_clearance_mm
                else size_to_run_free(self._with_guessed_clearance(housing_mm), trials, needed_mm)
            )
        return self._found[housing_mm, with_heat]

    def _with_guessed_clearance(self, housing_mm: float) -> Manufacturing:
        """What the first proportions that fit need, so that a housing seldom has to be tried twice."""
        made = self.manufacturing
        for proportions in _spread(self.candidates(made.process, housing_mm)):
            if sized := self.attempt(made, housing_mm, proportions, ("fit",), NO_NEEDS):
                sized = self.attempt(made, housing_mm, proportions, ("fit",), self._guessed_needs(sized)) or sized
                with suppress(*BREAKDOWNS):
                    return with_clearance(made, self.stackup_of(BallRating.of(self.cycle_of(sized), ())).needed_mm())
        return made

    def _until_one_passes(self, made: Manufacturing, housing_mm: float, with_heat: bool) -> Iterator[Trial[SizedT]]:
        """The most wanted proportions first, and then always those nearest to the best so far."""
        left, trials = _spread(self.candidates(made.process, housing_mm)), list[Trial[SizedT]]()
        while left and len(trials) < _MOST_TRIALS:
            if len(trials) >= _FIRST_TRIALS:
                best = min(trials, key=lambda each: each.use)
                if len(trials) >= _FEW_TRIALS and _FAR_OVERLOADED < best.use < math.inf:
                    return
                left.sort(key=partial(_distance, best.sized.proportions))
            key = housing_mm, made.process.usual_race_clearance_mm, left.pop(0)
            if key not in self._trials:
                self._trials[key] = self._try(made, housing_mm, key[2])
            if trial := self._trials[key]:
                trials.append(trial)
                yield trial
                if trial.passes(with_heat) or (trial.use <= 1 and trial.heat_use > _FAR_TOO_HOT):
                    return

    def _try(
        self, made: Manufacturing, housing_mm: float, proportions: Proportions, hopeless: float = _HOPELESS
    ) -> Trial[SizedT] | None:
        """Size and rate in turns. It is given up once the flanks are overloaded by more than `hopeless`."""
        needs, trials = NO_NEEDS, list[Trial[SizedT]]()
        sized = self.attempt(made, housing_mm, proportions, ("fit",), needs)
        if sized is None:
            return None
        guessed = self.attempt(made, housing_mm, proportions, ("fit",), self._guessed_needs(sized))
        if guessed:
            sized, needs = guessed, self._guessed_needs(sized)
        while sized and not (trials and _parts(sized) == _parts(trials[-1].sized)):
            try:
                trials.append(self._rate(sized))
            except BREAKDOWNS:
                break
            if len(trials) == _ROUNDS or trials[-1].use <= 1 or trials[-1].rating.flank_use() > hopeless:
                break
            needs |= trials[-1].rating.needs()
            sized = self.attempt(made, housing_mm, proportions, ("fit",), needs)
        return min(trials, key=lambda each: each.use, default=None)

    def _guessed_needs(self, sized: SizedT) -> Needs:
        """From the published sizing's loads on the fast bearings. Small ones yield too much to judge the rest by."""
        spec, loads_n = self.spec, {check.name: check.value for check in sized.checks}
        lasting = math.cbrt(60e-6 * spec.input_speed_rpm * spec.wanted_bearing_life_h)
        generator, on_input, pilot = (
            LoadRatings(_GUESSED_SHARE * spec.service_factor * loads_n.get(name, 0) * lasting, 0)
            for name in ("generator_bearing", "input_bearing", "pilot_bearing")
        )
        return Needs(generator_bearing=generator, input_bearing=on_input, pilot_bearing=pilot)

    def _rate(self, sized: SizedT) -> Trial[SizedT]:
        """By the quick formula, and again with the worst contacts solved if that passes."""
        cycle = self.cycle_of(sized)
        for solves in (False, True):
            rating = BallRating.of(cycle, sized.checks, solves)
            uses = rating.uses(1)
            heat_use = uses.pop("heat")
            use = math.inf if cycle.running().stalls or rating.in_service.stalls else max(uses.values())
            if use > 1:
                break
        return Trial(sized, rating, use, heat_use)

    def _smallest_housing(self) -> tuple[float, tuple[str, ...]]:
        """In whole millimeters, to about 1.5 %. One that only heat fails is kept, if no larger one mends that."""
        strong = self._least_passing(_FIRST_PROBE_MM, SMALLEST_HOUSING_MM - 1, with_heat=False)
        if strong is None:
            tried = {housing: trial.use for (housing, *_), trial in self._trials.items() if trial}
            nearest = min(tried, key=tried.__getitem__, default=float(LARGEST_HOUSING_MM))
            return nearest, (none_passes_note(nearest),)
        trial = _best_of(self._running_free(strong, with_heat=True))
        assert trial is not None
        if trial.passes(with_heat=True):
            return strong, ()
        cool = self._least_passing(strong, strong, with_heat=True)
        if cool is None:
            return strong, (f"No larger housing was found to shed the heat. {strong:g} mm passes all else.",)
        advice = trial.rating.cooler
        return cool, (f"Heat decides the size. For {strong:g} mm to do, {advice[0].lower()}{advice[1:]}.",)

    def _least_passing(self, housing_mm: float, failing_mm: float, with_heat: bool) -> float | None:
        """Up in steps that suit the overload, and then back by halving."""

        def use(housing_mm: float) -> float:
            trials = self._running_free(housing_mm, with_heat)
            return min((max(each.use, each.heat_use * with_heat) for each in trials), default=math.inf)

        while (over := use(housing_mm)) > 1:
            if housing_mm >= LARGEST_HOUSING_MM:
                return None
            growth = min(max(math.cbrt(over), 1.12), 1.5) if math.isfinite(over) else 1.2
            failing_mm, housing_mm = housing_mm, float(min(round(housing_mm * growth), LARGEST_HOUSING_MM))
        while housing_mm - failing_mm > max(1, housing_mm // 70):
            middle = (housing_mm + failing_mm) // 2
            failing_mm, housing_mm = (failing_mm, middle) if use(middle) <= 1 else (middle, housing_mm)
        return float(housing_mm)


def _best_of(trials: list[Trial[SizedT]]) -> Trial[SizedT] | None:
    return min(trials, key=lambda each: (max(each.use, 1), each.heat_use), default=None)


def _parts(sized: Sized) -> list[float]:
    """Whatever else was changed shows in a check."""
    return [sized.relief_mm, *(each for check in sized.checks for each in (check.value, check.limit))]


def _spread(candidates: Iterable[Proportions]) -> list[Proportions]:
    kept: list[Proportions] = []
    for each in candidates:
        if all(_distance(each, other) >= 1 for other in kept):
            kept.append(each)
    return kept


def _distance(one: Proportions, other: Proportions) -> float:
    """Under 1, they are as good as the same."""
    return math.hypot(
        math.log(one.roller_radius_mm / other.roller_radius_mm) / _BALL_STEP,
        math.log(one.amplitude_mm / other.amplitude_mm) / _AMPLITUDE_STEP,
        1.5 * (one.rollers != other.rollers),
    )
