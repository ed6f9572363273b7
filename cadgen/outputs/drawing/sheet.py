"""The whole drawing: its views at the largest scale that fits, above the notes, the parts list and the title block."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from cadgen.core.dimension import Axis, EndView, Note, PitchCircle, Section, ViewMark
from cadgen.core.errors import BuildError
from cadgen.core.model import Model
from cadgen.core.version import __version__
from cadgen.outputs.drawing.figure import Figure
from cadgen.outputs.drawing.marks import Group, Line, Mark, Sheet, Text, extent, text_width
from cadgen.outputs.drawing.view import Mesher, View, bounds_of, end_view, input_angle_deg, section_view
from cadgen.outputs.job import numbered_parts

_PAPERS = {"A3": (420.0, 297.0), "A2": (594.0, 420.0)}
_SCALES = (10, 5, 4, 2.5, 2, 1.5, 1, *(1 / each for each in (1.5, 2, 2.5, 4, 5, 10, 15, 20, 25, 50, 100)))
_BORDER_MM = 10.0
_SPACE_MM = 6.0  # the least around a view


def draw_sheet(model: Model, mesher: Mesher) -> Sheet:
    figures, notes = _figures(model, mesher)
    sizes = np.array([np.ptp(figure.view.bounds, axis=0) for figure in figures])
    bare = np.array([sizes[:, 0].sum(), sizes[:, 1].max()])
    for scale in _SCALES:
        if (scale * bare + 2 * (_BORDER_MM + _SPACE_MM) > _PAPERS["A2"]).any():  # even without dimensions
            continue
        annotations = [figure.annotations(scale) for figure in figures]
        extents = np.array(
            [
                extent([Line(scale * figure.view.bounds, ""), *marks])
                for figure, marks in zip(figures, annotations, strict=True)
            ]
        )
        widths, bottom, top = extents[:, 1, 0] - extents[:, 0, 0], extents[:, 0, 1].min(), extents[:, 1, 1].max()
        for paper, (width, height) in _PAPERS.items():
            foot = _foot(model, notes, scale, paper)
            floor = max(group.origin[1] + extent(group.marks)[1, 1] for group in foot)
            gap = (width - 2 * _BORDER_MM - widths.sum()) / (len(figures) + 1)
            headroom = (height - _BORDER_MM - floor - (top - bottom)) / 2
            if min(gap, headroom) >= _SPACE_MM:
                lefts = _BORDER_MM + np.cumsum(widths + gap) - widths - extents[:, 0, 0]
                groups = [
                    Group(np.array([left, floor + headroom - bottom]), figure.picture(scale) + marks)
                    for figure, marks, left in zip(figures, annotations, lefts, strict=True)
                ]
                border = frame(_BORDER_MM, _BORDER_MM, width - 2 * _BORDER_MM, height - 2 * _BORDER_MM)
                groups += [*foot, Group(np.zeros(2), [border])]
                return Sheet(plain(model.design.name), (width, height), scale, groups)
    raise BuildError("the drawing fits no sheet. Leave it out with --only.")


def _figures(model: Model, mesher: Mesher) -> tuple[list[Figure], list[str]]:
    """The views, and the notes to them. A part has its balloon in the first view that shows it."""
    section = next((each for each in model.dimensions if isinstance(each, Section)), Section())
    waiting = {item: part.name for item, part in numbered_parts(model).items()}

    def figure(title: str, view: View, marks: Sequence[ViewMark]) -> Figure:
        shown = [item for item, name in waiting.items() if name in view.anchors]
        circles = [each for each in marks if isinstance(each, PitchCircle)]
        corners = [np.add(each.center, side * each.diameter_mm / 2) for each in circles for side in (-1, 1)]
        view = replace(view, bounds=bounds_of([view.bounds, np.reshape(corners, (-1, 2))]))
        return Figure(title, view, marks, {item: view.anchors[waiting.pop(item)] for item in shown})

    view = section_view(model, mesher, section)
    marks = [each for each in model.dimensions if isinstance(each, ViewMark)]
    if not any(section.right[:2]) and abs(np.cross(section.right, section.up) @ section.through) < 1e-9:
        marks.append(Axis((view.bounds[0, 0], 0), (view.bounds[1, 0], 0)))
    title = "View" if not view.regions else "Section" if any(section.right[:2]) else "Axial section"
    figures = [figure(title, view, marks)]
    for each in model.dimensions:
        if isinstance(each, EndView):
            figures.append(figure(each.title, end_view(model, mesher, section, each.parts), each.marks))

    notes = [each.text for each in model.dimensions if isinstance(each, Note)]
    notes.append(f"Drawn at an input angle of {input_angle_deg(model, section):g}°.")
    if waiting:
        notes.append(f"Not in view: item{'s' * (len(waiting) > 1)} {', '.join(map(str, waiting))}.")
    return figures, notes


def _foot(model: Model, notes: list[str], scale: float, paper: str) -> list[Group]:
    """The parts list stands on the title block. On a wide sheet it goes on in a second column, to the left."""
    rows, left = part_rows(model), _PAPERS[paper][0] - _BORDER_MM - WIDTH_MM
    wide = left > 1.8 * WIDTH_MM and len(rows) > 12
    first = math.ceil((len(rows) - TITLE_MM / ROW_MM) / 2) if wide else len(rows)
    groups = [
        Group(np.array([left, _BORDER_MM]), title_block(model, scale, paper)),
        Group(np.array([left, _BORDER_MM + TITLE_MM]), parts_list(rows[:first])),
    ]
    if wide:
        left -= WIDTH_MM + 4
        groups.append(Group(np.array([left, _BORDER_MM]), parts_list(rows[first:])))
    corner = _BORDER_MM + _SPACE_MM
    return [*groups, Group(np.array([corner, corner]), notes_block(notes, left - corner - _SPACE_MM))]


WIDTH_MM = 185.0
ROW_MM = 5.0
TITLE_MM = 25.0
_COLUMNS = {"Item": 10.0, "Qty": 10.0, "Name": 42.0, "Description": 91.0, "Material": 32.0}
_TEXT_MM = 2.4
_NOTE_MM = 2.6

Row = Sequence[str]


def part_rows(model: Model) -> list[Row]:
    quantities = model.quantities
    return [
        (
            str(item),
            str(quantities[part.name]),
            part.name,
            part.description,
            part.material or "bought" * (not part.made),
        )
        for item, part in numbered_parts(model).items()
    ]


def parts_list(rows: Sequence[Row]) -> list[Mark]:
    """The heading is at the foot, and the items count upward, as ISO 7573 has it for a list on the drawing."""
    edges, height = np.cumsum([0, *_COLUMNS.values()]), ROW_MM * (len(rows) + 1)
    marks: list[Mark] = [frame(0, 0, WIDTH_MM, height), frame(0, 0, WIDTH_MM, ROW_MM)]
    marks += [Line(np.array([(x, 0), (x, height)]), "TABLE") for x in edges[1:-1]]
    marks += [Line(np.array([(0, y), (WIDTH_MM, y)]), "TABLE") for y in ROW_MM * np.arange(2, len(rows) + 1)]
    for index, row in enumerate([list(_COLUMNS), *rows]):
        for text, left, width in zip(row, edges[:-1], _COLUMNS.values(), strict=True):
            if text:
                marks.append(_cell(text, left, width, ROW_MM * (index + 0.5), align="center" if width < 15 else "left"))
    return marks


def title_block(model: Model, scale: float, paper: str) -> list[Mark]:
    design, low = model.design, 10.0
    fields = (
        ("Mechanism", design.mechanism, 60),
        ("Process", str(design.inputs.get("process", "")), 30),
        ("Scale", f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}", 20),
        ("Units", "mm", 17),
        ("Sheet", paper, 17),
        ("Drawn by", f"cadgen {__version__}", 41),
    )
    kind = "Assembly drawing" if design.passed else "FAILS ITS CHECKS"
    marks: list[Mark] = [
        frame(0, low, 127, TITLE_MM - low),
        frame(127, low, WIDTH_MM - 127, TITLE_MM - low),
        _cell(design.name, 1, 126, (low + TITLE_MM) / 2, 5),
        _cell(kind, 127, WIDTH_MM - 127, (low + TITLE_MM) / 2, 3.5, "center"),
    ]
    left = 0
    for caption, value, width in fields:
        marks += [frame(left, 0, width, low), _cell(caption, left, width, 7.8, 1.8), _cell(value, left, width, 3.3, 3)]
        left += width
    return marks


def notes_block(notes: Sequence[str], width: float) -> list[Mark]:
    lines = [("Notes", "")]
    for number, note in enumerate(notes, 1):
        letters = int(0.93 * len(note) * (width - 7) / max(text_width(note, _NOTE_MM), 1))
        wrapped = textwrap.wrap(plain(note), max(letters, 1))
        lines += [("" if index else f"{number}.", line) for index, line in enumerate(wrapped)]
    return [
        Text(text, (x, ROW_MM * (index + 0.5)), _NOTE_MM)
        for index, line in enumerate(reversed(lines))
        for x, text in zip((0, 7), line, strict=True)
        if text
    ]


def plain(text: str) -> str:
    """Without line breaks and control characters, which neither file format takes."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _cell(
    text: str, left: float, width: float, y: float, height: float = _TEXT_MM, align: Literal["left", "center"] = "left"
) -> Text:
    """Long text is set smaller, and past that it is cut short."""
    text, room = plain(text), width - 2.4
    height = max(0.65 * height, min(height, room / max(text_width(text, 1), 1e-9)))
    while text_width(text, height) > room + 1e-6:
        text = text[:-2] + "…"
    return Text(text, (left + (width / 2 if align == "center" else 1.2), y), height, align)


def frame(left: float, bottom: float, width: float, height: float) -> Line:
    corners = np.add([(0, 0), (width, 0), (width, height), (0, height)], (left, bottom))
    return Line(corners, "FRAME", closed=True)
