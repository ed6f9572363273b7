"""The rating of a reducer with balls, from its cycle."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cadgen.core.check import Check, Rule
from cadgen.core.values import Values
from cadgen.elements import endurance
from cadgen.elements.rating import Flank, Limit, Loading, Rating, contact_cause, limits
from cadgen.geometry.transforms import Array
from cadgen.mechanisms.reducers.housing.interface import Needs, ShaftLoads
from cadgen.mechanisms.reducers.rating.cycle import Cycle, LoadedRing, Running
from cadgen.mechanisms.reducers.rating.face import Face
from cadgen.mechanisms.reducers.rating.housed import HousedRating
from cadgen.mechanisms.reducers.rules import load

_WORN_OUT = 0.1  # of the ball's radius. This and the next are our own estimates
_RUBBED_WIDTH = 0.6  # of a track, likewise
_MORE_RELIEF = 1.8  # for the next try, where a ridge is still loaded

SHARP_EDGES = load("sharp_edges", "The stress on a ridge or a rim", "MPa", exponent=1 / 3).if_pinned(
    tip_relief_mm="Raise tip_relief_mm or lower output_torque_nm"
)
STALLING = Rule(
    "stalling", "The share of the cycle in which no ball drives", "", "at most", "load", "Lower race_friction"
)


def faces_of(running: Running) -> Iterator[tuple[LoadedRing, Face]]:
    return ((loaded, face) for loaded in running.rings for face in loaded.ring.faces)


@dataclass(frozen=True, eq=False)
class BallRating(HousedRating):
    """Stresses are those of the ball that stands proud. Losses and bearings' loads are those of perfect parts."""

    published_keys = (
        "input_torque_nm",
        "efficiency",
        "contact_stress_mpa",
        "rated_torque_nm",
        "rated_torque_limited_by",
    )

    cycle: Cycle
    solves: bool = True  # without, it has only the quick formula, which is enough to tell a hopeless design

    @classmethod
    def of(cls, cycle: Cycle, rule_checks: tuple[Check, ...], solves: bool = True) -> "BallRating":
        spec = cycle.spec
        return cls(spec, spec.output_torque_nm, spec.input_speed_rpm, cycle.housing, rule_checks, cycle, solves)

    @property
    def in_service(self) -> Running:
        return self.cycle.running(self.spec.service_factor)

    @cached_property
    def corrections(self) -> dict[str, float]:
        """For each face, the highest solved stress over the highest quick one, in service."""
        return {
            face.name: face.correction(face.gain * loaded.peak_force_n) if self.solves else 1.0
            for loaded, face in faces_of(self.in_service)
        }

    def stress_mpa(self, loaded: LoadedRing, face: Face) -> Array:
        """At each place."""
        return self.corrections[face.name] * face.stress_mpa(face.gain * loaded.peak_force_n)

    def shaft_loads(self, share: float) -> ShaftLoads:
        return self.cycle.running(share).shafts

    def load_mechanism(self, share: float) -> Loading:
        running = self.cycle.running(share)
        flanks, worst = [], dict[str, Limit]()
        for loaded, face in faces_of(running):
            flanks.append(self._flank(loaded, face))
            (limit,) = limits(contact_cause(*face.materials), face.rule(flanks[-1].stress_mpa, face.allowable_mpa))
            worst[face.rule.name] = max(worst.get(face.rule.name, limit), limit, key=lambda each: each.use)
        # The published sizing leaves edges loaded at any torque. Its torques are for parts on which they have run in.
        edges = [self.sharp_edges(running)] if self.binds else []
        return Loading(
            strength=[*worst.values(), *edges, *self.cycle.strength(running)],
            flanks=tuple(flanks),
            roots=self.cycle.roots(running),
            bearings=running.rotor_bearings,
            friction_nmm=sum(loaded.loss_nmm for loaded in running.rings),
        )

    def _flank(self, loaded: LoadedRing, face: Face) -> Flank:
        ball, balls = face.contacts.ball_radius_mm, loaded.ring.balls
        sliding, width = math.tau * float(face.sliding_mm.mean()), face.line_mm or _RUBBED_WIDTH * ball
        rubbed = width * sliding * face.track_turns, width * balls * math.pi * ball
        return Flank(
            name=face.name,
            stress_mpa=float(self.stress_mpa(loaded, face).max()),
            exponent=face.rule.torque_exponent,
            surfaces=tuple(zip(face.materials, [balls * face.area_mm2] * 2 if face.area_mm2 else rubbed, strict=True)),
            cycles=max(balls / face.track_turns, 2),  # a ball itself bears twice in a wave
            sliding_mm=sliding,
            sliding_work_nmm=math.tau * loaded.mean(face.gain * face.sliding_mm),
            most_wear_mm=_WORN_OUT * ball,
            kind=face.kind,
        )

    def edge_limit(self, loaded: LoadedRing, face: Face) -> Limit:
        """Against what the materials bear without end."""
        allowable = min(
            each.allowable_mpa("contact") * endurance.creep_factor(each, self.spec.life_h, each.hottest_c)
            if each.is_plastic
            else endurance.pitting_allowable_mpa(each, math.inf, self.lubricant, 0)
            for each in face.materials
        )
        stress = float(face.edge_stress_mpa(face.gain * loaded.peak_force_n).max())
        return limits(contact_cause(*face.materials), SHARP_EDGES(stress, allowable))[0]

    def sharp_edges(self, running: Running) -> Limit:
        return max((self.edge_limit(*pair) for pair in faces_of(running)), key=lambda each: each.use)

    def own_checks(self) -> list[Check]:
        stalled = max(float(np.mean(each.settled.stalled)) for each in (self.cycle.running(), self.in_service))
        edges = [] if self.binds else [self.sharp_edges(self.in_service).check]
        return [*super().own_checks(), *edges, STALLING(stalled, 0)]

    def search_guards(self) -> tuple[Check, ...]:
        return Rating.search_guards(replace(self, solves=False))

    @property
    def search_effort(self) -> float:
        return 0.1 if self.binds else 0.4

    def search_values(self) -> Values:
        return {"overall_efficiency": self.cycle.running().efficiency}

    def flank_use(self) -> float:
        """The highest of the flanks', which it takes other proportions to lower."""
        names = {f"{face.name}_" for _, face in faces_of(self.in_service)}
        return max(each.use for each in self.lasting(1) if each.check.name.startswith(tuple(names)))

    def needs(self) -> Needs:
        on_ridges = self.sharp_edges(self.in_service).use > 1
        relief = Needs(relief_mm=_MORE_RELIEF * self.cycle.relief_mm * on_ridges)
        return super().needs() | self.cycle.needs(self.in_service) | relief
