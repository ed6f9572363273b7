"""The design file that a search writes. It replaces one that a search wrote, unless that has been edited since."""

import hashlib
from pathlib import Path

from cadgen.core.design_file import design_file_text
from cadgen.core.values import Values
from cadgen.outputs.files import refuse_foreign, replace_file


def refuse_edited(path: Path, command: str) -> None:
    def is_untouched(content: bytes) -> bool:
        heading, _, body = content.partition(b"\n")
        return heading == _heading(command, body)

    refuse_foreign(path, is_untouched)


def write_chosen(path: Path, command: str, remark: str, mechanism: str, inputs: Values) -> None:
    body = f"# {remark}\n{design_file_text(mechanism, inputs)}".encode()
    refuse_edited(path, command)  # again: a file may have been saved while the search ran
    replace_file(path, _heading(command, body) + b"\n" + body)


def _heading(command: str, body: bytes) -> bytes:
    return f"# Written by cadgen {command}, checksum {hashlib.sha256(body).hexdigest()[:12]}".encode()
