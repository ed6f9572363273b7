"""Made-up analyses, and models shaped unlike a reducer, for the report's tests."""

import dataclasses
import math

import numpy as np
from cadquery import Solid
from toy import job_for, toy_model

from cadgen.core.design import Analysis, CalculationStep, Finding, Plot
from cadgen.core.joints import Joint
from cadgen.core.model import Instance, Slide, Step
from cadgen.geometry.transforms import IDENTITY, rotation_x, rotation_z, translation
from cadgen.outputs.report.page import report_page

NO_ANALYSIS = Analysis({}, ())
DOWN = (0, 0, -1)


def made_up_analysis(text="plain"):
    x = np.linspace(0, 360, 73)
    return Analysis(
        {"backlash_arcmin": 3.14159, "limit": text},
        (Finding("backlash_arcmin", "Backlash", "arcmin", f"remark {text}"), Finding("limit", f"label {text}")),
        (f"caution {text}",),
        (Plot(f"title {text}", "Angle, °", f"load {text}", x, {f"curve {text}": np.sin(x)}, f"caption {text}"),),
        (CalculationStep(f"section {text}", "Roller force", "N = T/R", "60000/40", "1500 N"),),
    )


def page_of(model, analysis=NO_ANALYSIS, angle_deg=0.0):
    return report_page(job_for(model, angle_deg), analysis, None, None)


def linkage():
    """A beam of 2 m in the xy plane, with an arm that swings at each end."""
    toy = toy_model()
    beam = dataclasses.replace(toy.parts["plate"], name="beam", solid=Solid.makeBox(2000, 80, 60, (-1000, -40, -60)))
    arm = dataclasses.replace(toy.parts["disk"], name="arm", solid=Solid.makeBox(50, 300, 30, (-25, -275, 0)))

    def follow(angles_rad):
        assert np.abs(angles_rad).max() <= math.radians(35) + 1e-9, "past the dead point"
        return np.arcsin(1.5 * np.sin(angles_rad))

    return dataclasses.replace(
        toy,
        instances=(
            Instance("beam", beam, "frame", IDENTITY),
            Instance("arm_1", arm, "left", IDENTITY),
            Instance("arm_2", arm, "right", IDENTITY),
        ),
        joints=(Joint("left", "frame", 1, translation(x=-950)), Joint("right", "frame", follow, translation(x=950))),
        cycle_deg=70,
        swings_from_deg=-35,
        steps=(Step("Fit the arms.", (Slide("arm_1", "beam", DOWN), Slide("arm_2", "beam", DOWN))),),
    )


def crowd():
    """250 pins on 60 bodies that spin, orbit and wobble, and come back after 216 turns."""
    toy = toy_model()

    joints = (
        Joint("crank", "frame", 1),
        Joint("wobbler", "crank", 1 / 216 - 1, rotation_x(0.1)),
        *(
            Joint(f"body_{index}", "wobbler", 3, rotation_z(index * math.tau / 60) @ translation(x=150))
            for index in range(60)
        ),
    )

    instances = tuple(
        Instance(f"pin_{index}", toy.parts["pin"], f"body_{index % 60}", translation(x=4, z=10 * (index // 60)))
        for index in range(250)
    )
    steps = (Step("Fit the pins.", tuple(Slide(each.name, "pin_0", DOWN) for each in instances[1:])),)
    return dataclasses.replace(toy, instances=instances, joints=joints, cycle_deg=360 * 216, steps=steps)
