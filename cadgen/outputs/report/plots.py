"""A Plot as inline SVG."""

import math

import numpy as np

from cadgen.core.design import Plot
from cadgen.geometry.transforms import Array
from cadgen.outputs.report.markup import Markup, tag

_WIDTH, _HEIGHT = 520, 270
_LEFT, _RIGHT, _TOP, _BOTTOM = 66, 504, 10, 226
_COLORS = ("#1f62b0", "#d1620f", "#12775a", "#8a4baf", "#b02a4b", "#5b6775")
_DASHES = (None, "7 3", "2 3", "9 3 2 3", "4 4")  # so that the curves differ in gray print too
_MOST_POINTS = 1200


def plot_figure(plot: Plot) -> Markup:
    x = np.asarray(plot.x, float)
    curves = {name: np.asarray(y, float) for name, y in plot.curves.items()}
    x_span, y_low_high = _span(x), _span(np.concatenate([[], *curves.values()]))
    x_ticks = _ticks(*x_span, degrees="°" in plot.x_label or "deg" in plot.x_label)
    y_ticks = _ticks(*y_low_high, beyond=True)
    y_span = y_ticks[0], y_ticks[-1]

    def across(values: Array) -> Array:
        return _LEFT + (_RIGHT - _LEFT) * (values - x_span[0]) / (x_span[1] - x_span[0])

    def up(values: Array) -> Array:
        return np.asarray(_BOTTOM + (_TOP - _BOTTOM) * (values - y_span[0]) / (y_span[1] - y_span[0]))

    columns, rows = across(x_ticks).round(1), up(y_ticks).round(1)
    grid = [f"M{at} {_TOP}V{_BOTTOM}" for at in columns] + [f"M{_LEFT} {at}H{_RIGHT}" for at in rows]
    picture = tag(
        "svg",
        tag("path", d="".join(grid), class_="grid"),
        tag("path", d=f"M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}", class_="axis"),
        (tag("text", text, x=at, y=_BOTTOM + 17) for text, at in zip(_labels(x_ticks), columns, strict=True)),
        (tag("text", text, x=_LEFT - 7, y=at, class_="y") for text, at in zip(_labels(y_ticks), rows, strict=True)),
        tag("text", plot.x_label, x=(_LEFT + _RIGHT) / 2, y=_HEIGHT - 7),
        tag("text", plot.y_label, transform=f"translate(13 {(_TOP + _BOTTOM) / 2}) rotate(-90)"),
        (_stroke(_path(across(x), up(y)), index) for index, y in enumerate(curves.values())),
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        role="img",
        aria_label=plot.title,
    )
    keys = [
        tag("span", tag("svg", _stroke("M1 4H27", index), viewBox="0 0 28 8"), name)
        for index, name in enumerate(curves)
    ]
    legend = tag("p", keys, class_="legend") if keys else None
    return tag("figure", tag("h3", plot.title), picture, legend, tag("figcaption", plot.caption), class_="plot")


def _stroke(path: str, index: int) -> Markup:
    color, dashes = _COLORS[index % len(_COLORS)], _DASHES[index % len(_DASHES)]
    return tag("path", d=path, stroke=color, stroke_dasharray=dashes, class_="curve")


def _span(values: Array) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 1.0)
    if high - low > 1e-9 * max(abs(low), abs(high), 1):
        return low, high
    room = 0.1 * abs(low) if abs(low) > 1e-9 else 1
    return low - room, high + room


def _ticks(low: float, high: float, *, degrees: bool = False, beyond: bool = False) -> Array:
    """Round values within the span, or with `beyond` just covering it."""
    least = (high - low) / (6 if beyond else 8)
    decade = 10.0 ** math.floor(math.log10(least))
    steps = (15, 30, 45, 90, 180, 360) if degrees and 10 < least <= 360 else [decade * each for each in (1, 2, 5, 10)]
    step = next(each for each in steps if each >= least * (1 - 1e-9))
    if beyond:
        return step * np.arange(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1, dtype=float)
    return step * np.arange(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1, dtype=float)


def _labels(ticks: Array) -> list[str]:
    decimals = max(0, -math.floor(math.log10(ticks[1] - ticks[0]) + 1e-6))
    return [(f"{tick:.{decimals}f}" if abs(tick) < 1e6 else f"{tick:.4g}").replace("-", "−") for tick in ticks]


def _path(x: Array, y: Array) -> str:
    """Each run of finite points as a line; a point alone is a dot."""
    finite = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    runs = np.split(finite, np.flatnonzero(np.diff(finite) > 1) + 1) if finite.size else []
    stride = math.ceil(2 * len(finite) / _MOST_POINTS)
    kept = [_thinned(run, y, stride) if len(finite) > _MOST_POINTS else run for run in runs]
    return "".join("M" + " ".join(f"{x[at]:.1f} {y[at]:.1f}" for at in run) + "h0" for run in kept)


def _thinned(run: np.ndarray, y: Array, stride: int) -> np.ndarray:
    """The ends, and the lowest and highest of each few points, so that no peak is lost."""
    pieces = np.array_split(run, math.ceil(len(run) / stride))
    return np.unique([run[0], run[-1], *(piece[pick(y[piece])] for piece in pieces for pick in (np.argmin, np.argmax))])
