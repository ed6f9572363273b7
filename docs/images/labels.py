"""The parts' names, in a row above a picture and a row below it, each with a leader to its part."""

import itertools
from dataclasses import dataclass
from pathlib import Path

import matplotlib
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont
from scipy.ndimage import distance_transform_edt
from scipy.optimize import isotonic_regression

ROW_PIXELS = 54  # the room for a row and its leaders
_TEXT_PIXELS, _GAP_PIXELS, _FINER = 20, 22, 3
_INK = (25, 25, 30)
_FONT = ImageFont.truetype(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf"), _FINER * _TEXT_PIXELS)


@dataclass(frozen=True)
class Label:
    text: str
    x: float  # with y, the point on the part
    y: float

    @property
    def width(self) -> float:
        return _FONT.getlength(self.text) / _FINER + _GAP_PIXELS


def label_on(text: str, seen: NDArray[np.bool_], *, from_above: bool) -> Label:
    """It points well within what is seen of the part, and of such places to the nearest."""
    if not seen.any():
        raise ValueError(f"nothing is seen of the {text}.")
    within = distance_transform_edt(seen)
    rows, columns = np.nonzero(within >= min(0.75 * within.max(), 8))
    best = np.argmin((rows if from_above else -rows) + 0.4 * np.abs(columns - np.median(columns)))
    return Label(text, columns[best], rows[best])


def _middles(labels: list[Label], width: int) -> NDArray[np.float64]:
    """In this order, each as near to its point as it can be without touching the next."""
    widths = np.array([label.width for label in labels])
    if widths.sum() > width:
        raise ValueError(f"no room for {', '.join(label.text for label in labels)} in one row.")
    packed = np.cumsum(widths) - widths / 2
    shifts = isotonic_regression([label.x for label in labels] - packed).x
    return packed + shifts.clip(0, width - widths.sum())


def _placed(labels: list[Label], width: int, row_y: float) -> list[tuple[Label, float]]:
    """Neighbors change places while that shortens their leaders, as it does where those cross."""
    order = sorted(labels, key=lambda label: label.x)
    for _, index in itertools.product(order, range(len(order) - 1)):
        pair, middles = order[index : index + 2], _middles(order, width)[index : index + 2]
        points = np.array([(label.x, label.y - row_y) for label in pair])
        kept, swapped = (np.hypot(each[:, 0] - middles, each[:, 1]).sum() for each in (points, points[::-1]))
        if swapped < kept:
            order[index : index + 2] = pair[::-1]
    return list(zip(order, _middles(order, width), strict=True))


def write_labels(picture: Image.Image, above: list[Label], below: list[Label]) -> None:
    """The picture has `ROW_PIXELS` free at its top and its bottom."""
    layer = Image.new("RGBA", (_FINER * picture.width, _FINER * picture.height))
    pen, inset = ImageDraw.Draw(layer), _TEXT_PIXELS + 10
    for labels, y, side in ((above, inset, -1), (below, picture.height - inset, 1)):
        for label, x in _placed(labels, picture.width, y) if labels else ():
            start, end = (_FINER * x, _FINER * y), (_FINER * label.x, _FINER * label.y)
            pen.line((start, end), (255, 255, 255, 170), 3 * _FINER)
            pen.line((start, end), _INK, _FINER + 1)
            pen.circle(end, 4 * _FINER, _INK, "white", _FINER)
            pen.text((start[0], start[1] + side * 0.7 * _FONT.size), label.text, _INK, _FONT, "mm")
    layer = layer.reduce(_FINER)
    picture.paste(layer, mask=layer)
