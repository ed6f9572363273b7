"""The housing and its covers in the assembly's coordinates, and putting them on with their bearings and seals."""

from cadquery import Solid

from cadgen.catalog.processes import Process
from cadgen.core.model import Slide
from cadgen.geometry.transforms import UPSIDE_DOWN, translation
from cadgen.mechanisms.reducers.housing.shafts.casing import Casing
from cadgen.mechanisms.reducers.housing.shafts.motor_parts import install_motor
from cadgen.solids.assembly_plan import DOWN, UP, AssemblyPlan, slides
from cadgen.solids.basic import OVERRUN_MM, common, cut, cylinder, edge_break_mm, square_bar, turned
from cadgen.solids.bought import bearing_part, circlip_part, seal_part
from cadgen.solids.fasteners import (
    add_dowels,
    add_screws,
    clearance_holes,
    dowel_holes,
    install_inserts,
    threaded_holes,
)


def install_housing(plan: AssemblyPlan, casing: Casing, cam: str) -> str:
    cams = casing.cams
    part = plan.made("housing", _housing(casing, plan.manufacturing.process), "housing", "housing with mounting flange")
    housing = plan.add(part, "casing")
    install_inserts(plan, "input_cover", casing.input_cover.screws, "casing", housing, UP)
    install_inserts(plan, "output_cover", casing.flange.screws, "casing", housing, DOWN)
    if casing.cam_screws:
        name = cam.removesuffix("_1")
        dowels = add_dowels(plan, "housing", cams.dowels, "casing", -cams.half_length_mm)
        install_inserts(plan, name, casing.cam_screws, "casing", cam, UP)
        screws = add_screws(plan, name, casing.cam_screws, "casing")
        plan.step(
            f"Press {len(dowels)} dowels into the {name.replace('_', ' ')}, lower it onto the housing's "
            "shoulder, and fix it from "
            f"behind with {len(screws)} screws.",
            *slides(dowels, cam, UP),
            Slide(cam, housing, DOWN),
            *slides(screws, housing, UP),
        )
        return housing
    dowels = add_dowels(plan, "housing", cams.dowels, "casing", -cams.half_length_mm, cams.half_length_mm)
    count = len(dowels) // 2
    plan.step(
        f"Press {count} dowels into the back of each cam.",
        *slides(dowels[:count], cam, UP),
        *slides(dowels[count:], cam, DOWN),
    )
    plan.step(
        "Hold the cams closed and lower them into the housing, dowels into its shoulder.", Slide(cam, housing, DOWN)
    )
    return housing


def install_input_cover(plan: AssemblyPlan, casing: Casing, housing: str, shaft: str) -> None:
    sizes = casing.input_cover
    part = plan.made("input_cover", _input_cover(casing, plan.manufacturing.process), "housing", "input cover")
    cover = plan.add(part, "casing")
    bearing = plan.add(
        bearing_part("input_bearing", sizes.bearing, plan.seals_bearings), "casing", translation(z=sizes.seat_z_mm)
    )
    plan.step(
        "Press the input bearing into the input cover, and slide the cover over the shaft into the housing.",
        Slide(bearing, cover, DOWN),
        Slide(cover, housing, UP),
    )
    if sizes.seal:
        place = translation(z=sizes.outer_z_mm + sizes.seal.width_mm) @ UPSIDE_DOWN
        seal = plan.add(seal_part("input_seal", sizes.seal), "casing", place)
        plan.step("Tape over the keyway and press in the input seal, open side first.", Slide(seal, cover, UP))
    if casing.motor_mount:
        install_motor(plan, casing, casing.motor_mount, shaft)
    screws = add_screws(plan, "input_cover", sizes.screws, "casing")
    plan.step(f"Tighten the input cover's {len(screws)} screws crosswise.", *slides(screws, cover, UP))


def install_output_cover(
    plan: AssemblyPlan, casing: Casing, housing: str, shaft: str, *, shaft_is_in: bool = False
) -> None:
    """Close the housing. The output shaft goes into the cover first, unless it is in the housing already."""
    output = casing.output
    solid = _output_cover(casing, plan.manufacturing.process)
    cover = plan.add(plan.made("output_cover", solid, "housing", "output cover", UPSIDE_DOWN), "casing")
    places = [translation(z=z) for z in (output.inner_z_mm, output.outer_z_mm)]
    inner, outer = plan.add_each(bearing_part("output_bearing", output.bearing, plan.seals_bearings), "casing", places)
    plan.step(
        "Press the output bearings into the output cover, one from each side, against its rib.",
        Slide(inner, cover, UP),
        Slide(outer, cover, DOWN),
    )
    circlip = plan.add(circlip_part("circlip", output.circlip), "output", translation(z=output.circlip_z_mm))
    if shaft_is_in:
        text = "Grease the mechanism. Slide the output cover over the shaft into the housing, and fit the circlip."
    else:
        text = "Press the output shaft through both bearings up to its shoulder, and fit the circlip."
    plan.step(
        text,
        Slide(cover, shaft, DOWN) if shaft_is_in else Slide(shaft, cover, UP),
        Slide(circlip, shaft, DOWN, sprung=True),
    )
    if output.seal:
        place = translation(z=output.nose_z_mm - output.seal.width_mm)
        seal = plan.add(seal_part("output_seal", output.seal), "casing", place)
        plan.step("Tape over the keyway and press in the output seal, open side first.", Slide(seal, cover, DOWN))
    if not shaft_is_in:
        plan.step(
            "Grease the mechanism. Slide the output cover into the housing, turning the output shaft until it engages.",
            Slide(cover, housing, DOWN),
        )
    screws = add_screws(plan, "output_cover", casing.flange.screws, "casing")
    if casing.cams.thread:
        setting = "The output must turn freely and have no end play: set that with a shim at the shaft's shoulder."
    else:
        setting = "It must sit on the cams' dowels and clamp the cams: if they have end play, shim behind the near one."
    plan.step(f"Tighten the output cover's {len(screws)} screws crosswise. {setting}", *slides(screws, cover, DOWN))


def _housing(casing: Casing, process: Process) -> Solid:
    cams, flange, fit = casing.cams, casing.flange, process.press_fit_clearance_mm
    outside, small_bore, bore = casing.diameter_mm / 2, (cams.bore_mm + fit) / 2, (cams.outer_diameter_mm + fit) / 2
    bottom, top, chamfer = casing.input_cover.joint_z_mm, flange.joint_z_mm, edge_break_mm(casing.diameter_mm)
    underside = top - flange.housing_thickness_mm
    gusset = flange.corner_radius_mm - outside if process.needs_overhang_relief else 0
    blank = turned(
        [
            (small_bore, bottom, chamfer),
            (outside, bottom, chamfer),
            (outside, underside - gusset),
            (flange.corner_radius_mm, underside),
            (flange.corner_radius_mm, top),
            (bore, top, chamfer),
            (bore, -cams.half_length_mm),
            (small_bore, -cams.half_length_mm),
        ]
    )
    head = flange.mounting_screw.counterbore_mm
    seats = [cylinder(head, bottom, underside + 0.5, point) for point in flange.mounting_points] if gusset else []
    return cut(
        _squared(casing, blank),
        *seats,
        *(clearance_holes(casing.cam_screws) if casing.cam_screws else []),
        *_mounting_holes(casing),
        *threaded_holes(flange.screws),
        *threaded_holes(casing.input_cover.screws),
        *dowel_holes(cams.dowels, -cams.half_length_mm, fit),
    )


def _input_cover(casing: Casing, process: Process) -> Solid:
    cover, fit = casing.input_cover, process.press_fit_clearance_mm
    bearing, chamfer = cover.bearing, edge_break_mm(cover.bearing.outer_diameter_mm)
    seat, lip = (bearing.outer_diameter_mm + fit) / 2, bearing.outer_ring_bore_mm / 2
    outside, spigot, hub = casing.diameter_mm / 2, casing.cams.bore_mm / 2, cover.hub_diameter_mm / 2
    seat_z = cover.seat_z_mm
    opening = [(lip, cover.outer_z_mm, 0.0)]
    if cover.seal:
        seal_z = cover.outer_z_mm + cover.seal.width_mm
        opening = [(lip, seal_z, 0.0), (seat, seal_z, 0.0), (seat, cover.outer_z_mm, chamfer)]
    blank = turned(
        [
            (seat, cover.inner_z_mm, chamfer),
            (seat, seat_z),
            (lip, seat_z),
            *opening,
            (hub, cover.outer_z_mm, chamfer),
            (hub, cover.rim_z_mm),
            (outside, cover.rim_z_mm, chamfer),
            (outside, cover.joint_z_mm, chamfer),
            (spigot, cover.joint_z_mm),
            (spigot, cover.inner_z_mm, chamfer),
        ]
    )
    return cut(blank, *clearance_holes(cover.screws))


def _output_cover(casing: Casing, process: Process) -> Solid:
    """Its spigot centers it in the housing, and clamps a pair of cams."""
    cams, flange, output, fit = casing.cams, casing.flange, casing.output, process.press_fit_clearance_mm
    bearing, chamfer = output.bearing, edge_break_mm(output.bearing.outer_diameter_mm)
    seat, rib = (bearing.outer_diameter_mm + fit) / 2, bearing.outer_ring_bore_mm / 2
    mouth = max(seat, output.circlip.opened_diameter_mm / 2)  # a thin bearing's seat is too narrow for the lugs
    spigot, nose = cams.outer_diameter_mm / 2, casing.nose_diameter_mm / 2
    face_z, rib_z = flange.joint_z_mm + flange.cover_thickness_mm, output.inner_z_mm + bearing.width_mm
    blank = turned(
        [
            (cams.bore_mm / 2, casing.spigot_z_mm),
            (spigot, casing.spigot_z_mm, chamfer),
            (spigot, flange.joint_z_mm),
            (flange.corner_radius_mm, flange.joint_z_mm),
            (flange.corner_radius_mm, face_z),
            (nose, face_z),
            (nose, output.nose_z_mm, chamfer),
            (mouth, output.nose_z_mm, chamfer),
            (mouth, output.circlip_z_mm + mouth - seat),
            (seat, output.circlip_z_mm),
            (seat, output.outer_z_mm),
            (rib, output.outer_z_mm),
            (rib, rib_z),
            (seat, rib_z),
            (seat, output.inner_z_mm),
            (cams.bore_mm / 2, output.inner_z_mm),
        ]
    )
    dowels = [] if cams.thread else dowel_holes(cams.dowels, cams.half_length_mm, fit)
    return cut(_squared(casing, blank), *_mounting_holes(casing), *clearance_holes(flange.screws), *dowels)


def _squared(casing: Casing, blank: Solid) -> Solid:
    bottom, top = casing.input_cover.outer_z_mm, casing.output.end_z_mm
    return common(blank, square_bar(casing.flange.side_mm, bottom, top))


def _mounting_holes(casing: Casing) -> list[Solid]:
    flange = casing.flange
    bottom = flange.joint_z_mm - flange.housing_thickness_mm - OVERRUN_MM
    top = flange.joint_z_mm + flange.cover_thickness_mm + OVERRUN_MM
    return [cylinder(flange.mounting_screw.hole_mm, bottom, top, point) for point in flange.mounting_points]
