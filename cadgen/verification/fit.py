"""What any follower is checked for in its track: gouge, slack, and that it drives."""

import math

from cadgen.core.check import Rule
from cadgen.verification.result import Verification, named

GOUGE = Rule("gouge", "gouge", "µm", "at most", "fit", "The ball jams: raise race_clearance_mm")
SLACK = Rule("slack", "slack", "µm", "at most", "fit", "The track does not fit its ball: build again")
DRIVES = Rule("drives", "least number of balls that can carry load", "", "at least", "fit", "Lower race_clearance_mm")
SURFACE_TOLERANCE_MM = 0.002

_FOUND = Rule("slack", "number of working faces found", "", "at least", "fit", "Build again")
_ARCMIN = 60 * 180 / math.pi


def nothing_to_measure(name: str, where: str) -> Verification:
    """In place of a gouge and a slack."""
    values = dict.fromkeys((f"{name}_gouge_um", f"{name}_slack_um"))
    return Verification(values, (named(_FOUND, name, where)(0, 1),))


def arcmin(angle_rad: float) -> float | None:
    return round(float(angle_rad) * _ARCMIN, 2) if math.isfinite(angle_rad) else None
