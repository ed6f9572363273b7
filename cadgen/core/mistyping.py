"""What a user may have meant: by an unknown word, and by a number that countries read differently."""

import difflib
import re
from collections.abc import Iterable

_MOST_SUGGESTED = 3
_UNITS = {
    unit: kind
    for kind, units in {
        "length": "mm cm m um in inch",
        "torque": "nm nmm ncm",
        "force": "n kn",
        "angle": "deg rad arcmin",
        "speed": "rpm",
        "stress": "mpa gpa psi",
        "time": "h hours",
        "mass": "kg g",
        "power": "kw w hp",
    }.items()
    for unit in units.split()
}
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that names the nearest material, template or file, or nothing."""
    names = list(known)
    containing = [each for each in names if name and name in each]
    return _did_you_mean(difflib.get_close_matches(name, names, n=1, cutoff=0.75) or containing[:1])


def key_suggestion(key: str, known: Iterable[str]) -> str:
    """The same for a key. It may be misspelled, or lack its unit or a qualifier, but must be the same quantity."""
    words, unit = _words_and_unit(key)
    whole, qualified = [], []
    for name in known:
        its_words, its_unit = _words_and_unit(name)
        if key.replace("_", "").replace(" ", "") == name.replace("_", ""):
            return _did_you_mean([name])
        if not words or unit not in (None, its_unit):
            continue
        if all(any(_alike(word, other) for other in its_words) for word in words):
            if len(words) == len(its_words):
                whole.append(name)
            elif _alike(words[-1], its_words[-1]):  # the last word says what is measured
                qualified.append(name)
    return _did_you_mean(whole or qualified)


def _words_and_unit(key: str) -> tuple[list[str], str | None]:
    words = re.findall(r"[^\W_]+", key[:200])
    return (words[:-1], _UNITS[words[-1]]) if len(words) > 1 and words[-1] in _UNITS else (words, None)


def _alike(word: str, other: str) -> bool:
    return difflib.SequenceMatcher(None, word, other).ratio() >= 0.8


def _did_you_mean(names: list[str]) -> str:
    return f" Did you mean {' or '.join(names)}?" if 0 < len(names) <= _MOST_SUGGESTED else ""


def separator_advice(typed: str) -> str:
    """How to write a number that has a decimal comma or a thousands separator. Nothing for any other text."""
    readings = []
    if grouped := _GROUPED.fullmatch(typed):
        readings.append(typed.replace(grouped[1], "").replace(",", "."))
    if re.fullmatch(r"[-+]?\d+[,.]\d+", typed):
        readings.append(typed.replace(",", ".").rstrip("0").rstrip("."))
    if len(readings) == 2:
        return f"{typed} can mean {readings[0]} or {readings[1]}: write the one that you mean."
    return f"Write {readings[0]}: a decimal point, and no thousands separator." if readings else ""


class Doubtful(float):
    """A number typed like 1.400: valid as 1.4, but more likely meant as 1400."""


def read_float(typed: str) -> float:
    return Doubtful(typed) if re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", typed) else float(typed)
