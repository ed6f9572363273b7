"""Plane contacts on small mechanisms whose answers are known in closed form."""

import math

import numpy as np
import pytest
from cadquery import Solid
from rigs import cylinder, failed, model_of, part

from cadgen.core.joints import Joint
from cadgen.core.model import Contact
from cadgen.geometry.transforms import IDENTITY, rotation_x, rotation_z, translation
from cadgen.verification.clearance import measure_clearances
from cadgen.verification.contacts import measure_contacts

THROW = 4


def eccentric_under_plate(radius=20, law=np.sin, **more):
    """A disk off its axis lifts a flat face by exactly its throw times the sine of its angle."""
    return model_of(
        [part("follower", Solid.makeBox(30, 5, 10, (-15, 20, 0)))],
        [part("disk", cylinder(radius, 0, 10, x=THROW))],
        joints=(
            Joint("rotor", "ground", 1),
            Joint(
                "frame", "ground", lambda angles: THROW * law(angles), rotation_x(-math.pi / 2), IDENTITY, "prismatic"
            ),
        ),
        contacts=(Contact(name="cam", movers=("follower",), obstacles=("disk",), z_mm=5, play_mm=0, ways=(-1,)),),
        **more,
    )


@pytest.mark.parametrize(
    ("radius", "gouge_um", "slack_um", "faults"),
    [(20, 0, 0, set()), (20.005, 5, 0, {"cam_gouge"}), (19.995, 0, 5, {"cam_slack"}), (19, None, None, {"cam_drives"})],
)
def test_a_follower_is_measured_against_its_law(scene_of, radius, gouge_um, slack_um, faults):
    result = measure_contacts(scene_of(eccentric_under_plate(radius)))
    assert (result.values["cam_gouge_um"], result.values["cam_slack_um"]) == pytest.approx(
        (gouge_um, slack_um), abs=0.15
    )
    assert set(failed(result)) == faults


def test_a_swing_is_measured_over_its_own_span_alone(scene_of):
    def law(angle):
        return np.sin(angle) + 0.01 * (abs(angle) > 0.6)

    assert measure_contacts(scene_of(eccentric_under_plate(law=law, swings_from_deg=-30, cycle_deg=60))).passed
    assert not measure_contacts(scene_of(eccentric_under_plate(law=law, swings_from_deg=-30, cycle_deg=70))).passed


def test_parts_in_contact_need_no_running_gap(scene_of):
    assert measure_clearances(scene_of(eccentric_under_plate())).passed


@pytest.mark.parametrize("wall", [0.02, 3], ids=["thin", "thick"])
def test_backlash_of_a_pin_in_a_slot(scene_of, wall):
    """The thin walls lie wholly within a nudge's reach, so their far sides must not count."""
    lever, radius, play = 30, 3, 0.05
    block = Solid.makeBox(20, 2 * (radius + play + wall), 10, (lever - 10, -radius - play - wall, 0))
    slot = Solid.makeBox(18, 2 * (radius + play), 12, (lever - 9, -radius - play, -1))
    model = model_of(
        [part("fork", block.cut(slot))],
        [part("pin", cylinder(radius, 0, 10, x=lever))],
        joints=tuple(Joint(body, "ground", 1, translation(7, 2) @ rotation_z(3)) for body in ("rotor", "frame")),
        contacts=(Contact(name="dog", movers=("pin",), obstacles=("fork",), z_mm=5, play_mm=play),),
    )
    result = measure_contacts(scene_of(model))
    assert result.passed
    assert result.values["dog_backlash_arcmin"] == pytest.approx(120 * math.degrees(math.asin(play / lever)), abs=0.04)
