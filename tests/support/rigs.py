"""Small mechanisms of plain shapes, for testing the measurements."""

from dataclasses import replace

from cadquery import Solid

import cadgen
from cadgen.core.joints import Joint
from cadgen.core.model import Instance, Model, Part, Step
from cadgen.geometry.transforms import IDENTITY


def part(name, solid, made=True):
    return Part(
        name=name, solid=solid.Solids()[0], made=made, description=name, color=(0.5, 0.5, 0.5), density_kg_m3=1000
    )


def model_of(frame, rotor=(), slides=(), **more):
    """Parts that stand still, and parts that turn about z."""
    bodies = {"frame": frame, "rotor": rotor}
    settings = {
        "design": cadgen.check("spherical-roller"),
        "instances": tuple(Instance(one.name, one, body, IDENTITY) for body, parts in bodies.items() for one in parts),
        "joints": (Joint("rotor", "frame", 1),),
        "cycle_deg": 360,
        "steps": tuple(Step("Fit it.", (slide,)) for slide in slides),
        "drives": (),
        "gaps": (),
    }
    return Model(**settings | more)


def cylinder(radius, low, high, x=0, y=0):
    return Solid.makeCylinder(radius, high - low, (x, y, low))


def plate(bore_radius=10):
    return part("plate", cylinder(50, 0, 10).cut(cylinder(bore_radius, -1, 11)))


def failed(result):
    return {check.name: check.message for check in result.checks if check.status == "fail"}


def mistimed(model, body, law):
    """The model with one joint driven by this law of the input angle."""
    return replace(model, joints=tuple(joint.driven_by(law) if joint.body == body else joint for joint in model.joints))


def only(model, *parts):
    """The model cut down to the parts that a sabotage concerns, which is far quicker to write and read."""
    drives = tuple(drive for drive in model.drives if drive.tracks[0] in parts)
    instances = tuple(one for one in model.instances if one.part.name in parts)
    return replace(model, instances=instances, drives=drives, gaps=())


def with_solid(model, name, solid):
    part = replace(model.parts[name], solid=solid)
    instances = (replace(one, part=part) if one.part.name == name else one for one in model.instances)
    return replace(model, instances=tuple(instances))


def moved(model, name, motion):
    instances = (replace(one, placement=motion @ one.placement) if name in one.name else one for one in model.instances)
    return replace(model, instances=tuple(instances))
