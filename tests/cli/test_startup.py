"""The quick commands stay quick because of what they do not import."""

import json
import re
import subprocess
import sys
import tomllib

import pytest
from checkout import ROOT

import cadgen

KERNEL = {"cadquery", "OCP", "vtk", "vtkmodules"}
HEAVY = KERNEL | {"scipy", "matplotlib", "trimesh"}
COMMAND = """
import json, sys
from cadgen.cli.main import main
try:
    status = main(sys.argv[1:])
except SystemExit as stop:
    status = stop.code
print(json.dumps([status, sorted({name.partition(".")[0] for name in sys.modules})]))
"""


def run_python(code, *arguments, folder):
    return subprocess.run([sys.executable, "-c", code, *arguments], cwd=folder, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "status", "barred"),
    [
        ("--help", 0, HEAVY),
        ("templates", 0, HEAVY),
        ("new spherical-roller", 0, HEAVY),
        ("check spherical-roller", 0, HEAVY),
        ("check spherical-roller-printed --json", 0, HEAVY),
        ("tolerance sine-ball", 0, HEAVY),
        ("build spherical-roller --set output_torque_nm=600", 1, HEAVY),
        ("build spherical-roller --only stp", 2, HEAVY),
        ("optimize spherical-roller --goal efficiency --set sphere_radius_mm=40", 0, KERNEL),
        ("sweep spherical-roller --vary ratio=12", 0, KERNEL),
        ("race spherical-roller", 0, KERNEL),
    ],
)
def test_command_leaves_heavy_libraries_unloaded(command, status, barred, tmp_path):
    ended, loaded = json.loads(run_python(COMMAND, *command.split(), folder=tmp_path).stdout.splitlines()[-1])
    assert ended == status
    assert "numpy" in loaded
    assert not barred & set(loaded)


def test_the_whole_api_imports_without_heavy_libraries(tmp_path):
    loaded = run_python("import sys; from cadgen import *; print(*sys.modules)", folder=tmp_path).stdout.split()
    assert "cadgen.api" in loaded
    assert not HEAVY & set(loaded)


def test_only_the_command_does_without_the_viewers_of_vtk(tmp_path):
    """A script may go on to show its model."""

    def loads_viewers(*words):
        run = subprocess.run(
            [sys.executable, "-X", "importtime", *words], cwd=tmp_path, capture_output=True, check=True
        )
        return b"vtkRenderingOpenGL2" in run.stderr

    assert not loads_viewers("-m", "cadgen", "build", "cone-friction", "--only", "step")
    assert loads_viewers("-c", "import cadgen; cadgen.model('cone-friction')")


def test_unknown_attribute_is_an_attribute_error():
    assert not hasattr(cadgen, "load_design")


def test_missing_libgl_names_the_package(tmp_path):
    (tmp_path / "cadquery.py").write_text('raise ImportError("libGL.so.1: cannot open shared object file")')
    result = run_python(COMMAND, "build", "spherical-roller", folder=tmp_path)
    assert json.loads(result.stdout)[0] == 1
    assert "libgl1" in result.stderr
    assert "Traceback" not in result.stderr
    assert not (tmp_path / "output").exists()


def test_ctrl_c_that_the_kernels_import_would_swallow_still_stops_the_build(tmp_path):
    swallow = "import contextlib, signal\nwith contextlib.suppress(BaseException): signal.raise_signal(signal.SIGINT)"
    (tmp_path / "cadquery.py").write_text(swallow)
    result = run_python(COMMAND, "build", "spherical-roller", folder=tmp_path)
    assert (json.loads(result.stdout)[0], result.stderr) == (130, "cadgen: interrupted.\n")


def test_the_distribution_has_a_name_of_its_own_and_a_bounded_python():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert (project["name"], list(project["scripts"])) == ("cadgen-mechanisms", ["cadgen"])
    assert re.fullmatch(r">=3\.\d+,<3\.\d+", project["requires-python"])
