"""The assembly as binary glTF: in meters, with the model's z axis as the file's y, which is up."""

import json
import math
import struct

import numpy as np
from numpy.typing import NDArray

from cadgen.core.model import Part
from cadgen.geometry.transforms import Array
from cadgen.outputs.display import Shaded, display_meshes
from cadgen.outputs.job import Job

_METERS_PER_MM = 0.001
_Z_TO_Y = [-math.sqrt(0.5), 0, 0, math.sqrt(0.5)]  # a quaternion: a quarter turn about -x
_FLOAT, _UNSIGNED_INT, _VERTEX_BUFFER, _INDEX_BUFFER = 5126, 5125, 34962, 34963  # glTF's codes


class _Buffer:
    def __init__(self) -> None:
        self.content = bytearray()
        self.views: list[dict[str, object]] = []
        self.accessors: list[dict[str, object]] = []

    def add_vectors(self, vectors: Array) -> int:
        stored = vectors.astype("<f4")
        bounds = {"min": stored.min(axis=0).tolist(), "max": stored.max(axis=0).tolist()}
        return self._add(stored, _VERTEX_BUFFER, {"componentType": _FLOAT, "type": "VEC3", **bounds})

    def add_indices(self, indices: NDArray[np.generic]) -> int:
        return self._add(
            indices.ravel().astype("<u4"), _INDEX_BUFFER, {"componentType": _UNSIGNED_INT, "type": "SCALAR"}
        )

    def _add(self, array: NDArray[np.generic], target: int, kind: dict[str, object]) -> int:
        index = len(self.views)
        self.views.append({"buffer": 0, "byteOffset": len(self.content), "byteLength": array.nbytes, "target": target})
        self.accessors.append({"bufferView": index, "count": len(array), **kind})
        self.content += array.tobytes()
        return index


def write_glb(job: Job) -> None:
    model, meshes, buffer = job.model, job.once(display_meshes), _Buffer()
    numbers, poses = {name: number for number, name in enumerate(model.parts)}, model.poses(job.angle_deg)
    nodes = [_node(each.name, numbers[each.part.name], poses[each.name]) for each in model.instances]
    document = {
        "asset": {"version": "2.0", "generator": "cadgen"},
        "scene": 0,
        "scenes": [{"nodes": [len(nodes)]}],
        "nodes": [*nodes, {"name": model.design.name, "rotation": _Z_TO_Y, "children": list(range(len(nodes)))}],
        "materials": [_material(part) for part in model.parts.values()],
        "meshes": [_mesh(name, meshes[name], number, buffer) for name, number in numbers.items()],
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
        "buffers": [{"byteLength": len(buffer.content)}],
    }
    text = json.dumps(document, separators=(",", ":")).encode()
    chunks = _chunk(b"JSON", text + b" " * (-len(text) % 4)) + _chunk(b"BIN\0", bytes(buffer.content))
    job.file("assembly.glb").write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks)


def _node(name: str, mesh: int, pose: Array) -> dict[str, object]:
    matrix = pose.copy()
    matrix[:3, 3] *= _METERS_PER_MM
    return {"name": name, "mesh": mesh, "matrix": matrix.T.ravel().tolist()}


def _material(part: Part) -> dict[str, object]:
    linear = [value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4 for value in part.color]
    surface = {"baseColorFactor": [*linear, 1], "metallicFactor": 0 if part.printed else 0.3, "roughnessFactor": 0.5}
    return {"name": part.name, "pbrMetallicRoughness": surface}


def _mesh(name: str, mesh: Shaded, material: int, buffer: _Buffer) -> dict[str, object]:
    attributes = {
        "POSITION": buffer.add_vectors(mesh.vertices * _METERS_PER_MM),
        "NORMAL": buffer.add_vectors(mesh.normals),
    }
    primitive = {"attributes": attributes, "indices": buffer.add_indices(mesh.faces), "material": material}
    return {"name": name, "primitives": [primitive]}


def _chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack("<I4s", len(content), kind) + content
