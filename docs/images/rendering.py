"""Meshes as a shaded, outlined picture. A cut is made along each pixel's ray, so its faces need no triangles."""

from dataclasses import dataclass

import igl
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from cadgen.core.model import Color
from cadgen.geometry.transforms import Array, cross, dot, unit
from cadgen.outputs.instructions.raster import Indices, doubled_areas, fragments

_FINER = 2  # a picture is drawn so much larger and scaled down, to smooth its lines
_LIGHT = unit(np.array([-0.35, -0.6, -0.72]))  # toward it: from the upper left, over the viewer's shoulder
_HALFWAY = unit(_LIGHT + np.array([0, 0, -1]))
_CREASE_DEG = 25
_HATCH_PIXELS = 9 * _FINER


@dataclass(frozen=True, eq=False)
class Piece:
    """An instance in its place. A cut takes away what lies on the normals' side of all its planes."""

    name: str
    part: str
    color: Color
    vertices: Array
    faces: Indices
    cut: Array  # (n, 4): each plane's normal, and its distance from the origin


@dataclass(frozen=True, eq=False)
class Camera:
    turn: Array  # (3, 3), from the assembly to right, down and away
    scale: float
    shift: Array
    width: int
    height: int

    def project(self, points: Array) -> Array:
        return self.scale * points @ self.turn + self.shift


def camera_for(pieces: list[Piece], eye: Array, up: Array, width: int, height: int) -> Camera:
    """It looks from the direction `eye`, and shows the pieces as large as they fit into that many pixels."""
    right = unit(cross(up, eye))
    turn = np.column_stack([right, cross(right, unit(eye)), -unit(eye)])
    points = np.vstack([piece.vertices for piece in pieces]) @ turn
    low, size = points.min(axis=0), np.ptp(points, axis=0)[:2]
    margin = 4
    scale = _FINER * min((np.array([width, height]) - 2 * margin) / size)
    columns, rows = _FINER * (np.rint(scale * size / _FINER).astype(int) + 2 * margin)
    return Camera(turn, scale, _FINER * margin - scale * low, columns, rows)


class Canvas:
    """What is nearest at each pixel."""

    def __init__(self, camera: Camera) -> None:
        count = camera.width * camera.height
        self.camera = camera
        self.pieces: list[Piece] = []
        self.owner = np.full(count, -1)
        self.depth = np.full(count, np.inf)
        self.normal = np.tile([0.0, 0.0, -1.0], (count, 1))
        self.is_cut = np.zeros(count, bool)

    def draw(self, piece: Piece) -> None:
        camera = self.camera
        points = camera.project(piece.vertices)
        areas = doubled_areas(points[piece.faces])
        drawn = np.flatnonzero(np.abs(areas) > 1e-9 if len(piece.cut) else areas < -1e-9)
        corners, faces_eye = points[piece.faces[drawn]], areas[drawn] < 0
        pixel, depth, triangle = fragments(corners, camera.width, camera.height)
        shows = faces_eye[triangle]
        if len(piece.cut):
            enters, leaves, normal = self._through(piece.cut, pixel)
            crossings = np.where(shows, 1, -1) * (depth < leaves)
            ends_inside = (np.bincount(pixel, crossings)[pixel] > 0) & (enters < leaves)
            self._keep(pixel[ends_inside], leaves[ends_inside], normal[ends_inside], is_cut=True)
            shows &= (depth < enters) | (depth > leaves)
        shows &= depth < self.depth[pixel]
        pixel, depth, triangle = pixel[shows], depth[shows], triangle[shows]
        smooth = igl.per_corner_normals(points, piece.faces, _CREASE_DEG).reshape(-1, 3, 3)[drawn]
        shares = _barycentric(corners[triangle], *np.divmod(pixel, camera.width))
        self._keep(pixel, depth, unit(np.einsum("pc,pcd->pd", shares, smooth[triangle])), is_cut=False)
        self.pieces.append(piece)

    def _through(self, cut: Array, pixel: Indices) -> tuple[Array, Array, Array]:
        """The depths at which each ray enters and leaves what is cut away, and the normal where it leaves."""
        camera = self.camera
        normals = cut[:, :3] @ camera.turn
        distances = camera.scale * cut[:, 3] + normals @ camera.shift
        row, column = np.divmod(pixel, camera.width)
        depths = (distances - np.outer(column, normals[:, 0]) - np.outer(row, normals[:, 1])) / normals[:, 2]
        exits = np.where(normals[:, 2] < 0, depths, np.inf)
        enters = np.where(normals[:, 2] > 0, depths, -np.inf).max(axis=1)
        return enters, exits.min(axis=1), normals[exits.argmin(axis=1)]

    def _keep(self, pixel: Indices, depth: Array, normal: Array, *, is_cut: bool) -> None:
        np.minimum.at(self.depth, pixel, depth)
        nearest = depth == self.depth[pixel]
        pixel = pixel[nearest]
        self.owner[pixel], self.normal[pixel], self.is_cut[pixel] = len(self.pieces), normal[nearest], is_cut

    def face_of(self, name: str) -> NDArray[np.bool_]:
        """Where the finished picture shows this part or instance: its cut, if it has one."""
        seen = np.isin(self.owner, [index for index, each in enumerate(self.pieces) if name in (each.name, each.part)])
        if (seen & self.is_cut).any():
            seen &= self.is_cut
        return seen.reshape(self.camera.height, self.camera.width)[::_FINER, ::_FINER]

    def picture(self) -> Image.Image:
        colors = np.array([piece.color for piece in self.pieces])[self.owner]
        light = 0.55 + 0.55 * np.clip(self.normal @ _LIGHT, 0, 1)
        gloss = 0.16 * np.clip(self.normal @ _HALFWAY, 0, 1) ** 40
        shaded = colors * light[:, None] + gloss[:, None]
        row, column = np.divmod(np.flatnonzero(self.is_cut), self.camera.width)
        slant = np.where(self.owner[self.is_cut] % 2, row + column, row - column)
        hatch = np.where(slant % _HATCH_PIXELS < _FINER, 0.84, 1)
        shaded[self.is_cut] = (0.2 + 0.86 * colors[self.is_cut]) * hatch[:, None]
        shaded[self.owner < 0] = 1
        shaded[self._outlines()] = 0.08
        pixels = np.rint(255 * shaded.clip(0, 1)).astype(np.uint8)
        return Image.fromarray(pixels.reshape(self.camera.height, self.camera.width, 3)).reduce(_FINER)

    def _outlines(self) -> NDArray[np.bool_]:
        """Between two pieces, along a crease, and where a surface passes in front of another."""
        lines, depth = np.zeros(len(self.owner), bool), np.nan_to_num(self.depth, posinf=0)
        for axis, step in enumerate((1, self.camera.width)):
            one, other = slice(None, -step), slice(step, None)
            slope = np.abs(self.normal[:, axis]) / np.maximum(np.abs(self.normal[:, 2]), 0.01)
            leaps = np.abs(depth[one] - depth[other]) > 3 + 2 * np.maximum(slope[one], slope[other])
            creased = dot(self.normal[one], self.normal[other]) < np.cos(np.radians(_CREASE_DEG + 5))
            parted = (self.owner[one] != self.owner[other]) | (self.is_cut[one] != self.is_cut[other])
            lines[one] |= leaps | creased | parted
        return lines


def _barycentric(corners: Array, rows: Indices, columns: Indices) -> Array:
    x, y = corners[:, :, 0] - columns[:, None], corners[:, :, 1] - rows[:, None]
    areas = np.roll(x, 1, axis=1) * np.roll(y, 2, axis=1) - np.roll(x, 2, axis=1) * np.roll(y, 1, axis=1)
    return areas / areas.sum(axis=1, keepdims=True)
