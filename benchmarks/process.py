"""Running one command as a whole process, under caps on time and memory."""

import contextlib
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

_POLL_S = 0.02
CHECKOUT = Path(__file__).resolve().parents[1]
# pip compiles what it installs. Without bytecode, a checkout would be compiled in every run, and CadQuery not.
_ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: float  # of the process and its children together
    output: str
    stopped_by: str = ""  # empty if it finished well


def run(command: Sequence[str], cap_s: float = 600, cap_mib: float = 8192, *, watched: bool = True) -> Run:
    """`{folder}` in the command stands for a new, empty folder, so that no run finds another's files.

    Watching takes time from a command that uses every core. One that is not watched has no caps and no peak.
    """
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as output:
        arguments = [word.replace("{folder}", str(Path(folder, "out"))) for word in command]
        start, peak, stopped_by = time.perf_counter(), 0.0, ""
        process = subprocess.Popen(arguments, stdout=output, stderr=subprocess.DEVNULL, cwd=CHECKOUT, env=_ENVIRONMENT)
        while watched and process.poll() is None:
            peak = max(peak, _resident_mib(process.pid))
            if time.perf_counter() - start > cap_s or peak > cap_mib:
                stopped_by = "memory cap" if peak > cap_mib else "time cap"
                process.kill()
                process.wait()
            time.sleep(_POLL_S)
        process.wait()
        seconds = time.perf_counter() - start
        if process.returncode and not stopped_by:
            stopped_by = f"exit status {process.returncode}"
        output.seek(0)
        return Run(seconds, peak, output.read(), stopped_by)


def _resident_mib(pid: int) -> float:
    """Pages that forks share count once, where the system tells."""
    with contextlib.suppress(psutil.Error):
        process = psutil.Process(pid)
        uses = [each.memory_full_info() for each in (process, *process.children(recursive=True))]
        return sum(getattr(use, "pss", use.rss) for use in uses) / 2**20
    return 0.0


def typical(watched: Run, timed: Sequence[Run]) -> Run:
    """The memory of the one, with the median time of the others."""
    failure = next((each.stopped_by for each in (watched, *timed) if each.stopped_by), "")
    return Run(statistics.median(each.seconds for each in timed), watched.peak_mib, "", failure)
