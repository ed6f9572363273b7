"""Solids that are given as functions, and made when the plan is complete."""

import math

import pytest
from sized import design_of

from cadgen.core.errors import BuildError
from cadgen.core.model import Model
from cadgen.geometry.transforms import IDENTITY, UPSIDE_DOWN
from cadgen.solids.assembly_plan import AssemblyPlan
from cadgen.solids.basic import block, cut, cylinder


def complete(template, make):
    design = design_of(template)
    plan = AssemblyPlan(design.dimensions.manufacturing)
    part = plan.made("disc", make, "cam", "disc")
    plan.add_each(part, "casing", [IDENTITY, UPSIDE_DOWN])
    return plan, plan.complete(Model(design=design, joints=(), cycle_deg=360, test_pieces=((part, 1),)))


def test_it_is_made_once_for_its_instances_and_its_test_piece():
    calls = []
    _, model = complete("spherical-roller", lambda: calls.append(1) or cylinder(20, 0, 5))
    (part,) = {model.test_pieces[0][0], *(each.part for each in model.instances)}
    assert part.solid.Volume() == pytest.approx(math.pi * 10**2 * 5) and len(calls) == 1


def test_a_printed_one_gets_its_first_layers_relief():
    plan, model = complete("spherical-roller-printed", lambda: cylinder(20, 0, 5))
    relief = plan.manufacturing.process.first_layer_relief_mm
    chamfer_mm3 = relief**2 / 2 * math.tau * (10 - relief / 3)
    assert chamfer_mm3 > 1
    assert model.parts["disc"].solid.Volume() == pytest.approx(math.pi * 10**2 * 5 - chamfer_mm3)


def test_one_that_cannot_be_made_says_why():
    with pytest.raises(BuildError, match="2 pieces"):
        complete("spherical-roller", lambda: cut(cylinder(20, 0, 5), block((-1, 1), (-11, 11), (-1, 6))))
