"""Access to the files in data/."""

import csv
import dataclasses
import tomllib
from pathlib import Path
from typing import Any, TypeVar

_DATA = Path(__file__).parent / "data"
Row = TypeVar("Row")


def read_rows(name: str, row_type: type[Row]) -> tuple[Row, ...]:
    """One dataclass per line of a CSV file whose columns are its fields."""
    record: Any = row_type
    convert: dict[str, Any] = {
        field.name: field.type if field.type in (str, int) else float for field in dataclasses.fields(record)
    }
    lines = [line for line in (_DATA / name).read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    return tuple(record(**{key: convert[key](cell) for key, cell in row.items()}) for row in csv.DictReader(lines))


def read_toml(name: str) -> dict[str, Any]:
    return tomllib.loads((_DATA / name).read_text(encoding="utf-8"))
