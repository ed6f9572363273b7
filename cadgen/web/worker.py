"""A worker process: it runs one call after another, and drops the one in hand at a signal.

A call is stopped by an exception, as Ctrl-C would stop it, so the process stays warm and no fork is needed.
It starts no thread, which would keep a build from sharing its work among the cores.
"""

import os
import pickle
import shutil
import signal
import struct
import sys
import tempfile
import traceback
from contextlib import suppress
from pathlib import Path
from types import FrameType

from cadgen.core.errors import BuildError, CadgenError

if sys.platform == "win32":  # where Ctrl-C cannot be sent to one process
    CANCEL, _CANCEL_AS_HEARD = signal.CTRL_BREAK_EVENT, signal.SIGBREAK
else:
    CANCEL = _CANCEL_AS_HEARD = signal.SIGINT
LENGTH = struct.Struct("!Q")  # before each message


def packed(message: object) -> bytes:
    pickled = pickle.dumps(message)
    return LENGTH.pack(len(pickled)) + pickled


class Cancelled(BaseException):
    """No `except Exception` on the way may take it for a failure."""


def main(scratch: str) -> None:
    """Until the server's pipes close, as they do even if it is killed."""
    tempfile.tempdir = scratch
    calls, replies = os.dup(0), os.dup(1)
    # The kernel prints, and a build shows its progress on a terminal. Neither may reach the pipes or the user.
    sys.stderr = Path(os.devnull).open("r+", encoding="utf-8")  # noqa: SIM115
    for standard in (0, 1):
        os.dup2(sys.stderr.fileno(), standard)
    with suppress(OSError), os.fdopen(calls, "rb") as source, os.fdopen(replies, "wb") as sink:
        while head := source.read(LENGTH.size):
            sink.write(packed(_outcome(source.read(*LENGTH.unpack(head)))))
            sink.flush()
    shutil.rmtree(scratch, ignore_errors=True)


def _outcome(pickled_call: bytes) -> object:
    """What the call returns, or the exception that ended it."""
    is_running = False

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal is_running
        if is_running and not _is_importing(frame):
            is_running = False  # only once, or the cleaning up would be interrupted too
            raise Cancelled

    signal.signal(_CANCEL_AS_HEARD, interrupt)
    try:
        try:
            is_running = True
            return pickle.loads(pickled_call)()
        finally:
            is_running = False
    except (Cancelled, CadgenError) as error:
        return error
    except Exception as error:
        traceback.print_exc(file=sys.__stderr__)
        return BuildError(f"cadgen broke down on this design: {error!r}. The terminal has the details.")


def _is_importing(frame: FrameType | None) -> bool:
    """A module that is interrupted stays half loaded. The server repeats its signal."""
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None
