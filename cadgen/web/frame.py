"""The report's 3D view alone, as a page for a frame."""

from cadgen.outputs.job import Job
from cadgen.outputs.report.markup import Markup, tag
from cadgen.outputs.report.page import styles, three_js, viewer_js
from cadgen.outputs.report.scene import scene_json
from cadgen.outputs.report.viewer import viewer


def frame_page(job: Job) -> str:
    head = tag(
        "head",
        tag("title", "The model"),
        tag("style", styles()),
        tag("link", rel="stylesheet", href="/frame.css"),
    )
    body = tag(
        "body",
        viewer(job.model),
        tag("script", Markup(scene_json(job)), id="scene", type="application/json"),
        tag("script", src="/viewer.js"),
        tag("script", src="/frame.js"),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def viewer_script() -> bytes:
    """Served as a file, since the page allows no script within itself."""
    return f"{three_js()}\n{viewer_js()}".encode()
