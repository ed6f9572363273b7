"""A written URDF, read as its specification says."""

from xml.etree import ElementTree

import numpy as np
from scipy.spatial.transform import Rotation

import cadgen

CARDANS = {"input_cardan_deg": 20, "output_cardan_deg": 15}


def numbers(element, key):
    return np.array(element.get(key).split(), float)


def matrix(rotation, shift):
    return np.block([[rotation.as_matrix(), np.reshape(shift, (3, 1))], [np.eye(4)[3]]])


def origin(element):
    place = element.find("origin")
    return matrix(Rotation.from_euler("xyz", numbers(place, "rpy")), numbers(place, "xyz"))


class Robot:
    def __init__(self, model, folder):
        self.model = model
        self.file = cadgen.build(model, folder, only="urdf") / "urdf" / "robot.urdf"
        self.xml = ElementTree.parse(self.file).getroot()
        self.links = {link.get("name"): link for link in self.xml.findall("link")}
        self.joints = {joint.get("name"): joint for joint in self.xml.findall("joint")}
        self.multipliers = {
            name: float(mimic.get("multiplier")) for name, each in self.joints.items() for mimic in each.iter("mimic")
        }

    def limits(self, joint):
        return {key: float(value) for key, value in self.joints[joint].find("limit").items()}

    def positions(self, angle_deg):
        """Of each joint that moves, at a whole input angle: from the table if there is one, and by the mimic tags."""
        positions = {next(iter(self.joints)): np.radians(angle_deg)}
        if (path := self.file.with_name("motion.csv")).exists():
            row = np.genfromtxt(path, delimiter=",", names=True)[round(angle_deg - self.model.first_deg)]
            positions = {name: row[name] for name in row.dtype.names}
        for name, multiplier in self.multipliers.items():
            mimic = self.joints[name].find("mimic")
            positions[name] = multiplier * positions[mimic.get("joint")] + float(mimic.get("offset"))
        return positions

    def link_pose(self, link, positions):
        joint = next((each for each in self.joints.values() if each.find("child").get("link") == link), None)
        if joint is None:
            return np.eye(4)
        pose = self.link_pose(joint.find("parent").get("link"), positions) @ origin(joint)
        if joint.get("type") == "fixed":
            return pose
        travel = positions[joint.get("name")] * numbers(joint.find("axis"), "xyz")
        if joint.get("type") == "prismatic":
            return pose @ matrix(Rotation.identity(), travel)
        return pose @ matrix(Rotation.from_rotvec(travel), np.zeros(3))

    def misplaced(self, angle_deg, link_poses):
        """The bodies with a part that is not where the model has it, to a micrometer."""
        exact, bodies = self.model.poses(angle_deg), {each.name: each.body for each in self.model.instances}
        shown = {
            visual.get("name"): link_poses[name] @ origin(visual)
            for name, link in self.links.items()
            for visual in link.findall("visual")
        }
        in_meters = np.ones((4, 4))
        in_meters[:3, 3] = 0.001
        return {bodies[name] for name, pose in exact.items() if np.abs(shown[name] - in_meters * pose).max() > 1e-6}
