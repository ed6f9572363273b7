"""Turned and extruded solids about z, booleans that must leave one solid, and moving a solid."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from cadquery import Edge, Face, Shape, Solid, Vector, Wire
from OCP.BRep import BRep_Builder
from OCP.BRepAlgoAPI import BRepAlgoAPI_BooleanOperation, BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepFilletAPI import BRepFilletAPI_MakeChamfer
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.gp import gp, gp_Vec
from OCP.TopoDS import TopoDS_Solid
from OCP.TopTools import TopTools_ListOfShape

from cadgen.core.errors import BuildError
from cadgen.core.model import location
from cadgen.geometry.transforms import Array
from cadgen.solids.intersections import refit_intersections

OVERRUN_MM = 1.0  # a tool goes this far past the face it opens, so that no two faces coincide
_SAME_MM = 1e-6


class Corner(NamedTuple):
    """A point of a turned profile."""

    radius_mm: float
    z_mm: float
    chamfer_mm: float = 0.0
    fillet_mm: float = 0.0  # for a square corner


def edge_break_mm(diameter_mm: float) -> float:
    """A chamfer that leads a part into its seat, and stays inside a bearing's own corner radius."""
    return 0.3 if diameter_mm < 20 else 0.5 if diameter_mm < 120 else 1.0


def turned(profile: Iterable[Sequence[float]]) -> Solid:
    """Revolve a closed profile of (radius, z) or (radius, z, chamfer) corners."""
    turns = [_turn(*each) for each in _with_neighbors(true_corners(profile))]
    edges = []
    for turn, following in zip(turns, turns[1:] + turns[:1], strict=True):
        edges += [Edge.makeThreePointArc(*turn)] if len(turn) == 3 else outline(*turn)
        edges += outline(turn[-1], following[0])
    return revolved(edges)


def _turn(before: Corner, corner: Corner, after: Corner) -> list[Vector]:
    """A sharp corner's point, a chamfer's two, or three on a fillet."""
    point, *neighbors = (Vector(each.radius_mm, 0, each.z_mm) for each in (corner, before, after))
    legs = [each - point for each in neighbors]
    if corner.fillet_mm:
        first, last = (leg.normalized() * corner.fillet_mm for leg in legs)
        return [point + first, point + (first + last) * (1 - math.sqrt(0.5)), point + last]
    if not corner.chamfer_mm:
        return [point]
    return [point + leg * min(corner.chamfer_mm / leg.Length, 0.4) for leg in legs]


def _with_neighbors(corners: list[Corner]) -> Iterable[tuple[Corner, Corner, Corner]]:
    return zip(corners[-1:] + corners[:-1], corners, corners[1:] + corners[:1], strict=True)


def true_corners(profile: Iterable[Sequence[float]]) -> list[Corner]:
    """Drop the steps that have no size in this design, so that one profile serves all."""
    corners = [Corner(*corner) for corner in profile]
    distinct = [here for before, here, _ in _with_neighbors(corners) if math.dist(before[:2], here[:2]) > _SAME_MM]

    def turns(a: Corner, b: Corner, c: Corner) -> bool:
        return abs((b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])) > _SAME_MM**2 * 1e3

    return [here for before, here, after in _with_neighbors(distinct) if turns(before, here, after)]


def outline(*points: Vector) -> list[Edge]:
    """Straight edges from each point to the next."""
    return [Edge.makeLine(start, end) for start, end in pairwise(points)]


def _face(edges: Sequence[Edge], *holes: Sequence[Edge]) -> Face:
    return Face.makeFromWires(Wire.assembleEdges(edges), [Wire.assembleEdges(hole) for hole in holes])


def revolved(edges: Sequence[Edge]) -> Solid:
    """Revolve a closed outline that lies in the xz plane."""
    return Solid(BRepPrimAPI_MakeRevol(_face(edges).wrapped, gp.OZ_s()).Shape())


def extruded(edges: Sequence[Edge], along: tuple[float, float, float], *holes: Sequence[Edge]) -> Solid:
    return Solid(BRepPrimAPI_MakePrism(_face(edges, *holes).wrapped, gp_Vec(*along)).Shape())


def ruled(*outlines: Sequence[Edge]) -> Solid:
    """Straight from each edge of an outline to its like in the next."""
    return Solid.makeLoft([Wire.assembleEdges(edges) for edges in outlines], ruled=True)


def cylinder(diameter_mm: float, from_z_mm: float, to_z_mm: float, at: tuple[float, float] = (0, 0)) -> Solid:
    return Solid.makeCylinder(diameter_mm / 2, abs(to_z_mm - from_z_mm), Vector(*at, min(from_z_mm, to_z_mm)))


def prism(corners: Iterable[tuple[float, float]], from_z_mm: float, to_z_mm: float) -> Solid:
    polygon = Wire.makePolygon([Vector(x, y, from_z_mm) for x, y in corners], close=True)
    return extruded(polygon.Edges(), (0, 0, to_z_mm - from_z_mm))


def block(x_mm: tuple[float, float], y_mm: tuple[float, float], z_mm: tuple[float, float]) -> Solid:
    (left, right), (front, back) = x_mm, y_mm
    return prism([(left, front), (right, front), (right, back), (left, back)], *z_mm)


def square_bar(side_mm: float, from_z_mm: float, to_z_mm: float) -> Solid:
    across = (-side_mm / 2, side_mm / 2)
    return block(across, across, (from_z_mm, to_z_mm))


def rounded_bar(start: complex, end: complex, radius_mm: float, from_z_mm: float, to_z_mm: float) -> Solid:
    """A link between two points of the plan, given as x + iy."""
    along = radius_mm * (end - start) / abs(end - start)
    edges = []
    for first, last, way in ((start, end, along), (end, start, -along)):
        corners = (first - 1j * way, last - 1j * way, last + way, last + 1j * way)
        straight, *turn = (Vector(each.real, each.imag, from_z_mm) for each in corners)
        edges += [Edge.makeLine(straight, turn[0]), Edge.makeThreePointArc(*turn)]
    return extruded(edges, (0, 0, to_z_mm - from_z_mm))


def slot_along_x(
    radius_mm: float, half_travel_mm: float, from_x_mm: float, to_x_mm: float, z_mm: float = 0.0, roof: int = 0
) -> Solid:
    """What a cutter along x takes out as it travels up and down z. With no travel, that is a hole.

    The end toward `roof`, +1 or -1 along z, prints without support: two slopes at 45° and a short bridge.
    """
    edges = []
    for sign in (1, -1):

        def at(y: float, z: float, sign: int = sign) -> Vector:
            return Vector(from_x_mm, sign * y * radius_mm, z_mm + sign * (half_travel_mm + z * radius_mm))

        if half_travel_mm:
            edges += outline(at(1, -2 * half_travel_mm / radius_mm), at(1, 0))
        if sign != roof:
            edges.append(Edge.makeThreePointArc(at(1, 0), at(0, 1), at(-1, 0)))
            continue
        eaves, ridge = math.sqrt(0.5), math.sqrt(2) - 1
        edges += [Edge.makeThreePointArc(at(side, 0), at(0.8 * side, 0.6), at(side * eaves, eaves)) for side in (1, -1)]
        edges += outline(at(eaves, eaves), at(ridge, 1), at(-ridge, 1), at(-eaves, eaves))
    return extruded(edges, (to_x_mm - from_x_mm, 0, 0))


def level_hole(diameter_mm: float, from_x_mm: float, to_x_mm: float, roofed: bool, z_mm: float = 0.0) -> Solid:
    if roofed:
        return slot_along_x(diameter_mm / 2, 0, from_x_mm, to_x_mm, z_mm, roof=1)
    return Solid.makeCylinder(diameter_mm / 2, to_x_mm - from_x_mm, Vector(from_x_mm, 0, z_mm), Vector(1, 0, 0))


def cut(solid: Solid, *tools: Solid) -> Solid:
    return _boolean(BRepAlgoAPI_Cut(), solid, tools)


def fuse(solid: Solid, *others: Solid) -> Solid:
    return _boolean(BRepAlgoAPI_Fuse(), solid, others)


def empty_solid() -> Solid:
    solid = TopoDS_Solid()
    BRep_Builder().MakeSolid(solid)
    return Solid(solid)


def common(solid: Solid, other: Solid) -> Solid:
    return _boolean(BRepAlgoAPI_Common(), solid, [other])


def chamfered(solid: Solid, edges: Sequence[Edge], size_mm: float) -> Solid | None:
    """None if the kernel cannot do it."""
    if not edges:
        return solid
    operation = BRepFilletAPI_MakeChamfer(solid.wrapped)
    try:
        for edge in edges:
            operation.Add(size_mm, edge.wrapped)
        (result,) = Shape.cast(operation.Shape()).Solids()
    except Exception:  # the kernel's exceptions have no narrower base in common
        return None
    return refit_intersections(result, solid) if result.isValid() else None


def _boolean(operation: BRepAlgoAPI_BooleanOperation, solid: Solid, tools: Sequence[Solid]) -> Solid:
    if not tools:
        return solid
    operation.SetArguments(_shape_list([solid]))
    operation.SetTools(_shape_list(tools))
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.SetRunParallel(True)
    operation.Build()
    solids = Shape.cast(operation.Shape()).Solids() if operation.IsDone() else []
    if len(solids) != 1:
        raise BuildError(f"a part came out in {len(solids)} pieces.")
    return refit_intersections(solids[0], solid, *tools)


def _shape_list(shapes: Iterable[Shape]) -> TopTools_ListOfShape:
    listed = TopTools_ListOfShape()
    for shape in shapes:
        listed.Append(shape.wrapped)
    return listed


ShapeT = TypeVar("ShapeT", bound=Shape)


def placed(shape: ShapeT, matrix: Array) -> ShapeT:
    """A moved copy that shares nothing with the original, so that its faces are written where they are."""
    return type(shape)(BRepBuilderAPI_Transform(shape.wrapped, location(matrix).wrapped.Transformation(), True).Shape())
