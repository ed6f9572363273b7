"""Whether sliders fit their slots and drive both ways. Flats mesh exactly, so the meshes serve as the solids."""

import math

import numpy as np

from cadgen.core.model import SlotDrive
from cadgen.core.values import Values
from cadgen.geometry.transforms import Array
from cadgen.verification.fit import DRIVES, GOUGE, SLACK, SURFACE_TOLERANCE_MM, arcmin, nothing_to_measure
from cadgen.verification.result import Verification, named
from cadgen.verification.scene import Member, Scene, apply_each

_FINE_ANGLES = 251  # a prime, and enough to meet the nearest approach within 0.1 µm
_ON_FLAT_MM = 1e-4


def measure_sliders(scene: Scene, drive: SlotDrive) -> tuple[Verification, Array]:
    """With the backlash in rad at each of the scene's angles."""
    sliders, sleeves = scene.members_of((drive.slider,)), scene.members_of((drive.sleeve,))
    nothing = nothing_to_measure(drive.name, f"on {drive.sleeve}"), np.full(len(scene.angles_deg), math.inf)
    if not sliders or not sleeves:
        return nothing
    angles = np.concatenate([scene.angles_deg, scene.even_angles_deg(_FINE_ANGLES)])
    found = np.array([[_gaps_mm(scene, each, sleeves[0], angles, way) for each in sliders] for way in (1, -1)])
    gaps, levers = found[:, :, 0], found[:, :, 1]  # by way, slider and angle
    nearest = gaps.min(axis=2)
    if not np.isfinite(nearest).all():
        return nothing

    def where(index: np.intp) -> str:
        way, slider = np.unravel_index(index, nearest.shape)
        return f"{sliders[slider].name} in {sleeves[0].name} at input angle {angles[gaps[way, slider].argmin()]:.1f}°"

    gouge, slack = max(drive.clearance_mm - nearest.min(), 0), max(nearest.max() - drive.clearance_mm, 0)
    carrying = (gaps <= drive.clearance_mm + drive.lost_motion_mm + SURFACE_TOLERANCE_MM).sum(axis=1)
    way, angle = np.unravel_index(carrying.argmin(), carrying.shape)
    worst = f"{drive.slider} at input angle {angles[angle]:.1f}°, turning {('forward', 'backward')[way]}"
    backlash = (gaps / levers).min(axis=1).sum(axis=0)[: len(scene.angles_deg)]
    values: Values = {
        "gouge_um": round(1000 * float(gouge), 2),
        "slack_um": round(1000 * float(slack), 2),
        "backlash_arcmin": arcmin(backlash.max()),
        "balls": len(sliders),
        "carrying_balls": int(carrying.min()),
    }
    checks = (
        named(GOUGE, drive.name, where(nearest.argmin()))(round(1000 * gouge, 2), 1000 * drive.clearance_mm),
        named(SLACK, drive.name, where(nearest.argmax()))(round(1000 * slack, 2), 1000 * SURFACE_TOLERANCE_MM),
        named(DRIVES, drive.name, worst)(carrying.min(), 1),
    )
    return Verification({f"{drive.name}_{key}": value for key, value in values.items()}, checks), backlash


def _gaps_mm(scene: Scene, slider: Member, sleeve: Member, angles_deg: Array, way: int) -> tuple[Array, Array]:
    """From the flat that faces this way round to its wall, at each angle; and the lever of the nearest point."""
    poses, vertices = scene.seen_from(sleeve, slider, angles_deg), scene.surface(slider.part).vertices
    centers = apply_each(poses, vertices.mean(axis=0))
    outward = centers.mean(axis=0) * (1, 1, 0)
    outward /= np.linalg.norm(outward)
    ahead = way * np.cross((0, 0, 1), outward)
    across = vertices[:, 1] * np.sign(poses[0, :3, 1] @ ahead)  # a slider's flats are toward its own ±y
    points = apply_each(poses[:, None], vertices[across > across.max() - _ON_FLAT_MM])
    # The rays start inside the slider, so that a flat that stands in the wall shows as a negative gap.
    back_mm = across.max() / 2
    reach = scene.surface(sleeve.part).hit_distances((points - back_mm * ahead).reshape(-1, 3), ahead)
    gaps = reach.reshape(points.shape[:2]) - back_mm
    return gaps.min(axis=1), points[np.arange(len(points)), gaps.argmin(axis=1)] @ outward
