"""What `cadgen select` found, as one short table with the reasons under it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from cadgen.cli.summary import wrapped
from cadgen.core.values import figure, number_in
from cadgen.search.selection import Candidate, Selection

_MOST_REMEDIES = 3
_LONG_LIFE_H = 100_000  # beyond that, a bearing's formula means little


@dataclass(frozen=True)
class Column:
    title: str
    unit: str
    cell: Callable[[Candidate], str]


def of_selection(selection: Selection) -> str:
    candidates, sections = selection.candidates, [wrapped(selection.conversions)]
    if candidates:
        best = candidates[0]
        # The best one's warnings follow in full, and the motor has its column.
        warned = [
            (each.name, f"Warns of {name}.")
            for each in candidates[1:]
            for name in each.warnings
            if name != "motor_torque"
        ]
        doubts = _grouped([*warned, *((each.name, each.doubt) for each in candidates if each.doubt)])
        sections += [f"{_service(best)}\n\n{_table(candidates)}", wrapped(doubts)]
        ending = [*best.warnings.values(), *best.hints, f"Wrote the first to {selection.file}."]
    else:
        remedies = dict.fromkeys(each.remedy for each in selection.dropped if each.remedy)
        ending = ["No reducer does this job, so nothing was written.", *list(remedies)[:_MOST_REMEDIES]]
    if reasons := _grouped((each.name, each.reason) for each in selection.dropped):
        sections.append(f"Dropped out\n{wrapped(reasons, '  ')}")
    return "\n\n".join(filter(None, [*sections, wrapped(ending)]))


def _service(best: Candidate) -> str:
    speed, life, duty, factor = (
        figure(number_in(best.inputs, key)) for key in ("input_speed_rpm", "life_h", "duty_cycle", "service_factor")
    )
    process = best.inputs["process"]
    return f"Rated for {life} h at {speed} rpm, with duty_cycle {duty}, service_factor {factor} and process {process}."


def _table(candidates: Sequence[Candidate]) -> str:
    def number(key: str) -> Callable[[Candidate], str]:
        return lambda each: _short(abs(number_in(each.inputs | each.values, key)))

    by_torque, has_motor = (
        "motor_torque_nm" in candidates[0].inputs,
        candidates[0].values["motor_is_enough"] is not None,
    )
    columns = [
        Column("Ratio", "", number("ratio")),
        Column("Speed", "rpm", number("output_speed_rpm")),
        Column("Torque", "N·m", number("output_torque_nm")),
        Column("Ø × length", "mm", _size),
        Column("Mass", "kg", number("mass_kg")),
        Column("Efficiency", "", lambda each: f"{number_in(each.values, 'overall_efficiency'):.2f}"),
        Column("Backlash", "arcmin", lambda each: f"{number_in(each.values, 'backlash_arcmin'):.0f}"),
        Column("Bearing", "life, h", _life),
        Column("Needs", "N·m", number("overall_input_torque_nm"))
        if by_torque
        else Column("Needs", "kW", number("overall_input_power_kw")),
        *[Column("Motor", "enough", lambda each: "yes" if each.values["motor_is_enough"] else "no")] * has_motor,
    ]
    rows = [
        ["Best first", *(column.title for column in columns)],
        ["", *(column.unit for column in columns)],
        *([each.name, *(column.cell(each) for column in columns)] for each in candidates),
    ]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip() for name, *cells in rows
    )


def _short(number: float) -> str:
    return f"{number:.0f}" if number >= 100 else f"{number:.3g}"


def _size(candidate: Candidate) -> str:
    return " × ".join(f"{number_in(candidate.values, key):.0f}" for key in ("housing_diameter_mm", "overall_length_mm"))


def _life(candidate: Candidate) -> str:
    life_h = number_in(candidate.values, "shortest_bearing_life_h")
    return f">{_LONG_LIFE_H}" if life_h > _LONG_LIFE_H else f"{life_h:.0f}"


def _grouped(sayings: Iterable[tuple[str, str]]) -> list[str]:
    """What holds for several reducers is said once."""
    names: dict[str, list[str]] = {}
    for name, saying in sayings:
        names.setdefault(saying, []).append(name)
    return [f"{'; '.join(each)}: {saying}" for saying, each in names.items()]
