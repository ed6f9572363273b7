"""The race check as a picture file."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from cadgen.core.design import Design
from cadgen.core.errors import InputError
from cadgen.core.mechanism import SomeMechanism
from cadgen.outputs.files import refuse_unwritable, replace_file
from cadgen.outputs.job import Job

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A lone picture has no manifest beside it, so it says in its metadata that it may be drawn over.
_MARK = "Race check drawn by cadgen"
_MARK_WITHIN_BYTES = 2048
_METADATA: dict[str, dict[str, str | None]] = {".png": {"Software": _MARK}, ".svg": {"Creator": _MARK, "Date": None}}


def write_race_picture(job: Job) -> None:
    if picture := job.once(race_png):
        job.file("race-check.png").write_bytes(picture)


def race_png(job: Job) -> bytes | None:
    return job.paperwork.race_png if job.paperwork else drawn_race(job.mechanism, job.model.design)


def drawn_race(mechanism: SomeMechanism, design: Design) -> bytes | None:
    """None for a mechanism that has no race."""
    return _saved(mechanism.draw_race(design), ".png") if mechanism.draw_race else None


def publish_race_picture(draw: Callable[[], "Figure"], path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in _METADATA:
        raise InputError(f"the picture's name must end in .png or .svg; got {path}.")
    refuse_unwritable(path.parent)
    if not _may_replace(path):
        raise InputError(f"{path} exists, and cadgen did not draw it. Move it away, or choose another name.")
    replace_file(path, _saved(draw(), suffix))


def _may_replace(path: Path) -> bool:
    try:
        if path.is_symlink() or not path.is_file():
            return not (path.is_symlink() or path.exists())
        with path.open("rb") as file:
            return _MARK.encode() in file.read(_MARK_WITHIN_BYTES)
    except OSError as error:
        raise InputError(f"cannot use {path}: {error.strerror}.") from None


def _saved(figure: "Figure", suffix: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=suffix[1:], metadata=_METADATA[suffix])
    return content.getvalue()
