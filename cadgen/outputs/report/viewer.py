"""The 3D view's canvas and controls. The scripts in assets/ find them by their ids."""

from cadgen.core.model import Model
from cadgen.outputs.job import numbered_parts
from cadgen.outputs.report.markup import Markup, tag
from cadgen.outputs.report.sections import swatch

_MOUSE_HINT = "Drag to orbit, shift-drag to pan. Click the picture, then scroll to zoom."
_TOUCH_HINT = "One finger turns it. Two zoom and pan."


def viewer(model: Model) -> Markup:
    views = {"assembly": "Assembly"}
    for index, track in enumerate(model.tracks):
        views[str(index)] = "Race" if len(model.tracks) == 1 else f"Race in {', '.join(track.parts)}"
    stage = tag(
        "div",
        tag("canvas", id="canvas", tabindex=0, role="img", aria_label="The assembly in 3D"),
        tag("div", (_view_button(*view) for view in views.items()), id="views", hidden=not model.tracks),
        tag("button", "Reset view", id="reset"),
        tag("p", "The 3D view needs JavaScript and WebGL.", id="notice"),
        tag("p", tag("span", _MOUSE_HINT, class_="mouse"), tag("span", _TOUCH_HINT, class_="touch"), id="hint"),
        id="stage",
    )
    playing = tag(
        "div",
        tag("button", "Play", id="play"),
        _slider("angle", "Input angle", step="any"),
        tag("output", id="angle-shown"),
        _choice("speed", "Speed", {"1": "normal", "0.2": "slow", "4": "fast"}),
        tag("span", id="span-note", class_="hint"),
        class_="controls",
    )
    opening = tag(
        "div",
        _slider("explode", "Explode", min=0, max=1, step=0.01, value=0),
        _choice("section", "Section", {"none": "none", "x": "across x", "y": "across y", "z": "across z"}),
        _slider("offset", "at", step="any"),
        tag("output", id="offset-shown"),
        _box("cutaway", "Leave moving parts whole"),
        id="assembly-controls",
        class_="controls",
    )
    following = tag(
        "div",
        _box("follow", "Follow a roller"),
        tag("button", "Next crest", id="crest"),
        tag("output", id="stretch"),
        tag("span", tag("i", class_="swatch crossing"), "the swept ball crosses itself, and leaves a ridge"),
        tag("span", tag("i", class_="swatch intact"), "intact"),
        id="race-controls",
        class_="controls",
        hidden=True,
    )
    return tag("div", stage, _part_list(model), playing, opening, following, id="viewer")


def _part_list(model: Model) -> Markup:
    boxes = (
        tag(
            "label",
            tag("input", type="checkbox", autocomplete="off", checked=True, value=part.name),
            swatch(part),
            part.name,
        )
        for part in numbered_parts(model).values()
    )
    choices = _box("all-parts", "All parts", checked=True), tag("div", boxes, id="part-boxes")
    return tag("details", tag("summary", "Show and hide parts"), choices, id="part-list", open=True)


def _view_button(key: str, text: str) -> Markup:
    return tag("button", text, value=key, aria_pressed=str(key == "assembly").lower())


def _slider(key: str, text: str, **attributes: object) -> Markup:
    return tag("label", text, tag("input", type="range", id=key, autocomplete="off", **attributes), class_="wide")


def _choice(key: str, text: str, options: dict[str, str]) -> Markup:
    return tag(
        "label", text, tag("select", (tag("option", name, value=each) for each, name in options.items()), id=key)
    )


def _box(key: str, text: str, *, checked: bool = False) -> Markup:
    return tag("label", tag("input", type="checkbox", autocomplete="off", id=key, checked=checked), text)
