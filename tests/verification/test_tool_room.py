"""Room for a tool, over an M6 screw whose head ends 16 mm above the origin.

Its key is 5 mm across the flats and 5.77 over the corners, with arms of 33 and 85 mm. A driver's blade is 165 mm long.
"""

import math
from dataclasses import replace

import pytest
from cadquery import Solid
from rigs import cylinder, failed, model_of, part, plate
from sized import design_of

from cadgen.catalog.hardware import SCREWS
from cadgen.core.model import Slide, Step
from cadgen.geometry.transforms import rotation_y, translation
from cadgen.solids.fasteners import set_screw_part
from cadgen.verification.assembling import measure_assembling
from cadgen.verification.tool_room import measure_tool_room

DOWN, TOP_MM, KEY_RADIUS_MM = (0, 0, -1), 16, 5 / math.sqrt(3)
SCREW = replace(part("screw", cylinder(3, 0, 10).fuse(cylinder(5, 10, TOP_MM)).clean(), made=False), socket_mm=5)
FIT_SCREW, FIT_COVER = Slide("screw", "plate", DOWN), Slide("cover", "plate", DOWN)


def covered(cover, *steps):
    """By default, the screw and the cover are fitted in one step."""
    steps = tuple(Step("Fit it.", slides) for slides in steps or [(FIT_SCREW, FIT_COVER)])
    return model_of([plate(3), SCREW, part("cover", cover)], steps=steps, design=design_of("plate-cam"))


def roof(headroom_mm):
    return cylinder(50, TOP_MM + headroom_mm, TOP_MM + headroom_mm + 5)


def well(radius_mm, depth_mm):
    return cylinder(45, 10, TOP_MM + depth_mm).cut(cylinder(radius_mm, 0, 500))


def tools(result):
    return result.passed, result.values["screws_tried"], result.values["screws_needing_l_key"]


@pytest.mark.parametrize(("radius_mm", "depth_mm"), [(5.5, 150), (15.5, 300)], ids=["its blade", "its handle too"])
def test_a_driver_goes_down_a_well(scene_of, radius_mm, depth_mm):
    assert tools(measure_tool_room(scene_of(covered(well(radius_mm, depth_mm))))) == (True, 1, 0)


def test_a_screw_may_drop_down_a_well_that_is_too_deep_for_any_tool(scene_of):
    scene = scene_of(covered(well(5.5, 200), (FIT_COVER,), (FIT_SCREW,)))
    assert measure_assembling(scene).passed
    assert "step 2: at screw, cover is in the way" in failed(measure_tool_room(scene))["tool_room"]


@pytest.mark.parametrize(("headroom_mm", "passes"), [(33.5, True), (32.5, False), (0, False)])
def test_under_a_roof_the_keys_short_arm_must_lift_out(scene_of, headroom_mm, passes):
    assert tools(measure_tool_room(scene_of(covered(roof(headroom_mm))))) == (passes, 1, passes)


@pytest.mark.parametrize(("depth_mm", "passes"), [(73, True), (76, False)])
def test_the_keys_long_arm_reaches_into_a_well_under_a_roof(scene_of, depth_mm, passes):
    """Seated 5 mm deep, the other arm's underside is 74.2 mm over the head."""
    cover = cylinder(45, 10, TOP_MM + 100).cut(
        cylinder(6, 0, TOP_MM + 80), cylinder(40, TOP_MM + depth_mm, TOP_MM + 90)
    )
    assert tools(measure_tool_room(scene_of(covered(cover)))) == (passes, 1, passes)


@pytest.mark.parametrize(("swing_deg", "passes"), [(63, True), (58, False)])
def test_the_key_needs_a_sixth_of_a_turn(scene_of, swing_deg, passes):
    """Through a window in a hood. The window lies across the direction in which the angles begin."""
    window_deg = swing_deg + 2 * math.degrees(math.asin(KEY_RADIUS_MM / 20))
    window = Solid.makeCylinder(30, 50, angleDegrees=window_deg).rotate((0, 0, 0), (0, 0, 1), 90 - window_deg / 2)
    hood = cylinder(25, 10, 60).cut(cylinder(20, 0, 55)).cut(window)
    result = measure_tool_room(scene_of(covered(hood)))
    assert result.passed == passes
    if not passes:
        assert swing_deg - 2 <= int(failed(result)["tool_room"].split("L-key ")[1].split("°")[0]) <= swing_deg


@pytest.mark.parametrize(("radius_mm", "passes"), [(KEY_RADIUS_MM + 0.05, True), (KEY_RADIUS_MM - 0.15, False)])
def test_a_hole_in_the_roof_must_pass_the_keys_corners(scene_of, radius_mm, passes):
    cover = roof(10).cut(cylinder(radius_mm, 0, 100))
    assert tools(measure_tool_room(scene_of(covered(cover)))) == (passes, 1, 0)


def test_the_order_of_the_steps_decides(scene_of):
    assert measure_tool_room(scene_of(covered(roof(10), (FIT_SCREW,), (FIT_COVER,)))).passed
    message = failed(measure_tool_room(scene_of(covered(roof(10), (FIT_COVER,), (FIT_SCREW,)))))["tool_room"]
    assert "step 2: at screw, cover is in the way of a straight driver, and cover leaves an L-key 0°" in message


def test_a_part_that_is_not_yet_joined_is_not_in_the_way(scene_of):
    model = covered(roof(10), (Slide("knob", "cover", DOWN),), (FIT_SCREW,), (FIT_COVER,))
    knob = model_of([part("knob", cylinder(5, 31, 40))]).instances
    assert measure_tool_room(scene_of(replace(model, instances=model.instances + knob))).passed


@pytest.mark.parametrize(("wall_x_mm", "passes"), [(-25, True), (65, False)])
def test_a_radial_set_screw_is_turned_from_where_it_came(scene_of, wall_x_mm, passes):
    m6 = next(screw for screw in SCREWS if screw.diameter_mm == 6)
    screw, wall = set_screw_part("screw", m6, 10, 50), part("cover", Solid.makeBox(5, 40, 40, (wall_x_mm, -20, 10)))
    model = model_of([plate(), wall, screw], slides=[FIT_COVER, Slide("screw", "plate", (-1, 0, 0))])
    radial = replace(model.instances[-1], placement=translation(z=30) @ rotation_y(math.pi / 2))
    result = measure_tool_room(scene_of(replace(model, instances=(*model.instances[:-1], radial))))
    assert screw.socket_mm == 3
    assert tools(result) == (passes, 1, 0)


def test_a_screw_without_a_slide_of_its_own_is_not_passed_over(scene_of):
    result = measure_tool_room(scene_of(model_of([plate(3), SCREW], slides=[Slide("plate", "screw", (0, 0, 1))])))
    assert "no step slides screw" in failed(result)["tool_room"]
