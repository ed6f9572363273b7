"""Keys, keyways and flats, all on the +x side of a shaft along z."""

from cadquery import Solid, Vector

from cadgen.catalog.hardware import Bearing, Circlip
from cadgen.core.model import Part
from cadgen.elements.shafts import Key, ShaftEnd, flat_depth_mm
from cadgen.geometry.transforms import translation
from cadgen.solids.assembly_plan import AssemblyPlan
from cadgen.solids.basic import OVERRUN_MM, block, cut, cylinder, fuse, slot_along_x
from cadgen.solids.bought import bought

_SEAL_GAP_MM = 0.5


def _key_solid(key: Key, middle_z_mm: float, fit_mm: float = 0.0, roof: int = 0) -> Solid:
    section = key.section
    floor, radius = key.shaft_diameter_mm / 2 - section.shaft_depth_mm, (section.width_mm + fit_mm) / 2
    return slot_along_x(
        radius, (key.length_mm - section.width_mm) / 2, floor, floor + section.height_mm, middle_z_mm, roof
    )


def key_part(name: str, key: Key) -> Part:
    return bought(name, _key_solid(key, 0), key.designation)


def keyway(key: Key, middle_z_mm: float, fit_mm: float, roofed: bool = False) -> Solid:
    """It is `roofed` in a shaft that is printed upright."""
    return _key_solid(key, middle_z_mm, fit_mm, int(roofed))


def circlip_groove(circlip: Circlip, from_z_mm: float, allowance_mm: float = 0.0) -> list[tuple[float, float]]:
    """Corners for a turned profile that runs up z, on a journal that is thinner by the allowance."""
    shaft, floor = ((each - allowance_mm) / 2 for each in (circlip.shaft_mm, circlip.groove_diameter_mm))
    to_z = from_z_mm + circlip.groove_width_mm
    return [(shaft, from_z_mm), (floor, from_z_mm), (floor, to_z), (shaft, to_z)]


def abutment(bearing: Bearing, face_z_mm: float, radius_mm: float, side: int) -> list[tuple[float, float]]:
    """Corners, running up z, for a step of this radius on that `side` of a bearing. Only the inner ring touches it."""
    shoulder, back_z = bearing.shoulder_diameter_mm / 2, face_z_mm + side * _SEAL_GAP_MM
    if radius_mm <= shoulder:
        return [(radius_mm, face_z_mm)]
    return [(shoulder, face_z_mm), (shoulder, back_z), (radius_mm, back_z)][::side]


def flat(diameter_mm: float, from_z_mm: float, to_z_mm: float) -> Solid:
    """What is milled away to leave a D-shaft."""
    face = diameter_mm / 2 - flat_depth_mm(diameter_mm)
    return block((face, diameter_mm), (-diameter_mm, diameter_mm), (from_z_mm, to_z_mm))


def end_feature(end: ShaftEnd, shoulder_z_mm: float, side: int, fit_mm: float, roofed: bool = False) -> Solid:
    """The keyway or flat of a shaft end that points to `side` along z."""
    if end.key:
        return keyway(end.key, shoulder_z_mm + side * end.length_mm / 2, fit_mm, roofed)
    return flat(end.diameter_mm, shoulder_z_mm + side, shoulder_z_mm + side * (end.length_mm + OVERRUN_MM))


def add_end_key(
    plan: AssemblyPlan, name: str, end: ShaftEnd, shoulder_z_mm: float, side: int, body: str
) -> tuple[str, ...]:
    if end.key is None:
        return ()
    return (plan.add(key_part(name, end.key), body, translation(z=shoulder_z_mm + side * end.length_mm / 2)),)


def driving_bore(diameter_mm: float, key: Key | None, fit_mm: float, half_length_mm: float) -> Solid:
    """The hole of a hub: with a keyway right through, or D-shaped where there is no key."""
    bore = cylinder(diameter_mm + fit_mm, -half_length_mm, half_length_mm)
    if key is None:
        return cut(bore, flat(diameter_mm, -2 * half_length_mm, 2 * half_length_mm).translate(Vector(fit_mm / 2, 0, 0)))
    half_width, top = (key.section.width_mm + fit_mm) / 2, diameter_mm / 2 + key.section.hub_depth_mm
    return fuse(bore, block((0, top), (-half_width, half_width), (-half_length_mm - 1, half_length_mm + 1)))
