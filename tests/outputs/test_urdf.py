"""What the URDF says, read without a simulator. tests/proof/test_urdf.py loads it in one."""

import dataclasses
import math

import numpy as np
import pytest
import trimesh
from report_toys import linkage
from robots import CARDANS, Robot, numbers, origin
from toy import toy_model

import cadgen
from cadgen.core.joints import Joint
from cadgen.core.model import Instance
from cadgen.geometry.transforms import rotation_x, rotation_y, rotation_z, translation


@pytest.fixture(scope="module")
def example(example_model, tmp_path_factory):
    return Robot(example_model, tmp_path_factory.mktemp("robot"))


def misplaced(robot, angle_deg):
    positions = robot.positions(angle_deg)
    return robot.misplaced(angle_deg, {link: robot.link_pose(link, positions) for link in robot.links})


def inertial(link):
    """Its mass, center and tensor."""
    element = link.find("inertial")
    tensor = [[float(element.find("inertia").get("i" + "".join(sorted(a + b)))) for a in "xyz"] for b in "xyz"]
    return float(element.find("mass").get("value")), numbers(element.find("origin"), "xyz"), np.array(tensor)


def toy_with(*joints):
    """The toy, with a pin on each of these joints."""
    toy = toy_model()
    pins = (Instance(f"on_{joint.body}", toy.parts["pin"], joint.body, translation(x=3)) for joint in joints)
    return dataclasses.replace(toy, instances=(*toy.instances, *pins), joints=(*toy.joints, *joints))


def assert_weighs_as_its_meshes_and_its_analysis(robot):
    for link in robot.links.values():
        meshes = []
        for visual in link.findall("visual"):
            name = visual.find("geometry/mesh").get("filename")
            meshes.append(trimesh.load_mesh(robot.file.parent / name, process=False).apply_transform(origin(visual)))
            meshes[-1].density = robot.model.parts[name.removesuffix(".stl")].density_kg_m3 or 1e-9
        kg, center, tensor = inertial(link)
        meshed = sum(mesh.moment_inertia_frame(translation(*center)) for mesh in meshes)
        assert kg == pytest.approx(sum(mesh.mass for mesh in meshes), rel=0.01)
        assert center == pytest.approx(sum(mesh.mass * mesh.center_mass for mesh in meshes) / kg, abs=5e-4)
        assert tensor == pytest.approx(meshed, abs=0.01 * tensor.max())
        least, middle, most = np.linalg.eigvalsh(tensor)
        assert least > 0 and least + middle >= most
    whole = sum(inertial(link)[0] for link in robot.links.values())
    assert whole == pytest.approx(cadgen.analyze(robot.model.design).values["mass_kg"], rel=0.015)


def test_the_output_mimics_the_input_within_the_designs_limits(example):
    assert list(example.links) == ["base_link", "input_link", "output_link", "generator_link"]
    assert {joint.get("type") for joint in example.joints.values()} == {"continuous"}
    assert example.multipliers == pytest.approx({"output_joint": 1 / 12, "generator_joint": -11 / 12})
    assert example.limits("input_joint") == pytest.approx({"effort": 5, "velocity": 2760 * math.pi / 30})
    assert example.limits("output_joint") == pytest.approx({"effort": 60, "velocity": 230 * math.pi / 30})
    assert [link for link, element in example.links.items() if element.findall("collision")] == ["base_link"]


def test_every_part_of_the_example_moves_as_in_the_model(example):
    assert not any(misplaced(example, angle) for angle in (0, 37, 1000, 4319))
    positions = example.positions(37) | {"output_joint": -math.radians(37) / 12}
    assert example.misplaced(37, {link: example.link_pose(link, positions) for link in example.links}) == {"output"}


def test_the_example_weighs_what_it_should(example):
    assert_weighs_as_its_meshes_and_its_analysis(example)


def test_inertia_is_the_textbooks_and_a_motor_has_none(tmp_path):
    """Two steel pins, Ø4 × 8 mm and laid along y, at ±(10, 10, 0) mm. The disk has no density, as a motor has none."""
    toy = toy_model(without=("pin",))
    pin = dataclasses.replace(toy_model().parts["pin"], density_kg_m3=7800)
    lying = rotation_x(math.pi / 2) @ translation(z=-7)
    pins = [Instance(f"pin_{at + 10}", pin, "rotor", translation(at, at, 5) @ lying) for at in (-10, 10)]
    robot = Robot(dataclasses.replace(toy, instances=(*toy.instances, *pins)), tmp_path)
    kg, center, tensor = inertial(robot.links["rotor_link"])
    along, across = 2**2 / 2, (3 * 2**2 + 8**2) / 12
    per_kg_mm2 = [[across + 100, -100, 0], [-100, along + 100, 0], [0, 0, across + 200]]
    assert kg == pytest.approx(2 * 7800e-9 * math.pi * 2**2 * 8)
    assert center == pytest.approx([0, 0, 0.005])
    assert 1e6 * tensor / kg == pytest.approx(np.array(per_kg_mm2), abs=1e-4)
    assert robot.links["rotor_link"].find("visual[@name='disk']") is not None


def test_an_uneven_motion_inside_a_gearbox_is_held_and_never_mimicked(tmp_path):
    frame = translation(5, 6, 7) @ rotation_z(0.4) @ rotation_y(math.pi / 2) @ rotation_x(0.3)  # yaw and roll coincide
    planet = Joint("planet", "rotor", lambda angles: 1 - 2.5 * angles, frame, translation(x=4))
    nearly = Joint("nearly", "planet", lambda angles: 2 * angles + 1e-5 * np.sin(angles))
    ball = Joint("ball", "rotor", lambda angles: 3 * np.cos(angles), kind="prismatic")
    robot = Robot(toy_with(planet, nearly, ball), tmp_path)
    assert robot.multipliers == pytest.approx({"planet_joint": -2.5})
    assert [joint.get("type") for joint in robot.joints.values()] == ["continuous", "continuous", "fixed", "fixed"]
    assert misplaced(robot, 0) == set()
    assert misplaced(robot, 100) == {"nearly", "ball"}
    assert not robot.file.with_name("motion.csv").exists()


def test_a_follower_has_its_own_joint_and_a_table(tmp_path):
    follower = Joint("follower", "frame", lambda angles: 15 * (np.cos(angles) - 1), rotation_x(1), kind="prismatic")
    model = dataclasses.replace(toy_with(follower), joints=(Joint("rotor", "frame", -1), follower))
    robot = Robot(model, tmp_path)
    assert not robot.multipliers
    assert robot.positions(90) == pytest.approx({"rotor_joint": math.pi / 2, "follower_joint": 0.015})
    limits, driver = robot.limits("follower_joint"), robot.limits("rotor_joint")
    expected = {"lower": 0, "upper": 0.03, "velocity": 0.015 * driver["velocity"], "effort": driver["effort"] / 0.015}
    assert limits == pytest.approx(expected, rel=1e-4)
    assert not any(misplaced(robot, angle) for angle in (0, 77, 300))


def test_a_swing_has_end_stops(tmp_path):
    robot = Robot(linkage(), tmp_path)
    assert robot.limits("left_joint")["lower"] == pytest.approx(math.radians(-35))
    assert robot.limits("right_joint")["upper"] == pytest.approx(math.asin(1.5 * math.sin(math.radians(35))))
    assert not any(misplaced(robot, angle) for angle in (-35, 0, 20))


def test_any_designs_name_becomes_a_plain_one(tmp_path):
    toy = toy_model()
    robot = Robot(dataclasses.replace(toy, design=dataclasses.replace(toy.design, name='3k <"é">')), tmp_path)
    assert robot.xml.get("name") == "robot_3k______"


def test_is_written_on_request_only(example_folder):
    assert not (example_folder / "urdf").exists()


def test_keeps_the_rules_of_the_folder(tmp_path):
    folder = Robot(toy_model(), tmp_path).file.parent
    cadgen.build(toy_model(), tmp_path, only="bom")
    assert {path.name for path in folder.iterdir()} == {"robot.urdf", "plate.stl", "ball.stl", "disk.stl", "pin.stl"}
    cadgen.build(toy_model(without=("ball",)), tmp_path, only="urdf")
    (folder / "ball.stl").open("x").close()
    with pytest.raises(cadgen.InputError, match=r"urdf/ball\.stl was not written by cadgen"):
        cadgen.build(toy_model(), tmp_path, only="urdf")
    (folder / "robot.urdf").write_text("mine")
    with pytest.raises(cadgen.InputError, match=r"urdf/robot\.urdf has been edited"):
        cadgen.build(toy_model(without=("ball",)), tmp_path, only="urdf")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("template", "settings"),
    [
        *((template, {}) for template in cadgen.templates()),
        ("spherical-three-link", CARDANS),
        ("plate-cam", {"follower": "oscillating-roller", "direction": "clockwise"}),
    ],
)
def test_every_mechanism(template, settings, tmp_path):
    robot = Robot(cadgen.model(template, **settings), tmp_path)
    held = {name.removesuffix("_joint") for name, joint in robot.joints.items() if joint.get("type") == "fixed"}
    assert all(body.startswith(("roller_", "slider_")) for body in held)
    assert misplaced(robot, 0) == set()
    assert misplaced(robot, 31) <= held
    assert_weighs_as_its_meshes_and_its_analysis(robot)
    if "ratio" in robot.model.design.values:
        reverses = -1 if template == "cone-friction" else 1  # its ratio is given without a sign
        assert robot.multipliers["output_joint"] == pytest.approx(reverses / robot.model.design.values["ratio"])
