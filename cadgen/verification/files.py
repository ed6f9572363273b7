"""Whether the written files hold every part, whole, and whether the solids weigh what the dimensions say."""

import hashlib
import pickle
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import trimesh

from cadgen.core.check import Rule
from cadgen.core.cores import led_by, side_by_side
from cadgen.core.model import Model, Part, costliest_first
from cadgen.core.values import Values, number_in
from cadgen.verification.read_back import StepFile, read_step, volume_mm3
from cadgen.verification.result import Verification, none_of

_REBUILD = "Build again; if it stays, change a main dimension a little"
SOLIDS_VALID = Rule("solids_valid", "The number of parts that are not one valid solid", "", "at most", "fit", _REBUILD)
STEP_WHOLE = Rule("step_whole", "The number of faults in the STEP files", "", "at most", "fit", _REBUILD)
STL_WATERTIGHT = Rule("stl_watertight", "The number of STL files that are not closed", "", "at most", "fit", _REBUILD)
STL_VOLUME = Rule(
    "stl_volume", "The number of STL files whose volume is not their solid's", "", "at most", "fit", _REBUILD
)

_STEP_VOLUME_SHARE = 1e-4


@dataclass(frozen=True)
class _Copy:
    """A part as a STEP file has it."""

    volume_mm3: float
    is_valid: bool
    digest: bytes  # of its every number


@dataclass(frozen=True)
class _ClosedMesh:
    volume_mm3: float
    area_mm2: float


@dataclass(frozen=True)
class PartFiles:
    """The volume of a part's own solid, and what its files hold. A bought part has none."""

    volume_mm3: float
    step: _Copy | None = None
    stl: _ClosedMesh | None = None


def read_files(model: Model, folder: Path) -> tuple[StepFile, dict[str, PartFiles]]:
    """assembly.step, and each part's own files by its name."""
    parts = costliest_first(model.parts.values())
    assembly, found = led_by(
        partial(read_step, folder / "assembly.step"), [partial(_part_files, part, folder) for part in parts]
    )
    return assembly, {part.name: each for part, each in zip(parts, found, strict=True)}


def _part_files(part: Part, folder: Path) -> PartFiles:
    if not part.made:
        return PartFiles(volume_mm3(part.solid))
    step = _copy(read_step(folder / f"step/{part.name}.step"), part.name)
    return PartFiles(volume_mm3(part.solid), step, _read_stl(folder / f"stl/{part.name}.stl"))


def _copy(file: StepFile, name: str, measured: _Copy | None = None) -> _Copy | None:
    """One that is the same to the last bit as one already `measured` is not measured again."""
    if (shape := file.shapes.get(name)) is None:
        return None
    digest = hashlib.sha256(pickle.dumps(shape)).digest()
    if measured and measured.digest == digest:
        return measured
    volume = volume_mm3(shape)
    return _Copy(volume, len(shape.Solids()) == 1 and volume > 0 and shape.isValid(), digest)


def measure_solids(model: Model, assembly: StepFile, files: Mapping[str, PartFiles]) -> Verification:
    """Compare assembly.step and step/ with the model that they were written from."""
    found = side_by_side([partial(_copy, assembly, name, each.step) for name, each in files.items()])
    assembled = dict(zip(files, found, strict=True))
    copies = [(name, "assembly.step", assembled[name]) for name in model.parts]
    copies += [(name, f"step/{name}.step", files[name].step) for name, part in model.parts.items() if part.made]

    faults, invalid, largest_change = list(_instance_faults(model, assembly)), [], 0.0
    for name, file, copy in copies:
        if copy is None:
            faults.append(f"{name} cannot be read from {file}")
            continue
        if not copy.is_valid:
            invalid.append(f"{name} in {file}")
        volume = files[name].volume_mm3
        change = abs(copy.volume_mm3 / volume - 1)
        largest_change = max(largest_change, change)
        if change > _STEP_VOLUME_SHARE:
            faults.append(f"{name} in {file} has {copy.volume_mm3:.1f} mm³, not {volume:.1f}")
    values: Values = {
        "step_parts": len(assembly.shapes),
        "step_instances": len(assembly.instances),
        "step_volume_error_percent": round(100 * largest_change, 6),
    }
    return Verification(values, (none_of(STEP_WHOLE, faults), none_of(SOLIDS_VALID, invalid)))


def _instance_faults(model: Model, assembly: StepFile) -> Iterator[str]:
    expected = Counter((instance.name, instance.part.name) for instance in model.instances)
    found = Counter((name, part) for name, part, _ in assembly.instances)
    yield from (f"{name} is missing from assembly.step" for name, _ in expected - found)
    yield from (f"{name} does not belong in assembly.step" for name, _ in found - expected)


def measure_meshes(model: Model, files: Mapping[str, PartFiles]) -> Verification:
    """Compare stl/ with the solids. A mesh within its tolerance differs in volume by at most that times its area."""
    made = [part for part in model.parts.values() if part.made]
    leaky, unequal, largest_change = [], [], 0.0
    for part in made:
        file, mesh, volume = f"stl/{part.name}.stl", files[part.name].stl, files[part.name].volume_mm3
        if mesh is None:
            leaky.append(file)
            continue
        change = abs(mesh.volume_mm3 - volume)
        largest_change = max(largest_change, change / volume)
        if change > number_in(model.design.inputs, "stl_tolerance_mm") * mesh.area_mm2:
            unequal.append(f"{file} has {mesh.volume_mm3:.1f} mm³, not {volume:.1f}")
    values: Values = {"stl_files": len(made), "stl_volume_error_percent": round(100 * largest_change, 4)}
    return Verification(values, (none_of(STL_WATERTIGHT, leaky), none_of(STL_VOLUME, unequal)))


def _read_stl(path: Path) -> _ClosedMesh | None:
    try:
        with path.open("rb") as file:
            mesh = trimesh.Trimesh(**trimesh.exchange.stl.load_stl_binary(file))
    except (OSError, trimesh.exchange.stl.HeaderError):
        return None
    is_closed = len(mesh.faces) and mesh.is_watertight and mesh.is_winding_consistent
    return _ClosedMesh(float(mesh.volume), float(mesh.area)) if is_closed else None


_REMEDY = "Look at the part in its STEP file, and change a main dimension a little"
MASS = Rule("mass", "The difference between the solids' mass and the analysis's", "%", "at most", "fit", _REMEDY)
PART_MASSES = Rule("part_masses", "The number of parts whose mass is not as worked out", "", "at most", "fit", _REMEDY)
# The analysis leaves out chamfers, fillets and allowances, which count for more in one small part than in all.
_WHOLE_SHARE, _PART_SHARE = 0.03, 0.1


def weigh(model: Model, volumes_mm3: Mapping[str, float]) -> Verification:
    quantities, expected = model.quantities, model.masses_kg
    masses = {
        name: 1e-9 * part.density_kg_m3 * volumes_mm3[name] * quantities[name] for name, part in model.parts.items()
    }
    faults, largest = [], 0.0
    for name in (name for name, part in model.parts.items() if part.made):
        if not expected.get(name):
            faults.append(f"{name} has no mass to compare with")
            continue
        share = abs(masses[name] / expected[name] - 1)
        largest = max(largest, share)
        if share > _PART_SHARE:
            faults.append(f"{name} has {1000 * masses[name]:.4g} g, not {1000 * expected[name]:.4g}")
    whole = sum(masses.values())
    percent = round(100 * abs(whole / sum(expected.values()) - 1), 2) if sum(expected.values()) else 100.0
    values: Values = {
        "mass_kg": round(whole, 4),
        "mass_error_percent": percent,
        "part_mass_error_percent": round(100 * largest, 2),
    }
    return Verification(values, (MASS(percent, 100 * _WHOLE_SHARE), none_of(PART_MASSES, faults)))
