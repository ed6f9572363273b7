"""The two shafts in the assembly's coordinates, and what goes on them."""

from cadquery import Solid

from cadgen.core.model import Part, Slide
from cadgen.elements.fastening import BoltedJoint
from cadgen.elements.shafts import flat_depth_mm
from cadgen.geometry.transforms import translation
from cadgen.mechanisms.reducers.housing.shafts.casing import Casing, OutputSupport
from cadgen.mechanisms.reducers.housing.shafts.input_side import InputShaft
from cadgen.mechanisms.reducers.housing.shafts.motor_parts import socket_holes
from cadgen.solids.assembly_plan import DOWN, INWARD, UP, AssemblyPlan, Names, slides
from cadgen.solids.basic import OVERRUN_MM, cut, edge_break_mm, turned
from cadgen.solids.bought import bearing_part, collar_part, nut_part
from cadgen.solids.fasteners import add_dowels, add_screws, clearance_holes, dowel_holes
from cadgen.solids.shaft_features import abutment, add_end_key, circlip_groove, end_feature, flat, key_part, keyway

_CLAMP_MM = 0.25  # the seat ends this far inside the washer, so that the nut bears on the washer


def install_input_shaft(plan: AssemblyPlan, sizes: InputShaft, casing: Casing, hub: str, stack: Names, how: str) -> str:
    """The `stack` goes on in its order, as `how` tells, and is clamped. `hub` names the key."""
    seat, end_z, clamp_z = sizes.seat, casing.input_cover.end_z_mm, sizes.clamped_half_length_mm
    solid = _input_shaft(sizes, end_z, plan.manufacturing.journal_allowance_mm("input_shaft"))
    shaft = plan.add(plan.made("input_shaft", solid, "input_shaft", _input_shaft_description(sizes, end_z)), "input")
    spacers: Names = ()
    if seat.collar:
        places = [translation(z=z) for z in (sizes.bearing_z_mm, clamp_z)]
        first, clamp = plan.add_each(collar_part("collar", seat.collar), "input", places)
        places = [translation(z=z) for z in (sizes.bearing_z_mm - sizes.spacer_mm, sizes.pilot_z_mm)]
        spacers = plan.add_each(_bearing_spacer(plan, sizes), "input", places)
        from_end = sizes.bearing_z_mm - end_z + sizes.end.length_mm
        plan.step(f"Lock a collar on the input shaft with {from_end:g} mm standing out.", Slide(first, shaft, DOWN))
        closing = "Press it all together with the other collar, and lock that."
    else:
        assert sizes.nut and sizes.key
        key = plan.add(key_part(f"{hub}_key", sizes.key), "input")
        clamp = plan.add(nut_part("nut", sizes.nut), "input", translation(z=clamp_z))
        plan.step("Fit the key in the middle of the input shaft.", Slide(key, shaft, INWARD))
        closing = "Tighten the nut, with thread locker."
    plan.step(f"{how} {closing}", *slides((*stack, clamp), shaft, DOWN))
    text = "Slide a bearing spacer onto each end of the shaft, and stick it to the collar with grease."
    plan.step(text, *map(Slide, spacers, (shaft, shaft), (UP, DOWN)))
    return shaft


def _input_shaft_description(shaft: InputShaft, end_z: float) -> str:
    if shaft.nut:
        return f"input shaft, threaded {shaft.nut.thread} for {shaft.pilot_z_mm - shaft.clamped_half_length_mm:g} mm"
    diameter, length = shaft.seat.diameter_mm, shaft.tip_z_mm - end_z + shaft.end.length_mm
    depth = flat_depth_mm(diameter)
    return (
        f"D-shaft {diameter:g} mm h9, cut to {length:g} long, "
        f"with a flat {depth:g} deep ({diameter - depth:g} across) all along"
    )


def _bearing_spacer(plan: AssemblyPlan, shaft: InputShaft) -> Part:
    """It is made as the output shaft is."""
    bore, outside = (shaft.seat.diameter_mm + plan.fit_mm) / 2, shaft.bearing.shoulder_diameter_mm / 2
    solid = turned([(bore, 0), (outside, 0), (outside, shaft.spacer_mm), (bore, shaft.spacer_mm)])
    return plan.made("bearing_spacer", solid, "output_shaft", "ring between a collar and a bearing's inner ring")


def add_pilot_bearing(plan: AssemblyPlan, shaft: InputShaft) -> str:
    part = bearing_part("pilot_bearing", shaft.pilot, plan.seals_bearings)
    return plan.add(part, "output", translation(z=shaft.tip_z_mm - shaft.pilot.width_mm))


def install_end_keys(plan: AssemblyPlan, sizes: InputShaft, casing: Casing, housing: str, ratio: float) -> None:
    keys = add_end_key(plan, "input_key", sizes.end, casing.input_cover.end_z_mm, -1, "input")
    keys += add_end_key(plan, "output_key", casing.output.end, casing.output.end_z_mm, 1, "output")
    plan.step(
        f"Fit the keys. Turn the input {abs(ratio):g} turns by hand: the output must make one, with no tight spot.",
        *slides(keys, housing, INWARD),
    )


def _input_shaft(shaft: InputShaft, end_z: float, allowance_mm: float) -> Solid:
    seat, tip_z = shaft.seat, shaft.tip_z_mm
    first_z, end, chamfer = end_z - shaft.end.length_mm, shaft.end.diameter_mm / 2, edge_break_mm(seat.diameter_mm)
    if shaft.nut is None or shaft.key is None:
        end -= allowance_mm / 2
        rod = turned([(0, first_z), (end, first_z, chamfer), (end, tip_z, chamfer), (0, tip_z)])
        return cut(rod, flat(seat.diameter_mm, first_z - OVERRUN_MM, tip_z + OVERRUN_MM))
    journal, pilot = ((each.bore_mm - allowance_mm) / 2 for each in (shaft.bearing, shaft.pilot))
    body, thread, shoulder = seat.diameter_mm / 2, shaft.nut.thread_mm / 2, shaft.shoulder_diameter_mm / 2
    clamp_z, thread_end = shaft.clamped_half_length_mm, abutment(shaft.pilot, shaft.pilot_z_mm, thread, -1)
    blank = turned(
        [
            (0, first_z),
            (end, first_z, chamfer),
            (end, end_z),
            (journal, end_z, chamfer),
            (journal, shaft.bearing_z_mm),
            *abutment(shaft.bearing, shaft.bearing_z_mm, shoulder, 1),
            (shoulder, -clamp_z),
            (body, -clamp_z),
            (body, clamp_z - _CLAMP_MM),
            (thread, clamp_z - _CLAMP_MM),
            (*thread_end[0], 0.2),
            *thread_end[1:],
            (pilot, shaft.pilot_z_mm),
            (pilot, tip_z, chamfer),
            (0, tip_z),
        ]
    )
    features = (
        socket_holes(shaft.end, end_z) if shaft.end.socket_diameter_mm else [end_feature(shaft.end, end_z, -1, 0)]
    )
    return cut(blank, keyway(shaft.key, 0, 0), *features)


def output_shaft(
    plan: AssemblyPlan,
    output: OutputSupport,
    joint: BoltedJoint,
    flange_radius_mm: float,
    carried: InputShaft | None = None,
) -> Solid:
    """If it carries the input shaft, the pilot bearing sits in the flange's face."""
    flange_z, face, fit_mm = joint.z_mm + joint.screws.plate_mm, [(0.0, joint.z_mm, 0.0)], plan.fit_mm
    if carried:
        seat, lip = (carried.pilot.outer_diameter_mm + fit_mm) / 2, carried.pilot.outer_ring_bore_mm / 2
        seat_z = carried.tip_z_mm
        face = [(0, seat_z + 1, 0), (lip, seat_z + 1, 0), (lip, seat_z, 0), (seat, seat_z, 0), (seat, joint.z_mm, 0.3)]
    allowance = plan.manufacturing.journal_allowance_mm("output_shaft")
    shoulder, journal = output.bearing.shoulder_diameter_mm / 2, (output.bearing.bore_mm - allowance) / 2
    end, last_z, chamfer = (
        output.end.diameter_mm / 2,
        output.end_z_mm + output.end.length_mm,
        edge_break_mm(output.bearing.bore_mm),
    )
    blank = turned(
        [
            *face,
            (flange_radius_mm, joint.z_mm, 0.3),
            (flange_radius_mm, flange_z, 0.3),
            (shoulder, flange_z),
            (shoulder, output.inner_z_mm),
            (journal, output.inner_z_mm),
            *circlip_groove(output.circlip, output.circlip_z_mm, allowance),
            (journal, output.end_z_mm, chamfer),
            (end, output.end_z_mm),
            (end, last_z, 2 * chamfer),
            (0, last_z),
        ]
    )
    holes = [*clearance_holes(joint.screws), *dowel_holes(joint.dowels, joint.z_mm, fit_mm)]
    return cut(
        blank,
        *holes,
        end_feature(output.end, output.end_z_mm, 1, fit_mm, plan.manufacturing.prints_on_a_bed("output_shaft")),
    )


def install_flange(
    plan: AssemblyPlan,
    output: OutputSupport,
    joint: BoltedJoint,
    radius_mm: float,
    carried: InputShaft,
    ring: str,
    ring_name: str,
) -> str:
    """`ring` is an instance, and `ring_name` what the instructions call it. Returns the shaft."""
    solid = output_shaft(plan, output, joint, radius_mm, carried)
    shaft = plan.add(plan.made("output_shaft", solid, "output_shaft", "flanged output shaft"), "output")
    bearing = add_pilot_bearing(plan, carried)
    dowels = add_dowels(plan, "output", joint.dowels, "output", joint.z_mm)
    screws = add_screws(plan, "flange", joint.screws, "output")
    plan.step(
        f"Press the pilot bearing and {len(dowels)} dowels into the output shaft's flange. "
        f"Fix it to the {ring_name} with {len(screws)} screws.",
        *slides((bearing, *dowels), shaft, UP),
        *slides((shaft, *screws), ring, DOWN),
    )
    return shaft
