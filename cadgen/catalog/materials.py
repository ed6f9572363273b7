"""Materials and their allowable stresses."""

import dataclasses
from dataclasses import dataclass

from cadgen.catalog.tables import read_toml
from cadgen.core.errors import InputError
from cadgen.core.mistyping import suggestion
from cadgen.core.spec import brief, squash

_DATA = read_toml("materials.toml")
MATERIAL_VALUES = ("yield_mpa", "modulus_mpa", "poisson_ratio")
STEEL_DENSITY_KG_M3 = 7850.0
_STIFFEST_PLASTIC_MPA = 20_000


@dataclass(frozen=True)
class Material:
    name: str
    family: str
    yield_mpa: float
    modulus_mpa: float
    poisson_ratio: float
    density_kg_m3: float = STEEL_DENSITY_KG_M3

    @property
    def shear_modulus_mpa(self) -> float:
        return self.modulus_mpa / (2 + 2 * self.poisson_ratio)

    def allowable_mpa(self, stress: str) -> float:
        """The limit for one of the stresses that the data file lists for each family."""
        return round(float(_DATA["families"][self.family][stress]) * self.yield_mpa, 6)


def _by_spelling() -> dict[str, Material]:
    table = {}
    for name, row in _DATA["materials"].items():
        material = Material(name, row["family"], *(float(row[value]) for value in (*MATERIAL_VALUES, "density_kg_m3")))
        table.update({squash(spelling): material for spelling in (name, *row["also"])})
    return table


_MATERIALS = _by_spelling()


def find_material(role: str, name: str | None, default: str, own: dict[str, float]) -> Material:
    """The material of one role, with the user's `own` values in place of the table's.

    A name that is not in the table is the user's own material. It needs a yield stress, and takes what else is left
    out from the `default` material.
    """
    material = _MATERIALS.get(squash(name or default))
    if material is None:
        assert name is not None
        if "yield_mpa" not in own:
            raise InputError(
                f"{role}_material {brief(name)} is not in the table.{suggestion(name, _DATA['materials'])} "
                f"For a material of your own, also give {role}_yield_mpa."
            )
        material = dataclasses.replace(_MATERIALS[squash(default)], name=name)
    if not own:
        return material
    modulus = own.get("modulus_mpa", material.modulus_mpa)
    return Material(
        material.name,
        "plastic" if modulus <= _STIFFEST_PLASTIC_MPA else "metal",
        own.get("yield_mpa", material.yield_mpa),
        modulus,
        own.get("poisson_ratio", material.poisson_ratio),
        material.density_kg_m3,
    )
