"""The page: what to have at hand, the lubricant, the steps, and the test."""

import re
from collections import Counter
from collections.abc import Iterator

from cadgen.core.features import Shim
from cadgen.core.model import Model
from cadgen.elements.fastening import THREAD_FRICTION
from cadgen.outputs.instructions.bench import Bench, Stage, stages
from cadgen.outputs.instructions.exploding import explode
from cadgen.outputs.instructions.lubrication import lubrication
from cadgen.outputs.instructions.picture import draw_step
from cadgen.outputs.instructions.tightening import Tightening, tightenings
from cadgen.outputs.instructions.trial import tests
from cadgen.outputs.instructions.wording import at_most, escaped
from cadgen.outputs.job import Job, numbered_parts

_BY_HAND_NM = 0.1  # common torque drivers begin here
_TOOLS = {  # by what the page says
    r"\b[Pp]ress\b": "A press or a vise, with sleeves. Push a bearing only by the ring that is being fitted",
    r"circlip": "Circlip pliers",
    r"\bMelt\b": "A soldering iron with a tip for inserts",
    r"\bGlue\b": "Epoxy glue",
    r"thread locker": "Thread locker of medium strength",
    r"retaining compound": "Retaining compound",
    r"flange sealant": "Flange sealant",
    r"thread sealant": "Thread sealant",
    r"\bTape\b": "Thin tape",
    r"## Shims": "A micrometer, a depth micrometer, feeler gauges, and the means to thin a shim",
    r"surface plate": "A surface plate and a height gauge",
    r"dial gauge": "A dial gauge on a stand",
    r"protractor": "A protractor",
    r"spring scale": "A spring scale",
    r"Stop at": "A contact thermometer",
    r"\d g\b": "A scale that reads 0.1 g, and a brush",
}


def write_page(job: Job) -> None:
    bench, model = Bench(job), job.model
    lubricant, torques = lubrication(bench), []
    body = ["## Lubricant", *lubricant.paragraphs(), *_shim_table(bench), "## Steps", *_introduction(model)]
    for stage in stages(model):
        body += [f"### Step {stage.number}", escaped(stage.step.text), *_picture(bench, stage)]
        tightened = list(tightenings(bench, stage))
        torques += [each.torque_nm for each in tightened if each.torque_nm and each.torque_nm >= _BY_HAND_NM]
        new = Counter(bench.parts[name] for name in stage.new)
        notes = [f"Parts: {', '.join(f'{count} × {bench.called(part)}' for part, count in new.items())}."] * bool(new)
        notes += [_shim(bench, shim) for shim in model.shims if any(part.name == shim.part for part in new)]
        notes += [*lubricant.at(stage), *(_torque(bench, each) for each in tightened)]
        notes += ["Tighten the coupler's screws to its maker's torque."] * any(part.name == "coupler" for part in new)
        body += _bullets(notes)
    trial = (
        f"{number}. **{name}.** {text}" for number, (name, text) in enumerate(tests(model, job.analysis.values), 1)
    )
    body += ["## Test after assembly", "\n".join(trial)]
    head = [
        f"# Assembling {escaped(model.design.name)}",
        *(f"**{caution}**" for caution in job.binding_cautions),
        "## Parts",
        "The item numbers are those of bom.csv. Deburr and wash every made part.",
        _parts(model),
        "## Tools",
        *_bullets(list(_tools(model, torques, "\n".join(body)))),
    ]
    job.file("assembly.md").write_text("\n\n".join([*head, *body]) + "\n", encoding="utf-8")


def _bullets(lines: list[str]) -> list[str]:
    return ["\n".join(f"- {line}" for line in lines)] * bool(lines)


def _parts(model: Model) -> str:
    rows, quantities = ["| Item | Quantity | Name | Description |", "|--:|--:|---|---|"], model.quantities
    for item, part in numbered_parts(model).items():
        description = escaped("; ".join(filter(None, (part.description, part.material))))
        rows.append(f"| {item} | {quantities[part.name]} | {part.name} | {description} |")
    return "\n".join(rows)


def _tools(model: Model, torques_nm: list[float], text: str) -> Iterator[str]:
    parts = model.parts.values()
    turning = [f"hex key {size:g} mm" for size in sorted({part.socket_mm for part in parts} - {0})]
    turning += [part.fastener.tool for part in parts if part.fastener and part.fastener.tool]
    if turning:
        yield ", ".join(dict.fromkeys(turning)).capitalize()
    if torques_nm:
        yield f"A torque wrench for {' to '.join(dict.fromkeys(at_most(end(torques_nm)) for end in (min, max)))} N·m"
    yield from (tool for words, tool in _TOOLS.items() if re.search(words, text))


def _introduction(model: Model) -> list[str]:
    paragraphs = [
        "In each picture, what the step fits is in color, drawn back along the red dashes, and what it goes onto is "
        "pale if it is already built. The parts keep the same way up throughout; turn the work as suits you."
    ]
    if any(part.fastener for part in model.parts.values()):
        paragraphs.append(
            f"Torques are for a friction of {THREAD_FRICTION:g}: threads and heads lightly oiled, or wet with a "
            "locking compound. Tighten a set of screws crosswise, first to half of its torque. A torque that is "
            "marked as an estimate is cadgen's own, for what the weaker part bears."
        )
    return paragraphs


def _picture(bench: Bench, stage: Stage) -> list[str]:
    if not stage.moves:
        return []
    name = f"assembly/step_{stage.number:02}.png"
    draw_step(bench, explode(bench, stage), bench.job.file(name))
    return [f"![Step {stage.number}]({name})"]


def _shim_table(bench: Bench) -> list[str]:
    steps = {bench.parts[name].name: stage.number for stage in stages(bench.model) for name in stage.new}
    rows = [
        f"| {bench.called(bench.model.parts[shim.part])} | {escaped(shim.sets)} | {shim.drawn_mm:.2f} | "
        f"{shim.range_mm[0]:.2f} to {shim.range_mm[1]:.2f} | [{steps[shim.part]}](#step-{steps[shim.part]}) |"
        for shim in bench.model.shims
        if shim.part in steps
    ]
    head = ["| Part | Sets | Drawn, mm | To expect, mm | Step |", "|---|---|--:|--:|--:|"]
    text = "These are finished to what you measure. Read their steps first: some need parts that are still loose."
    return ["## Shims", text, "\n".join(head + rows)] * bool(rows)


def _shim(bench: Bench, shim: Shim) -> str:
    (least, most), stock = shim.range_mm, ", or stack stock shims" * shim.part.endswith("shim")
    part = bench.model.parts[shim.part]
    verb = "Sand" if part.is_plastic else "Grind"
    sentences = [
        *map(escaped, shim.measuring),
        f"{verb} it to that **±{shim.tolerance_mm:g} mm**{stock}. If that is outside {least:.2f} to {most:.2f} mm, a "
        "part is not seated, or not to its drawing.",
    ]
    head = f"**Measure for the {bench.called(part)}.** It sets {escaped(shim.sets)}."
    return "\n".join([head, *(f"    {number}. {text}" for number, text in enumerate(sentences, 1))])


def _torque(bench: Bench, tightening: Tightening) -> str:
    part, torque, fastener = tightening.part, tightening.torque_nm, tightening.part.fastener
    assert fastener
    what = f"{'each' if tightening.count > 1 else 'the'} {bench.called(part)}"
    if fastener.kind == "plug":
        return f"Screw {what} in with thread sealant, only until it is just below the surface."
    if torque is None:
        return f"No torque for {what}: it sets the spring."
    what = f"the set screw of {what}" if fastener.kind == "collar" else what
    how = f"to **{at_most(torque)} N·m**" if torque >= _BY_HAND_NM else "**with two fingers**, until it just grips"
    why = f" (an estimate, for {tightening.limited_by})" if tightening.limited_by else ""
    why = why or " (an estimate, for its socket)" * (fastener.kind != "screw")
    return f"Tighten {what}, M{fastener.diameter_mm:g}, {how}{why}."
