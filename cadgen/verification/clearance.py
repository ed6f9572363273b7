"""Overlaps and running gaps between every two parts, through the cycle."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product

import numpy as np

from cadgen.core.check import Check, Rule
from cadgen.core.values import Values
from cadgen.geometry.transforms import Array, apply, length
from cadgen.verification.proximity import Skin, is_unchanged_by, nearest_probe, settle
from cadgen.verification.result import Verification, about, none_of, place
from cadgen.verification.scene import ANGLES, Member, Scene, apply_each

_REMEDY = "Leave pinned dimensions to the sizing, or enlarge the housing"
NO_OVERLAP = Rule("no_overlap", "The number of pairs of parts that overlap", "", "at most", "fit", _REMEDY)
RUNNING_GAP = Rule("running_gap", "The least running gap", "mm", "at least", "fit", _REMEDY)

Pair = tuple[Member, Member]


@dataclass(frozen=True)
class Approach:
    """Where a point of one part comes nearest to another part, or lies deepest in it."""

    gap_mm: float
    prober: Member
    target: Member
    angle_deg: float
    point: Array  # in the prober's coordinates


@dataclass(frozen=True)
class Findings:
    """Of one search. The two searches need nothing of each other, so they can run side by side."""

    overlaps: list[Approach]
    gaps: dict[str, Approach | None] = field(default_factory=dict)


def measure_clearances(scene: Scene) -> Verification:
    return judge_clearances(scene, [search_running_pairs(scene), search_touching_pairs(scene)])


def search_running_pairs(scene: Scene) -> Findings:
    search, gaps = _Search(scene), dict[str, Approach | None]()
    for gap in scene.model.gaps:
        pairs = product(scene.members_of((gap.first,)), scene.members_of((gap.second,)))
        gaps[f"{gap.name}_gap"] = search.least_gap(pairs)
    running = search.least_gap(search.unnamed_pairs(may_touch=False), gaps.values())
    return Findings(search.overlaps, {"running_gap": running, **gaps})


def search_touching_pairs(scene: Scene) -> Findings:
    search = _Search(scene)
    for pair in search.unnamed_pairs(may_touch=True):
        search.approach(pair, -scene.resolution.inset_mm)
    return Findings(search.overlaps)


def judge_clearances(scene: Scene, findings: Sequence[Findings]) -> Verification:
    gaps = {name: approach for each in findings for name, approach in each.gaps.items()}
    overlaps = sorted((one for each in findings for one in each.overlaps), key=lambda overlap: overlap.gap_mm)
    values: Values = {
        "input_angles": ANGLES,
        "overlap_resolution_mm": round(scene.resolution.overlap_mm, 4),
        "probe_spacing_mm": scene.resolution.spacing_mm,
        "overlapping_pairs": len(overlaps),
    }
    checks = [none_of(NO_OVERLAP, [f"{_where(scene, one)}, {-one.gap_mm:.2f} mm deep" for one in overlaps])]
    for name, approach in gaps.items():
        if approach:
            values |= _gap_values(scene, name, approach)
            checks.append(_gap_check(scene, name, approach))
        elif name != "running_gap":
            subject = f"The number of places found at which to measure the {name.replace('_', ' ')}"
            checks.append(Rule(name, subject, "", "at least", "fit", "Build again")(0, 1))
    return Verification(values, tuple(checks))


def _gap_values(scene: Scene, name: str, approach: Approach) -> Values:
    return {
        f"{name}_mm": round(approach.gap_mm, 3),
        f"{name}_parts": [approach.prober.name, approach.target.name],
        f"{name}_angle_deg": round(approach.angle_deg, 2),
        f"{name}_place_mm": [round(float(value), 2) + 0.0 for value in _point(scene, approach)],
    }


def _gap_check(scene: Scene, name: str, approach: Approach) -> Check:
    """A gap must be wider than the two meshes can err, or the parts may be rubbing."""
    rule = replace(RUNNING_GAP, name=name, subject=f"The least {name.replace('_', ' ')}")
    return about(rule, _where(scene, approach))(round(approach.gap_mm, 3), 2 * scene.resolution.mesh_mm)


def _point(scene: Scene, approach: Approach) -> Array:
    return apply(scene.pose(approach.prober, approach.angle_deg), approach.point)


def _where(scene: Scene, approach: Approach) -> str:
    parts = f"{approach.prober.name} and {approach.target.name}"
    return f"{parts} at input angle {approach.angle_deg:.1f}°, {place(_point(scene, approach))}"


class _Search:
    """Compares pairs of members, and keeps every overlap that it comes upon."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.overlaps: list[Approach] = []
        self._skins: dict[tuple[str, bool], Skin] = {}
        self._boxes: dict[Member, tuple[Array, Array]] = {}
        self._round: dict[tuple[Member, str], bool] = {}

    def unnamed_pairs(self, may_touch: bool) -> Iterator[Pair]:
        """Of those for which the model names no gap: the ones that may touch, or the ones that must run clear."""
        model = self.scene.model
        named = [{gap.first, gap.second} for gap in model.gaps]
        touching = [set(pair) for joint in model.joints for pair in joint.surfaces]
        touching += [set(pair) for each in model.contacts for pair in product(each.movers, each.obstacles)]
        touching += [{run.follower, track} for cage in model.cages for run in cage.runs for track in run.tracks]
        for first, second in combinations(self.scene.members, 2):
            if (parts := {first.part, second.part}) not in named:
                is_declared = first.body == second.body or parts in touching
                if may_touch == (is_declared or self._is_bearing(first, second) or self._is_bearing(second, first)):
                    yield first, second

    def _is_bearing(self, member: Member, other: Member) -> bool:
        """A bearing or a seal is drawn as one solid, so it touches parts that turn against it."""
        return not self.scene.model.parts[member.part].made and self._is_round(member, other)

    def least_gap(self, pairs: Iterable[Pair], known: Iterable[Approach | None] = ()) -> Approach | None:
        least = min(filter(None, known), key=lambda approach: approach.gap_mm, default=None)
        for pair in pairs:
            approach = self.approach(pair, max(least.gap_mm, 0) if least else math.inf)
            if approach and (not least or approach.gap_mm < least.gap_mm):
                least = approach
        return self._refined(least) if least and least.gap_mm > 0 else least

    def approach(self, pair: Pair, within_mm: float) -> Approach | None:
        """The nearest approach of the two, if it is under `within_mm`."""
        first, second = pair
        if self._apart_mm(first, second) > max(within_mm + self.scene.resolution.inset_mm, 0):  # as most pairs are
            return None
        steady = first.body == second.body or self._is_round(first, second) or self._is_round(second, first)
        angles, approach = self.scene.angles_deg[: 1 if steady else None], None
        for prober, target in ((first, second), (second, first)):
            poses = self.scene.seen_from(target, prober, angles)
            nearest = nearest_probe(self._skin(prober, target), self._skin(target, prober), poses, within_mm)
            if nearest:
                within_mm = nearest.gap_mm
                approach = Approach(within_mm, prober, target, float(angles[nearest.pose]), nearest.probe)
        if approach and approach.gap_mm < -self.scene.resolution.inset_mm:
            self.overlaps.append(approach)
        return approach

    def _apart_mm(self, first: Member, second: Member) -> float:
        """At the least, by the boxes round them at each angle."""
        (low, high), (other_low, other_high) = self._box(first), self._box(second)
        return float(length(np.maximum(np.maximum(low - other_high, other_low - high), 0)).min())

    def _box(self, member: Member) -> tuple[Array, Array]:
        if member not in self._boxes:
            poses = self.scene.poses(member, self.scene.angles_deg)
            corners = apply_each(poses[:, None], self.scene.surface(member.part).corners)
            self._boxes[member] = corners.min(axis=1), corners.max(axis=1)
        return self._boxes[member]

    def _refined(self, approach: Approach) -> Approach:
        """Close in on the least gap, which lies between the probes and between the angles tried."""
        prober, target = approach.prober, approach.target
        skins = self._skin(prober, target), self._skin(target, prober)
        for span_deg in np.array([2, 0.25]) * 360 / ANGLES:
            angles = self.scene.within_cycle(approach.angle_deg + span_deg * np.linspace(-1, 1, 17))
            gaps, points = settle(*skins, self.scene.seen_from(target, prober, angles), approach.point)
            best = gaps.argmin()
            approach = Approach(float(gaps[best]), prober, target, float(angles[best]), points[best])
        return approach

    def _is_round(self, member: Member, other: Member) -> bool:
        """Whether it looks the same from the other's body at every angle."""
        key = member, other.body
        if key not in self._round:
            poses = self.scene.seen_from(other, member, self.scene.angles_deg)
            motions = np.linalg.inv(poses[0]) @ poses[[1, ANGLES // 3]]
            self._round[key] = is_unchanged_by(self.scene.surface(member.part), motions)
        return self._round[key]

    def _skin(self, member: Member, other: Member) -> Skin:
        """A ball in its track is measured more finely elsewhere; against any other part it counts."""
        drives = self.scene.model.drives
        follows = any(member.part in drive.followers and other.part in drive.tracks for drive in drives)
        key = member.part, follows
        if key not in self._skins:
            running = (self.scene.balls(member) or self.scene.crowns(member)) if follows else []
            self._skins[key] = Skin(self.scene.surface(member.part), running)
        return self._skins[key]
