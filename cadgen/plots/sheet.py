"""The colors of every picture, and a sheet of panels that are placed in inches."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font
from matplotlib.patches import FancyBboxPatch, Rectangle

WIDTH_IN, HEIGHT_IN = 14.0, 11.0
INK, MUTED, RULE, PAPER = "#1d2733", "#5b6775", "#c3cbd4", "#f3f5f8"
METAL, BLUE, BALL, BALL_EDGE = "#d9dfe7", "#1f62b0", "#ffd27a", "#b9800f"
RED, PALE_RED, GREEN = "#cc3311", "#f6c4b8", "#12775a"
_LONGEST_NAME = 50

Style = dict[str, Any]  # keyword arguments for matplotlib


def drawable(name: str) -> str:
    """Cut to fit the line, and without the characters that the font lacks."""
    font = get_font(findfont("sans"))
    shown = "".join(letter if letter.isprintable() and font.get_char_index(ord(letter)) else "?" for letter in name)
    return shown if len(shown) <= _LONGEST_NAME else shown[: _LONGEST_NAME - 1] + "…"


def figure_mm(length_mm: float) -> str:
    return f"{length_mm:.3g} mm" if length_mm >= 0.001 else "under 0.001 mm"


def panel(figure: Figure, x_in: float, y_in: float, width_in: float, height_in: float) -> Axes:
    """Places here are measured from the sheet's top left corner."""
    axes = figure.add_axes(
        (x_in / WIDTH_IN, 1 - (y_in + height_in) / HEIGHT_IN, width_in / WIDTH_IN, height_in / HEIGHT_IN)
    )
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_color(RULE)
    axes.tick_params(color=RULE, labelcolor=MUTED, labelsize=9, length=3)
    return axes


def write(figure: Figure, x_in: float, y_in: float, text: str, size: float, color: str, **style: Any) -> None:
    # A design's name is the user's text: its dollar signs start no formula.
    style = {"va": "top", "parse_math": False, **style}
    figure.text(x_in / WIDTH_IN, 1 - y_in / HEIGHT_IN, text, size=size, color=color, **style)


def box(figure: Figure, x_in: float, y_in: float, width_in: float, height_in: float) -> None:
    corner = (x_in / WIDTH_IN, 1 - (y_in + height_in) / HEIGHT_IN)
    size = (width_in / WIDTH_IN, height_in / HEIGHT_IN)
    rounded = "round,pad=0,rounding_size=0.006"
    figure.add_artist(FancyBboxPatch(corner, *size, rounded, mutation_aspect=WIDTH_IN / HEIGHT_IN, fc=PAPER, lw=0))


def aspect(axes: Axes) -> float:
    return axes.bbox.width / axes.bbox.height


def frame(axes: Axes, x_mm: float, y_mm: float, width_mm: float) -> None:
    """Center a view that has the same scale both ways."""
    height = width_mm / aspect(axes)
    axes.set(xlim=(x_mm - width_mm / 2, x_mm + width_mm / 2), ylim=(y_mm - height / 2, y_mm + height / 2))


def corner_note(axes: Axes, x: float, y: float, text: str) -> None:
    sides = {"ha": "left" if x < 0.5 else "right", "va": "bottom" if y < 0.5 else "top"}
    axes.text(x, y, text, None, transform=axes.transAxes, size=9, color=MUTED, zorder=9, **sides)


def point_out(axes: Axes, text: str, target: tuple[float, float], place: tuple[float, float], color: str) -> None:
    """A label at `place`, in fractions of the panel, with a line to `target`."""
    axes.annotate(
        text,
        target,
        place,
        textcoords="axes fraction",
        ha="left" if place[0] < 0.5 else "right",
        va="center",
        size=9.5,
        color=color,
        bbox={"boxstyle": "round,pad=0.35", "facecolor": "white", "edgecolor": RULE, "linewidth": 0.6},
        arrowprops={"arrowstyle": "-", "color": color, "linewidth": 0.8, "shrinkA": 0, "shrinkB": 1},
        zorder=9,
    )


def draw_scale(axes: Axes) -> None:
    """A bar of a round length, up to an inch long, in the bottom right corner."""
    (left, right), (bottom, _) = axes.get_xlim(), axes.get_ylim()
    mm_per_inch = (right - left) / (axes.get_position().width * WIDTH_IN)
    decade = 10.0 ** math.floor(math.log10(mm_per_inch))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= 1.001 * mm_per_inch)
    end, y = right - 0.1 * mm_per_inch, bottom + 0.12 * mm_per_inch
    corner = (end - length - 0.62 * mm_per_inch, bottom)
    axes.add_patch(Rectangle(corner, right - corner[0], 0.24 * mm_per_inch, color="white", alpha=0.85, lw=0, zorder=8))
    axes.plot([end - length, end], [y, y], color=MUTED, linewidth=2, solid_capstyle="butt", zorder=9)
    axes.text(
        end - length - 0.06 * mm_per_inch, y, f"{length:g} mm", size=9, color=MUTED, ha="right", va="center", zorder=9
    )
