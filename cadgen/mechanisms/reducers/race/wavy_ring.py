"""Faces that repeat one half wave, mirrored and turned, all the way round z."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from OCP.Geom import Geom_Circle, Geom_CylindricalSurface, Geom_Line, Geom_Plane
from OCP.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Pnt
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shape, TopoDS_Vertex

from cadgen.geometry.spline import Patch, Spline
from cadgen.geometry.transforms import Array, apply, rotation_z
from cadgen.solids import topology
from cadgen.solids.topology import BUILDER, EXACT_MM, line_on_surface, trace

_UP = gp_Dir(0, 0, 1)


@dataclass(frozen=True)
class Rim:
    """A closed chain of edges, one for each half wave, anticlockwise."""

    first_half_wave: Spline
    vertices: list[TopoDS_Vertex]
    edges: list[TopoDS_Edge]


def _half_waves(poles: Array, periods: int) -> list[Array]:
    """Poles of every half wave from those of the first. The first axis keeps running anticlockwise."""
    end = poles[-1].reshape(-1, 3)[0]
    mirror = rotation_z(2 * math.atan2(end[1], end[0])) @ np.diag([1.0, -1.0, 1.0, 1.0])
    period = (poles, apply(mirror, poles[::-1]))
    return [apply(rotation_z(math.tau * index / periods), half) for index in range(periods) for half in period]


def _knots(first: Array, half_wave: int) -> Array:
    return 1 - first[::-1] if half_wave % 2 else first


def _rim(curve: Spline, periods: int) -> Rim:
    waves = _half_waves(curve.poles, periods)
    vertices = [topology.vertex(poles[0], EXACT_MM) for poles in waves]
    edges = [
        topology.edge(topology.spline_curve(poles, _knots(curve.knots, index)), vertices[index], end)
        for index, (poles, end) in enumerate(zip(waves, vertices[1:] + vertices[:1], strict=True))
    ]
    return Rim(curve, vertices, edges)


def wavy_bands(patches: Sequence[Patch], periods: int, *, closed: bool = False) -> tuple[list[TopoDS_Face], Rim, Rim]:
    """The faces of bands that follow each other inward, with the outer and the inner rim. They face up.

    If they are `closed`, the last leads back into the first.
    """
    rows = [patch.poles[:, 0] for patch in patches] + [patches[-1].poles[:, -1]]
    rims = [_rim(Spline(row, patches[0].knots_along), periods) for row in rows]
    rims[-1] = rims[0 if closed else -1]
    faces = []
    for patch, outer, inner in zip(patches, rims, rims[1:], strict=False):
        waves = _half_waves(patch.poles, periods)
        ribs = [
            topology.edge(topology.spline_curve(poles[0], patch.knots_across), start, end)
            for poles, start, end in zip(waves, outer.vertices, inner.vertices, strict=True)
        ]
        for index, poles in enumerate(waves):
            sides = (outer.edges[index], ribs[(index + 1) % len(ribs)], inner.edges[index], ribs[index])
            surface = topology.spline_surface(poles, _knots(patch.knots_along, index), patch.knots_across)
            face = topology.face(surface, (sides[0], sides[1], sides[2].Reversed(), sides[3].Reversed()))
            lines = (((0, 0), (1, 0)), ((1, 0), (0, 1)), ((0, 1), (1, 0)), ((0, 0), (0, 1)))
            for side, line in zip(sides, lines, strict=True):
                trace(side, face, line_on_surface(*line))
            faces.append(face)
    return faces, rims[0], rims[-1]


def skirt(rim: Rim, radius_mm: float, bottom_z_mm: float) -> tuple[TopoDS_Face, TopoDS_Edge]:
    """The cylinder that hangs from a rim, facing outward, and its bottom circle."""
    x, y, top_z = rim.first_half_wave.poles[0]

    def unroll(points: Array) -> Array:
        azimuth = np.unwrap(np.arctan2(points[:, 1], points[:, 0]))
        return np.stack([azimuth - azimuth[0], points[:, 2] - bottom_z_mm], axis=-1)

    unrolled = rim.first_half_wave.mapped(unroll)
    span = math.tau / len(rim.edges)
    mirrored = unrolled.poles[::-1] * (-1, 1) + (span, 0)

    frame = gp_Ax2(gp_Pnt(0, 0, bottom_z_mm), _UP, gp_Dir(x, y, 0))
    foot = np.array([x, y, bottom_z_mm])
    corner = topology.vertex(foot, EXACT_MM)
    circle = topology.edge(Geom_Circle(frame, radius_mm), corner, corner, math.tau)
    seam = topology.edge(Geom_Line(gp_Pnt(*foot), _UP), corner, rim.vertices[0], top_z - bottom_z_mm)
    top = [edge.Reversed() for edge in reversed(rim.edges)]
    face = topology.face(Geom_CylindricalSurface(gp_Ax3(frame), radius_mm), (circle, seam, *top, seam.Reversed()))
    trace(circle, face, line_on_surface((0, 0), (1, 0)))
    BUILDER.UpdateEdge(seam, line_on_surface((math.tau, 0), (0, 1)), line_on_surface((0, 0), (0, 1)), face, EXACT_MM)
    for index, edge in enumerate(rim.edges):
        poles = (mirrored if index % 2 else unrolled.poles) + np.array([index * span, 0])
        trace(edge, face, topology.spline_on_surface(poles, _knots(unrolled.knots, index)))
    return face, circle


def level_face(z_mm: float, *loops: Sequence[TopoDS_Shape]) -> TopoDS_Face:
    """A plane face that faces up."""
    return topology.face(Geom_Plane(gp_Pnt(0, 0, z_mm), _UP), *loops)
