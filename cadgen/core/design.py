"""A sized and checked mechanism, and its analysis, as plain numbers."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from cadgen.core.check import Check, failures
from cadgen.core.values import Values
from cadgen.core.version import FORMAT
from cadgen.geometry.transforms import Array

if TYPE_CHECKING:  # with a default, so that a bare `Design` is that of any mechanism
    import typing_extensions

    DimensionsT = typing_extensions.TypeVar("DimensionsT", covariant=True, default=object)
else:
    DimensionsT = TypeVar("DimensionsT", covariant=True)


@dataclass(frozen=True)
class Design(Generic[DimensionsT]):
    """The inputs as resolved, every figure that follows from them, and the checks."""

    mechanism: str
    inputs: Values
    values: Values
    checks: tuple[Check, ...]
    adjustments: tuple[str, ...]  # where sizing left the published rules, and why
    headline: tuple[str, ...] = field(repr=False)  # the keys of `values` to show first
    dimensions: DimensionsT = field(repr=False, compare=False)  # the mechanism's own record, for its builders
    name: str = "design"
    given: Values = field(default_factory=dict, repr=False, compare=False)  # the inputs before sizing
    source: Path | None = field(default=None, repr=False, compare=False)  # the file they came from

    @property
    def passed(self) -> bool:
        return not failures(self.checks)

    def to_dict(self) -> dict[str, object]:
        """What design.json holds, less the analysis and the parts."""
        return {
            "format": FORMAT,
            "mechanism": self.mechanism,
            "inputs": dict(self.inputs),
            "values": dict(self.values),
            "checks": [check.to_dict() for check in self.checks],
            "adjustments": list(self.adjustments),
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
class Analysis:
    values: Values  # flat, with units in the names
    findings: tuple[Finding, ...] = field(repr=False)  # the most important first
    cautions: tuple[str, ...] = ()  # where the theory behind a figure stops holding
    plots: tuple[Plot, ...] = field(default=(), repr=False)
    calculation: tuple[CalculationStep, ...] = field(default=(), repr=False)
