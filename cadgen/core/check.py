"""One comparison of a value with its limit."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from cadgen.core.values import Values, figure

Status = Literal["pass", "warn", "fail"]
# fit: the parts do not go together or do not move; load: they do, but break; advice: they work, but not well.
Kind = Literal["fit", "load", "advice"]

_ROUNDING = 1e-9  # a dimension placed exactly on its limit passes


@dataclass(frozen=True, slots=True)
class Rule:
    """What is compared, which way, and what to change when it fails."""

    name: str
    subject: str
    unit: str
    sense: Literal["at most", "at least"]
    kind: Kind
    remedy: str
    torque_exponent: float = 1.0  # a load check's value grows as torque to this power
    pinned_remedies: tuple[tuple[str, str], ...] = ()

    def if_pinned(self, **remedies: str) -> "Rule":
        """Other advice for a design that sets one of these keys: sizing then no longer adapts it. The first wins."""
        return replace(self, pinned_remedies=tuple(remedies.items()))

    def __call__(self, value: float, limit: float) -> "Check":
        excess = value - limit if self.sense == "at most" else limit - value
        if excess <= _ROUNDING:
            return Check(self, "pass", float(value), float(limit))
        return Check(self, "warn" if self.kind == "advice" else "fail", float(value), float(limit))


@dataclass(frozen=True, slots=True)
class Check:
    """A rule applied to one design."""

    rule: Rule
    status: Status
    value: float
    limit: float

    @property
    def name(self) -> str:
        return self.rule.name

    @property
    def limits_torque(self) -> bool:
        """A part that carries nothing, as behind a clearance that never closes, sets no limit."""
        return self.rule.kind == "load" and self.value > 0

    @property
    def message(self) -> str:
        return self.verdict if self.status == "pass" else f"{self.verdict} {self.rule.remedy}."

    @property
    def verdict(self) -> str:
        """The message without its advice."""
        rule = self.rule
        unit = f" {rule.unit}" if rule.unit else ""
        fact = f"{rule.subject} is {figure(self.value)}{unit}"
        bound = f"{rule.sense} {figure(self.limit)}{unit}"
        if self.status == "pass":
            return f"{fact} ({bound})."
        return f"{fact}; it {'must' if self.status == 'fail' else 'should'} be {bound}."

    def to_dict(self) -> Values:
        return {key: getattr(self, key) for key in ("name", "status", "value", "limit", "message")}


def room(name: str, subject: str, remedy: str) -> Rule:
    """For a wall or a gap."""
    return Rule(name, subject, "mm", "at least", "fit", remedy)


def stress(name: str, subject: str, remedy: str, torque_exponent: float = 1.0) -> Rule:
    return Rule(name, subject, "MPa", "at most", "load", remedy, torque_exponent)


def failures(checks: Iterable[Check]) -> list[Check]:
    return [check for check in checks if check.status == "fail"]


def any_fails(checks: Iterable[Check], kinds: tuple[Kind, ...]) -> bool:
    return any(check.status == "fail" and check.rule.kind in kinds for check in checks)


def load_reserve(checks: Iterable[Check]) -> tuple[float, str]:
    """The factor by which the torque may grow before the first load check fails, and that check's name."""
    return min(
        ((check.limit / check.value) ** (1 / check.rule.torque_exponent), check.name)
        for check in checks
        if check.limits_torque
    )
