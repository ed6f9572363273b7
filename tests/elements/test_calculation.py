"""The calculation sheet checks each formula against the figure that the program uses."""

import math

from cadgen.elements.calculation import Sheet


def test_a_step_that_disagrees_with_its_formula_is_reported():
    sheet = Sheet("Loads")
    sheet.given("Torque", "T", 600)
    sheet.step("Force", "F = T/(2 π)", "N", 600 / math.tau)
    assert (sheet.steps[-1].numbers, sheet.disagreements) == ("600/(2 × π)", [])
    sheet.step("Force", "F = T/2", "N", 310)
    assert len(sheet.disagreements) == 1
