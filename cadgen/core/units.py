"""The unit that a key's name ends in, and quantities typed in another.

The table is our own, as a general library reads a workshop's spellings wrongly: to one, Nm is a yarn count and
kg cm is no torque.
"""

import math
import re
import unicodedata
from dataclasses import dataclass

from cadgen.core.errors import InputError
from cadgen.core.mistyping import Doubtful, read_float, separator_advice

_SYMBOLS = {  # by the ending of a key; where two match, the first
    "nm_per_arcmin": "N·m/arcmin",
    "nm_per_rad": "N·m/rad",
    "nm_per_l": "N·m/L",
    "mm_per_min": "mm/min",
    "n_per_mm": "N/mm",
    "per_mm": "1/mm",
    "per_h": "1/h",
    "kg_mm2": "kg·mm²",
    "kg_m2": "kg·m²",
    "mm_per_s": "mm/s",
    "m_per_s2": "m/s²",
    "m_per_s": "m/s",
    "mm_s": "mm/s",
    "m_s2": "m/s²",
    "m_s": "m/s",
    "mm": "mm",
    "um": "µm",
    "nm": "N·m",
    "n": "N",
    "mpa": "MPa",
    "rpm": "rpm",
    "deg": "°",
    "rad": "rad",
    "arcmin": "arcmin",
    "percent": "%",
    "kg": "kg",
    "kw": "kW",
    "w": "W",
    "h": "h",
    "c": "°C",
}


def label_and_unit(key: str) -> tuple[str, str]:
    """`output_torque_nm` is Output torque, in N·m."""
    ending = next((ending for ending in _SYMBOLS if key.endswith(f"_{ending}")), "")
    words = key.removesuffix(f"_{ending}").replace("_", " ")
    return words[:1].upper() + words[1:], _SYMBOLS.get(ending, "")


@dataclass(frozen=True)
class Kind:
    name: str
    examples: str
    sizes: dict[str, float]  # of each unit, by its `_spelling`


def _sizes(table: dict[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in table.items() for spelling in spellings.split()}


# Exact by definition: NIST Special Publication 811, appendix B.
_GRAVITY, _POUND_KG, _INCH_M = 9.80665, 0.45359237, 0.0254
_LBF, _FOOT_M = _POUND_KG * _GRAVITY, 12 * _INCH_M
_PSI = _LBF / _INCH_M**2

_LENGTHS = _sizes(
    {"μm um micron microns": 1e-6, "mm": 1e-3, "cm": 0.01, "m": 1, "thou mil": _INCH_M / 1000}
    | {"in inch inches \" '' ′′": _INCH_M, "ft foot feet": _FOOT_M}
)
_MASSES = _sizes({"g": 1e-3, "kg": 1, "oz": _POUND_KG / 16, "lb lbs": _POUND_KG})
_WEIGHTS = {name: mass * _GRAVITY for name, mass in _MASSES.items()}  # as the data sheets of small motors have them
_FORCES = _WEIGHTS | _sizes(
    {"mn": 1e-3, "n": 1, "dan": 10, "kn": 1e3, "gf": _GRAVITY / 1000, "kgf kp": _GRAVITY, "ozf": _LBF / 16, "lbf": _LBF}
)
_LEVERS = {name: _LENGTHS[name] for name in ("mm", "cm", "m", "in", "inch", "ft")}
_TORQUES = {
    **{lever + force: _LEVERS[lever] * _FORCES[force] for lever in ("in", "inch", "ft") for force in _FORCES},
    **{force + lever: _LEVERS[lever] * _FORCES[force] for lever in _LEVERS for force in _FORCES},
}
_SPEEDS = _sizes({"rpm r/min rev/min u/min 1/min /min min1": 1, "rps rev/s": 60, "rad/s": 30 / math.pi})
_POWERS = _sizes({"w watt watts": 1, "kw": 1e3, "hp": 550 * _LBF * _FOOT_M, "ps cv": 75 * _GRAVITY})
_STRESSES = _sizes({"pa": 1, "kpa": 1e3, "mpa n/mm2": 1e6, "gpa": 1e9, "psi": _PSI, "ksi": 1e3 * _PSI})
_ANGLES = _sizes({"° deg degree degrees": 1, "rad": 180 / math.pi, "arcmin ' ′": 1 / 60, 'arcsec " ′′': 1 / 3600})
_TIMES = _sizes({"min": 1 / 60, "h hr hrs hour hours": 1, "d day days": 24, "y year years": 365.25 * 24})
_FEEDS = _sizes({"mm/min": 1, "mm/s": 60, "m/min": 1e3, "in/min ipm": 1e3 * _INCH_M})
_LINE_LOADS = _sizes({"n/mm kn/m": 1, "n/cm": 0.1, "kgf/cm": _GRAVITY / 10, "lbf/in lb/in": _LBF / (1e3 * _INCH_M)})

_KINDS = (
    Kind("a length", "mm, cm, m, in or ft", _LENGTHS),
    Kind("a torque", "N·m, N cm, lbf ft, lbf in, oz in or kg cm", _TORQUES),
    Kind("a mass", "kg, g or lb", _MASSES),
    Kind("a force", "N, kN, kgf or lbf", _FORCES),
    Kind("a speed of rotation", "rpm, rev/s or rad/s", _SPEEDS),
    Kind("a power", "kW, W, hp or PS", _POWERS),
    Kind("a stress", "MPa, GPa, psi or ksi", _STRESSES),
    Kind("an angle", "deg, rad or arcmin", _ANGLES),
    Kind("a time", "h, days or years", _TIMES),
    Kind("a temperature", "°C, °F or K", _sizes({"°c c degc k": 1, "°f f degf": 5 / 9})),
    Kind("a feed", "mm/min, mm/s or in/min", _FEEDS),
    Kind("a line load", "N/mm or lbf/in", _LINE_LOADS),
)
_FREEZING = _sizes({"°f f degf": 32, "k": 273.15})  # the scales that do not begin where Celsius does

_LONGEST = 80
_QUANTITY = re.compile(
    r"(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)"
    r"|(?P<decimal>[-+]?[.,]?\d+(?:[.,' ]\d+(?![\d/]))*\.?(?:[eE][-+]?\d+)?))"
    r" ?(?P<unit>(?:1/)?[^\d.,].*)"
)


def converted(key: str, typed: str) -> float | None:
    """In the key's own unit. None for text that is not a number with a unit after it."""
    text = " ".join(typed.replace("−", "-").split())
    found = _QUANTITY.fullmatch(text) if len(text) <= _LONGEST else None
    if found is None or re.fullmatch(r"[\d\s.,'/]*\d", found["unit"]):
        return None
    number, unit, own = _number(key, found), _spelling(found["unit"]), _spelling(label_and_unit(key)[1])
    if (key, unit) == ("ratio", ":1"):
        return number
    if (key, unit) == ("duty_cycle", "%"):
        return number / 100
    kind = next((kind for kind in _KINDS if own in kind.sizes), None)
    if kind is None:
        raise InputError(f"{key} is a plain number, with no unit; got {text!r}.")
    if unit not in kind.sizes or found["unit"].startswith("MN"):  # it would be read as millinewtons
        other = next((f", which is {each.name}" for each in _KINDS if each is not kind and unit in each.sizes), "")
        raise InputError(f"{key} takes {kind.name}, as in {kind.examples}; got {text!r}{other}.")
    value = float(f"{(number - _FREEZING.get(unit, 0)) * kind.sizes[unit] / kind.sizes[own]:.10g}")
    return number if isinstance(number, Doubtful) and unit == own else value


def _number(key: str, found: re.Match[str]) -> float:
    if found["under"]:
        return int(found["whole"] or 0) + int(found["over"]) / int(found["under"])
    try:
        return read_float(found["decimal"])
    except ValueError:
        advice = separator_advice(found["decimal"]) or "Write one number, with a decimal point."
        raise InputError(f"{key} must have no decimal comma and no thousands separator. {advice}") from None


def _spelling(unit: str) -> str:
    """Without case, superscripts or signs of multiplication."""
    return re.sub(r"[\s·⋅•*×.^\-−]", "", unicodedata.normalize("NFKC", unit.replace("º", "°")).casefold())
