"""The commands as functions.

`design` is a template's name, the path of a design file or a design.json, a mapping of inputs, or a Design.
Keyword `settings` replace its inputs; None un-pins one.
"""

import math
from collections.abc import Iterable, Mapping
from functools import partial
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING

from cadgen.core.check import Check, failures
from cadgen.core.cores import led_by
from cadgen.core.design import Analysis, Design
from cadgen.core.design_file import template_paths, template_summary
from cadgen.core.errors import BREAKDOWNS, BuildError, CadgenError, DesignError, InputError
from cadgen.core.model import Model
from cadgen.core.runtime import Progress, load_kernel, status_line
from cadgen.core.spec import brief, choose
from cadgen.core.stackup import ToleranceStudy
from cadgen.mechanisms.loading import DesignLike, PathLike, load_design
from cadgen.mechanisms.registry import analysis_of, find_mechanism
from cadgen.outputs.files import write_new_file
from cadgen.outputs.folder import OutputFolder
from cadgen.outputs.job import Job
from cadgen.outputs.picture import publish_race_picture
from cadgen.outputs.rounds import write_outputs
from cadgen.outputs.writers import claimed_files, do_paperwork, select_outputs
from cadgen.search.grid import Vary
from cadgen.search.optimum import Optimum, best_design, find_goal, refuse_conflict, write_optimum
from cadgen.search.selection import Selection, select_reducer
from cadgen.search.sweeping import Sweep, run_sweep

if TYPE_CHECKING:
    from cadgen.verification.result import Verification

_OUTPUT = Path("output")


def templates() -> dict[str, str]:
    """The ready designs: each name with a line that describes it."""
    return {name: template_summary(path) for name, path in template_paths().items()}


def new(template: str, file: PathLike | None = None) -> Path:
    """Copy a template to a design file, by default <template>.toml, that must not exist yet."""
    paths = template_paths()
    source = paths[choose("the template", template, paths)]
    path = Path(source.name if file is None else file)
    write_new_file(path, source.read_bytes())
    return path


def select(file: PathLike | None = None, **settings: object) -> Selection:
    """Size every reducer for a motor and a job, and write the best, by default to output/selected.toml."""
    with status_line() as progress:
        return select_reducer(settings, _OUTPUT / "selected.toml" if file is None else Path(file), progress)


def check(design: DesignLike, **settings: object) -> Design:
    """Size and check a design, with no CAD kernel. One that fails is returned too: see `Design.passed`."""
    return load_design(design, settings)


def analyze(design: DesignLike, **settings: object) -> Analysis:
    """Follow a design through a cycle, with no CAD kernel: loads, stresses, efficiency and the like."""
    return analysis_of(load_design(design, settings))


def tolerance(design: DesignLike, **settings: object) -> ToleranceStudy:
    """Draw assemblies within the tolerances, with no CAD kernel. DesignError if a failing design is past that."""
    sized = load_design(design, settings)
    try:
        return find_mechanism(sized.mechanism).stack_up(sized).study()
    except BREAKDOWNS:
        if sized.passed:
            raise
        faults = _faults(failures(sized.checks))
        raise DesignError(f"{sized.name} fails its checks, so no assemblies could be drawn:{faults}") from None


def optimize(
    design: DesignLike, file: PathLike | None = None, *, goal: str | None = None, **settings: object
) -> Optimum:
    """Search for the best design and write it, by default to output/<name>-<goal>.toml. DesignError if none passes."""
    start = load_design(design, settings)
    sought = find_goal(start, goal)
    path = _OUTPUT / f"{start.name}-{sought.name}.toml" if file is None else Path(file)
    refuse_conflict(path, start)
    with status_line() as progress:
        best = best_design(start, sought, progress)
    write_optimum(path, best, sought.name)
    return Optimum(sought.name, start, load_design(path, {}), path)


def sweep(
    design: DesignLike,
    vary: Vary,
    file: PathLike | None = None,
    *,
    show: str | Iterable[str] | None = None,
    **settings: object,
) -> Sweep:
    """Size every combination of the values in `vary`. Write a table, by default output/<name>-sweep.csv, and a plot."""
    start = load_design(design, settings)
    path = _OUTPUT / f"{start.name}-sweep.csv" if file is None else Path(file)
    with status_line() as progress:
        return run_sweep(start, vary, show, path, progress)


def race(design: DesignLike, file: PathLike | None = None, **settings: object) -> Path:
    """Draw the self-intersection picture as PNG or SVG, by default to output/<name>-race-check.png."""
    sized = load_design(design, settings)
    draw_race = find_mechanism(sized.mechanism).draw_race
    if draw_race is None:
        raise InputError(f"{sized.mechanism} has no race to draw. `cadgen check` shows its checks.")
    path = _OUTPUT / f"{sized.name}-race-check.png" if file is None else Path(file)
    publish_race_picture(partial(draw_race, sized), path)
    return path


def model(design: DesignLike, *, force: bool = False, **settings: object) -> Model:
    """Make the solids, and write nothing. A design that fails a check raises DesignError, unless forced."""
    sized = _buildable(design, force, settings)
    with status_line() as progress:
        return _assemble(sized, progress)


def build(
    design: DesignLike | Model,
    folder: PathLike | None = None,
    *,
    only: str | Iterable[str] | None = None,
    angle_deg: float = 0,
    force: bool = False,
    **settings: object,
) -> Path:
    """Write the outputs, or `only` the named ones, and return their folder: by default output/<name>."""
    return _build(design, folder, only, angle_deg, force, settings)[1]


def verify(
    design: DesignLike | Model, folder: PathLike | None = None, *, force: bool = False, **settings: object
) -> "Verification":
    """Build, then measure the written solids through a full cycle. A failure is returned: see `.passed`."""
    made, path = _build(design, folder, None, 0, force, settings)
    from cadgen.verification.measure import measure

    with status_line() as progress:
        return measure(made, path, progress)


def build_folder(design: Design, folder: PathLike | None) -> Path:
    return _OUTPUT / design.name if folder is None else Path(folder)


def _build(
    design: DesignLike | Model,
    folder: PathLike | None,
    only: str | Iterable[str] | None,
    angle_deg: float,
    force: bool,
    settings: Mapping[str, object],
) -> tuple[Model, Path]:
    outputs = select_outputs(only)
    if not isinstance(angle_deg, Real | int | float) or not math.isfinite(angle_deg):
        raise InputError(f"the angle must be a number of degrees; got {brief(angle_deg)}.")
    sized = _buildable(design, force, settings)
    mechanism = find_mechanism(sized.mechanism)
    target = OutputFolder(build_folder(sized, folder), sized, outputs)
    target.refuse_conflicts(claimed_files(outputs))
    with status_line() as progress:
        if isinstance(design, Model):
            made, paperwork = design, do_paperwork(mechanism, sized, outputs)
        else:
            progress("Loading the CAD kernel")
            _, (paperwork,) = led_by(load_kernel, [partial(do_paperwork, mechanism, sized, outputs)])
            made = _assemble(sized, progress)
        target.refuse_conflicts(claimed_files(outputs, made))  # the parts' names are known only now
        with target.staged() as staging:
            write_outputs(Job(mechanism, made, staging, float(angle_deg), progress, paperwork), outputs)
    return made, target.path


def _buildable(design: DesignLike | Model, force: bool, settings: Mapping[str, object]) -> Design:
    if isinstance(design, Model) and settings:
        raise InputError(f"a Model is already made, so {', '.join(settings)} cannot change. Pass its design instead.")
    sized = design.design if isinstance(design, Model) else load_design(design, settings)
    if not (sized.passed or force):
        faults = _faults(failures(sized.checks))
        raise DesignError(f"{sized.name} fails its checks, so nothing was built (--force builds it anyway):{faults}")
    return sized


def _faults(checks: Iterable[Check]) -> str:
    return "".join(f"\n  {check.name}: {check.message}" for check in checks)


def _assemble(design: Design, progress: Progress) -> Model:
    progress("Loading the CAD kernel")
    load_kernel()
    progress("Making the solids")
    try:
        return find_mechanism(design.mechanism).assemble(design)
    except CadgenError:
        raise
    except Exception as error:  # the kernel's exceptions have no narrower base in common
        advice = "" if design.passed else " Mend the checks that fail first."
        raise BuildError(f"the solids of {design.name} could not be made: {error!r}.{advice}") from error
