"""A calculation sheet: write each formula once, and get its numbers filled in and its result checked.

    sheet = Sheet("Loads")
    sheet.given("Torque", "T", 60_000, "N·mm")
    sheet.given("Radius", "R", 40, "mm")
    sheet.step("Force on a ball", "F = T/(12 R)", "N", force_n)  # 60000/(12 × 40) = 125 N

A space between factors multiplies. Powers are ², ³ and ^. Functions take parentheses, and angles are in radians.
"""

import math
import re
from collections.abc import Iterable, Mapping

import numpy as np

from cadgen.core.design import CalculationStep
from cadgen.core.values import Value, number_in

Row = tuple[str, str, str, str]  # quantity, symbol or formula, unit, and the figure's key

_FUNCTIONS = {
    **{
        name: getattr(math, name)
        for name in ("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sqrt", "cbrt", "floor")
    },
    **{"max": max, "min": min, "abs": abs},
}
_NUMBER = r"\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_NAME = r"[^\W\d²³][^\W²³]*"
_SPACE_BETWEEN_FACTORS = re.compile(r"(?<=[\w)]) (?=[\w(])")
_TO_PYTHON = str.maketrans({"×": "*", "^": "**", "²": "**2", "³": "**3", "π": repr(math.pi)})
_AGREEMENT = 1e-4


def digits(value: float, count: int) -> str:
    """To that many significant digits, with an exponent only for the very small or large."""
    if value and not 1e-5 <= abs(value) < 1e9:
        return f"{value:.{count}g}"
    return np.format_float_positional(value + 0.0, count, fractional=False, trim="-")


class Sheet:
    def __init__(self, section: str = "") -> None:
        self.section = section  # set it to begin another
        self.steps: list[CalculationStep] = []
        self.disagreements: list[str] = []  # steps whose formula does not give the value that was passed
        self._symbols: dict[str, float] = {}

    def given(self, quantity: str, symbol: str, value: float, unit: str = "") -> None:
        """An input, a choice, or a figure found by iteration. A symbol may be given again with a new value."""
        self._write(quantity, symbol, "", value, unit)

    def give(self, figures: Mapping[str, Value], *rows: Row) -> None:
        for quantity, symbol, unit, key in rows:
            self.given(quantity, symbol, number_in(figures, key), unit)

    def calculate(self, section: str, figures: Mapping[str, Value], *rows: Row) -> None:
        """A section of steps. One with a key must give that figure."""
        self.section = section
        for quantity, formula, unit, key in rows:
            self.step(quantity, formula, unit, number_in(figures, key) if key else None)

    def let(self, **symbols: float) -> None:
        """Symbols that need no line of their own, as the next step's numbers show them."""
        self._symbols.update(symbols)

    def step(self, quantity: str, formula: str, unit: str = "", value: float | None = None) -> float:
        """`formula` is "symbol = expression". Pass the `value` that the program uses, to have the two compared."""
        expression = _SPACE_BETWEEN_FACTORS.sub(" × ", formula.partition(" = ")[2])
        worked = _evaluate(self._filled(expression, 17))
        return self._compare(quantity, formula, self._filled(expression, 5), worked, unit, value)

    def total(
        self, quantity: str, formula: str, products: Iterable[Iterable[float]], unit: str, value: float | None = None
    ) -> float:
        """A sum of products, written out term by term."""
        terms = [tuple(factors) for factors in products]
        numbers = " + ".join(" × ".join(_factor(each, 5) for each in factors) for factors in terms) or "0"
        return self._compare(quantity, formula, numbers, sum(map(math.prod, terms)), unit, value)

    def _filled(self, expression: str, count: int) -> str:
        def fill(match: re.Match[str]) -> str:
            name = match["name"]
            return match[0] if not name or name == "π" or name in _FUNCTIONS else _factor(self._symbols[name], count)

        return re.sub(f"{_NUMBER}|(?P<name>{_NAME})", fill, expression)

    def _compare(
        self, quantity: str, formula: str, numbers: str, worked: float, unit: str, value: float | None
    ) -> float:
        value = worked if value is None else value
        if not math.isclose(worked, value, rel_tol=_AGREEMENT, abs_tol=1e-9):
            self.disagreements.append(f'The step "{quantity}" works out to {worked:.5g}, but {value:.5g} is used.')
        self._write(quantity, formula, numbers, value, unit)
        return value

    def _write(self, quantity: str, formula: str, numbers: str, value: float, unit: str) -> None:
        self._symbols[formula.partition(" = ")[0]] = float(value)
        self.steps.append(
            CalculationStep(self.section, quantity, formula, numbers, f"{digits(value, 4)} {unit}".rstrip())
        )


def _factor(value: float, count: int) -> str:
    return f"({digits(value, count)})" if value < 0 else digits(value, count)


def _evaluate(numbers: str) -> float:
    """The text comes from formulas in the source and from floats, never from a design file."""
    try:
        return float(eval(numbers.translate(_TO_PYTHON), {"__builtins__": {}, **_FUNCTIONS}))
    except (ArithmeticError, ValueError):
        return math.nan
