"""The volume moments of the motor's adapter and its plate."""

import math
from itertools import pairwise

import numpy as np

from cadgen.elements import mass
from cadgen.elements.fastening import ScrewSet
from cadgen.elements.mass import ring
from cadgen.geometry.transforms import Array
from cadgen.mechanisms.reducers.housing.shafts.adapter import SKIRT_MM, WINDOW_SHARE, WINDOW_SILL_MM, screw_reach_mm
from cadgen.mechanisms.reducers.housing.shafts.motor_mount import MotorMount

_SLICES = 4  # between two heights at which the outline changes


def adapter_moments(mount: MotorMount, cover_screws: ScrewSet, wall_mm: float) -> dict[str, Array]:
    """By part."""
    adapter, screws, top = mount.adapter, mount.screws, mount.cover.z_mm
    holes = mass.clearance_holes(cover_screws) - mass.clearance_holes(cover_screws, cover_screws.joint_z_mm - top)
    if mount.plate_screws:
        seat, outside = mount.seat_z_mm, 2 * adapter.widest_radius_mm
        plate = ring(outside, mount.motor.pilot_diameter_mm, mount.face_z_mm, seat)
        plate += ring(outside, 2 * adapter.flange_radius_mm, seat, seat + SKIRT_MM)
        return {
            "motor_adapter": _bell(mount) - holes - mass.clearance_holes(mount.plate_screws),
            "motor_plate": plate - mass.clearance_holes(screws) - mass.threaded_holes(mount.plate_screws),
        }
    floor = adapter.floor_mm if mount.coupler else top - mount.face_z_mm
    holes += mass.clearance_holes(screws, floor) if screws.side > 0 else mass.threaded_holes(screws)
    return {"motor_adapter": (_plain_cup(mount, wall_mm) if adapter.is_plain else _bell(mount)) - holes}


def _plain_cup(mount: MotorMount, wall_mm: float) -> Array:
    """With four windows, or a plate."""
    outside, pilot, top = mount.cover.diameter_mm, mount.motor.pilot_diameter_mm, mount.cover.z_mm
    if mount.coupler is None:
        return ring(outside, pilot, mount.face_z_mm, top)
    inside = 2 * max(mount.cover.room_between_screws_mm - wall_mm, screw_reach_mm(mount.motor))
    floor_z = mount.face_z_mm + mount.adapter.floor_mm
    windows = 4 * math.asin(min(2 * WINDOW_SHARE * outside / (outside + inside), 0.7)) / math.pi
    cup = ring(outside, pilot, mount.face_z_mm, floor_z) + ring(outside, inside, floor_z, top)
    return cup - windows * ring(outside, inside, floor_z + WINDOW_SILL_MM, top)


def _bell(mount: MotorMount) -> Array:
    """In slices: each a ring, less its share of the windows and of the slots for the cover's screws."""
    adapter, seat = mount.adapter, mount.seat_z_mm
    top, sill = mount.cover.z_mm - seat, adapter.floor_mm + WINDOW_SILL_MM
    slot_end, half_slot = adapter.well_slot_mm(mount.cover)
    steps = {0, adapter.recess_mm, adapter.floor_mm, adapter.well_mm, min(sill, top), top, top + adapter.skirt_mm}
    moments = np.zeros(4)
    for first, last in pairwise(sorted(steps)):
        for low, high in pairwise(np.linspace(first, last, _SLICES + 1)):
            height = (low + high) / 2
            inner, outer = _radii_mm(mount, height)
            share = 1.0
            if mount.coupler and height > sill:
                share -= 4 * math.asin(min(WINDOW_SHARE * mount.cover.diameter_mm / (inner + outer), 0.7)) / math.pi
            if height < adapter.well_mm:
                slots_mm2 = 8 * half_slot * max(slot_end + math.pi / 4 * half_slot - inner, 0)
                share -= slots_mm2 / (math.pi * (outer**2 - inner**2))
            moments += share * ring(2 * outer, 2 * inner, seat + low, seat + high)
    return moments


def _radii_mm(mount: MotorMount, height_mm: float) -> tuple[float, float]:
    adapter = mount.adapter
    if height_mm > mount.cover.z_mm - mount.seat_z_mm:
        return mount.cover.diameter_mm / 2, adapter.outside_radius_mm
    inner = adapter.inside_radius_mm + max(adapter.cone_mm - height_mm, 0)
    outer = adapter.outside_radius_mm + max(adapter.floor_mm + adapter.gusset_mm - height_mm, 0)
    return (
        adapter.mouth_radius_mm if height_mm < adapter.recess_mm else inner,
        adapter.flange_radius_mm if height_mm < adapter.floor_mm else outer,
    )


def socket_keyway(mount: MotorMount) -> Array:
    """What the motor's key takes out of the input shaft."""
    if mount.coupler or mount.key is None:
        return np.zeros(4)
    section, depth = mount.key.section, mount.end.socket_depth_mm
    volume = section.width_mm * section.hub_depth_mm * depth
    return mass.lump(volume, mount.motor.shaft_diameter_mm / 2, mount.hub_z_mm + depth / 2)
