"""Design files as people save them, and the other ways to name a design."""

import codecs
import json
from pathlib import Path

import pytest

import cadgen
from cadgen.core.design_file import LARGEST_FILE_BYTES, design_file_text

INPUTS = {"mechanism": "spherical-roller", "ratio": 12, "output_torque_nm": 42.5, "housing_diameter_mm": 100}
TEXT = """# Редуктор
mechanism = "spherical-roller"
ratio = 12
output_torque_nm = 42.5
housing_diameter_mm = 100
"""
SAVED = {
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16 without a mark": TEXT.encode("utf-16-le"),
    "utf-32": TEXT.encode("utf-32"),
    "legacy code page": TEXT.encode("cp1251"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "upper case": TEXT.upper().encode(),
    "whole number with a point": TEXT.replace("12", "12.0").encode(),
    "no-break spaces": TEXT.replace(" = ", "\u00a0=\u00a0").encode(),
    "full-width letters": TEXT.replace("roller", "ｒｏｌｌｅｒ").encode(),
}


@pytest.fixture
def file(tmp_path):
    folder = tmp_path / "Мои проекты"
    folder.mkdir()
    return folder / "мой привод.toml"


@pytest.mark.parametrize("form", SAVED)
def test_saved_form_gives_the_same_design(form, file):
    file.write_bytes(SAVED[form])
    design = cadgen.check(file)
    assert design.to_dict() == cadgen.check(INPUTS).to_dict()
    assert design.name == "мой привод"


@pytest.mark.parametrize(
    ("typed", "mistyped", "message"),
    [
        ("42.5", "42,5", "line 4: .*Write 42.5: a decimal point"),
        ("42.5", "1,400", "line 4: .*1,400 can mean 1400 or 1.4:"),
        ("42.5", '"1,400"', "line 4: .*1,400 can mean 1400 or 1.4:"),
        ("42.5", "0,125", "line 4: .*Write 0.125:"),
        ("42.5", "1,400.5", "line 4: .*Write 1400.5:"),
        ("42.5", "1.400,5", "line 4: .*Write 1400.5:"),
        ("42.5", "1 400 # N m", "line 4: .*Write 1400:"),
        ("42.5", "4,2,5", "line 4: .*Write one number"),
        (TEXT, '{\n"inputs": {\n"ratio": 12,\n\n}\n}', "line 3: remove the comma"),
        (TEXT, '{\n"inputs": {\n"ratio": 1,400,\n"a": 1}}', "line 3: .*can mean 1400 or 1.4"),
        (TEXT, '{\n"format": 1\n"inputs": {}}', "line 3: cannot read it as JSON"),
        (TEXT, '{"format": 1, "mechanism": "sine-ball", "inputs": {\n"ratio": 0}}', "line 2: ratio must be from"),
        ("42.5", "42.5 Nm", "line 4: .*number alone"),
        ("42.5", '"42.5"', "line 4: output_torque_nm must be a plain number"),
        ("42.5", "nan", "line 4: output_torque_nm must be from"),
        ("42.5", "-1", "line 4: output_torque_nm must be from"),
        ("42.5", "true", "line 4: output_torque_nm must be a plain number"),
        ("12", "100000", "line 3: ratio must be from 2 to 60"),
        ("12", "12.5", "line 3: ratio must be a whole number"),
        ("ratio", "ration", "line 3: unknown key 'ration'. Did you mean ratio"),
        ("ratio = 12", "", "ratio is missing"),
        ("ratio = 12", "ratio = 12\nRatio = 10", "line 4: ratio is given twice"),
        ("ratio", "[gear]\nratio", "line 3: a design file is flat"),
        ("spherical-roller", "worm", "line 2: mechanism must be one of spherical-roller"),
        ('mechanism = "spherical-roller"', "", "mechanism is missing"),
        ("# Редуктор", "format = 2", "line 1: format is 2.*Upgrade cadgen"),
        ("# Редуктор", "format = 0", "line 1: format must be"),
        ("# Редуктор", "format = nan", "line 1: format must be"),
        ("# Редуктор", "```toml", "line 1: .*Markdown"),
        (TEXT, " \n", "is empty"),
        (TEXT, '{"ratio": 12}', "not a design.json"),
    ],
    ids=lambda text: text[:20],
)
def test_mistake_is_named_with_its_line(typed, mistyped, message, file):
    file.write_text(TEXT.replace(typed, mistyped), encoding="utf-8")
    with pytest.raises(cadgen.InputError, match=message):
        cadgen.check(file)


def test_text_in_a_legacy_code_page_is_not_guessed(file):
    file.write_bytes(f'{TEXT}cam_material = "Сталь"'.encode("cp1251"))
    with pytest.raises(cadgen.InputError, match=r"line 6: .*UTF-8"):
        cadgen.check(file)


def test_oversize_file_is_refused(file):
    file.write_bytes(TEXT.encode() + b"#" * LARGEST_FILE_BYTES)
    with pytest.raises(cadgen.InputError, match="256 KiB"):
        cadgen.check(file)


@pytest.mark.parametrize(
    ("design", "message"),
    [("spherical-rolle", "Did you mean spherical-roller"), ("", "no file"), (".", "cannot read"), (7, "a design is")],
)
def test_what_is_no_design_is_refused(design, message):
    with pytest.raises(cadgen.InputError, match=message):
        cadgen.check(design)


def test_a_name_of_dots_cannot_lead_out_of_the_output_folder(tmp_path):
    (tmp_path / "...toml").write_text(TEXT, encoding="utf-8")
    assert cadgen.check(tmp_path / "...toml").name == "design"


def test_a_folder_named_like_a_template_does_not_hide_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("spherical-roller").mkdir()
    assert cadgen.check("spherical-roller").inputs["output_torque_nm"] == 60


def test_none_unpins_a_key():
    assert cadgen.check(INPUTS, housing_diameter_mm=None, output_torque_nm=5).inputs["housing_diameter_mm"] < 100


def test_settings_on_a_design_start_from_what_was_given():
    assert cadgen.check(cadgen.check(INPUTS), process="fdm") == cadgen.check(INPUTS, process="fdm")


def test_a_steel_may_be_named_by_its_number():
    assert cadgen.check(INPUTS, cam_material=4140) == cadgen.check(INPUTS, cam_material="4140")


@pytest.mark.parametrize(
    ("template", "settings"),
    [(template, {}) for template in cadgen.templates()]
    + [
        (template, settings)
        for template in ("spherical-roller", "spherical-roller-printed")
        for settings in [
            {"housing_diameter_mm": None},
            {"center_curve": "sinusoid", "coupling": "published"},
            {"cam_material": 'Сталь "45" \\ ✓', "cam_yield_mpa": 600, "cam_modulus_mpa": 2e5, "cam_poisson_ratio": 0.3},
        ]
    ],
)
def test_stored_inputs_give_the_same_design(template, settings, tmp_path):
    design = cadgen.check(template, **settings)
    (tmp_path / "design.toml").write_text(design_file_text(design.mechanism, design.inputs), encoding="utf-8")
    (tmp_path / "design.json").write_text(json.dumps(design.to_dict(), allow_nan=False))
    assert cadgen.check(tmp_path / "design.toml").to_dict() == design.to_dict()
    assert cadgen.check(tmp_path / "design.json").to_dict() == design.to_dict()


@pytest.mark.parametrize(
    "line",
    ["{0} = 1", "[{0}]", "[[{0}]]", "x = {{{0} = 1}}", "x = '''#\n'''\n{0} = 1", '"#".{0} = 1'],
)
@pytest.mark.parametrize("part", ["a.", '"a" . ', "'#'."])
def test_a_long_dotted_key_never_reaches_the_parser(line, part, file, monkeypatch):
    monkeypatch.setattr("cadgen.core.design_file.tomllib.loads", lambda *text, **options: pytest.fail("parsed"))
    file.write_text(line.format(part * 20_000 + "a"), encoding="utf-8")
    with pytest.raises(cadgen.InputError, match=r"line [13]: a design file is flat"):
        cadgen.check(file)


def test_dots_in_comments_and_names_are_harmless(file):
    file.write_text(f'{TEXT}# it\'s {"." * 500}\ncam_material = "{"a." * 30}"\ncam_yield_mpa = 600', encoding="utf-8")
    assert cadgen.check(file).passed
