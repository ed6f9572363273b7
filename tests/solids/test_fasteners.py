"""Dowel holes near the chamfer of a ring's rim."""

import math

import pytest
import trimesh

from cadgen.catalog.hardware import Dowel
from cadgen.elements.fastening import DowelSet
from cadgen.solids.basic import cut, edge_break_mm, turned
from cadgen.solids.fasteners import dowel_holes, rim_chamfer_mm
from cadgen.solids.meshing.mesh import mesh_solid

OUTSIDE_MM, FIT_MM = 80, 0.2
DOWEL = Dowel(4, 12)


def dowels_with(land_mm):
    """That much of the face is left between their holes and the usual chamfer."""
    radius = OUTSIDE_MM / 2 - edge_break_mm(OUTSIDE_MM) - land_mm - (DOWEL.diameter_mm + FIT_MM) / 2
    return DowelSet(DOWEL, radius, (0.3, 0.3 + math.pi / 2, 0.3 + math.pi))


@pytest.mark.parametrize("land_mm", [-1e-4, 0, 1e-4])
def test_a_ring_whose_dowel_holes_would_graze_its_chamfer_has_a_closed_mesh(land_mm):
    dowels = dowels_with(land_mm)
    chamfer = rim_chamfer_mm(OUTSIDE_MM, dowels, FIT_MM)
    ring = turned([(25, 0), (OUTSIDE_MM / 2, 0, chamfer), (OUTSIDE_MM / 2, 15), (25, 15)])
    vertices, faces = mesh_solid(cut(ring, *dowel_holes(dowels, 0, FIT_MM)), 0.01)
    assert trimesh.Trimesh(vertices, faces).is_volume


@pytest.mark.parametrize("land_mm", [-0.2, 0.05, 3])
def test_any_other_ring_keeps_the_usual_chamfer(land_mm):
    assert rim_chamfer_mm(OUTSIDE_MM, dowels_with(land_mm), FIT_MM) == edge_break_mm(OUTSIDE_MM)
