"""A view of a model: which parts it shows, how they are cut and drawn apart, and which it names."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatch
from typing import TypeVar

import numpy as np
from labels import ROW_PIXELS, Label, label_on, write_labels
from PIL import Image
from rendering import Camera, Canvas, Piece, camera_for

from cadgen.core.model import Instance, Model
from cadgen.geometry.mesh import Mesh, lay_on_bed
from cadgen.geometry.transforms import apply, unit

_WIDTH = 1200
_Entry = TypeVar("_Entry")
Vector = tuple[float, float, float]
Cut = tuple[tuple[float, float, float, float], ...]  # see Piece


@dataclass(frozen=True)
class Subject:
    model: Model
    meshes: dict[str, Mesh]  # by part


@dataclass(frozen=True, kw_only=True)
class View:
    """Parts and instances are chosen by names between spaces, which may hold a `*`. The first fitting entry counts."""

    eye: Vector
    up: Vector
    height: int = 540
    angle_deg: float = 0
    show: str = "*"
    hide: str = ""
    cuts: Mapping[str, Cut] = field(default_factory=dict)
    moves_mm: Mapping[str, Vector] = field(default_factory=dict)
    outward_mm: Mapping[str, float] = field(default_factory=dict)  # from the z axis
    on_bed: bool = False  # one of each printed part as its STL lies, in place of the assembly
    above: str = ""  # the parts to name
    below: str = ""


def _among(names: str, *known_as: str) -> bool:
    return any(fnmatch(each, name) for name in names.split() for each in known_as)


def _entry(table: Mapping[str, _Entry], instance: Instance, default: _Entry) -> _Entry:
    return next((table[names] for names in table if _among(names, instance.name, instance.part.name)), default)


def _assembled(subject: Subject, view: View, angle_deg: float) -> list[Piece]:
    poses, pieces = subject.model.poses(angle_deg), []
    for instance in subject.model.instances:
        names = instance.name, instance.part.name
        if _among(view.show, *names) and not _among(view.hide, *names):
            vertices, faces = subject.meshes[instance.part.name]
            vertices = apply(poses[instance.name], vertices) + _entry(view.moves_mm, instance, (0, 0, 0))
            if outward_mm := _entry(view.outward_mm, instance, 0):
                vertices += outward_mm * unit(vertices.mean(axis=0) * (1, 1, 0))
            cut = np.array(_entry(view.cuts, instance, ()), float).reshape(-1, 4)
            pieces.append(Piece(*names, instance.part.color, vertices, faces, cut))
    return pieces


def _on_bed(subject: Subject) -> list[Piece]:
    """In two rows, the wide parts behind."""
    parts = [part for part in subject.model.parts.values() if part.printed]
    meshes = {part.name: lay_on_bed(subject.meshes[part.name], part.print_pose) for part in parts}
    parts.sort(key=lambda part: -np.ptp(meshes[part.name][0][:, 0]))
    widest, pieces = np.ptp(meshes[parts[0].name][0][:, 0]), []
    for row, y in ((parts[:4], 1.3 * widest), (parts[4:], 0)):
        widths = np.array([np.ptp(meshes[part.name][0][:, 0]) for part in row]) + 0.18 * widest
        for part, x in zip(row, np.cumsum(widths) - widths / 2 - widths.sum() / 2, strict=True):
            vertices, faces = meshes[part.name]
            middle = (vertices.min(axis=0) + vertices.max(axis=0)) * (0.5, 0.5, 0)
            pieces.append(
                Piece(part.name, part.name, part.color, vertices - middle + (x, y, 0), faces, np.zeros((0, 4)))
            )
    return pieces


def _camera(pieces: list[Piece], view: View) -> Camera:
    return camera_for(pieces, np.array(view.eye, float), np.array(view.up, float), _WIDTH - 20, view.height)


def still(subject: Subject, view: View) -> Image.Image:
    pieces = _on_bed(subject) if view.on_bed else _assembled(subject, view, view.angle_deg)
    canvas = Canvas(_camera(pieces, view))
    for piece in pieces:
        canvas.draw(piece)
    drawn = canvas.picture()
    left = (_WIDTH - drawn.width) // 2
    picture = Image.new("RGB", (_WIDTH, drawn.height + 2 * ROW_PIXELS), "white")
    picture.paste(drawn, (left, ROW_PIXELS))
    part_of = {name: piece.part for piece in pieces for name in (piece.name, piece.part)}

    def label(name: str, *, from_above: bool) -> Label:
        seen = np.pad(canvas.face_of(name), ((ROW_PIXELS, 0), (left, 0)))
        return label_on(part_of[name].replace("_", " "), seen, from_above=from_above)

    above = [label(name, from_above=True) for name in view.above.split()]
    below = [label(name, from_above=False) for name in view.below.split()]
    write_labels(picture, above, below)
    return picture


def film(subject: Subject, view: View, angles_deg: list[float]) -> list[Image.Image]:
    """What stands still is drawn once."""
    poses = [_assembled(subject, view, angle) for angle in angles_deg]
    moves = [not np.allclose(one.vertices, other.vertices) for one, other in zip(*poses[:2], strict=True)]
    background, frames = Canvas(_camera(poses[0], view)), []
    for piece, moving in zip(poses[0], moves, strict=True):
        if not moving:
            background.draw(piece)
    for pieces in poses:
        canvas = copy.deepcopy(background)
        for piece, moving in zip(pieces, moves, strict=True):
            if moving:
                canvas.draw(piece)
        frames.append(canvas.picture())
    return frames
