"""What was measured on a mechanism's exported solids, and checks whose message says where the fault is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cadgen.core.check import Check, Rule, failures
from cadgen.core.values import Values
from cadgen.geometry.transforms import Array


@dataclass(frozen=True)
class Verification:
    """The measured figures, flat and with units in their names, and the checks made on them."""

    values: Values
    checks: tuple[Check, ...]

    @property
    def passed(self) -> bool:
        return not failures(self.checks)

    def to_dict(self) -> dict[str, object]:
        return {"passed": self.passed, "values": dict(self.values), "checks": [c.to_dict() for c in self.checks]}


_MOST_LISTED = 4


def about(rule: Rule, detail: str) -> Rule:
    return replace(rule, subject=f"{rule.subject} ({detail})") if detail else rule


def named(rule: Rule, name: str, detail: str = "") -> Rule:
    """The rule for one drive or contact. Its subject is a bare noun."""
    subject = f"The {name.replace('_', ' ')}'s {rule.subject}"
    return about(replace(rule, name=f"{name}_{rule.name}", subject=subject), detail)


def none_of(rule: Rule, faults: Sequence[str]) -> Check:
    """Passes if there are no faults; else names the first few."""
    more = ["..."] if len(faults) > _MOST_LISTED else []
    return about(rule, "; ".join([*faults[:_MOST_LISTED], *more]))(len(faults), 0)


def place(point: Array) -> str:
    return ", ".join(f"{axis} = {round(value, 1) + 0.0:g}" for axis, value in zip("xyz", point, strict=True))
