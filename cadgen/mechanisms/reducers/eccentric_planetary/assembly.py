"""The planetary gear as a model: its parts in the order of assembly, then planets and rings as solids."""

import cmath
import math
from functools import partial

import numpy as np
from cadquery import Edge, Solid

from cadgen.catalog.hardware import cut_rod_designation
from cadgen.core.design import Design
from cadgen.core.dimension import Note, Section
from cadgen.core.joints import Joint
from cadgen.core.model import Contact, Gap, Model, Slide
from cadgen.core.shop import Profile
from cadgen.elements.fastening import on_circle
from cadgen.elements.mass import masses_kg
from cadgen.geometry.transforms import IDENTITY, UPSIDE_DOWN, even_angles, rotation_z, translation
from cadgen.mechanisms.reducers.eccentric_planetary.analysis import reducer_pieces
from cadgen.mechanisms.reducers.eccentric_planetary.features import carrier_features, planet_features, ring_features
from cadgen.mechanisms.reducers.eccentric_planetary.gearing import RACK_RAD, Gearing, Mesh, fillet, flank, ring_fillet
from cadgen.mechanisms.reducers.eccentric_planetary.loads import Planets
from cadgen.mechanisms.reducers.eccentric_planetary.sizing import Reducer
from cadgen.solids.assembly_plan import DOWN, ORANGE, ROLLER_COLOR, AssemblyPlan, slides
from cadgen.solids.basic import OVERRUN_MM, cut, cylinder, extruded, placed, turned
from cadgen.solids.bought import bought
from cadgen.solids.fasteners import dowel_holes, lead_ins, rim_chamfer_mm, threaded_holes
from cadgen.solids.graft import bridge, graft
from cadgen.solids.profile import all_round, arc, circle, fitted_edge
from cadgen.solids.shaft_features import driving_bore


def assemble(design: Design[Reducer]) -> Model:
    reducer = design.dimensions
    gearing = reducer.gearing
    sizes = reducer.planets
    housing = reducer.housing
    plan = AssemblyPlan(reducer.manufacturing)
    cams, joint, installer = housing.cams, housing.joint, housing.installer(plan)
    assert housing.cam_screws
    back_z = -cams.half_length_mm
    holes = [*threaded_holes(housing.cam_screws), *dowel_holes(cams.dowels, back_z, plan.fit_mm)]
    if not plan.manufacturing.prints("gear"):  # a chamfer, to clear the undercut of its seat
        outside = cams.outer_diameter_mm / 2 + OVERRUN_MM
        reach = rim_chamfer_mm(cams.outer_diameter_mm, cams.dowels, plan.fit_mm) + 2 * OVERRUN_MM
        under = back_z - OVERRUN_MM
        holes.append(turned([(outside - reach, under), (outside, under), (outside, under + reach)]))
    solid = partial(_ring, reducer, gearing.fixed, cams.outer_diameter_mm, back_z, holes)
    held, what = plan.tolerances("gear"), f"ring of {gearing.fixed.ring.teeth} teeth"
    part = plan.made("fixed_ring", solid, "gear", what, features=ring_features(held, reducer, is_fixed=True))
    body = installer.seat_cams(plan.add(part, "casing"))
    carrier = _install_carrier(plan, reducer)
    shaft = installer.mount_hub("carrier", (carrier,), "Slide on the carrier, dots away from the input.")
    plan.step(
        "Lower the carrier into the housing, turning each planet until it enters the ring.", Slide(shaft, body, DOWN)
    )
    installer.close_input()

    teeth = gearing.output.ring.teeth
    holes = [*threaded_holes(joint.screws), *dowel_holes(joint.dowels, joint.z_mm, plan.fit_mm)]
    solid = partial(_ring, reducer, gearing.output, reducer.output_ring_diameter_mm, joint.z_mm, holes)
    features = ring_features(held, reducer, is_fixed=False)
    part = plan.made("output_ring", solid, "gear", f"ring of {teeth} teeth", UPSIDE_DOWN, ORANGE, features)
    installer.mount_output(plan.add(part, "output"), "output ring")

    planets, face_z = sizes.names, sizes.neck_mm / 2
    rim_z = face_z + sizes.width_mm / 2
    fixed_z, output_z = (side * rim_z + sizes.bevel_mm / 2 for side in (-1, 1))  # where the teeth are whole
    model = Model(
        design=design,
        joints=_planet_joints(gearing, sizes),
        cycle_deg=360.0 * teeth / math.gcd(teeth, gearing.fixed.ring.teeth),
        contacts=tuple(
            Contact(name=name, movers=planets, obstacles=(name,), z_mm=z, play_mm=sizes.clearance_mm)
            for name, z in (("fixed_ring", fixed_z), ("output_ring", output_z))
        ),
        gaps=(Gap("ring_to_ring", "fixed_ring", "output_ring"), Gap("planet_to_planet", *planets[:2])),
        dimensions=(
            Section(),
            Note(
                f"Module {gearing.planet.module_mm:g}, 20°. Planets on Ø{2 * gearing.center_mm:.3f}, numbered "
                "from the carrier's keyway."
            ),
        ),
        masses_kg=masses_kg(reducer_pieces(reducer)),
        profiles=(
            Profile("fixed_ring", -face_z),
            Profile("output_ring", face_z),
            Profile(planets[0], fixed_z if sizes.bevel_mm else -sizes.half_length_mm),
        ),
    )
    return installer.finish(model)


def _ring(reducer: Reducer, mesh: Mesh, outside_mm: float, back_z_mm: float, holes: list[Solid]) -> Solid:
    manufacturing = reducer.manufacturing
    sizes = reducer.planets
    clearance = reducer.planets.clearance_mm
    low, high = sorted((back_z_mm, math.copysign(sizes.neck_mm / 2, back_z_mm)))
    solid = _toothed_ring(mesh, clearance, outside_mm, low, high)
    if manufacturing.prints_on_a_bed("gear"):
        solid = _off_the_bed(solid, mesh, clearance, back_z_mm, abs(back_z_mm) - sizes.half_length_mm - sizes.play_mm)
    return cut(solid, *holes)


def _planet_joints(gearing: Gearing, planets: Planets) -> tuple[Joint, ...]:
    """At angle 0 both rings have a space on +x. A planet's x axis is the middle of a tooth in the fixed ring."""
    spin, joints = -gearing.fixed.ring.teeth / gearing.planet.teeth, []
    for number, (name, position) in enumerate(zip(planets.names, even_angles(planets.count), strict=True), 1):
        pin = rotation_z(position) @ translation(x=gearing.center_mm) @ rotation_z(spin * position)
        joints.append(
            Joint(f"planet_{number}", "input", spin, pin, surfaces=((name, "planet_pin"), (name, "carrier_half")))
        )
    return tuple(joints)


def _install_carrier(plan: AssemblyPlan, reducer: Reducer) -> str:
    """With its planets. Returns the half toward the input."""
    gearing, sizes = reducer.gearing, reducer.planets
    points = on_circle(gearing.center_mm, even_angles(sizes.count))
    solid, features = partial(_carrier_half, plan, reducer), carrier_features(plan.tolerances("carrier"), reducer)
    part = plan.made("carrier_half", solid, "carrier", "half of the carrier", UPSIDE_DOWN, features=features)
    near, far = plan.add_each(part, "input", [UPSIDE_DOWN, IDENTITY])
    radius, half = sizes.pin_mm / 2, sizes.half_length_mm + sizes.pin_seat_mm
    pin = turned([(0, -half), (radius, -half, 0.15 * radius), (radius, half, 0.15 * radius), (0, half)])
    pins = plan.add_each(
        bought("planet_pin", pin, cut_rod_designation(sizes.pin_mm, 2 * half)),
        "input",
        [translation(*point) for point in points],
    )
    rim, names = _rim(gearing, sizes), sizes.names
    planets = []
    for index, name in enumerate(names):
        offset = gearing.rim_offset_rad(math.tau * index / sizes.count)
        part = plan.made(
            name,
            partial(_planet, gearing, sizes, rim, index),
            "gear",
            f"planet, rims offset {math.degrees(offset):.3f}°",
            color=ROLLER_COLOR,
            features=planet_features(plan.tolerances("gear"), reducer, offset),
            notes=[f"The dots only mark it as number {index + 1}. Any shallow mark on that face will do."],
        )
        planets.append(plan.add(part, f"planet_{index + 1}"))
    plan.step(
        "Push the pins into one half of the carrier. Put on the greased planets with their dots up: number 1 at the "
        "keyway or flat, and the others in order, anticlockwise. The dots after the large one count 1, 2, "
        "4, 8, 16, 32. "
        "Close with the other half.",
        *slides((*pins, *planets, far), near, DOWN),
    )
    return near


def _carrier_half(plan: AssemblyPlan, reducer: Reducer) -> Solid:
    """The one toward the output: a plate with blind holes for the pins, and half of the hub."""
    sizes, housing, fit = reducer.planets, reducer.housing, reducer.manufacturing.process.press_fit_clearance_mm
    hub = reducer.hub_diameter_mm / 2
    plate = reducer.plate_diameter_mm / 2
    low = sizes.half_length_mm + sizes.play_mm
    high = housing.clamped_half_length_mm
    blank = turned([(0, 0), (hub, 0), (hub, low), (plate, low), (plate, high), (0, high)])
    bottom = sizes.half_length_mm + sizes.pin_seat_mm + 0.2
    holes = [
        cylinder(sizes.pin_mm + fit, low - 0.5, bottom, point)
        for point in on_circle(reducer.gearing.center_mm, even_angles(sizes.count))
    ]
    bore = housing.core.seat.diameter_mm
    if housing.key:
        holes += lead_ins(plan, "carrier", bore + fit, ((0, 0),), (high, 1))
    return cut(blank, *holes, driving_bore(bore, housing.key, fit, high + OVERRUN_MM))


def _with_lands(side: list[Edge], outer: complex, inner: complex, teeth: int) -> list[Edge]:
    """From one side of a tooth, which runs between these points, to the whole gear at z = 0."""
    pitch = cmath.rect(1, math.tau / teeth)
    lands = [
        arc(outer.conjugate(), abs(outer), outer, 0),
        arc(inner, cmath.rect(abs(inner), math.pi / teeth), inner.conjugate() * pitch, 0),
    ]
    return all_round([*side, *(placed(edge, UPSIDE_DOWN) for edge in side), *lands], teeth)


def _rim(gearing: Gearing, planets: Planets) -> Solid:
    """Unbored, from z = 0 up."""
    planet = gearing.planet
    tip_roll = planet.roll_mm(planet.tip_mm)
    side = [
        fitted_edge(partial(flank, planet, 0), gearing.form_roll_mm, tip_roll, 0),
        fitted_edge(partial(fillet, planet), RACK_RAD, math.pi / 2, 0),
    ]
    tip, root = complex(flank(planet, 0, np.array(tip_roll))), complex(fillet(planet, np.array(math.pi / 2)))
    solid = extruded(_with_lands(side, tip, root, planet.teeth), (0, 0, planets.width_mm))
    if not planets.bevel_mm:
        return solid
    foot, rise = planet.tip_mm / 2 - planets.bevel_mm, planets.bevel_mm + OVERRUN_MM
    around = [(foot - OVERRUN_MM, -OVERRUN_MM), (foot + rise, -OVERRUN_MM), (foot + rise, rise)]
    return cut(solid, turned(around))


def _planet(gearing: Gearing, planets: Planets, one_rim: Solid, index: int) -> Solid:
    """Its number is on the face toward the output: dots for 1, 2, 4 and so on, anticlockwise from a larger one."""
    gear, neck, half = gearing.planet, planets.neck_mm / 2, planets.half_length_mm
    offset = gearing.rim_offset_rad(math.tau * index / planets.count)
    rims = placed(one_rim, translation(z=-half)), placed(one_rim, rotation_z(offset) @ translation(z=neck))
    bore, waist = (planets.pin_mm + planets.play_mm) / 2, cylinder(gear.root_mm - 0.2 * gear.module_mm, -neck, neck)
    solid = graft(bridge(*rims, waist), cylinder(2 * bore, -half, half), [IDENTITY], hollow=True)
    radius, size = (bore + gear.root_mm / 2) / 2, min(gear.root_mm / 2 - bore, 2.5) / 2
    dots = [(0, 1.4), *((bit + 1, 0.9) for bit in range(6) if (index + 1) >> bit & 1)]
    for place, scale in dots:
        dot = turned([(0, half - scale * size / 2), (scale * size / 2, half), (0, half)])
        solid = graft(solid, dot, [translation(*on_circle(radius, [place * math.tau / 9])[0])], hollow=True)
    return solid


def _toothed_ring(mesh: Mesh, clearance_mm: float, outside_mm: float, from_z_mm: float, to_z_mm: float) -> Solid:
    """The backlash is all in the rings' spaces, so the planets keep the rack's own form."""
    gear = mesh.ring
    center, radius, last_roll = ring_fillet(gear, clearance_mm, mesh.root_clearance_mm)
    first_roll = gear.roll_mm(gear.tip_mm) - clearance_mm
    tip, corner = flank(gear, clearance_mm, np.array([first_roll, last_roll])).tolist()
    root = center * (1 + radius / abs(center))
    middle = (corner + root) / 2 - center
    side = [
        fitted_edge(partial(flank, gear, clearance_mm), first_roll, last_roll, 0),
        arc(corner, center + middle * radius / abs(middle), root, 0),
    ]
    solid = extruded(circle(outside_mm, 0), (0, 0, to_z_mm - from_z_mm), _with_lands(side, root, tip, gear.teeth))
    return placed(solid, translation(z=from_z_mm))


def _off_the_bed(solid: Solid, mesh: Mesh, clearance_mm: float, back_z_mm: float, spare_mm: float) -> Solid:
    """A printed ring lies on its back. Its teeth start there at 45°, if no planet comes within `spare_mm` of it."""
    gear, way = mesh.ring, -math.copysign(1, back_z_mm)
    foot = gear.root_mm / 2 + clearance_mm + 0.05 * gear.module_mm
    if foot - gear.tip_mm / 2 > spare_mm:
        return solid
    under = back_z_mm - way * OVERRUN_MM
    return cut(solid, turned([(0, under), (foot + OVERRUN_MM, under), (0, back_z_mm + way * foot)]))
