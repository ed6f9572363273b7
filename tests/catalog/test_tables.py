"""The tables of standard parts, materials and processes."""

import itertools

import pytest
from checkout import ROOT
from sized import check_named, example

import cadgen
from cadgen.catalog import hardware
from cadgen.catalog.materials import find_material
from cadgen.catalog.processes import PROCESSES
from cadgen.catalog.tables import read_toml
from cadgen.elements.bearings import SEALED_SEATS

MATERIALS = read_toml("materials.toml")["materials"]
BEARINGS = hardware.DEEP_GROOVE_BEARINGS + hardware.ANGULAR_CONTACT_BEARINGS


def test_a_bearings_name_gives_its_bore():
    for bearing in BEARINGS:
        code = int(bearing.name[2:])
        bore = code if len(bearing.name) == 3 else (10, 12, 15, 17)[code] if code < 4 else 5 * code
        assert bearing.bore_mm == bore, bearing.name


def test_bearings_of_one_dimension_series_agree_and_grow():
    outsides = {}
    for bearing in BEARINGS:
        outside = bearing.outer_diameter_mm, bearing.width_mm
        assert outsides.setdefault(bearing.name[1:], outside) == outside, bearing.name
    for series in ("60", "62", "63", "68", "69", "70", "79"):
        for smaller, larger in itertools.pairwise(b for b in BEARINGS if b.name.startswith(series)):
            assert smaller.outer_diameter_mm < larger.outer_diameter_mm
            assert smaller.static_rating_n < larger.static_rating_n


def test_tables_run_from_small_to_large():
    tables = (hardware.KEY_SECTIONS, hardware.SCREWS, hardware.NUTS, hardware.COUPLERS, hardware.DOWELS)
    tables += tuple(table.values() for table in (hardware.CIRCLIPS, hardware.COLLARS, hardware.SEALS))
    for table in tables:
        for smaller, larger in itertools.pairwise(table):
            assert all(b >= a or b == 0 for a, b in zip(vars(smaller).values(), vars(larger).values(), strict=True))


def test_every_sealed_seat_has_a_circlip_and_the_largest_shaft_has_a_seat():
    assert {bearing.bore_mm for bearing in SEALED_SEATS} <= set(hardware.CIRCLIPS)
    assert SEALED_SEATS[-1].bore_mm > hardware.SHAFT_DIAMETERS_MM[-1]


@pytest.mark.parametrize(("shaft", "width", "height"), [(8, 2, 2), (8.1, 3, 3), (17, 5, 5), (18, 6, 6), (30, 8, 7)])
def test_key_sections_change_above_their_limits(shaft, width, height):
    section = hardware.key_section(shaft)
    assert (section.width_mm, section.height_mm) == (width, height)


def test_a_key_has_play_above_it():
    assert all(0.15 < key.shaft_depth_mm + key.hub_depth_mm - key.height_mm < 0.45 for key in hardware.KEY_SECTIONS)


def test_every_spelling_finds_its_own_material():
    for name, row in MATERIALS.items():
        for spelling in (name, name.upper(), name.lower().replace("-", " "), *row["also"]):
            assert find_material("cam", spelling, "C45", {}).name == name


def test_an_alias_gives_the_same_design():
    design = example(cam_material="AISI 5140", roller_material="40Х", generator_material="1.0503")
    assert (design.inputs, design.values) == (example().inputs, example().values)


def test_an_unknown_material_is_refused_with_the_nearest_name():
    with pytest.raises(cadgen.InputError, match=r"Did you mean 42CrMo4.*cam_yield_mpa"):
        example(cam_material="42CrMo")


def test_a_material_of_ones_own():
    own = {"material": "Toolox 44", "yield_mpa": 1300, "modulus_mpa": 105_000, "poisson_ratio": 0.3}
    design = example(**{f"{role}_{key}": value for role in ("cam", "roller") for key, value in own.items()})
    assert design.inputs["cam_material"] == "Toolox 44"
    check = check_named(design, "contact_stress")
    assert (check.value, check.limit) == pytest.approx((1092.2 * 0.5 ** (2 / 3), 2.8 * 1300), rel=1e-4)


def test_the_weaker_material_sets_the_limit_and_a_soft_one_counts_as_plastic():
    design = example(cam_material="PEEK", cam_yield_mpa=50, cam_modulus_mpa=3600)
    assert check_named(design, "contact_stress").limit == 1.6 * 50


def test_the_manual_gives_the_tables_as_they_are():
    manual = (ROOT / "docs" / "design-file.md").read_text(encoding="utf-8")
    for name, row in MATERIALS.items():
        assert f"| {name} | {row['yield_mpa']} | {row['modulus_mpa']} | {row['poisson_ratio']} |" in manual
    for key in (
        "race_clearance_mm",
        "running_clearance_mm",
        "press_fit_clearance_mm",
        "least_wall_mm",
        "race_friction",
    ):
        assert " | ".join([key, *(f"{example(process=name).inputs[key]:g}" for name in PROCESSES)]) in manual
