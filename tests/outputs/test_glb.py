"""assembly.glb, read back by trimesh."""

import json
import struct

import numpy as np
import pytest
import trimesh
from toy import toy_model

import cadgen


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return cadgen.build(toy_model(), tmp_path_factory.mktemp("glb"), only="glb", angle_deg=90) / "assembly.glb"


def test_is_in_meters_y_up_and_posed(path):
    scene = trimesh.load(path)
    pose, mesh = scene.graph["pin_1"]
    # The pin stands at x = 10 from z = 3 to 11. A quarter turn takes it to y = 10, which is the file's -z.
    bounds = scene.geometry[mesh].copy().apply_transform(pose).bounds
    assert bounds == pytest.approx(np.array([[-2, 3, -12], [2, 11, -8]]) / 1000, abs=5e-5)


def test_has_names_linear_colors_and_shared_meshes(path):
    content = path.read_bytes()
    magic, version, length, text_length = struct.unpack_from("<4sIII", content)
    assert (magic, version, length, text_length % 4) == (b"glTF", 2, len(content), 0)
    document = json.loads(content[20 : 20 + text_length])
    nodes = {node["name"]: node.get("mesh") for node in document["nodes"]}
    assert nodes == {"plate": 0, "ball": 1, "disk": 2, "pin_1": 3, "pin_2": 3, "toy": None}
    material = document["materials"][document["meshes"][1]["primitives"][0]["material"]]
    assert material["pbrMetallicRoughness"]["baseColorFactor"] == pytest.approx([0.214, 0.214, 0.214, 1], abs=1e-3)


def test_the_example_has_every_instance_at_its_volume(example_folder, example_model):
    scene = trimesh.load(example_folder / "assembly.glb")
    assert set(scene.graph.nodes_geometry) == {instance.name for instance in example_model.instances}
    assert set(scene.geometry) == set(example_model.parts)
    for name, part in example_model.parts.items():
        assert scene.geometry[name].volume * 1e9 == pytest.approx(part.solid.Volume(), rel=0.02), name
