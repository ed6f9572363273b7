"""The programs in cnc/, as G-code: straight moves only, in mm, for the cutter's tip."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from cadgen.core.shop import MillingSpec, milling_settings
from cadgen.geometry.transforms import Array
from cadgen.outputs.job import Job
from cadgen.outputs.machining.operations import Operation, plan_operations

_RETRACT = ("G28 G91 Z0.", "G90")  # straight up to the machine's home, whatever the work offset
_BLENDING_SHARE = 1 / 3  # of the chord tolerance


@dataclass(frozen=True)
class Dialect:
    """In the lines, {program} and {tool} are numbers, {safe_z} is a height, and {blending} a path tolerance."""

    suffix: str
    opening: tuple[str, ...]
    path_mode: tuple[str, ...]
    tool_change: tuple[str, ...]
    descent: tuple[str, ...]  # from the machine's home to the safe height
    spin_up: tuple[str, ...]
    closing: tuple[str, ...]


DIALECTS = (
    Dialect(  # LinuxCNC
        suffix=".ngc",
        opening=("%",),
        path_mode=("(PATH TOLERANCE {blending} MM)", "G64 P{blending} Q0"),
        tool_change=("T{tool} M6", *_RETRACT),
        descent=("G43 H{tool}", "G0 Z{safe_z}"),
        spin_up=(),
        closing=("M2", "%"),
    ),
    Dialect(  # Haas and Fanuc, which have no code for the path tolerance in common, and may move on a bare G43
        suffix=".nc",
        opening=("%", "O{program}"),
        path_mode=("(PATH TOLERANCE {blending} MM - SET IT ON THE CONTROL, ON A HAAS WITH G187)",),
        tool_change=("T{tool} M6", *_RETRACT),
        descent=("G0 G43 H{tool} Z{safe_z}",),
        spin_up=(),
        closing=(*_RETRACT, "M30", "%"),
    ),
    Dialect(  # GRBL, which has no tool changer and no tool table, and does not wait for the spindle
        suffix=".gcode",
        opening=(),
        path_mode=("(PATH TOLERANCE 0 MM - GRBL FOLLOWS THE EXACT PATH)", "G61"),
        tool_change=(),
        descent=("G0 Z{safe_z}",),
        spin_up=("G4 P3.",),
        closing=("M2",),
    ),
)


def program(operation: Operation, settings: MillingSpec, dialect: Dialect, title: str, number: int) -> str:
    safe_z = _figure(operation.top_z_mm + settings.cnc_safe_height_mm)
    blending = f"{_BLENDING_SHARE * settings.cnc_tolerance_mm:.4f}".rstrip("0")

    def filled(*lines: str) -> list[str]:
        return [line.format(program=1000 + number, tool=number, safe_z=safe_z, blending=blending) for line in lines]

    def over(z_mm: float) -> str:
        return _figure(max(operation.top_z_mm, z_mm) + 0.5)

    stages = (
        ("roughing", operation.roughing, settings.cnc_roughing_rpm, settings.cnc_roughing_feed_mm_per_min),
        ("finishing", operation.finishing, settings.cnc_finishing_rpm, settings.cnc_finishing_feed_mm_per_min),
    )
    lines = [*filled(*dialect.opening), *map(_comment, _header(operation, settings, title))]
    lines += filled("G17 G21 G40 G49 G80 G90 G94", "G54", *dialect.path_mode, *_RETRACT, *dialect.tool_change)
    lines += filled("G0 X0. Y0.", *dialect.descent)  # it comes down over the blank, and not over a clamp beside it
    for name, cuts, speed_rpm, feed in stages:
        lines += [_comment(name), f"S{speed_rpm:.0f} M3", *dialect.spin_up, "M8"]
        for loops in cuts:
            x, y, z = loops[0][0].tolist()
            lines += [f"G0 X{_figure(x)} Y{_figure(y)}", f"G1 Z{over(z)} F{_figure(feed)}"]
            for loop in loops:
                lines += _moves(loop, settings.cnc_plunge_feed_mm_per_min, feed)
            lines += [f"G1 Z{over(loops[-1][-1, 2])}", f"G0 Z{safe_z}"]
    return "\n".join([*lines, "M9", "M5", *dialect.closing, ""])


def _header(operation: Operation, settings: MillingSpec, title: str) -> list[str]:
    milling, groove = operation.milling, operation.milling.groove
    turned = ", turned half a turn about X" if milling.turned_over else ""
    lines = [
        f"cadgen - {operation.face} of {milling.part} for {title}",
        "dry-run this program before cutting, and check feeds and speeds",
        "home the machine first - G28 must lift the tool to the top of its travel",
        f"tool - ball end mill, diameter {operation.cutter_diameter_mm:g} mm, shank no thicker",
        f"it cuts to {operation.depth_mm:.1f} mm below the top of the blank",
        "coordinates are the tool tip, not the ball center",
        "work origin G54 - X0 Y0 on the axis, Z0 on the back of the blank",
        f"X and Y as in {milling.part}.step{turned}",
        f"blank - diameter {milling.outer_diameter_mm:g}, bore {milling.bore_mm:g}, height {operation.top_z_mm:g} mm",
        f"scallops {settings.cnc_scallop_mm:g} mm, chord tolerance {settings.cnc_tolerance_mm:g} mm",
    ]
    if len(milling.places) > 1:
        lines.append(f"first drill the {len(milling.places)} relief holes, diameter {2 * groove.hole_radius_mm:g} mm")
    if operation.name != milling.part:
        lines.append(f"run the groove program {milling.part} first, in the same setup")
    return lines


def _moves(loop: Array, plunge_feed: float, feed: float) -> Iterator[str]:
    """The way to a loop's start may go down, so it is taken at the plunge feed."""
    for index, point in enumerate(loop.tolist()):
        x, y, z = map(_figure, point)
        yield f"X{x} Y{y} Z{z}" + (f" F{_figure((plunge_feed, feed)[index])}" if index < 2 else "")


def _figure(value: float) -> str:
    """Always with a point: without one, a Fanuc control reads micrometers."""
    return f"{round(value, 3) + 0.0:.3f}".rstrip("0")


def _comment(text: str) -> str:
    """The design's name is the user's text: nothing in it may end the comment or the program."""
    return f"({re.sub(r'[^A-Z0-9 ,._-]', '_', text.upper())[:77]})"


def write_programs(job: Job) -> None:
    model = job.model
    settings = milling_settings(model.design.inputs)
    milled = [milling for milling in model.millings if not model.parts[milling.part].printed]
    operations = [operation for milling in milled for operation in plan_operations(milling, settings)]
    for number, operation in enumerate(operations, 1):
        for dialect in DIALECTS:
            text = program(operation, settings, dialect, model.design.name, number)
            job.file(f"cnc/{operation.name}{dialect.suffix}").write_bytes(text.encode("ascii"))
