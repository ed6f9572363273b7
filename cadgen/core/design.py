"""A sized and checked mechanism, and its analysis, as plain numbers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Generic, TypeVar

from cadgen.core.check import Check, failures
from cadgen.core.values import Value, Values
from cadgen.core.version import FORMAT
from cadgen.geometry.transforms import Array

if TYPE_CHECKING:  # with a default, so that a bare `Design` is that of any mechanism
    import typing_extensions

    DimensionsT = typing_extensions.TypeVar("DimensionsT", covariant=True, default=object)
else:
    DimensionsT = TypeVar("DimensionsT", covariant=True)


class Appraisal(ABC):
    """A design under its true loads. That takes far longer than sizing, so it waits until it is asked for."""

    published_keys: ClassVar[tuple[str, ...]] = ()  # of the design's values: it has other figures for these

    @property
    @abstractmethod
    def binds(self) -> bool:
        """Whether its checks decide the verdict, or only warn."""

    @abstractmethod
    def checks_with(self, rule_checks: tuple[Check, ...], inputs: Mapping[str, Value]) -> tuple[Check, ...]:
        """All of a design's checks."""

    @abstractmethod
    def search_guards(self) -> tuple[Check, ...]:
        """The warnings that a search must heed even if it does not bind."""

    @property
    def search_effort(self) -> float:
        """The share of the usual number of trials that a search should make, where each takes long."""
        return 1.0

    def search_values(self) -> Values:
        """The figures of the analysis that a search may seek."""
        return {}


@dataclass(frozen=True)
class Design(Generic[DimensionsT]):
    """The inputs as resolved, every figure that follows from them, and the checks."""

    mechanism: str
    inputs: Values
    values: Values
    rule_checks: tuple[Check, ...]  # those that sizing itself makes
    adjustments: tuple[str, ...]  # where sizing left the published rules, and why
    headline: tuple[str, ...] = field(repr=False)  # the keys of `values` to show first
    dimensions: DimensionsT = field(repr=False, compare=False)  # the mechanism's own record, for its builders
    rating: Appraisal | None = field(default=None, repr=False, compare=False)
    name: str = "design"
    conversions: tuple[str, ...] = field(default=(), compare=False)  # of typed units, and of a duty into inputs
    given: Values = field(default_factory=dict, repr=False, compare=False)  # the inputs before sizing
    source: Path | None = field(default=None, repr=False, compare=False)  # the file they came from

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return self.rating.checks_with(self.rule_checks, self.inputs) if self.rating else self.rule_checks

    @property
    def deciding_checks(self) -> tuple[Check, ...]:
        """They hold every failure, and are quicker to get than all."""
        return self.checks if self.rating and self.rating.binds else self.rule_checks

    @property
    def passed(self) -> bool:
        return not failures(self.deciding_checks)

    @property
    def published_keys(self) -> tuple[str, ...]:
        """Of the headline: the published method's figures, where the analysis has the true ones."""
        return tuple(key for key in self.headline if self.rating and key in self.rating.published_keys)

    def to_dict(self) -> dict[str, object]:
        """What design.json holds, less the analysis and the parts."""
        return {
            "format": FORMAT,
            "mechanism": self.mechanism,
            "inputs": dict(self.inputs),
            "values": dict(self.values),
            "checks": [check.to_dict() for check in self.checks],
            "adjustments": list(self.adjustments),
            **({"conversions": list(self.conversions)} if self.conversions else {}),
        }


@dataclass(frozen=True, eq=False)
class Plot:
    """Curves over one axis. Labels carry their units; NaN leaves a gap."""

    title: str
    x_label: str
    y_label: str
    x: Array = field(repr=False)
    curves: dict[str, Array] = field(repr=False)
    caption: str = ""


@dataclass(frozen=True)
class CalculationStep:
    """One step of a calculation as an engineer writes it down, in plain Unicode."""

    section: str
    quantity: str
    formula: str  # N2 = T2g KNf/(R n Kp Kn)
    numbers: str  # 60470 × 1.004/(40 × 12 × 0.4234 × 0.9)
    result: str  # 331.9 N


@dataclass(frozen=True)
class Finding:
    """A figure for a reader. Its value is `Analysis.values[key]`."""

    key: str
    label: str
    unit: str = ""
    remark: str = ""


@dataclass(frozen=True, eq=False)
class LatePlots:
    """For plots that take longer to work out than all the values, and that only the report shows."""

    work_out: Callable[[], Iterable[Plot]]

    def __iter__(self) -> Iterator[Plot]:
        return iter(self.work_out())


@dataclass(frozen=True, eq=False)
class Analysis:
    values: Values  # flat, with units in the names
    findings: tuple[Finding, ...] = field(repr=False)  # the most important first
    cautions: tuple[str, ...] = ()  # where the theory behind a figure stops holding, and whether real parts may bind
    plots: Iterable[Plot] = field(default=(), repr=False)
    calculation: tuple[CalculationStep, ...] = field(default=(), repr=False)
