"""Results as text for a person to read."""

import shutil
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from textwrap import TextWrapper, indent

from cadgen.core.check import Check
from cadgen.core.design import Analysis, Design
from cadgen.core.stackup import ToleranceStudy
from cadgen.core.units import label_and_unit
from cadgen.core.values import counted, figure, number_in
from cadgen.mechanisms.registry import analysis_of
from cadgen.search.grid import STATUSES
from cadgen.search.optimum import Optimum, find_goal, free_variables
from cadgen.search.ranking import figures, guards_of, warnings_of
from cadgen.search.sweeping import Sweep

MAIN_FINDINGS, MAIN_TOLERANCES = 10, 6
_WIDEST_TEXT = 110
_DOZEN = (  # what a designer asks first. A mechanism that lacks some of these gives its own first figures instead
    "ratio",
    "housing_diameter_mm",
    "overall_length_mm",
    "mass_kg",
    "output_speed_rpm",
    "continuous_torque_nm",
    "continuous_torque_limited_by",
    "peak_torque_nm",
    "overall_efficiency",
    "housing_temperature_c",
    "shortest_bearing_life_h",
    "backlash_arcmin",
)


def at_a_glance(design: Design, analysis: Analysis) -> str:
    sections = [
        f"{design.name}: {_verdict(design.checks)}",
        wrapped(design.conversions, "  "),
        indent(table(_main_figures(design, analysis)), "  "),
        "\n".join(filter(None, (_faults(design.checks, "fail"), _faults(design.checks, "warn")))),
        wrapped(f"Caution: {caution}" for caution in analysis.cautions),
        "--all shows every figure and check.",
    ]
    return "\n\n".join(filter(None, sections))


def _main_figures(design: Design, analysis: Analysis) -> dict[str, str]:
    sized = [key for key in (*design.headline, *_DOZEN) if key in design.values and key not in design.published_keys]
    lines = {key: (*label_and_unit(key), design.values[key]) for key in sized}
    lines |= {each.key: (each.label, each.unit, analysis.values[each.key]) for each in analysis.findings}
    wanted = list(dict.fromkeys([*(key for key in _DOZEN if key in lines), *lines]))[: len(_DOZEN)]
    return {label: with_unit(value, unit) for key, (label, unit, value) in lines.items() if key in wanted}


def _faults(checks: Sequence[Check], status: str) -> str:
    """Advice that mends several is given once, after them."""
    by_remedy: dict[str, list[str]] = {}
    for check in checks:
        if check.status == status:
            by_remedy.setdefault(check.rule.remedy, []).append(f"{status.upper()}  {check.verdict}")
    margin = " " * len(f"{status}  ")
    return "\n".join(
        f"{wrapped(faults, hanging=margin)}\n{wrapped([f'{remedy}.'], margin, '')}"
        for remedy, faults in by_remedy.items()
    )


def wrapped(paragraphs: Iterable[str], margin: str = "", hanging: str = "  ") -> str:
    """Between words, so that the terminal does not break a key or a path."""
    width = min(shutil.get_terminal_size((_WIDEST_TEXT, 0)).columns, _WIDEST_TEXT)
    wrapper = TextWrapper(width, margin, margin + hanging, break_long_words=False, break_on_hyphens=False)
    return "\n".join(map(wrapper.fill, paragraphs))


def of_design(design: Design, analysis: Analysis) -> str:
    return _sections(
        {
            "Read as": "\n".join(design.conversions),
            design.name: table(
                {key: design.values[key] for key in design.headline if key not in design.published_keys}
            ),
            "By the published method": table({key: design.values[key] for key in design.published_keys}),
            "Analysis": _findings(analysis),
            "Adjusted": "\n".join(design.adjustments),
        },
        design.checks,
    )


def of_measurements(name: str, values: Mapping[str, object], checks: Sequence[Check]) -> str:
    figures = {key: value for key, value in values.items() if not isinstance(value, list)}  # the checks say where
    return _sections({f"{name}, as measured": table(figures)}, checks)


def of_study(name: str, study: ToleranceStudy) -> str:
    """Of the places that may bind, only those that do."""
    figures = {key: value for key, value in study.values.items() if value or not key.endswith("_binding_share")}
    ranked = (
        f"{each.share:4.0%}  {each.part}, {each.feature}: {each.tolerance}" for each in study.ranking[:MAIN_TOLERANCES]
    )
    share, count = (number_in(study.values, key) for key in ("binding_share", "assemblies"))
    binding = round(share * count)
    verdict = f"{binding or 'None'} of {count:.0f} assemblies bind{'s' * (binding == 1)}."
    sections = {name: table(figures), "The tolerances that matter most": "\n".join(ranked)}
    return "\n\n".join(
        [*(f"{title}\n{indent(body, '  ')}" for title, body in sections.items()), " ".join([verdict, *study.advice])]
    )


def of_folder(folder: Path, files: Iterable[str]) -> str:
    counts = Counter(name.partition("/")[0] + "/" * ("/" in name) for name in files)
    entries = [f"{name} ({counted(count, 'file')})" if "/" in name else name for name, count in counts.items()]
    return "\n  ".join([str(folder), *entries])


def of_sweep(sweep: Sweep) -> str:
    counts = Counter(row["status"] for row in sweep.rows)
    tally = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
    return f"{counted(len(sweep.rows), 'point')}: {tally}\n{sweep.table}\n{sweep.plot}"


def table(values: Mapping[str, object]) -> str:
    width = max(map(len, values), default=0)
    return "\n".join(f"{key:{width}}  {shown(value)}" for key, value in values.items())


def check_line(check: Check, name_width: int = 0) -> str:
    status = check.status if check.status == "pass" else check.status.upper()
    return f"{status}  {check.name:{name_width}}  {check.message}"


def _findings(analysis: Analysis) -> str:
    main = {each.label: with_unit(analysis.values[each.key], each.unit) for each in analysis.findings[:MAIN_FINDINGS]}
    return "\n".join(filter(None, [table(main), *(f"Caution: {caution}" for caution in analysis.cautions)]))


def _sections(bodies: Mapping[str, str], checks: Sequence[Check]) -> str:
    """What needs attention comes last, where the terminal leaves it in view."""
    width = max((len(check.name) for check in checks), default=0)
    ordered = sorted(checks, key=lambda check: ("pass", "warn", "fail").index(check.status))
    sections = [*bodies.items(), ("Checks", "\n".join(check_line(check, width) for check in ordered))]
    return "\n\n".join([*(f"{title}\n{indent(body, '  ')}" for title, body in sections if body), _verdict(checks)])


def _verdict(checks: Sequence[Check]) -> str:
    counts = Counter(check.status for check in checks)
    warnings = f", with {counted(counts['warn'], 'warning')}" if counts["warn"] else ""
    if counts["fail"]:
        return f"Fails {counts['fail']} of {counted(len(checks), 'check')}{warnings}."
    return f"Passes {counted(len(checks), 'check')}{warnings}."


def with_unit(value: object, unit: str) -> str:
    return f"{shown(value)}{' ' * (unit != '°')}{unit}" if unit and value is not None else shown(value)


def shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return figure(value)
    return "none" if value is None else str(value)


Line = Sequence[str]


def of_optimum(optimum: Optimum) -> str:
    before, after = optimum.before, optimum.after
    goal = find_goal(before, optimum.goal)
    keys = dict.fromkeys([goal.key, *(variable.key for variable in goal.variables), *before.headline])
    pinned = {variable.key for variable in goal.variables if variable not in free_variables(before, goal)}
    marks = dict.fromkeys(before.published_keys, " (published)") | dict.fromkeys(pinned, " (pinned)")
    guard_mark = " (published)" if before.published_keys else ""
    old, new = figures(before), figures(after)
    lines = [
        ("", "before", "after"),
        *((key + marks.get(key, ""), shown(old.get(key)), shown(new.get(key))) for key in keys),
        *(
            (one.name + guard_mark, with_unit(one.value, one.rule.unit), with_unit(other.value, other.rule.unit))
            for one, other in zip(guards_of(before, goal), guards_of(after, goal), strict=False)
        ),
        ("checks", _tally(before), _tally(after)),
    ]
    sections = [f"{before.name}, for the {goal.sense} {goal.key}\n{_columns(lines)}"]
    if findings := _findings_compared(before, after):
        sections.append(f"Analysis\n{_columns(findings)}")
    if warned := [check.name for check in warnings_of(after, goal)]:
        sections.append(f"Warned of from the start, and allowed to get no worse: {', '.join(warned)}.")
    if after.inputs == before.inputs:
        sections.append("No better design was found, so the file holds the one given.")
    return "\n\n".join([*sections, str(optimum.file)])


def _findings_compared(before: Design, after: Design) -> list[Line]:
    old, new = analysis_of(before), analysis_of(after)
    return [
        (each.label, with_unit(old.values.get(each.key), each.unit), with_unit(new.values[each.key], each.unit))
        for each in new.findings[:MAIN_FINDINGS]
    ]


def _tally(design: Design) -> str:
    statuses = [check.status for check in design.checks]
    counts = [f"{statuses.count(status)} {status}" for status in ("fail", "warn") if status in statuses]
    return ", ".join(counts) or "all pass"


def _columns(lines: Sequence[Line]) -> str:
    first, second = (max(len(line[column]) for line in lines) for column in (0, 1))
    return "\n".join(f"  {name:{first}}  {old:{second}}  {new}" for name, old, new in lines)
