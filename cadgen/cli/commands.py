"""Each command calls the API, prints its result and returns the exit status."""

import json
import sys
import webbrowser
from argparse import Namespace
from pathlib import Path

from cadgen import api
from cadgen.cli import summary
from cadgen.cli.choice import of_selection
from cadgen.cli.summary import of_optimum
from cadgen.core.check import failures
from cadgen.core.design import Design
from cadgen.core.design_file import parse_setting
from cadgen.core.errors import InputError
from cadgen.core.spec import brief
from cadgen.mechanisms.loading import load_design
from cadgen.outputs.documents import design_record
from cadgen.outputs.folder import read_manifest
from cadgen.outputs.writers import claimed_files, select_outputs


def select(options: Namespace) -> int:
    settings = _settings(options)
    if "file" in settings:  # it would be taken for the function's own argument
        raise InputError("unknown key 'file'. Name the design file with -o.")
    selection = api.select(options.file, **settings)
    print(json.dumps(selection.to_dict(), indent=2) if options.json else of_selection(selection))
    return 0 if selection.candidates else 1


def templates(options: Namespace) -> int:
    print(summary.table(api.templates()))
    return 0


def new(options: Namespace) -> int:
    print(api.new(options.template, options.file))
    return 0


def check(options: Namespace) -> int:
    design = load_design(options.design, _settings(options))
    analysis = api.analyze(design)
    if options.json:
        print(json.dumps(design_record(design, analysis), indent=2))
    elif options.all or not (sys.stdout and sys.stdout.isatty()):
        print(summary.of_design(design, analysis))
    else:
        print(summary.at_a_glance(design, analysis))
    return 0 if design.passed else 1


def tolerance(options: Namespace) -> int:
    design = _design(options)
    study = api.tolerance(design)
    for each in failures(design.deciding_checks):
        print(summary.check_line(each), file=sys.stderr)
    print(json.dumps(study.to_dict(), indent=2) if options.json else summary.of_study(design.name, study))
    return 0 if design.passed else 1


def race(options: Namespace) -> int:
    print(api.race(_design(options), options.file))
    return 0


def build(options: Namespace) -> int:
    design = _design(options)
    if options.open:
        require_report(options.only)
    folder = api.build(design, options.folder, only=options.only, angle_deg=options.angle, force=options.force)
    _warn(design)
    print(summary.of_folder(folder, read_manifest(folder).files))
    if options.open:
        open_report(folder)
    return 0


def verify(options: Namespace) -> int:
    design = _design(options)
    if options.open:
        require_report(None)
    result = api.verify(design, options.folder, force=options.force)
    _warn(design)
    if options.json:
        print(json.dumps(result.to_dict(), indent=2))
    else:
        print(summary.of_measurements(design.name, result.values, result.checks))
    if options.open:
        open_report(api.build_folder(design, options.folder))
    return 0 if result.passed else 1


def optimize(options: Namespace) -> int:
    optimum = api.optimize(_design(options), options.file, goal=options.goal)
    _warn(optimum.after)
    print(of_optimum(optimum))
    return 0


def sweep(options: Namespace) -> int:
    vary: dict[str, str] = {}
    for option in options.vary:
        key, equals, values = option.partition("=")
        if not equals:
            raise InputError(f"--vary takes key=a,b,c or key=from:to:step; got {brief(option)}.")
        if key in vary:
            raise InputError(f"{key} is varied twice.")
        vary[key] = values
    print(summary.of_sweep(api.sweep(_design(options), vary, options.file, show=options.show)))
    return 0


def serve(options: Namespace) -> int:
    from cadgen.web import server  # asyncio would slow every other command

    server.serve(options.port)
    return 0


def _design(options: Namespace) -> Design:
    """For a command whose result has no place for the conversions."""
    design = load_design(options.design, _settings(options))
    for note in design.conversions:
        print(note, file=sys.stderr)
    return design


def _settings(options: Namespace) -> dict[str, object]:
    return dict(map(parse_setting, options.settings))


def _warn(design: Design) -> None:
    for each in design.checks:
        if each.status != "pass":
            print(summary.check_line(each), file=sys.stderr)


_REPORT = "report.html"


def require_report(only: str | None) -> None:
    """Say so before the slow work."""
    if _REPORT not in claimed_files(select_outputs(only)):
        raise InputError(f"--open shows {_REPORT}, which is not among the outputs. Add report to --only.")


def open_report(folder: Path) -> None:
    """The build is done either way, so a missing browser is no error."""
    path = (folder / _REPORT).resolve()
    try:
        opened = webbrowser.open(path.as_uri())
    except (webbrowser.Error, OSError):
        opened = False
    if not opened:
        print(f"cadgen: no browser could be started. Open {path} yourself.", file=sys.stderr)
