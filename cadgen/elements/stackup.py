"""Which assemblies bind, to the first order in their errors.

A set of gaps has one free motion, such as a turn within the backlash. It binds if, in some pose, no travel of that
motion leaves all its gaps open. That is so when a gap that the motion leaves alone is shut, or when a gap that it
closes and one that it opens leave no room between them.
"""

import math
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from cadgen.core.check import Check, Rule
from cadgen.core.rounding import round_up
from cadgen.core.stackup import MOST_BINDING_SHARE, Influence, Stackup, ToleranceStudy
from cadgen.core.values import Values
from cadgen.elements.manufacturing import Manufacturing
from cadgen.elements.rating import spoken
from cadgen.elements.scatter import ONLY, SIGMAS_TO_LIMIT, Batch, Copies, Held, Varying, errors_of
from cadgen.elements.tolerances import Tolerances
from cadgen.geometry.transforms import Array

BATCH, BATCHES = 1000, 10  # the first batch gives the spreads of backlash and stress
RACE_KEY, RUNNING_KEY = "race_clearance_mm", "running_clearance_mm"
# Sizing shares this chance of binding among the pairs in a set of gaps. Neighbors close together, so of more than a
# hundred it counts a hundred: each then stays 4.5 standard deviations from closing.
_CHANCE, _MOST_PAIRS = 0.3 * MOST_BINDING_SHARE, 100
_NO_LEVER = 0.02  # of the longest
FAR_MM = 1e4  # a gap that never closes
_LEAST_RANKED = 0.005
_MOST_ROUNDS = 6

SizedT = TypeVar("SizedT")


@dataclass(frozen=True, eq=False)
class _Side:
    """Some of the gaps, each over its lever. The axes are gaps, poses and errors."""

    mean: NDArray[np.float32]
    effects: NDArray[np.float32]
    opening: Array

    def least(self, errors: NDArray[np.float32]) -> NDArray[np.float32]:
        """(poses, assemblies)"""
        gaps = (self.effects.reshape(self.mean.size, -1) @ errors.T).reshape(*self.mean.shape, -1)
        gaps += self.mean[..., None]
        return np.asarray(gaps.min(axis=0))


@dataclass(frozen=True, eq=False)
class _Pairs:
    """Each gap of one side with each of the other. The axes are poses, the first side's gaps and the second's."""

    first: _Side
    second: _Side

    def _sum(self, of: Callable[[_Side], NDArray[np.floating]]) -> Array:
        return np.asarray(of(self.first).T[:, :, None] + of(self.second).T[:, None, :], float)

    @cached_property
    def _effects(self) -> tuple[Array, Array]:
        return self.first.effects.swapaxes(0, 1).astype(float), self.second.effects.swapaxes(0, 1).astype(float)

    @cached_property
    def sigma(self) -> Array:
        first, second = self._effects
        variance = self._sum(lambda side: np.square(side.effects, dtype=float).sum(axis=-1))
        return np.sqrt(np.maximum(variance + 2 * first @ second.swapaxes(1, 2), 1e-24)) / SIGMAS_TO_LIMIT

    @cached_property
    def sigmas_open(self) -> Array:
        return self._sum(lambda side: side.mean) / self.sigma

    @property
    def shortfall_mm(self) -> float:
        safe = -NormalDist().inv_cdf(_CHANCE / min(self.sigma.size, _MOST_PAIRS))
        return float(((safe - self.sigmas_open) * self.sigma / self._sum(lambda side: side.opening)).max())

    def variance_shares(self, weights: Array) -> Array:
        """Each error's, summed over the pairs."""
        (first, second), each = self._effects, weights / (SIGMAS_TO_LIMIT * self.sigma) ** 2
        of_first = first * (each.sum(axis=2)[..., None] * first + 2 * each @ second)
        return np.asarray(of_first.sum(axis=(0, 1)) + (each.sum(axis=1)[..., None] * second**2).sum(axis=(0, 1)))


@dataclass(frozen=True, eq=False)
class Gaps:
    """All arrays broadcast to (poses, gaps)."""

    name: str  # where they are
    key: str  # the clearance that opens them, if any does
    clearance_mm: float  # what that is now
    gap_mm: Varying
    lever: Array | float = 0.0  # how fast the free motion closes each
    opening: Array | float = 1.0  # how fast that input opens each
    remedy: str = ""  # where no clearance helps

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes((1, 1), self.gap_mm.shape, np.shape(self.lever))

    def beside(self, other: "Gaps") -> "Gaps":
        """With as many more, that share the free motion."""
        shape, first = self.shape, np.repeat([1, 0], self.shape[1])
        mine, theirs = (each.gap_mm.picked(lambda one: np.hstack([one, one]), shape) for each in (self, other))
        lever, opening = (
            np.hstack([np.broadcast_to(each, shape) for each in both])
            for both in ((self.lever, other.lever), (self.opening, other.opening))
        )
        return replace(self, gap_mm=mine * first + theirs * (1 - first), lever=lever, opening=opening)

    @cached_property
    def _sides(self) -> tuple[_Side, _Side, _Side]:
        """Those that the motion closes, opens and leaves alone. Gaps that never close fill each up."""
        shape = self.shape
        lever, mean, opening = (
            np.broadcast_to(each, shape) for each in (self.lever, self.gap_mm.mean.real, self.opening)
        )
        lever, effects = lever * (np.abs(lever) > _NO_LEVER * np.abs(lever).max()), self.gap_mm.matrix(shape)
        sides = []
        for belongs in (lever > 0, lever < 0, lever == 0):
            order = np.argsort(~belongs, axis=1, kind="stable")[:, : max(belongs.sum(axis=1).max(), 1)]
            at = np.arange(shape[0]), order.T
            scale = belongs[at] / np.where(lever[at] == 0, 1, np.abs(lever[at]))
            sides.append(
                _Side(
                    np.where(belongs[at], mean[at] * scale, FAR_MM).astype(np.float32),
                    effects[at] * scale.astype(np.float32)[..., None],
                    np.where(belongs[at], opening[at] * scale, 1e-9),
                )
            )
        return sides[0], sides[1], sides[2]

    @cached_property
    def pairs(self) -> tuple[_Pairs, _Pairs]:
        closed, opened, alone = self._sides
        nothing = _Side(0 * alone.mean[:1], 0 * alone.effects[:1], 0 * alone.opening[:1])
        return _Pairs(closed, opened), _Pairs(alone, nothing)

    def _errors(self, batch: Batch) -> NDArray[np.float32]:
        return errors_of(self.gap_mm.effects, batch).astype(np.float32)

    def free_travel(self, batch: Batch) -> Array:
        """Of shape (poses, assemblies). Negative where there is no room."""
        (closed, opened, _), errors = self._sides, self._errors(batch)
        return (closed.least(errors) + opened.least(errors)).astype(float)

    def binds(self, batch: Batch) -> NDArray[np.bool_]:
        return np.asarray(((self.free_travel(batch) < 0) | (self._sides[2].least(self._errors(batch)) < 0)).any(axis=0))

    @property
    def needed_mm(self) -> float:
        """The least clearance with which next to none bind."""
        return self.clearance_mm + max(each.shortfall_mm for each in self.pairs)


class Need(NamedTuple):
    """What a set of gaps asks of its clearance, without the arrays behind that."""

    name: str
    key: str
    clearance_mm: float
    needed_mm: float


class LinearStackup(Stackup):
    """A mechanism gives its gaps, its backlash and its stress. All that follows is the same for any of them."""

    backlash_unit: ClassVar[str] = "arcmin"

    @abstractmethod
    def gaps(self, finely: bool) -> list[Gaps]:
        """The draws want many poses, to meet each assembly's worst. The bound wants only a few."""

    @abstractmethod
    def backlash(self, batch: Batch) -> Array:
        """Of each assembly, where that is widest."""

    @abstractmethod
    def peak_stress_mpa(self, batch: Batch) -> Array:
        """Of each assembly, at the design's load with its service factor."""

    def find_needs(self) -> list[Need]:
        return [Need(each.name, each.key, each.clearance_mm, each.needed_mm) for each in self.gaps(finely=False)]

    @cached_property
    def _needs(self) -> list[Need]:
        return self.find_needs()

    def needed_mm(self, key: str = RACE_KEY) -> float:
        return max((each.needed_mm for each in self._needs if each.key == key), default=0.0)

    def warnings(self) -> tuple[Check, ...]:
        checks = []
        for key, name in ((RACE_KEY, "race_binding"), (RUNNING_KEY, "running_binding")):
            worst = max(
                (each for each in self._needs if each.key == key), key=lambda each: each.needed_mm, default=None
            )
            if worst and worst.needed_mm > worst.clearance_mm:
                subject = f"The clearance (against binding within the tolerances, at the {spoken(worst.name)})"
                rule = Rule(name, subject, "mm", "at least", "advice", f"Raise {key}")
                checks.append(rule(worst.clearance_mm, _stock_mm(worst.needed_mm)))
        return tuple(checks)

    def _advice(self, gaps: Gaps) -> str:
        enough = _stock_mm(max(self.needed_mm(gaps.key), gaps.clearance_mm + 1e-6))
        return f"{gaps.remedy or f'Raise {gaps.key} to {enough:g}'}."

    def study(self) -> ToleranceStudy:
        gaps, first = self.gaps(finely=True), Batch(BATCH)
        batches = (Batch(BATCH, number) if number else first for number in range(BATCHES))
        binds = np.hstack([[each.binds(batch) for each in gaps] for batch in batches])
        names, share = np.array([each.name for each in gaps]), float(binds.any(axis=0).mean())
        values: Values = {
            "assemblies": binds.shape[1],
            "binding_share": share,
            **{f"{each.name}_binding_share": float(binds[names == each.name].any(axis=0).mean()) for each in gaps},
            **_spread("backlash", self.backlash_unit, self.backlash(first)),
            **_spread("peak_stress", "mpa", self.peak_stress_mpa(first)),
        }
        culprits = (each for each, own in zip(gaps, binds, strict=True) if own.any() and share > MOST_BINDING_SHARE)
        return ToleranceStudy(values, _ranking(gaps), tuple(dict.fromkeys(map(self._advice, culprits))))


class OpenStackup(LinearStackup):
    """Of a mechanism without a housing, whose features are few enough to be named one by one."""

    @property
    @abstractmethod
    def manufacturing(self) -> Manufacturing: ...

    @property
    def _running_mm(self) -> float:
        return self.manufacturing.process.running_clearance_mm

    def _held(self, role: str, part: str, feature: str, kind: str, size_mm: float, copy: Copies = ONLY) -> Held:
        return Held(part, feature, Tolerances(self.manufacturing, role).of(kind, size_mm), copy)


def _spread(name: str, unit: str, drawn: Array) -> Values:
    low, high = np.percentile(drawn, (1, 99))
    figures = {"mean": drawn.mean(), "std": drawn.std(), "p1": low, "p99": high}
    return {f"{name}_{key}_{unit}": round(float(value), 6) for key, value in figures.items()}


def _ranking(all_gaps: list[Gaps]) -> tuple[Influence, ...]:
    """Each pair of gaps counts by how likely it is to close, against the likeliest."""
    nearest = max(min(float(pairs.sigmas_open.min()) for gaps in all_gaps for pairs in gaps.pairs), 0)
    shares = Counter[tuple[str, str, str]]()
    for gaps in all_gaps:
        each = sum(
            pairs.variance_shares(np.exp((nearest**2 - np.maximum(pairs.sigmas_open, 0) ** 2) / 2))
            for pairs in gaps.pairs
        )
        first = 0
        for source in gaps.gap_mm.effects:
            own = np.asarray(each)[first : (first := first + source.copies * source.components)]
            shares[source.part, source.feature, source.tolerance] += own.sum()
    whole = max(shares.total(), 1e-300)
    ranked = (Influence(*key, round(float(share / whole), 4)) for key, share in shares.most_common())
    return tuple(each for each in ranked if each.share >= _LEAST_RANKED)


def _stock_mm(clearance_mm: float) -> float:
    """A figure that looks right on a drawing."""
    return round_up(clearance_mm, 0.002 if clearance_mm < 0.05 else 0.01)


def with_clearance(manufacturing: Manufacturing, needed_mm: float) -> Manufacturing:
    """As if its process asked for that race clearance, unless it asks for more."""
    clearance = max(_stock_mm(needed_mm), manufacturing.process.usual_race_clearance_mm)
    return replace(manufacturing, process=replace(manufacturing.process, usual_race_clearance_mm=clearance))


def size_to_run_free(
    manufacturing: Manufacturing, size: Callable[[Manufacturing], SizedT], needed_mm: Callable[[SizedT], float]
) -> SizedT:
    """Size again until the race clearance is enough. So the answer is the same as with that clearance pinned."""
    for _ in range(_MOST_ROUNDS):
        sized = size(manufacturing)
        needed = needed_mm(sized)
        if not math.isfinite(needed) or needed <= manufacturing.process.usual_race_clearance_mm:
            break
        manufacturing = with_clearance(manufacturing, needed)
    return sized


def edge_loading(mismatch_mm: Array, approach_mm: float | Array) -> Array:
    """The highest load along a line of contact over the mean, if one end stands that much nearer than the other.

    On a bed of springs, which the mean load presses in by `approach_mm`. Past 2, the far end has lifted off.
    """
    ratio = np.abs(mismatch_mm) / approach_mm
    return np.where(ratio < 2, 1 + ratio / 2, np.sqrt(2 * ratio))
