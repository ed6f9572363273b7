"""Measure everything in one run, and print the tables of docs/performance.md."""

import argparse
import json
import os
import platform
import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.process import CHECKOUT, Run, run, typical

PEER = "cycloidgen==8.0.0"
BASELINE_CAP_MIB = 4096
COMPACT = "cadgen build --only step,stl, compact"
DRAWINGS = "cadgen build --only drawings, compact"
STACK_UP = "cadgen tolerance, compact"
THREE_CURVE = "cadgen check, 3K, housing left out"
# The second is the hardest kind: every reducer makes that ratio, and heat decides each size.
SELECTIONS = {f"cadgen select, 0.75 kW to {rpm} rpm": rpm for rpm in (100, 50)}


def peer_python(folder: Path) -> str:
    """cycloidgen is no dependency, so it gets an environment of its own."""
    python = str(folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    if not Path(python).exists():
        subprocess.run([sys.executable, "-m", "venv", str(folder)], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", PEER], check=True, stdout=sys.stderr)
    return python


def case(*words: object, cap_s: float = 600) -> Run:
    return run([sys.executable, "-m", "benchmarks.cases", *map(str, words)], cap_s, BASELINE_CAP_MIB)


def medians(repeats: int, *words: object) -> dict[str, float]:
    figures = [json.loads(case(*words).output) for _ in range(repeats)]
    return {key: statistics.median(each[key] for each in figures) for key in figures[0]}


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def whole_processes(repeats: int, peer: str) -> dict[str, Run]:
    cadgen = [sys.executable, "-m", "cadgen"]
    build = [*cadgen, "build", "spherical-roller", "-o", "{folder}"]
    check = [*cadgen, "check", "spherical-roller"]
    rated = [*check, "--set", "sizing=rated", "--set", "duty_cycle=0.15", "--set"]
    three_curve = [*cadgen, "check", "spherical-roller-3k", "--set", "housing_diameter_mm=auto"]
    select = [*cadgen, "select", "-o", "{folder}/selected.toml", "--set", "motor_power_kw=0.75", "--set"]
    commands = {
        "import cadquery": [sys.executable, "-c", "import cadquery"],
        "cadgen check": check,
        "cadgen check, rated, in 140 mm": [*rated, "housing_diameter_mm=140"],
        "cadgen check, rated, housing left out": [*rated, "housing_diameter_mm=auto"],
        THREE_CURVE: three_curve,
        f"{THREE_CURVE}, rated": [*three_curve, "--set", "sizing=rated", "--set", "duty_cycle=0.1"],
        **{name: [*select, f"output_speed_rpm={rpm}"] for name, rpm in SELECTIONS.items()},
        "cadgen build --only step,stl": [*build, "--only", "step,stl"],
        "cadgen build": build,
        "cadgen verify": [*cadgen, "verify", "spherical-roller", "-o", "{folder}"],
        "cadgen check, compact": [*cadgen, "check", "spherical-roller-compact"],
        COMPACT: [*cadgen, "build", "spherical-roller-compact", "-o", "{folder}", "--only", "step,stl"],
        DRAWINGS: [*cadgen, "build", "spherical-roller-compact", "-o", "{folder}", "--only", "drawings"],
        STACK_UP: [*cadgen, "tolerance", "spherical-roller-compact"],
        "cycloidgen --only solids": [
            peer,
            "-m",
            "cycloidgen",
            "--ratio",
            "15",
            "--only",
            "solids",
            "--out",
            "{folder}",
        ],
    }
    # In turns, so that a busy moment hits all alike. The first round measures memory, and warms the caches.
    first = {name: run(command) for name, command in commands.items()}
    rounds = [{name: run(command, watched=False) for name, command in commands.items()} for _ in range(repeats)]
    results = {name: typical(first[name], [each[name] for each in rounds]) for name in commands}
    heading("Process", "Seconds", "× floor", "Peak MiB")
    for name, result in results.items():
        ratio = result.stopped_by or f"{result.seconds / results['import cadquery'].seconds:.2f}"
        row(f"`{name}`", f"{result.seconds:.2f}", ratio, f"{result.peak_mib:.0f}")
    return results


def targets(repeats: int, results: dict[str, Run]) -> None:
    floor, build = results["import cadquery"].seconds, results["cadgen build --only step,stl"]
    few, many = (medians(repeats, "scaling", periods) for periods in (5, 50))
    heading("What", "Measured", "Target", "")
    for name, value, limit in (
        ("STEP and STL of the whole reducer, × floor", build.seconds / floor, 2),
        ("the same, peak MiB", build.peak_mib, 1024),
        ("`verify`, × floor", results["cadgen verify"].seconds / floor, 10),
        *((f"{name}, × floor", results[name].seconds / floor, 8) for name in SELECTIONS),
        ("search for the 3K's housing, × floor", results[THREE_CURVE].seconds / floor, 1),
        ("STEP and STL of the compact reducer, × floor", results[COMPACT].seconds / floor, 3.5),
        ("its drawings, × floor", results[DRAWINGS].seconds / floor, 6),
        ("its stack-up, × floor", results[STACK_UP].seconds / floor, 10),
        ("one cam solid, × floor", medians(repeats, "finished_cam")["seconds"] / floor, 0.2),
        ("`check`, × floor", results["cadgen check"].seconds / floor, 0.5),
        ("the same, rated", results["cadgen check, rated, in 140 mm"].seconds / floor, 0.5),
        ("rated search for the housing, × floor", results["cadgen check, rated, housing left out"].seconds / floor, 3),
        ("cam of 50 periods over one of 5, time", many["seconds"] / few["seconds"], 12),
        ("the same, memory", many["added_mib"] / few["added_mib"], 12),
    ):
        row(name, f"{value:.3g}", f"at most {limit}", "met" if value <= limit else "missed")
    rates = medians(repeats, "sizing")
    rate = rates["designs_per_second"]
    row("designs sized a second", f"{rate:.0f}", "at least 500", "met" if rate >= 500 else "missed")
    row("the same, with the rating's checks", f"{rates['rated_per_second']:.0f}", "", "")


def races(cap_s: float) -> None:
    heading("Way to make the race", "Seconds", "Error, µm", "Result")
    ways = {
        "envelope": ("envelope",),
        "plain sweep": ("sweep",),
        "100 spheres": ("spheres", 100),
        "600 spheres": ("spheres", 600),
    }
    for name, words in ways.items():
        result = case("race", *words, cap_s=cap_s)
        if result.stopped_by:
            row(name, f"over {result.seconds:.0f}", "", f"stopped by {result.stopped_by}, at {result.peak_mib:.0f} MiB")
            continue
        figures = json.loads(result.output)
        verdict = f"{'valid' if figures['valid'] else 'invalid'}, solids: {figures['pieces']}"
        row(name, f"{figures['seconds']:.2f}", f"{figures['error_um']:.1f}", verdict)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--repeats", type=int, default=5, help="runs of each case; the median is shown")
    parser.add_argument("--cap-seconds", type=float, default=90, help="for each of the race's baselines")
    parser.add_argument("--peer-environment", type=Path, default=CHECKOUT / ".venv-peer", help="made if missing")
    options = parser.parse_args()
    peer = peer_python(options.peer_environment)
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    targets(options.repeats, whole_processes(options.repeats, peer))
    races(options.cap_seconds)


if __name__ == "__main__":
    main()
