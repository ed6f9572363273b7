"""Writing files so that a failure or an interruption leaves nothing half done, and nobody's own file is lost."""

import os
import re
import shutil
import uuid
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from cadgen.core.errors import BuildError, InputError
from cadgen.core.runtime import signals_held


def refuse_unwritable(folder: Path) -> None:
    """Find out before the slow work whether a folder can be written in, or made."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"cannot write in {folder}: {nearest} is not a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write in {folder}: permission denied.")


def write_new_file(path: Path, content: bytes) -> None:
    if os.path.lexists(path):
        raise InputError(f"{path} already exists. Choose another name.")
    refuse_unwritable(path.parent)
    replace_file(path, content)


def replace_file(path: Path, content: bytes) -> None:
    change_files(path.parent, {path.name: content}, ())


def change_files(folder: Path, written: Mapping[str, bytes | Path], removed: Iterable[str]) -> None:
    """Write and remove files by their relative names: all of them or, after any exception, none."""
    work, subject = folder / f".cadgen-{uuid.uuid4().hex[:12]}", folder
    try:
        with signals_held() as signals, ExitStack() as undo:
            _make_folders(work, undo)
            undo.callback(shutil.rmtree, work, ignore_errors=True)
            # Copies first: they may cross file systems and fill the disk. Renames do neither.
            for number, content in enumerate(written.values()):
                (work / f"new-{number}").write_bytes(content.read_bytes() if isinstance(content, Path) else content)
            for number, name in enumerate([*written, *removed]):
                subject = folder / name
                if os.path.lexists(subject):
                    _move(subject, work / f"old-{number}", undo)
                if name in written:
                    _make_folders(subject.parent, undo)
                    _move(work / f"new-{number}", subject, undo)
            if not signals:
                undo.pop_all()
                shutil.rmtree(work, ignore_errors=True)
    except OSError as error:
        raise BuildError(f"cannot write {subject}: {error.strerror}. Nothing was changed.") from error
    if signals:  # the program's own handler let it go on
        raise BuildError(f"interrupted while writing in {folder}.")


def abandoned_folders(folder: Path) -> list[Path]:
    """Where `change_files` was at work when it was killed. Each holds what it had moved out, or not yet in."""
    return [
        work
        for work in sorted(folder.glob(".cadgen-*"))
        if re.fullmatch(r"\.cadgen-[0-9a-f]{12}", work.name) and work.is_dir() and not work.is_symlink()
        if all(re.fullmatch(r"(new|old)-\d+", path.name) and path.is_file() for path in work.iterdir())
    ]


def remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _move(source: Path, target: Path, undo: ExitStack) -> None:
    source.replace(target)
    undo.callback(target.replace, source)


def _make_folders(folder: Path, undo: ExitStack) -> None:
    for path in (*reversed(folder.parents), folder):
        if not path.is_dir():
            path.mkdir(exist_ok=True)
            undo.callback(remove_if_empty, path)


_LARGEST_BYTES = 64 * 2**20  # more than cadgen ever writes here


def refuse_foreign(path: Path, is_ours: Callable[[bytes], bool]) -> None:
    refuse_unwritable(path.parent)
    if os.path.lexists(path) and not is_ours(content_of(path)):
        raise InputError(f"{path} exists, and is not as cadgen wrote it. Move it away, or choose another name with -o.")


def content_of(path: Path) -> bytes:
    """Nothing for a link, a folder or a missing file."""
    try:
        if path.is_symlink() or not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(_LARGEST_BYTES)
    except OSError as error:
        raise InputError(f"cannot use {path}: {error.strerror}.") from None
