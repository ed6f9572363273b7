"""Screws, inserts and dowels, and the holes they need. A thread is drawn at its tap drill's size on both parts."""

from dataclasses import replace

from cadquery import Solid

from cadgen.catalog.hardware import Screw, set_screw_designation
from cadgen.core.model import Fastener, Part
from cadgen.elements.fastening import DowelSet, Points, ScrewSet, on_circle
from cadgen.elements.hex_keys import SET_SCREW_SOCKETS_MM
from cadgen.geometry.transforms import IDENTITY, UPSIDE_DOWN, Array, even_angles, translation
from cadgen.solids.assembly_plan import AssemblyPlan, Direction, Names, slides
from cadgen.solids.basic import OVERRUN_MM, cut, cylinder, edge_break_mm, placed, prism, turned
from cadgen.solids.bought import BLACK_STEEL, bought

_BRASS = (0.8, 0.65, 0.3)
_GRAZING_MM = 0.01


def _places(points: Points, z_mm: float, side: int = 1) -> list[Array]:
    return [translation(x, y, z_mm) @ (IDENTITY if side > 0 else UPSIDE_DOWN) for x, y in points]


def _screw_places(screws: ScrewSet) -> list[Array]:
    """Frames on the joint, with z toward the head."""
    return _places(screws.points, screws.joint_z_mm, screws.side)


def clearance_holes(screws: ScrewSet) -> list[Solid]:
    """Through what the screws clamp, with counterbores."""
    hole, counterbore = screws.thread.screw.hole_mm / 2, screws.thread.screw.counterbore_mm / 2
    grip, top = screws.grip_mm, screws.plate_mm + OVERRUN_MM
    tool = turned(
        [(0, -OVERRUN_MM), (hole, -OVERRUN_MM), (hole, grip), (counterbore, grip), (counterbore, top), (0, top)]
    )
    return [placed(tool, place) for place in _screw_places(screws)]


def threaded_holes(screws: ScrewSet) -> list[Solid]:
    thread, joint, side = screws.thread, screws.joint_z_mm, screws.side
    diameter = thread.outer_diameter_mm if thread.has_insert else thread.screw.tap_drill_mm
    bottom = joint - side * thread.hole_depth_mm
    return [cylinder(diameter, joint + side * OVERRUN_MM, bottom, point) for point in screws.points]


def dowel_holes(dowels: DowelSet, joint_z_mm: float, fit_mm: float) -> list[Solid]:
    """For the part on either side of the joint."""
    diameter, depth = dowels.dowel.diameter_mm + fit_mm, dowels.hole_depth_mm
    return [cylinder(diameter, joint_z_mm - depth, joint_z_mm + depth, point) for point in dowels.points]


def rim_chamfer_mm(outside_mm: float, dowels: DowelSet, fit_mm: float) -> float:
    """Round the face of a ring that has these dowels' holes."""
    chamfer = edge_break_mm(outside_mm)
    land = (outside_mm - dowels.dowel.diameter_mm - fit_mm) / 2 - dowels.radius_mm - chamfer
    # A hole that only grazes it pinches the face to a point, and no mesh of that closes. A smaller one may not seat.
    return chamfer + 0.1 if abs(land) < _GRAZING_MM else chamfer


def lead_ins(
    plan: AssemblyPlan, role: str, diameter_mm: float, points: Points, *mouths: tuple[float, int]
) -> list[Solid]:
    """Chamfers for holes, each mouth given by its z and the side that it opens to. They clear a shoulder's radius.

    A printed hole is large enough without them.
    """
    if plan.manufacturing.prints(role):
        return []
    inner, outer = diameter_mm / 2 - 0.2, diameter_mm / 2 + edge_break_mm(diameter_mm) + 0.2
    tool = turned([(0, 0.2 + inner - outer), (inner, 0.2 + inner - outer), (outer, 0.2), (0, 0.2)])
    return [placed(tool, place) for z, side in mouths for place in _places(points, z, side)]


def screw_part(name: str, screws: ScrewSet) -> Part:
    screw, grip = screws.thread.screw, screws.grip_mm
    core, shank, head = screw.tap_drill_mm / 2, screw.diameter_mm / 2, screw.head_diameter_mm / 2
    tip, top = grip - screws.length_mm, grip + screw.diameter_mm
    blank = turned(
        [(0, tip), (core, tip), (core, 0), (shank, 0), (shank, grip), (head, grip), (head, top, 0.1 * head), (0, top)]
    )
    socket = prism(on_circle(screw.socket_mm / 3**0.5, even_angles(6)), top - 0.55 * screw.diameter_mm, top)
    fastener = Fastener(
        kind="screw",
        diameter_mm=screw.diameter_mm,
        pitch_mm=screw.pitch_mm,
        thread_z_mm=(tip, 0),
        face_mm=(screw.hole_mm, screw.head_diameter_mm),
        face_z_mm=grip,
        insert_mm=screw.insert_diameter_mm * screws.thread.has_insert,
    )
    part = bought(name, cut(blank, socket), screws.designation, BLACK_STEEL)
    return replace(part, socket_mm=screw.socket_mm, fastener=fastener)


def set_screw_part(name: str, screw: Screw, length_mm: float, tip_z_mm: float) -> Part:
    """A plain pin that stands on its tip. One that is named a plug bears on nothing."""
    solid = cylinder(screw.tap_drill_mm, tip_z_mm, tip_z_mm + length_mm)
    part = bought(name, solid, set_screw_designation(screw.diameter_mm, length_mm), BLACK_STEEL)
    fastener = Fastener(
        kind="plug" if name.endswith("plug") else "set screw",
        diameter_mm=screw.diameter_mm,
        pitch_mm=screw.pitch_mm,
        thread_z_mm=(tip_z_mm, tip_z_mm + length_mm),
    )
    return replace(part, socket_mm=SET_SCREW_SOCKETS_MM[screw.diameter_mm], fastener=fastener)


def add_screws(plan: AssemblyPlan, name: str, screws: ScrewSet, body: str) -> Names:
    return plan.add_each(screw_part(f"{name}_screw", screws), body, _screw_places(screws))


def insert_part(name: str, screw: Screw) -> Part:
    """Just below z = 0."""
    bore, outside, length = screw.tap_drill_mm / 2, screw.insert_diameter_mm / 2, screw.insert_length_mm
    size = f"M{screw.diameter_mm:g} x {length:g}"
    solid = turned([(bore, -length), (outside, -length), (outside, 0), (bore, 0)])
    return bought(name, solid, f"brass heat-set insert {size}, for a {2 * outside:g} mm hole", _BRASS, 8500)


def setting_verb(plan: AssemblyPlan) -> str:
    return "Glue" if plan.manufacturing.process.name == "resin" else "Melt"  # cured resin does not melt


def install_inserts(
    plan: AssemblyPlan, name: str, screws: ScrewSet, body: str, host: str, direction: Direction, host_name: str = ""
) -> None:
    """Printed parts take their threads as inserts, before anything else is in the way."""
    if not screws.thread.has_insert:
        return
    inserts = plan.add_each(insert_part(f"{name}_insert", screws.thread.screw), body, _screw_places(screws))
    plan.step(
        f"{setting_verb(plan)} {len(inserts)} inserts into the {host_name or _spoken(host)}, for the "
        f"{_spoken(name)} screws.",
        *slides(inserts, host, direction),
    )


def _spoken(name: str) -> str:
    return name.removesuffix("_1").replace("_", " ")


def add_dowels(plan: AssemblyPlan, name: str, dowels: DowelSet, body: str, *joints_z_mm: float) -> Names:
    radius, half = dowels.dowel.diameter_mm / 2, dowels.dowel.length_mm / 2
    solid = turned([(0, -half), (radius, -half, 0.2 * radius), (radius, half, 0.2 * radius), (0, half)])
    places = [place for z in joints_z_mm for place in _places(dowels.points, z)]
    return plan.add_each(bought(f"{name}_dowel", solid, dowels.designation), body, places)
