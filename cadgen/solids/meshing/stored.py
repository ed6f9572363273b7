"""The triangles that the kernel has left on a face, as arrays.

They go through its binary file format, since asking for each node and triangle takes longer than making them.
"""

import io
import struct

import numpy as np
from cadquery import Face
from OCP.BinTools import BinTools_FormatVersion, BinTools_ShapeSet
from OCP.BRep import BRep_Tool
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Face

from cadgen.core.errors import BuildError
from cadgen.geometry.mesh import Faces
from cadgen.geometry.transforms import Array, apply
from cadgen.solids.topology import BUILDER

_HEAD = struct.Struct("<ii?d")  # how many nodes and triangles, whether there are parameters, and the deflection


def stored_triangles(face: Face) -> tuple[Array, Faces]:
    """Nodes as rows of x, y, z, u, v, and triangles that turn as the face's surface does."""
    location = TopLoc_Location()
    stored = BRep_Tool.Triangulation_s(face.wrapped, location)
    if stored is None or not stored.NbTriangles():
        raise BuildError("a face failed to mesh.")
    bare, shapes, stream = TopoDS_Face(), BinTools_ShapeSet(), io.BytesIO()
    BUILDER.MakeFace(bare, stored)
    shapes.SetFormatNb(BinTools_FormatVersion.BinTools_FormatVersion_VERSION_3.value)
    shapes.Add(bare)
    shapes.WriteTriangulation(stream)
    stream.seek(0)
    stream.readline()  # the section's title
    count = _HEAD.unpack(stream.read(_HEAD.size))[0]
    points, parameters = (np.frombuffer(stream.read(8 * width * count), "<f8").reshape(-1, width) for width in (3, 2))
    triangles = np.frombuffer(stream.read(), "<i4").reshape(-1, 3).astype(np.int64) - 1
    if not location.IsIdentity():
        motion = location.Transformation()
        points = apply(np.array([[motion.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]), points)
    return np.hstack([points, parameters]), triangles
