"""The assembly drawing of a build."""

from weakref import WeakKeyDictionary

from cadgen.core.model import Model
from cadgen.outputs.drawing.dxf import dxf_document
from cadgen.outputs.drawing.marks import Sheet
from cadgen.outputs.drawing.sheet import draw_sheet
from cadgen.outputs.drawing.svg import svg_text
from cadgen.outputs.job import Job

_SHEETS: WeakKeyDictionary[Model, Sheet] = WeakKeyDictionary()  # the files and the report share one drawing


def write_drawing(job: Job) -> None:
    job.file("section.svg").write_text(section_svg(job) + "\n", encoding="utf-8")
    dxf_document(_sheet(job)).saveas(job.file("section.dxf"))


def section_svg(job: Job) -> str:
    """An <svg> element that can stand in an HTML page as it is."""
    return svg_text(_sheet(job))


def _sheet(job: Job) -> Sheet:
    if job.model not in _SHEETS:
        job.progress("Drawing the section")
        _SHEETS[job.model] = draw_sheet(job.model, job.mesh)
    return _SHEETS[job.model]
