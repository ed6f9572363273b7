"""A sweep's two files. The plot holds the table's checksum, which lets a later sweep replace both."""

import hashlib
import io
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from cadgen.core.design import Design
from cadgen.core.errors import InputError
from cadgen.core.runtime import Progress
from cadgen.mechanisms.registry import find_mechanism
from cadgen.outputs.files import change_files, content_of, refuse_foreign
from cadgen.search.grid import Row, Vary, csv_bytes, keys_to_show, make_grid, tabulate

_MARK = "Sweep drawn by cadgen"


@dataclass(frozen=True)
class Sweep:
    rows: list[Row] = field(repr=False)
    table: Path
    plot: Path


def run_sweep(start: Design, vary: Vary, show: str | Iterable[str] | None, table: Path, progress: Progress) -> Sweep:
    grid = make_grid(vary, find_mechanism(start.mechanism).spec_type.inputs())
    shown = keys_to_show(start, show)
    if table.suffix.lower() != ".csv":
        raise InputError(f"the table's name must end in .csv; got {table}.")
    plot = table.with_suffix(".png")
    _refuse_conflicts(table, plot)
    rows = tabulate(start, grid, shown, progress)

    progress("Drawing the plot")
    from cadgen.search.plot import sweep_figure

    content, picture = csv_bytes(rows), io.BytesIO()
    sweep_figure(start, grid, rows, shown).savefig(picture, format="png", metadata={"Software": _signature(content)})
    _refuse_conflicts(table, plot)  # again: a file may have been saved while the sweep ran
    change_files(table.parent, {table.name: content, plot.name: picture.getvalue()}, ())
    return Sweep(rows, table, plot)


def _refuse_conflicts(table: Path, plot: Path) -> None:
    refuse_foreign(table, lambda content: _signature(content).encode() in content_of(plot))
    refuse_foreign(plot, lambda content: _MARK.encode() in content)


def _signature(table: bytes) -> str:
    return f"{_MARK}, table {hashlib.sha256(table).hexdigest()}"
