"""The flange layout's solids, against the standards' figures and the design's own."""

import math

import numpy as np
import pytest
from cadquery import Vector
from drawn import colliding_texts, draw, labels
from OCP.BRepAdaptor import BRepAdaptor_Surface
from rigs import failed
from verified import verified

from cadgen.elements.mass import lathed
from cadgen.solids.basic import turned
from cadgen.verification.files import weigh
from cadgen.verification.read_back import volume_mm3


def bores(solid, reaching_z_mm):
    """The cylinders along z that end within a chamfer of that face: their diameters, and where their axes are."""
    found = set()
    for face in (each for each in solid.Faces() if each.geomType() == "CYLINDER"):
        cylinder, box = BRepAdaptor_Surface(face.wrapped).Cylinder(), face.BoundingBox()
        if min(abs(box.zmin - reaching_z_mm), abs(box.zmax - reaching_z_mm)) < 0.6:
            x, y, _ = cylinder.Location().Coord()
            found.add(
                (round(2 * cylinder.Radius(), 2), round(math.hypot(x, y), 2), round(math.degrees(math.atan2(y, x))))
            )
    return found


@pytest.fixture(params=["compact_model", "compact_printed_model"])
def model(request):
    return request.getfixturevalue(request.param)


def test_the_solids_have_the_length_the_diameter_and_the_mass_that_the_design_says(model):
    solids, values = {name: part.solid for name, part in model.parts.items()}, model.design.values
    face_z, motor_z = solids["output_flange"].BoundingBox().zmax, solids["motor_plate"].BoundingBox().zmin
    assert face_z - motor_z == pytest.approx(values["overall_length_mm"], abs=1e-3)
    body_z = solids["housing"].BoundingBox().zmin
    assert (values["housing_diameter_mm"], 0, 0) in bores(solids["housing"], body_z)
    posed = (each.obj.moved(each.loc) for each in model.assembly().children if "motor" not in each.name)
    assert max(each.BoundingBox().zmax for each in posed) == pytest.approx(face_z, abs=1e-3)
    assert not failed(weigh(model, {name: volume_mm3(part.solid) for name, part in model.parts.items()}))


def test_the_flange_is_iso_9409s_size_40(compact_model):
    """Ø50 outside, a recess of 25, four M6 on Ø40, and a pin of 6 midway between two."""
    solid = compact_model.parts["output_flange"].solid
    screws = {(5, 20, angle) for angle in (45, 135, -135, -45)}
    assert bores(solid, solid.BoundingBox().zmax) == {(50, 0, 0), (25, 0, 0), (6, 20, 0), *screws}


def test_the_plate_takes_an_80_mm_servo_and_the_crank_its_key(compact_model):
    plate, crank = (compact_model.parts[name].solid for name in ("motor_plate", "crank"))
    motor_z = plate.BoundingBox().zmin
    assert {(70, 0, 0), *((5, 45, angle) for angle in (45, 135, -135, -45))} <= bores(plate, motor_z)
    # DIN 6885 has 2.3 mm in the hub for a shaft of 16.
    for x, y, is_metal in ((-10.2, 2.4, False), (-10.4, 0, True), (-9, 2.6, True), (7.9, 0, False), (8.1, 0, True)):
        assert crank.isInside(Vector(x, y, motor_z + 39)) == is_metal


def test_the_steel_one_is_sealed_shimmed_and_can_be_greased(compact_model):
    assert {"input_seal", "output_seal", "crank_shim", "output_shim", "grease_plug"} <= set(compact_model.parts)
    casing = compact_model.design.dimensions.housing.casing
    way = compact_model.poses()["grease_plug_1"][:3, 2]
    port = [Vector(*(radius * way[:2]), casing.port_z_mm) for radius in np.linspace(32, 50, 19)]
    for name in ("housing", "motor_plate"):
        assert not any(map(compact_model.parts[name].solid.isInside, port))


def test_the_printed_one_needs_no_metalwork(compact_printed_model):
    parts = compact_printed_model.parts.values()
    assert [part.name for part in parts if part.made and not part.printed] == []
    assert [part.name for part in parts if "cut to" in part.description] == []


def test_the_section_gives_the_length_and_shows_the_motor(compact_model, tmp_path):
    space = draw(compact_model, tmp_path)
    assert f"{compact_model.design.values['overall_length_mm']:g}" in [text for text, _ in labels(space)]
    assert colliding_texts(space) == []
    assert any("servo motor" in text.dxf.text for text in space.query("TEXT"))


def test_a_lathed_outline_has_the_kernels_volume_and_inertia():
    outline = [(0, -3), (8, -3), (20, 5), (20, 9), (6, 12), (6, 4), (0, 4)]
    solid, (volume, offset, axial, _) = turned(outline), lathed(outline)
    assert volume == pytest.approx(solid.Volume()) and offset / volume == pytest.approx(solid.Center().z)
    assert axial == pytest.approx(solid.matrixOfInertia(solid)[2][2])
    assert lathed(outline[::-1]) == pytest.approx(lathed(outline))


@pytest.mark.parametrize(
    ("template", "settings"),
    [
        pytest.param("spherical-roller-compact", {}, marks=pytest.mark.thorough),
        pytest.param("spherical-roller-compact-printed", {}, marks=pytest.mark.thorough),
        *(
            pytest.param(template, {"layout": "flange", "motor_flange": motor}, marks=pytest.mark.slow)
            for template, motor in (
                ("spherical-roller", "nema23"),  # a slit clamp, and bosses
                ("spherical-roller-3k", "nema11"),  # an input cover under the motor plate
                ("spherical-three-link", "iec71-b14"),  # tie screws
                ("sine-ball", "none"),
            )
        ),
        pytest.param("spherical-roller", {"coupling": "slotted"}, marks=pytest.mark.slow),
    ],
)
def test_it_verifies(template, settings, tmp_path):
    result = verified(template, tmp_path, **settings)
    assert not failed(result) and result.values["screws_tried"] >= 12
