"""The commands' names, arguments and help."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from cadgen.cli import commands
from cadgen.core.version import __version__
from cadgen.mechanisms.duty import DUTY_KEYS
from cadgen.outputs.writers import OUTPUTS
from cadgen.search.grid import MOST_POINTS


def make_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="cadgen",
        description="Size and check a mechanism, and build it as STEP and STL. "
        "Try: cadgen select --set motor_power_kw=0.75 --set output_speed_rpm=100",
        epilog="Exit status: 0 done, 1 a check or the build failed, 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"cadgen {__version__}")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(run: Callable[[Namespace], int], summary: str) -> ArgumentParser:
        command = choices.add_parser(run.__name__, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(run=run)
        return command

    select = add(commands.select, "Size every reducer for a motor and a job, rank them, and write the best.")
    select.epilog = (
        f"Give enough of {', '.join(DUTY_KEYS)}. Add any other input of a reducer, such as life_h, duty_cycle, "
        "service_factor, process, motor_flange, max_diameter_mm, max_length_mm or max_backlash_arcmin."
    )
    _add_settings(select, 'such as motor_power_kw=0.75 or "output_torque_nm=44 lbf ft"; may be repeated')
    select.add_argument("--json", action="store_true", help="print every candidate's inputs and values as JSON")
    select.add_argument("-o", dest="file", metavar="FILE", help="default: output/selected.toml")

    add(commands.templates, "List the ready designs.")

    new = add(commands.new, "Write a commented design file to edit.")
    new.add_argument("template", metavar="TEMPLATE", help="a name that `cadgen templates` lists")
    new.add_argument("file", metavar="FILE", nargs="?", help="default: TEMPLATE.toml")

    check = add(commands.check, "Size and check a design, without making solids.")
    _add_design(check)
    check.add_argument("--all", action="store_true", help="print every check on a terminal too, as in a pipe")
    check.add_argument("--json", action="store_true", help="print every input, value, check and finding as JSON")

    tolerance = add(commands.tolerance, "Draw assemblies within the tolerances, and count those that bind.")
    _add_design(tolerance)
    tolerance.add_argument("--json", action="store_true", help="print the figures and the whole ranking as JSON")

    race = add(commands.race, "Draw the picture that shows whether the race crosses itself.")
    _add_design(race)
    race.add_argument("-o", dest="file", metavar="FILE", help="PNG or SVG; default: output/NAME-race-check.png")

    build = add(commands.build, "Write the STEP, STL and other outputs.")
    _add_design(build)
    _add_build_options(build)
    build.add_argument("--only", metavar="NAMES", help=f"some of {','.join(OUTPUTS)}")
    build.add_argument("--angle", metavar="DEG", type=float, default=0.0, help="pose the assembly at this input angle")

    verify = add(commands.verify, "Build, then measure the solids through a full cycle.")
    _add_design(verify)
    _add_build_options(verify)
    verify.add_argument("--json", action="store_true", help="print the measurements and checks as JSON")

    optimize = add(commands.optimize, "Search for the best design that passes, and write it as a design file.")
    _add_design(optimize)
    optimize.add_argument(
        "--goal", help="for a reducer: size (the default), efficiency, torque or density; see the manual for others"
    )
    optimize.add_argument("-o", dest="file", metavar="FILE", help="default: output/NAME-GOAL.toml")

    sweep = add(commands.sweep, "Size a grid of designs, and write a table and a plot.")
    _add_design(sweep)
    sweep.add_argument(
        "--vary",
        metavar="KEY=VALUES",
        action="append",
        required=True,
        help=f"KEY=a,b,c or KEY=from:to:step; may be repeated, up to {MOST_POINTS} points in all",
    )
    sweep.add_argument("--show", metavar="NAMES", help="the values to plot; default: the main ones that change")
    sweep.add_argument(
        "-o", dest="file", metavar="FILE", help="default: output/NAME-sweep.csv; the plot goes beside it"
    )

    serve = add(commands.serve, "Serve a page on this machine, where the figures and the model follow each edit.")
    serve.add_argument("--port", metavar="N", type=int, default=8642, help="default: %(default)s; 0 takes a free one")
    return parser


def _add_design(command: ArgumentParser) -> None:
    command.add_argument("design", metavar="DESIGN", help="a design file, a design.json or a template's name")
    _add_settings(command, "replace an input; KEY=auto leaves it to sizing; may be repeated")


def _add_settings(command: ArgumentParser, meaning: str) -> None:
    command.add_argument("--set", dest="settings", metavar="KEY=VALUE", action="append", default=[], help=meaning)


def _add_build_options(command: ArgumentParser) -> None:
    command.add_argument("-o", dest="folder", metavar="DIR", help="default: output/NAME")
    command.add_argument("--force", action="store_true", help="build even if the design fails a check")
    command.add_argument("--open", action="store_true", help="show report.html in the browser")
