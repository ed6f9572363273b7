"""Independent tasks on several cores. The workers are forks, which find the kernel loaded and the model made.

Forking is safe only in a process of one thread, and only Linux tells whether this is one. Any other takes its tasks
in turn, to the same results.
"""

import ctypes
import gc
import os
import pickle
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Generic, NoReturn, TypeVar, cast

from cadgen.core.runtime import kernel_on_one_thread, signals_held

_Result = TypeVar("_Result")
_Other = TypeVar("_Other")
_MOST_CORES = 4  # the longest task leaves no work for more
_MOST_TICKETS = 2048  # of two bytes, which the smallest pipe holds
_SET_PARENT_DEATH_SIGNAL = 1  # of prctl(2)
_EXITING = 4  # among a thread's flags in proc(5)
_sharing = False  # the cores are taken, so a task's own tasks run in turn


def side_by_side(tasks: Sequence[Callable[[], _Result]]) -> list[_Result]:
    """Each task's result. They are begun in order, so put the longest first.

    The first runs in this process. Any other may run in a fork: it must return what pickles, and what it changes in
    memory may be lost. One that fails there is run again here, so the error is that of running them in turn.
    """
    done: dict[int, _Result] = {}
    if (count := min(len(tasks), _free_cores())) > 1:
        with kernel_on_one_thread():
            if _has_one_thread():
                done = _Crew(tasks).run(count - 1)
    return [done[index] if index in done else task() for index, task in enumerate(tasks)]


def led_by(first: Callable[[], _Other], tasks: Sequence[Callable[[], _Result]]) -> tuple[_Other, list[_Result]]:
    """The same, where the first task is of another kind, such as one that returns solids."""
    result, *results = side_by_side([first, *tasks])
    return cast(_Other, result), cast(list[_Result], results)


def _free_cores() -> int:
    """None is free in a daemonic process of `multiprocessing`, which may have no children."""
    processes = sys.modules.get("multiprocessing")
    if sys.platform != "linux" or _sharing or (processes and processes.current_process().daemon):
        return 0
    return min(len(os.sched_getaffinity(0)), _MOST_CORES)


def _has_one_thread() -> bool:
    """Those of libraries count too. One that has just been joined is still listed for a moment."""
    running = 0
    for thread in Path("/proc/self/task").glob("*"):
        with suppress(OSError):
            running += not int((thread / "stat").read_bytes().rpartition(b")")[2].split()[6]) & _EXITING
    return running == 1


class _Crew(Generic[_Result]):
    """This process and its forks draw the tasks' numbers from one pipe. A fork leaves its results in a file."""

    def __init__(self, tasks: Sequence[Callable[[], _Result]]) -> None:
        self.tasks, self.leader = tasks, os.getpid()
        self.forks: dict[int, IO[bytes]] = {}

    def run(self, forks: int) -> dict[int, _Result]:
        """The results by number, of the tasks that succeeded."""
        with self._at_work(forks) as tickets:
            done = {0: self.tasks[0](), **dict(self._drawn(tickets))}
            for pid, results in list(self.forks.items()):
                self._wait_for(pid)
                results.seek(0)
                with suppress(EOFError, pickle.UnpicklingError):  # the last is cut short if the fork was killed
                    while True:
                        index, done[index] = pickle.load(results)
        return done

    @contextmanager
    def _at_work(self, forks: int) -> Iterator[int]:
        global _sharing
        with ExitStack() as stack:
            stack.callback(self._dismiss)
            with signals_held():
                _sharing = True
                tickets, inlet = os.pipe()
                stack.callback(os.close, tickets)
                os.write(inlet, b"".join(index.to_bytes(2) for index in range(1, len(self.tasks))[:_MOST_TICKETS]))
                os.close(inlet)
                with suppress(OSError):  # short of memory or of processes, fewer do the work
                    for _ in range(forks):
                        results = stack.enter_context(tempfile.TemporaryFile())
                        self.forks[os.fork() or self._serve(tickets, results)] = results
            yield tickets

    def _drawn(self, tickets: int) -> Iterator[tuple[int, _Result]]:
        try:
            while ticket := os.read(tickets, 2):
                yield (index := int.from_bytes(ticket)), self.tasks[index]()
        except Exception:
            os.read(tickets, 2 * _MOST_TICKETS)  # nobody begins a later task

    def _serve(self, tickets: int, results: IO[bytes]) -> NoReturn:
        """A fork's whole life. It holds signals to the end, as the leader answers them, and dies with the leader."""
        try:
            ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, ctypes.c_ulong(signal.SIGKILL))
            gc.freeze()  # the leader's garbage is not ours to finalize
            if os.getppid() == self.leader:
                for result in self._drawn(tickets):
                    pickle.dump(result, results, pickle.HIGHEST_PROTOCOL)
                    results.flush()
        finally:
            os._exit(0)

    def _wait_for(self, pid: int) -> None:
        with suppress(ChildProcessError):  # a program that ignores SIGCHLD has its children reaped for it
            os.waitpid(pid, 0)
        del self.forks[pid]

    def _dismiss(self) -> None:
        global _sharing
        with signals_held():
            _sharing = False
            for pid in list(self.forks):
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
                self._wait_for(pid)
