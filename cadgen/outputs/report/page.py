"""report.html: one file that holds all there is to know about a design."""

from base64 import b64encode
from importlib.resources import files

from cadgen.core.design import Analysis
from cadgen.core.errors import BuildError
from cadgen.core.version import __version__
from cadgen.outputs.drawing.writer import section_svg
from cadgen.outputs.job import Job
from cadgen.outputs.overhangs import descriptions
from cadgen.outputs.picture import race_png
from cadgen.outputs.report.markup import Markup, join, tag
from cadgen.outputs.report.plots import plot_figure
from cadgen.outputs.report.scene import scene_json
from cadgen.outputs.report.sections import (
    assembly_order,
    calculation_tables,
    checks_table,
    findings_table,
    inputs_table,
    main_figures,
    parts_table,
    verdict,
)
from cadgen.outputs.report.viewer import viewer

_NO_NETWORK = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def write_report(job: Job) -> None:
    page = report_page(job, job.analysis, job.once(race_png), section_svg(job))
    job.file("report.html").write_bytes(page.encode(errors="replace"))  # a file's name may not be valid Unicode


def report_page(job: Job, analysis: Analysis, race_picture: bytes | None, drawing: str | None) -> str:
    design, library = job.model.design, three_js()
    sections = {key: each for key, each in _sections(job, analysis, race_picture, drawing).items() if each[1]}
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", http_equiv="Content-Security-Policy", content=_NO_NETWORK),
        tag("title", f"{design.name} · cadgen report"),
        tag("link", rel="icon", href="data:,"),
        tag("style", styles()),
    )
    header = tag(
        "header",
        tag("p", f"Design report · {design.mechanism}", class_="over"),
        tag("h1", design.name),
        verdict(design),
        main_figures(design, analysis),
    )
    body = tag(
        "body",
        header,
        tag("nav", (tag("a", title, href=f"#{key}") for key, (title, _) in sections.items())),
        tag("main", (_section(key, title, content) for key, (title, content) in sections.items())),
        tag("footer", f"Written by cadgen {__version__}. This is a first sizing, not a certification."),
        tag("script", Markup(_asset("folds.js"))),
        tag("script", Markup(scene_json(job)), id="scene", type="application/json"),
        tag("script", library),
        tag("script", viewer_js()),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _sections(
    job: Job, analysis: Analysis, race_picture: bytes | None, drawing: str | None
) -> dict[str, tuple[str, Markup]]:
    """Each one's anchor, title and content, which may be empty."""
    model, design, nothing = job.model, job.model.design, join()
    source = race_picture and "data:image/png;base64," + b64encode(race_picture).decode()
    plots = [plot_figure(plot) for plot in analysis.plots]
    return {
        "model": ("3D model", viewer(model)),
        "race": ("Race check", tag("img", src=source, alt="The race check") if source else nothing),
        "analysis": ("Analysis", findings_table(analysis)),
        "plots": ("Plots", tag("div", plots, class_="plots") if plots else nothing),
        "checks": ("Checks", checks_table(design)),
        "inputs": ("Inputs", inputs_table(design)),
        "calculation": ("Calculation", calculation_tables(design, analysis)),
        "drawing": ("Section drawing", tag("div", Markup(drawing), class_="sheet") if drawing else nothing),
        "parts": ("Parts", parts_table(model, job.once(descriptions))),
        "assembly": ("Assembly order", assembly_order(model)),
    }


def _section(key: str, title: str, content: Markup) -> Markup:
    """Written folded, as a phone's preview of an attachment may run no script. folds.js opens it on a large screen."""
    return tag("section", tag("details", tag("summary", tag("h2", title)), content, open=key == "model"), id=key)


_SCRIPTS = ("data", "motion", "materials", "assembly", "section", "camera", "race", "viewer", "controls")
_STYLES = ("page", "viewer", "phone", "print")


def three_js() -> Markup:
    """The whole file, with its license notice."""
    try:
        return Markup((files("jupyter_threejs_sage") / "static" / "r130" / "three.min.js").read_text(encoding="utf-8"))
    except (ImportError, OSError):
        raise BuildError(
            "the report needs three.js. Run pip install jupyter-threejs-sage==130, or leave the report out with --only."
        ) from None


def viewer_js() -> Markup:
    return Markup("\n".join(['"use strict";', *(_asset(f"{name}.js") for name in _SCRIPTS)]))


def styles() -> Markup:
    return Markup("\n".join(_asset(f"{name}.css") for name in _STYLES))


def _asset(name: str) -> str:
    return (files("cadgen.outputs.report") / "assets" / name).read_text(encoding="utf-8")
