"""A user's program, written against the release 34f7443. It uses all that docs/commands.md lists, and nothing else.

It must keep working as it stands: add to it for a new release, and change nothing. It writes in the current folder.
"""

import json
import os
import shlex
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import cadgen

LINKAGE = "steering-linkage"  # the quickest to build
OUTPUTS = "step,stl,3mf,glb,bom,instructions,drawing,cnc,curves,dxf,race,report"


def command(line, status=0):
    """What it prints."""
    program, *words = shlex.split(line)
    browser = f"{shlex.quote(sys.executable)} -c pass %s"
    run = subprocess.run(
        [sys.executable, "-m", program, *words],
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "BROWSER": browser},
    )
    assert run.returncode == status, (line, run.returncode, run.stderr)
    return run.stdout


def exists(*names):
    return all(Path(name).stat().st_size for name in names)


def raises(kind, call):
    try:
        call()
    except cadgen.CadgenError as error:
        return isinstance(error, kind)
    return False


def use_the_commands():
    assert command("cadgen --version").startswith("cadgen ")
    assert "spherical-roller" in command("cadgen templates")
    command("cadgen new plate-cam")
    command("cadgen new spherical-roller gearbox.toml")
    command("cadgen new spherical-roller gearbox.toml", 2)

    assert "housing_diameter_mm" in command("cadgen check plate-cam.toml") + command("cadgen check gearbox.toml")
    settings = "--set output_torque_nm=20 --set housing_diameter_mm=auto --set coupling=stalked"
    record = json.loads(command(f"cadgen check gearbox.toml --json {settings}"))
    assert {"format", "mechanism", "inputs", "values", "checks", "adjustments", "analysis"} <= set(record)
    assert record["inputs"]["output_torque_nm"] == 20 and record["values"]["housing_diameter_mm"] < 100
    command("cadgen check gearbox.toml --set output_torque_nm=600", 1)
    command("cadgen check gearbox.toml --set ratio=many", 2)

    command("cadgen race gearbox.toml")
    command("cadgen race gearbox.toml --set output_torque_nm=600 -o race.svg")
    assert exists("output/gearbox-race-check.png", "race.svg")

    weak = f"{LINKAGE} --set least_joint_angle_deg=80"
    command(f"cadgen build {weak}", 1)
    command(f"cadgen build {weak} --force -o forced --only {OUTPUTS} --angle 10 --open")
    assert exists("forced/assembly.step", "forced/stl/beam.stl", "forced/report.html")
    assert json.loads(command("cadgen verify forced/design.json -o verified --force --json --open"))["passed"]
    assert exists("verified/design.json")

    command("cadgen optimize plate-cam.toml --goal pressure-angle -o best.toml")
    command(
        "cadgen sweep gearbox.toml --vary ratio=8,10 --vary output_torque_nm=10:30:10 --show efficiency -o grid.csv"
    )
    assert exists("best.toml", "grid.csv", "grid.png")


def size_from_python():
    assert cadgen.templates()["spherical-roller"]
    assert cadgen.new("sine-ball") == Path("sine-ball.toml")
    path = cadgen.new(template="spherical-roller", file="mine.toml")

    design = cadgen.check(design=path, output_torque_nm=20, housing_diameter_mm=None)
    assert isinstance(design, cadgen.Design)
    assert design.name == "mine" and design.passed and design.inputs["output_torque_nm"] == 20
    assert design.to_dict()["values"]["housing_diameter_mm"] == design.values["housing_diameter_mm"] < 100
    assert all(check.status in ("pass", "warn") and check.name and check.message for check in design.checks)
    assert all(isinstance(note, str) for note in design.adjustments)
    assert cadgen.check({"mechanism": "spherical-roller", **design.inputs}).values == design.values
    assert not cadgen.check(design, output_torque_nm=600, housing_diameter_mm=100).passed

    analysis = cadgen.analyze(design=design, race_friction=0.04)
    assert isinstance(analysis, cadgen.Analysis)
    assert 0 < analysis.values["overall_efficiency"] < 1 and all(isinstance(each, str) for each in analysis.cautions)

    found = cadgen.optimize(design="plate-cam", file="found.toml", goal="pressure-angle", speed_rpm=50)
    assert found.after.values["pressure_angle_deg"] <= found.before.values["pressure_angle_deg"] and exists(found.file)
    grid = cadgen.sweep(
        design="spherical-roller", vary={"ratio": [8, 10]}, file="two.csv", show=["efficiency"], bosses=8
    )
    assert [row["ratio"] for row in grid.rows] == [8, 10] and exists(grid.table, grid.plot)
    assert exists(cadgen.race(design=design, file="mine.png", ratio=8))


def build_from_python():
    import cadquery

    model = cadgen.model(design=LINKAGE, force=False, wheelbase_mm=5000)
    assert isinstance(model, cadgen.Model) and model.design.inputs["wheelbase_mm"] == 5000
    assert isinstance(model.parts["beam"].solid, cadquery.Solid)
    assert sum(model.quantities.values()) == len(model.instances) == len(model.poses(angle_deg=10))
    assert model.poses(10)[model.instances[0].name].shape == (4, 4)
    assert isinstance(model.assembly(angle_deg=30), cadquery.Assembly)

    folder = cadgen.build(design=model, folder="built", only=["step", "stl"], angle_deg=5, force=False)
    assert exists(folder / "assembly.step", folder / "stl/beam.stl")
    assert cadgen.build(LINKAGE, only=["bom"], wheelbase_mm=5000) == Path("output", LINKAGE)
    result = cadgen.verify(design=model, folder="measured", force=False)
    assert result.passed and result.checks and result.to_dict()["values"] == result.values

    assert raises(cadgen.InputError, lambda: cadgen.check(LINKAGE, wheelbase_mm=-1))
    assert raises(cadgen.DesignError, lambda: cadgen.model(LINKAGE, right_lock_deg=60))
    assert raises(cadgen.BuildError, lambda: cadgen.model(LINKAGE, force=True, right_lock_deg=60))


def study_the_tolerances():
    """Added after that release."""
    study = cadgen.tolerance(design="plate-cam", cam_type="groove", race_clearance_mm=0.002)
    first = study.ranking[0]
    assert 0 < study.values["binding_share"] < 1 and study.advice
    assert first.part and first.feature and first.tolerance and 0 < first.share <= 1
    assert json.loads(command(f"cadgen tolerance {LINKAGE} --json")) == cadgen.tolerance(LINKAGE).to_dict()


def start_from_a_motor():
    """Added after that release."""
    job = "--set mechanism=eccentric-planetary --set motor_power_kw=0.25 --set output_speed_rpm=30"
    record = json.loads(command(f"cadgen select {job} --json -o job.toml"))
    assert {"mechanism", "inputs", "values"} <= set(record["candidates"][0])
    assert "motor_torque" in command("cadgen check job.toml --all")

    assert cadgen.select(ratio=50, output_torque_nm=5, planet_teeth=16).file == Path("output/selected.toml")
    found = cadgen.select(file="chosen.toml", ratio=200, output_torque_nm="5 lbf ft", duty_cycle=0.1)
    best, out = found.candidates[0], found.dropped[0]
    assert best.mechanism and best.inputs["sizing"] == "rated" and best.values["mass_kg"] > 0
    assert out.mechanism and out.reason and exists(found.file) and found.to_dict()["candidates"]
    assert "4 in" in cadgen.check("spherical-roller", housing_diameter_mm="4 in").conversions[0]
    assert exists(cadgen.build(LINKAGE, "robot", only=["urdf"]) / "urdf/robot.urdf")


def open_the_local_page():
    """Added after that release. It needs the extra named web."""
    words = [sys.executable, "-m", "cadgen", "serve", "--port", "0"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = urlsplit(server.stdout.readline().strip())
            with closing(HTTPConnection(address.hostname, address.port, timeout=60)) as connection:
                connection.request("GET", "/")
                assert b"cadgen" in connection.getresponse().read()
        finally:
            server.terminate()


if __name__ == "__main__":
    use_the_commands()
    size_from_python()
    study_the_tolerances()
    start_from_a_motor()
    open_the_local_page()
    build_from_python()
