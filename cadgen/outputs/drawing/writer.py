"""The drawings of a build: the assembly's section, and the set for the shop."""

from cadgen.core.errors import BREAKDOWNS, BuildError
from cadgen.core.model import Part, costliest_first
from cadgen.outputs.drawing.dxf import dxf_document
from cadgen.outputs.drawing.marks import Sheet
from cadgen.outputs.drawing.sheet import draw_sheet, sheet_number
from cadgen.outputs.drawing.svg import svg_text
from cadgen.outputs.job import Job, Piece, made_parts


def write_drawing(job: Job) -> None:
    job.file("section.svg").write_text(section_svg(job) + "\n", encoding="utf-8")
    dxf_document(job.once(assembly_sheet)).saveas(job.file("section.dxf"))


def write_drawings(job: Job) -> None:
    from cadgen.outputs.drawing.pdf import write_pdf  # the report takes the section from this module, and does without

    assembly = job.once(assembly_sheet)
    sheets = [assembly, *(job.once(_written_sheet, part) for part in made_parts(job.model))]
    write_pdf(job.file("drawings.pdf"), assembly.title, sheets)


def part_sheets(job: Job) -> list[Piece]:
    return [(_written_sheet, part) for part in costliest_first(made_parts(job.model))]


def _written_sheet(job: Job, part: Part) -> Sheet:
    from cadgen.outputs.drawing.part.sheet import draw_part
    from cadgen.outputs.drawing.pdf import write_pdf

    job.progress(f"Drawing {part.name}")
    mesh, item = job.light_mesh(part), made_parts(job.model).index(part) + 1
    try:
        sheet = draw_part(job.model, part, mesh, sheet_number(job.model, item))
    except BREAKDOWNS as error:  # a design that is built by force can have any shape
        raise BuildError(f"cannot draw {part.name}: {error} Leave drawings out with --only.") from error
    write_pdf(job.file(f"drawings/{part.name}.pdf"), sheet.title, [sheet])
    dxf_document(sheet).saveas(job.file(f"drawings/{part.name}.dxf"))
    return sheet


def section_svg(job: Job) -> str:
    """An <svg> element that can stand in an HTML page as it is."""
    return svg_text(job.once(assembly_sheet))


def assembly_sheet(job: Job) -> Sheet:
    job.progress("Drawing the section")
    return draw_sheet(job.model, job.light_mesh, job.binding_cautions)
