"""Repeating a boss or a hollow on a plate's level faces without a boolean for each copy."""

from collections.abc import Sequence

from cadquery import Face, Shape, Solid
from OCP.TopoDS import TopoDS_Shape

from cadgen.core.model import location
from cadgen.geometry.transforms import IDENTITY, Array
from cadgen.solids import topology
from cadgen.solids.topology import BUILDER


def _level_z_mm(face: Face) -> float | None:
    if face.geomType() != "PLANE" or abs(face.normalAt().z) < 1 - 1e-9:
        return None
    return round(face.Vertices()[0].Z, 6)


def graft(plate: Solid, feature: Solid, placements: Sequence[Array], *, hollow: bool) -> Solid:
    """Each level face of the feature must lie wholly inside the plate's largest face at that height."""
    return _graft(plate.Faces(), feature, placements, hollow)


def bridge(lower: Solid, upper: Solid, between: Solid) -> Solid:
    """Join two plates by a feature that stands on one and carries the other."""
    return _graft(lower.Faces() + upper.Faces(), between, [IDENTITY], hollow=False)


def _graft(plates: list[Face], feature: Solid, placements: Sequence[Array], hollow: bool) -> Solid:
    level = [face for face in plates if _level_z_mm(face) is not None]
    hosts = {_level_z_mm(face): face for face in sorted(level, key=Face.Area)}
    faces = [face.wrapped for face in plates]
    moves = [location(placement).wrapped for placement in placements]

    def copies(shape: Shape) -> list[TopoDS_Shape]:
        return [(shape.wrapped.Reversed() if hollow else shape.wrapped).Moved(move) for move in moves]

    for face in feature.Faces():
        height = _level_z_mm(face)
        if height is None:
            faces += copies(face)
            continue
        host = hosts[height]
        pierced = _bounded(host, [wire.wrapped for wire in host.Wires()] + copies(face.outerWire()))
        faces = [pierced if each.IsSame(host.wrapped) else each for each in faces]
        faces += [_bounded(host, [island]) for wire in face.innerWires() for island in copies(wire)]
    return topology.solid(faces)


def _bounded(host: Face, wires: list[TopoDS_Shape]) -> TopoDS_Shape:
    """Another face on the host's plane."""
    face = host.wrapped.EmptyCopied()
    for wire in wires:
        BUILDER.Add(face, wire)
    return face
