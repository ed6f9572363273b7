"""The process: its streams, its signals and its exit status."""

import atexit
import codecs
import ctypes
import gc
import io
import os
import signal
import sys
import unicodedata
from collections.abc import Sequence
from types import FrameType, ModuleType

from cadgen.core.errors import CadgenError

# As a shell reports death by these signals.
_INTERRUPTED, _BROKEN_PIPE, _TERMINATED = 130, 141, 143
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # by default, the imports alone set off hundreds
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _KEPT_BYTES = -1, -3, 32 * 2**20  # of mallopt(3), and the most that it takes
_PLAIN = {"·": "*", "×": "x", "µ": "u", "μ": "u", "°": " deg", "Ø": "dia. ", "−": "-", "≤": "<=", "≥": ">="}


def main(arguments: Sequence[str] | None = None) -> int:
    """Without arguments, it takes those of the process, and has the process to itself."""
    if arguments is not None:
        return _guarded(arguments)
    _tune_process()
    statuses: list[int] = []
    atexit.register(_skip_teardown, statuses)  # now, so that it comes after the libraries' own
    statuses.append(_guarded(sys.argv[1:]))
    return statuses[0]


def _tune_process() -> None:
    """What a library may not do to the program that imports it."""
    # On our small matrices, the threads of numpy's BLAS only spin. They would also bar the workers of core/cores.py.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The kernel's bindings import `vtk`, which is every module of VTK, for viewers that no command opens.
    sys.modules.setdefault("vtk", ModuleType("vtk"))
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        # By default, the pages of each large array go back to the system, and the next one faults them in again.
        mallopt(_M_MMAP_THRESHOLD, _KEPT_BYTES)
        mallopt(_M_TRIM_THRESHOLD, 2 * _KEPT_BYTES)


def _skip_teardown(statuses: list[int]) -> None:
    """The kernel's modules take a tenth of a short build to free, which the system does at once."""
    if statuses and "OCP" in sys.modules:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(statuses[0])


def _guarded(arguments: Sequence[str]) -> int:
    _tolerate_any_encoding()
    previous_handler = signal.signal(signal.SIGTERM, _terminate)
    try:
        try:
            return _run(arguments)
        finally:
            print(end="", flush=True)  # a closed pipe must show now, and not while Python exits
    except CadgenError as error:
        return _fail(str(error), error.exit_status)
    except KeyboardInterrupt:
        return _fail("interrupted.", _INTERRUPTED)
    except BrokenPipeError:
        _discard_output()
        return _BROKEN_PIPE
    except OSError as error:
        if error.filename is None:
            _discard_output()
        return _fail(f"cannot use {error.filename or 'the output'}: {error.strerror or error}.", 1)
    finally:
        signal.signal(signal.SIGTERM, previous_handler)


def _run(arguments: Sequence[str]) -> int:
    from cadgen.cli.parser import make_parser  # here, so that Ctrl-C during the imports is caught

    options = make_parser().parse_args(arguments)
    return int(options.run(options))


def _fail(message: str, status: int) -> int:
    print(f"cadgen: {message}", file=sys.stderr)
    return status


def _terminate(number: int, frame: FrameType | None) -> None:
    raise SystemExit(_TERMINATED)  # unwinding removes the temporary files


def _discard_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _tolerate_any_encoding() -> None:
    codecs.register_error("cadgen-plain", _plain_spelling)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="cadgen-plain")


def _plain_spelling(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAIN.get(character, unaccented or "?"), error.start + 1
