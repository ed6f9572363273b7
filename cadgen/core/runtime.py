"""What long work needs of the process: a status line, interruptions put off until it is safe, and the CAD kernel."""

import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from types import FrameType

from cadgen.core.errors import BuildError

Progress = Callable[[str], None]


@contextmanager
def status_line() -> Iterator[Progress]:
    stream, started, width, owner = sys.stderr, time.monotonic(), 0, os.getpid()
    if stream is None or not stream.isatty():
        yield lambda activity: None
        return

    def show(activity: str) -> None:
        nonlocal width
        if os.getpid() != owner:  # a fork's lines would be left unwiped
            return
        line = f"[{time.monotonic() - started:3.0f} s] {activity}"[: shutil.get_terminal_size().columns - 1]
        # Spaces wipe the last line on every terminal; escape codes do not.
        print(f"\r{line:{width}}", end="", file=stream, flush=True)
        width = len(line)

    try:
        yield show
    finally:
        print(f"\r{'':{width}}\r", end="", file=stream, flush=True)


@contextmanager
def signals_held() -> Iterator[list[int]]:
    """Note Ctrl-C and SIGTERM in the list that is yielded, and let them act only when the block ends."""
    arrived: list[int] = []

    def note(number: int, frame: FrameType | None) -> None:
        arrived.append(number)

    held = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {
        number: signal.signal(number, note) for number in held if signal.getsignal(number) not in (signal.SIG_IGN, None)
    }
    try:
        yield arrived
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if arrived:
            signal.raise_signal(arrived[0])


def load_kernel() -> None:
    try:
        with signals_held():  # the kernel's modules swallow a Ctrl-C, and then stay half loaded
            import_module("cadquery")
    except ImportError as error:
        if "libGL" in str(error):
            raise BuildError(
                "the CAD kernel needs the system library libGL. Install the package libgl1 (Debian, Ubuntu) "
                "or mesa-libGL (Fedora, RHEL)."
            ) from error
        raise BuildError(f"cannot load the CAD kernel, CadQuery: {error}") from error


@contextmanager
def kernel_on_one_thread() -> Iterator[None]:
    """End the threads that the kernel keeps waiting, if it is loaded. A fork would wait for them for ever."""
    if "OCP" not in sys.modules:
        yield
        return
    from OCP.OSD import OSD_ThreadPool

    pool = OSD_ThreadPool.DefaultPool_s()
    threads = pool.NbThreads()
    pool.Init(1)
    try:
        yield
    finally:
        pool.Init(threads)
