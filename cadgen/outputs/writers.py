"""The table of what a build writes.

Every command reads it, so a writer that needs the CAD kernel or another slow library is imported only when it runs.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from cadgen.core.design import Design
from cadgen.core.errors import InputError
from cadgen.core.mechanism import SomeMechanism
from cadgen.core.model import Model
from cadgen.core.spec import choose
from cadgen.outputs.documents import write_bom, write_design
from cadgen.outputs.instructions import write_instructions
from cadgen.outputs.job import (
    Groundwork,
    Job,
    Paperwork,
    Piece,
    fine_meshes,
    light_meshes,
    meshed_parts,
    printed_meshes,
)
from cadgen.outputs.picture import drawn_race, write_race_picture


@dataclass(frozen=True)
class Output:
    write: Callable[[Job], None]
    files: tuple[str, ...]  # all that it may write; * stands for a part's name, and ** for any name
    needs: tuple[Groundwork, ...] = ()  # only for speed: a writer works out for itself whatever is missing
    on_request: bool = False  # written only if --only names it


def _write_step(job: Job) -> None:
    from cadgen.outputs.step import write_step

    write_step(job)


def _write_stl(job: Job) -> None:
    from cadgen.outputs.slicer import write_stl

    write_stl(job)


def _write_3mf(job: Job) -> None:
    from cadgen.outputs.slicer import write_3mf

    write_3mf(job)


def _write_glb(job: Job) -> None:
    from cadgen.outputs.glb import write_glb

    write_glb(job)


def _write_drawing(job: Job) -> None:
    from cadgen.outputs.drawing.writer import write_drawing

    write_drawing(job)


def _write_drawings(job: Job) -> None:
    from cadgen.outputs.drawing.writer import write_drawings

    write_drawings(job)


def _write_programs(job: Job) -> None:
    from cadgen.outputs.machining.gcode import write_programs

    write_programs(job)


def _write_curves(job: Job) -> None:
    from cadgen.outputs.curves import write_curves

    write_curves(job)


def _write_profiles(job: Job) -> None:
    from cadgen.outputs.curves import write_profiles

    write_profiles(job)


def _write_report(job: Job) -> None:
    from cadgen.outputs.report.page import write_report

    write_report(job)


def _write_urdf(job: Job) -> None:
    from cadgen.outputs.urdf import write_urdf

    write_urdf(job)


def _display_meshes(job: Job) -> list[Piece]:
    from cadgen.outputs.display import display_meshes

    return [(display_meshes,)]


def _section(job: Job) -> list[Piece]:
    from cadgen.outputs.drawing.writer import assembly_sheet

    return [(assembly_sheet,)]


def _part_sheets(job: Job) -> list[Piece]:
    from cadgen.outputs.drawing.writer import part_sheets

    return part_sheets(job)


def _descriptions(job: Job) -> list[Piece]:
    from cadgen.outputs.overhangs import descriptions

    return [(descriptions,)]


_FINE, _LIGHT = Groundwork(fine_meshes), Groundwork(light_meshes)
_DISPLAY, _SECTION, _SHEETS = (Groundwork(each, (_LIGHT,)) for each in (_display_meshes, _section, _part_sheets))
_DESCRIPTIONS = Groundwork(_descriptions, (Groundwork(printed_meshes),))

ALWAYS = Output(write_design, ("design.json", "design.toml"))
OUTPUTS = {  # by the names that --only takes
    "step": Output(_write_step, ("assembly.step", "step/*.step")),
    "stl": Output(_write_stl, ("stl/*.stl",), (_FINE,)),
    "3mf": Output(_write_3mf, ("print.3mf", "fit-test.3mf"), (_FINE,)),
    "glb": Output(_write_glb, ("assembly.glb",), (_DISPLAY,)),
    "bom": Output(write_bom, ("bom.csv",), (_DESCRIPTIONS,)),
    "instructions": Output(write_instructions, ("assembly.md", "assembly/**")),
    "drawing": Output(_write_drawing, ("section.svg", "section.dxf"), (_SECTION,)),
    "drawings": Output(_write_drawings, ("drawings.pdf", "drawings/*.pdf", "drawings/*.dxf"), (_SECTION, _SHEETS)),
    "cnc": Output(_write_programs, ("cnc/**",)),
    "curves": Output(_write_curves, ("curves/**",)),
    "dxf": Output(_write_profiles, ("dxf/**",)),
    "race": Output(write_race_picture, ("race-check.png",)),
    "report": Output(_write_report, ("report.html",), (_DISPLAY, _SECTION, _DESCRIPTIONS)),
    "urdf": Output(_write_urdf, ("urdf/robot.urdf", "urdf/**"), (_DISPLAY,), on_request=True),
}


def select_outputs(only: str | Iterable[str] | None) -> list[Output]:
    """`only` holds names, in a list or between commas. None selects all but those on request."""
    if only is None:
        return [ALWAYS, *(output for output in OUTPUTS.values() if not output.on_request)]
    words = only.replace(",", " ").split() if isinstance(only, str) else only
    names = {choose("each name after --only", word, OUTPUTS) for word in words}
    if not names:
        raise InputError(f"--only takes one or more of {', '.join(OUTPUTS)}.")
    return [ALWAYS, *(output for name, output in OUTPUTS.items() if name in names)]


def do_paperwork(mechanism: SomeMechanism, design: Design, outputs: Iterable[Output]) -> Paperwork:
    """As much of it as these outputs show."""
    files, analysis = claimed_files(outputs), mechanism.analysis_of(design)
    return Paperwork(
        replace(analysis, plots=tuple(analysis.plots) if "report.html" in files else ()),
        drawn_race(mechanism, design) if files & {"report.html", "race-check.png"} else None,
    )


def claimed_files(outputs: Iterable[Output], model: Model | None = None) -> set[str]:
    """The relative names that these outputs take: without a model, those that hold no part's name."""
    patterns = {pattern for output in outputs for pattern in output.files if "**" not in pattern}
    parts = meshed_parts(model) if model else []
    fixed = {pattern for pattern in patterns if "*" not in pattern}
    return fixed | {pattern.replace("*", part.name) for pattern in patterns for part in parts}
