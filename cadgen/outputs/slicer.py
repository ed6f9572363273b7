"""For a slicer: binary STL files and 3MF plates, with each part lying on z = 0 the way it is printed."""

import math
import struct
import zipfile
from collections.abc import Sequence
from html import escape

import numpy as np

from cadgen.core.model import Part
from cadgen.geometry.mesh import Mesh
from cadgen.geometry.transforms import Array, cross, unit
from cadgen.outputs.job import Job, made_parts, meshed_parts

_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def write_stl(job: Job) -> None:
    for part in meshed_parts(job.model):
        content = _stl_bytes(part.name, job.bed_mesh(part))
        job.file(f"stl/{part.name}.stl").write_bytes(content)


def _stl_bytes(name: str, mesh: Mesh) -> bytes:
    vertices, faces = mesh
    first, second, third = vertices.take(faces.T, axis=0)
    triangles = np.zeros(len(faces), _TRIANGLE)
    triangles["corners"] = vertices.astype("<f4").take(faces, axis=0)
    triangles["normal"] = unit(cross(second - first, third - first))
    return struct.pack("<80sI", f"cadgen {name}, mm".encode(), len(faces)) + triangles.tobytes()


_SPACING_MM = 5.0
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_CONTENT_TYPES = (
    f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
)
_RELATIONSHIPS = (
    f'<Relationships xmlns="{_PACKAGE}/relationships"><Relationship Id="model" Target="/3D/3dmodel.model" '
    'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>'
)


def write_3mf(job: Job) -> None:
    made, quantities = made_parts(job.model), job.model.quantities
    parts = [part for part in made if part.printed] or made
    _write_plate(job, "print.3mf", [(part, quantities[part.name]) for part in parts])
    if job.model.test_pieces:
        _write_plate(job, "fit-test.3mf", job.model.test_pieces)


def _write_plate(job: Job, name: str, pieces: Sequence[tuple[Part, int]]) -> None:
    meshes = [job.bed_mesh(part) for part, _ in pieces]
    path = job.file(name)
    objects = "".join(_object(index + 1, part.name, meshes[index]) for index, (part, _) in enumerate(pieces))
    copies = [index for index, (_, quantity) in enumerate(pieces) for _ in range(quantity)]
    lows = np.array([vertices[:, :2].min(axis=0) for vertices, _ in meshes])[copies]
    highs = np.array([vertices[:, :2].max(axis=0) for vertices, _ in meshes])[copies]
    items = "".join(
        f'<item objectid="{index + 1}" transform="1 0 0 0 1 0 0 0 1 {x:.3f} {y:.3f} 0"/>\n'
        for index, (x, y) in zip(copies, _lay_out(highs - lows) - lows, strict=True)
    )
    model = (
        '<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">\n'
        f"<resources>\n{objects}</resources>\n<build>\n{items}</build>\n</model>\n"
    )
    entries = {"[Content_Types].xml": _CONTENT_TYPES, "_rels/.rels": _RELATIONSHIPS, "3D/3dmodel.model": model}
    with zipfile.ZipFile(path, "w") as archive:
        for entry, text in entries.items():
            archive.writestr(zipfile.ZipInfo(entry), _XML + text, zipfile.ZIP_DEFLATED, compresslevel=1)


def _object(number: int, name: str, mesh: Mesh) -> str:
    vertices, faces = mesh
    # One format for all the rows is several times faster than one for each.
    points = '<vertex x="%.6f" y="%.6f" z="%.6f"/>\n' * len(vertices) % tuple(vertices.ravel().tolist())
    triangles = '<triangle v1="%d" v2="%d" v3="%d"/>\n' * len(faces) % tuple(faces.ravel().tolist())
    return (
        f'<object id="{number}" name="{escape(name)}" type="model"><mesh>\n'
        f"<vertices>\n{points}</vertices>\n<triangles>\n{triangles}</triangles>\n</mesh></object>\n"
    )


def _lay_out(sizes: Array) -> Array:
    """The near left corners of rectangles (n, 2), set in rows, deepest first, on a roughly square plate."""
    cells = sizes + _SPACING_MM
    plate_width = max(cells[:, 0].max(), 1.15 * math.sqrt(cells.prod(axis=1).sum()))
    corners = np.empty_like(sizes)
    x = y = next_y = 0.0
    for index in np.argsort(-cells[:, 1], kind="stable"):
        width, depth = cells[index]
        if x + width > plate_width:
            x, y = 0.0, next_y
        corners[index] = x, y
        x, next_y = x + width, max(next_y, y + depth)
    return corners + _SPACING_MM
