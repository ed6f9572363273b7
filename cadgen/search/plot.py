"""A sweep as a picture, with a panel for each value: a line over one key, a map over two, dots for more."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import RcParams, rc_context
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from cadgen.core.design import Design
from cadgen.geometry.transforms import Array
from cadgen.plots.sheet import BLUE, GREEN, INK, METAL, MUTED, RED, RULE, Style
from cadgen.search.grid import MOST_SHOWN, STATUSES, Grid, Row

_STATUS_COLORS = dict(zip(STATUSES, (GREEN, "#e6a019", RED, MUTED), strict=True))
_STATUS_MARKERS = dict(zip(STATUSES, "o^X|", strict=True))
_WORD_COLORS = (
    "#cfe0f3",
    "#f0a868",
    "#8fcbb0",
    "#c9a6d6",
    "#f3e08a",
    "#7fa6d4",
    "#d99a9a",
    "#a9b26b",
    "#6fc3d1",
    METAL,
)
_MOST_TICKS = 10
_LONGEST_LABEL = 28
_STYLE: Style = {
    "text.parse_math": False,  # a user's dollar signs start no formula
    "text.color": INK,
    "axes.edgecolor": RULE,
    "axes.formatter.useoffset": False,
    "axes.titlesize": 11,
    "font.size": 9,
    "legend.frameon": False,
}


@dataclass(frozen=True)
class _Scale:
    """Values as coordinates: numbers stand for themselves, and words are counted."""

    numbers: Array
    words: list[str]


def sweep_figure(start: Design, grid: Grid, rows: Sequence[Row], shown: Sequence[str]) -> Figure:
    """Without `shown`, the design's main figures that change."""
    axes_keys = [key for key, values in grid.items() if len(values) > 1] or list(grid)[:1]
    is_map = len(axes_keys) == 2
    changing = [key for key in start.headline if key not in grid and len({row.get(key) for row in rows} - {None}) > 1]
    keys = list(shown) or (["status"] * is_map + changing)[:MOST_SHOWN] or ["status"]
    columns = 2 if len(keys) == 4 else min(len(keys), 3)
    lines = math.ceil(len(keys) / columns)
    size = (8, 6) if len(keys) == 1 else (4.8 * columns, 3.5 * lines + 0.7)
    with rc_context(RcParams(_STYLE)):
        figure = Figure(figsize=size, dpi=110, layout="constrained")
        figure.suptitle(start.name[:80], size=14)
        for number, key in enumerate(keys, 1):
            axes = figure.add_subplot(lines, columns, number, title=key, xlabel=axes_keys[0])
            if is_map:
                _draw_map(axes, {each: grid[each] for each in axes_keys}, rows, key)
            else:
                _draw_line(axes, grid[axes_keys[0]], rows, key)
        if not is_map or keys != ["status"]:
            figure.legend(handles=_legend(rows, is_map), loc="outside lower center", ncols=len(STATUSES))
    return figure


def _draw_line(axes: Axes, values: list[object], rows: Sequence[Row], key: str) -> None:
    repeats = len(rows) // len(values)
    x, y = _scale([_auto(value) for value in values for _ in range(repeats)]), _scale([row.get(key) for row in rows])
    if repeats == 1 and not x.words:
        order = np.argsort(x.numbers)
        axes.plot(x.numbers[order], y.numbers[order], color=RULE if y.words else BLUE, linewidth=1.2)
    statuses = np.array([row["status"] for row in rows])
    for status in STATUSES:
        style: Style = {"linestyle": "", "marker": _STATUS_MARKERS[status], "color": _STATUS_COLORS[status]}
        here = statuses == status
        if status == "refused" and key != "status":  # it has no value, so it stands on the axis
            axes.plot(x.numbers[here], np.full(here.sum(), 0.03), transform=axes.get_xaxis_transform(), **style)
        else:
            axes.plot(x.numbers[here], y.numbers[here], markersize=6 if len(rows) < 60 else 3, **style)
    for axis, scale in ((axes.xaxis, x), (axes.yaxis, y)):
        if scale.words:
            axis.set_ticks(*_ticks(scale.words))
        elif np.all(np.nan_to_num(scale.numbers) % 1 == 0):
            axis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    axes.grid(color=METAL, linewidth=0.6)


def _draw_map(axes: Axes, grid: Grid, rows: Sequence[Row], key: str) -> None:
    """A cell for each point, in the order given."""
    (_, across), (y_key, up) = grid.items()
    scale = _scale([row.get(key) for row in rows])
    cells = scale.numbers.reshape(len(across), len(up)).T
    if scale.words:
        colors = [
            _STATUS_COLORS[word] if key == "status" else _WORD_COLORS[number % len(_WORD_COLORS)]
            for number, word in enumerate(scale.words)
        ]
        limits = (-0.5, len(colors) - 0.5)
        image = axes.imshow(cells, ListedColormap(colors), origin="lower", aspect="auto", clim=limits)
        axes.figure.colorbar(image).set_ticks(range(len(colors)), labels=scale.words)
    else:
        image = axes.imshow(cells, "viridis", origin="lower", aspect="auto")
        axes.figure.colorbar(image)
    if key != "status":
        x, y = np.divmod([number for number, row in enumerate(rows) if row["status"] == "fail"], len(up))
        size = min(6.0, 110 / max(len(across), len(up)))
        axes.plot(x, y, linestyle="", marker="X", markersize=size, color=INK, mec="white", mew=size / 12)
    axes.set_xticks(*_ticks([_word(_auto(value)) for value in across]))
    axes.set_yticks(*_ticks([_word(_auto(value)) for value in up]))
    axes.set_ylabel(y_key)


def _legend(rows: Sequence[Row], is_map: bool) -> list[Line2D | Patch]:
    if is_map:
        failing = Line2D([], [], linestyle="", marker="X", color=INK, mec="white", label="fails a check")
        return [failing, Patch(facecolor="white", edgecolor=RULE, label="refused, or no value")]
    present = [status for status in STATUSES if any(row["status"] == status for row in rows)]
    return [
        Line2D([], [], linestyle="", marker=_STATUS_MARKERS[status], color=_STATUS_COLORS[status], label=status)
        for status in present
    ]


def _scale(values: Sequence[object]) -> _Scale:
    present = [value for value in values if value is not None]
    if all(isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300 for value in present):
        return _Scale(np.array(values, dtype=float), [])
    words = list(dict.fromkeys(map(_word, present)))
    if all(isinstance(value, bool) for value in present):
        words = ["no", "yes"]
    elif set(words) <= set(STATUSES):
        words = list(STATUSES)
    return _Scale(np.array([math.nan if value is None else words.index(_word(value)) for value in values]), words)


def _ticks(words: Sequence[str]) -> tuple[range, Sequence[str]]:
    stride = next(each for each in (1, 2, 4, 10, 20, 50, 100, 250) if len(words) <= each * _MOST_TICKS)
    return range(0, len(words), stride), words[::stride]


def _auto(value: object) -> object:
    return "auto" if value is None else value


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    word = f"{value:.6g}" if isinstance(value, float) else str(value)
    return word[:_LONGEST_LABEL]
