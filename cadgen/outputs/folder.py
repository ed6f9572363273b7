"""An output folder: the record of which files cadgen wrote there, and replacing those and no others."""

import hashlib
import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from cadgen.core.design import Design
from cadgen.core.design_file import read_design_file
from cadgen.core.errors import BuildError, InputError
from cadgen.core.version import FORMAT, __version__
from cadgen.outputs.files import abandoned_folders, change_files, refuse_unwritable, remove_if_empty
from cadgen.outputs.writers import Output

MANIFEST = ".cadgen-manifest.json"
_PLAIN_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)?")  # no root, drive or ".."
_BEGINNING = re.compile(rb'\{\s+"format": \d+,\s+"design":')


@dataclass(frozen=True)
class Manifest:
    design: str = ""  # its fingerprint
    files: dict[str, str] = field(default_factory=dict)  # SHA-256 by relative name

    def to_bytes(self) -> bytes:
        record = {"format": FORMAT, "design": self.design, "files": dict(sorted(self.files.items()))}
        return json.dumps(record, indent=2).encode() + b"\n"


def read_manifest(folder: Path) -> Manifest:
    """Whenever a build is killed, its manifest and the one before are in place or in its abandoned folder."""
    manifest, others = _read(folder, folder / MANIFEST), []
    try:
        for path in (path for work in abandoned_folders(folder) for path in work.iterdir()):
            if _begins_as_manifest(path):
                with suppress(InputError):  # if it is cut short, the build had moved nothing yet
                    others.append(_read(folder, path))
        return _recovered(folder, [manifest, *others]) if others else manifest
    except OSError as error:
        raise InputError(f"cannot read {error.filename}: {error.strerror}.") from None


def _read(folder: Path, path: Path) -> Manifest:
    """A manifest is a file like any other, so entries that lead out of the folder are dropped."""
    try:
        record = json.loads(path.read_bytes())
        if record["format"] > FORMAT:
            raise InputError(f"{folder} was built by a newer cadgen. Upgrade cadgen, or choose another folder.")
        design, files = record["design"], record["files"].items()
    except FileNotFoundError:
        return Manifest()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path} is damaged, so cadgen cannot tell its own files. Choose another folder.") from None
    inside = {name: digest for name, digest in files if _PLAIN_NAME.fullmatch(name) and not passes_a_link(folder, name)}
    return Manifest(design, inside)


def _recovered(folder: Path, manifests: list[Manifest]) -> Manifest:
    """A file is cadgen's own if the killed build or the one before it wrote just that."""
    files: dict[str, str] = {}
    for name, digest in (entry for manifest in manifests for entry in manifest.files.items()):
        if name not in files or ((folder / name).is_file() and file_hash(folder / name) == digest):
            files[name] = digest
    return Manifest("", files)  # of no one design, so the next build replaces them all


def _begins_as_manifest(path: Path) -> bool:
    with path.open("rb") as file:
        return bool(_BEGINNING.match(file.read(64)))


def passes_a_link(folder: Path, name: str) -> bool:
    return (folder / name).is_symlink() or (folder / name.partition("/")[0]).is_symlink()


def file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def fingerprint(design: Design) -> str:
    record = {key: value for key, value in design.to_dict().items() if key != "conversions"}  # however it was typed
    return hashlib.sha256(json.dumps([__version__, record], sort_keys=True).encode()).hexdigest()


_CONFLICTS_NAMED = 5


@dataclass(frozen=True)
class OutputFolder:
    path: Path
    design: Design
    outputs: Sequence[Output]

    def refuse_conflicts(self, names: Iterable[str]) -> None:
        """Raise InputError if writing these files, and removing the outdated ones, would lose anyone's work."""
        refuse_unwritable(self.path)
        manifest = read_manifest(self.path)
        if self._is_source("design.json") and not self._is_recorded(manifest):
            raise InputError(
                f"{self.path / 'design.json'} is the input, so it cannot also record a changed design. "
                "Build from design.toml, or choose another folder."
            )
        touched = sorted(name for name in {*names, *self._outdated(manifest)} if not self._is_source(name))
        try:
            conflicts = list(dict.fromkeys(filter(None, (self._conflict(name, manifest) for name in touched))))
        except OSError as error:
            raise InputError(f"cannot use {error.filename}: {error.strerror}.") from None
        if conflicts:
            more = f"; and {len(conflicts) - _CONFLICTS_NAMED} more" * (len(conflicts) > _CONFLICTS_NAMED)
            raise InputError(
                f"building in {self.path} would lose files: {'; '.join(conflicts[:_CONFLICTS_NAMED])}{more}. "
                "Move them away, or choose another folder."
            )

    @contextmanager
    def staged(self) -> Iterator[Path]:
        """A temporary folder to write in, elsewhere, so that even a crash leaves no trace here. Success publishes."""
        try:
            with tempfile.TemporaryDirectory(prefix="cadgen-") as staging:
                yield Path(staging)
                self._publish(Path(staging))
        except OSError as error:
            raise BuildError(f"cannot write the files in {tempfile.gettempdir()}: {error.strerror}.") from error

    def _publish(self, staging: Path) -> None:
        staged = {path.relative_to(staging).as_posix(): path for path in sorted(staging.rglob("*")) if path.is_file()}
        written = {name: path for name, path in staged.items() if not self._is_source(name)}
        self.refuse_conflicts(written)  # again: a file may have been saved while the build ran
        previous, abandoned = read_manifest(self.path), abandoned_folders(self.path)
        stale = [name for name in self._outdated(previous) if name not in written and not self._is_source(name)]
        kept = {name: digest for name, digest in previous.files.items() if name not in stale}
        manifest = Manifest(fingerprint(self.design), kept | {name: file_hash(path) for name, path in written.items()})
        change_files(self.path, {**written, MANIFEST: manifest.to_bytes()}, stale)
        for work in abandoned:
            shutil.rmtree(work, ignore_errors=True)
        for subfolder in {name.partition("/")[0] for name in stale if "/" in name}:
            remove_if_empty(self.path / subfolder)

    def _outdated(self, manifest: Manifest) -> list[str]:
        """All the files of another design; of this design, those of the outputs that are written anew."""
        if manifest.design != fingerprint(self.design):
            return list(manifest.files)
        patterns = [pattern for output in self.outputs for pattern in output.files]
        return [name for name in manifest.files if any(fnmatchcase(name, pattern) for pattern in patterns)]

    def _conflict(self, name: str, manifest: Manifest) -> str | None:
        path = self.path / name
        if passes_a_link(self.path, name):
            return f"{name if path.is_symlink() else path.parent.name} is a link"
        if path.parent.is_file():
            return f"{path.parent.name} is not a folder"
        if not os.path.lexists(path):
            return None
        if name not in manifest.files or not path.is_file():
            return f"{name} was not written by cadgen"
        return None if file_hash(path) == manifest.files[name] else f"{name} has been edited"

    def _is_recorded(self, manifest: Manifest) -> bool:
        """Whether the folder's design.json holds this design, though perhaps as an older cadgen checked it."""
        if manifest.design == fingerprint(self.design):
            return True
        path = self.path / "design.json"
        if file_hash(path) != manifest.files.get(path.name):
            return False
        return read_design_file(path).values == {
            "format": FORMAT,
            "mechanism": self.design.mechanism,
            **self.design.given,
        }

    def _is_source(self, name: str) -> bool:
        try:
            return self.design.source is not None and self.design.source.samefile(self.path / name)
        except OSError:
            return False
