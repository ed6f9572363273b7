"""The values that a goal's variables may take, as a unit cube. Every point of it gives rounded values."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product

from cadgen.core.mechanism import Variable
from cadgen.core.rounding import round_down, round_to, round_up
from cadgen.core.spec import Input
from cadgen.core.values import Value, number_in

Trial = dict[str, float]  # a value for each variable


@dataclass(frozen=True)
class Space:
    variables: Sequence[Variable]
    inputs: Mapping[str, Input]
    start: Mapping[str, Value]  # the starting design's inputs and values

    def values_at(self, place: Sequence[float]) -> Trial:
        values: Trial = {}
        for variable, share in zip(self.variables, place, strict=True):
            low, high = self._bounds(variable, values)
            exact = low * (high / low) ** share if low > 0 else low + (high - low) * share
            step = self._step(variable, exact)
            least, most = round_up(low, step), round_down(high, step)
            rounded = min(max(round_to(exact, step), least), most) if least <= most else exact
            values[variable.key] = self.inputs[variable.key].as_number(rounded)
        return values

    def place_of(self, values: Mapping[str, Value]) -> list[float]:
        """The nearest place in the cube. A variable without a value goes to the middle."""
        place = []
        earlier: Trial = {}
        for variable in self.variables:
            low, high = self._bounds(variable, earlier)
            given = values.get(variable.key)
            value = min(max(given, low), high) if isinstance(given, int | float) else (low + high) / 2
            earlier[variable.key] = value
            if low == high:
                place.append(0.5)
            else:
                place.append(math.log(value / low, high / low) if low > 0 else (value - low) / (high - low))
        return place

    def neighbors(self, values: Trial) -> Iterator[Trial]:
        """One step away in one variable, then in two, then in three."""
        for count in (1, 2, 3):
            for moved in combinations(self.variables, count):
                for signs in product((-1, 1), repeat=count):
                    changes = {
                        each.key: values[each.key] + sign * self._step(each, values[each.key])
                        for each, sign in zip(moved, signs, strict=True)
                    }
                    yield self.values_at(self.place_of({**values, **changes}))

    def _bounds(self, variable: Variable, earlier: Trial) -> tuple[float, float]:
        scale = 1 if variable.per is None else earlier.get(variable.per) or number_in(self.start, variable.per)
        allowed = self.inputs[variable.key]
        low, high = sorted(min(max(scale * end, allowed.low), allowed.high) for end in (variable.low, variable.high))
        return low, high

    def _step(self, variable: Variable, value: float) -> float:
        step = variable.step or 10.0 ** (math.floor(math.log10(max(abs(value), 1e-3))) - 2)
        return max(step, 1) if self.inputs[variable.key].kind is int else step
