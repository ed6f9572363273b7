"""The flat, named figures of design.json, and how one is written for a reader."""

from collections.abc import Mapping

Value = float | str | list[float] | list[str] | None  # a whole number and a yes or no pass as float
Values = dict[str, Value]  # with the unit in each key's name


def number_in(values: Mapping[str, Value], key: str) -> float:
    """For a key that is known to hold a number."""
    value = values[key]
    assert isinstance(value, int | float), key
    return value


def figure(number: float) -> str:
    return f"{number:.0f}" if abs(number) >= 1000 else f"{round(number, 6) + 0.0:.4g}"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
