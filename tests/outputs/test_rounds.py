"""Writers side by side: shared work is done once and in time, and the files are those of one core."""

import json
import pickle
import re
import subprocess
import sys
from dataclasses import replace

import pytest
from checkout import ROOT
from toy import job_for, toy_model

from cadgen.outputs.rounds import write_outputs
from cadgen.outputs.writers import OUTPUTS
from cadgen.verification.measure import measure


def test_no_task_needs_what_another_of_its_round_works_out(tmp_path, monkeypatch):
    """Each task runs as in a fork of its own, and any shared work that it did unasked would be done twice."""
    job, unasked = job_for(toy_model(printed=True), folder=tmp_path), []

    def apart(task):
        before = dict(job.shared)
        result = pickle.loads(pickle.dumps(task()))
        unasked.extend(piece for piece in job.shared if piece not in before and piece not in task.args)
        job.shared.clear()
        job.shared.update(before)
        return result

    monkeypatch.setattr("cadgen.outputs.rounds.side_by_side", lambda tasks: list(map(apart, tasks)))
    write_outputs(job, [OUTPUTS[name] for name in ("stl", "3mf", "glb", "bom", "drawing", "drawings")])
    assert unasked == []
    assert (tmp_path / "drawings/plate.pdf").is_file()
    job.shared.clear()
    write_outputs(job, [replace(OUTPUTS["stl"], needs=())])
    assert unasked


def content(path):
    """Less what the kernel takes from its process: a STEP file's date, its instances' numbers, its colors' order."""
    if path.suffix != ".step":
        return path.read_bytes()
    unwrapped = re.sub(rb"\n *", b"", path.read_bytes()).partition(b"MECHANICAL_DESIGN_GEOMETRIC")[0]
    return re.sub(rb"FILE_NAME\([^;]*|(?<=USAGE_OCCURRENCE\()'\d+'", b"", unwrapped)


@pytest.mark.thorough
def test_the_command_on_all_cores_writes_and_measures_what_one_core_does(printed_model, printed_folder, tmp_path):
    command = [sys.executable, "-m", "cadgen", "verify", "spherical-roller-printed", "--json", "-o", tmp_path]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    assert json.loads(printed) == measure(printed_model, printed_folder, lambda activity: None).to_dict()
    ours, theirs = ({path.relative_to(top) for path in top.rglob("*.*")} for top in (tmp_path, printed_folder))
    assert ours == theirs
    for name in ours:
        if name.suffix != ".dxf" and not name.name.startswith("."):  # a DXF has a random identifier
            assert content(tmp_path / name) == content(printed_folder / name), name
