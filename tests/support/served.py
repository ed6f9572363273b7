"""`cadgen serve` as a process of the tests' own, and calls for its workers to run."""

import http.client
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from urllib.parse import urlsplit

from checkout import ROOT


@dataclass
class Served:
    process: subprocess.Popen
    url: str
    folder: Path  # its working folder, which is also its temporary one

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", urlsplit(self.url).port, timeout=300)

    def request(self, path, body=None, **headers):
        """The response, with its `content`. A dict is sent as JSON, and an iterator in chunks."""
        connection = self.connect()
        body = json.dumps(body) if isinstance(body, dict) else body
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        response.content = response.read()
        connection.close()
        return response


@contextmanager
def served(folder):
    process = subprocess.Popen(
        [sys.executable, "-m", "cadgen", "serve", "--port", "0"],
        cwd=folder,
        env={**os.environ, "TMPDIR": str(folder), "PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        start_new_session=True,
    )
    with process:
        try:
            yield Served(process, process.stdout.readline().strip(), folder)
        finally:
            process.terminate()


def wait_until(condition):
    """The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def spin(mark):
    """For ever, and through any `except Exception`. `mark` exists meanwhile."""
    try:
        mark.touch()
        while True:
            try:  # noqa: SIM105
                time.sleep(0.001)
            except Exception:
                pass
    finally:
        time.sleep(0.2)  # a second signal would land here
        mark.unlink()


def hang(mark):
    """As a call into the kernel does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    spin(mark)


def import_then_spin(module, mark):
    import_module(module)
    spin(mark)


def is_imported(module):
    return module in sys.modules
