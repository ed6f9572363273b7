"""HTML in which text is escaped unless it is marked as markup, and keys and values as a reader writes them."""

from collections.abc import Iterable, Sequence
from html import escape

from cadgen.core.values import figure

_VOID = {"img", "input", "meta", "link"}


class Markup(str):
    """HTML that is ready to insert."""


def join(*pieces: object) -> Markup:
    """Text, markup and nested sequences of them. None is left out."""
    return Markup("".join(map(_html, pieces)))


def tag(element: str, /, *children: object, **attributes: object) -> Markup:
    """In an attribute's name `_` stands for `-`, and is dropped at the end. One that is None or False is left out."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{"" if value is True else escape(str(value))}"'
        for name, value in attributes.items()
        if value is not None and value is not False
    )
    return Markup(f"<{element}{written}>" + ("" if element in _VOID else f"{join(children)}</{element}>"))


def table(kind: str, headings: Sequence[str], *groups: Iterable[Markup]) -> Markup:
    """Each group is a run of rows. phone.css lays out each kind of table for a narrow screen."""
    head = tag("thead", tag("tr", (tag("th", heading) for heading in headings)))
    return tag("div", tag("table", head, (tag("tbody", rows) for rows in groups), class_=kind), class_="scroll")


def row(*cells: object, **attributes: object) -> Markup:
    return tag("tr", (tag("td", cell) for cell in cells), **attributes)


def subheading(text: str, columns: int) -> Markup:
    return tag("tr", tag("th", text, colspan=columns), class_="group")


def _html(piece: object) -> str:
    if isinstance(piece, Markup):
        return piece
    if isinstance(piece, Iterable) and not isinstance(piece, str):
        return join(*piece)
    return "" if piece is None else escape(str(piece))


def shown(value: object, unit: str = "") -> str:
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        text = ", ".join(map(shown, value))
    else:
        text = figure(value).replace("-", "−") if isinstance(value, float) else str(value)
    return f"{text}{unit}" if unit in ("", "°") else f"{text}\u00a0{unit}"
