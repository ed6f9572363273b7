"""The server's hold on a worker process: taking turns, cancelling, and starting anew after a crash."""

import asyncio
import os
import pickle
import shutil
import signal
import sys
import tempfile
import time
from asyncio.subprocess import PIPE, Process
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, cast

from cadgen.core.errors import BuildError, CadgenError
from cadgen.web import worker

_Result = TypeVar("_Result")
_PATIENCE_S = 4.0  # for a cancelled call to come out of the kernel: about what a new process needs to load it
_REPEAT_S = 0.05
_PROGRAM = f"import sys, {worker.__name__} as worker; worker.main(sys.argv[1])"


class Worker:
    """Calls are pickled, so each is a module's function or a `partial` of one."""

    def __init__(self, warm_up: Callable[[], object], patience_s: float = _PATIENCE_S) -> None:
        self._warm_up, self._patience_s = warm_up, patience_s
        self._turn = asyncio.Lock()
        self._process: Process | None = None
        self._scratch = ""
        self._is_warm = self._is_closed = False

    async def start(self) -> None:
        """It warms up while the server goes on."""
        await self._stop()
        if self._is_closed:
            return
        self._scratch = tempfile.mkdtemp(prefix="cadgen-serve-")
        self._process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-c", _PROGRAM, self._scratch),
            stdin=PIPE,
            stdout=PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            # In a group of its own, so that Ctrl-C reaches only the server.
            start_new_session=True,
            creationflags=0x200 if sys.platform == "win32" else 0,  # CREATE_NEW_PROCESS_GROUP
        )
        self._is_warm = False
        self._send(self._warm_up)

    async def run(self, call: Callable[[], _Result], unwanted: asyncio.Future[None]) -> _Result:
        """Calls take turns. Once `unwanted` is done, this one is stopped or never begun."""
        async with self._turn:
            if self._process is None or self._process.returncode is not None:
                await self.start()
            try:
                outcome = await self._outcome(call, unwanted)
            except asyncio.IncompleteReadError:
                await self.start()
                outcome = BuildError("the process that worked on this design ended. Change an input, or try again.")
        if isinstance(outcome, CadgenError):
            raise outcome
        return cast(_Result, outcome)

    async def rest(self) -> None:
        """End the process. The next call has a new one."""
        async with self._turn:
            await self._stop()

    async def close(self) -> None:
        self._is_closed = True
        self._kill()
        await self.rest()

    async def _outcome(self, call: Callable[[], object], unwanted: asyncio.Future[None]) -> object:
        if self._is_closed:
            return BuildError("the server has stopped.")
        if not self._is_warm:
            await self._reply()  # if it failed, the call fails alike and says why
            self._is_warm = True
        while not unwanted.done():  # on Windows, a signal meant for the last call may come late and stop this one
            self._send(call)
            reply = asyncio.ensure_future(self._reply())
            await asyncio.wait((reply, unwanted), return_when=asyncio.FIRST_COMPLETED)
            await self._cancel(reply)
            if not isinstance(outcome := await reply, worker.Cancelled):
                return outcome
        return BuildError("cancelled.")

    async def _cancel(self, reply: asyncio.Future[object]) -> None:
        assert self._process
        deadline = time.monotonic() + self._patience_s
        while not reply.done():
            if time.monotonic() > deadline:
                self._kill()
            with suppress(OSError):  # it has just ended
                os.kill(self._process.pid, worker.CANCEL)
            await asyncio.wait((reply,), timeout=_REPEAT_S)

    def _send(self, call: Callable[[], object]) -> None:
        assert self._process and self._process.stdin
        self._process.stdin.write(worker.packed(call))

    async def _reply(self) -> object:
        assert self._process and self._process.stdout
        read = self._process.stdout.readexactly
        return pickle.loads(await read(*worker.LENGTH.unpack(await read(worker.LENGTH.size))))

    def _kill(self) -> None:
        if self._process is None or self._process.returncode is not None:
            return
        with suppress(OSError):  # it has just ended
            if sys.platform == "win32":
                self._process.kill()
            else:
                os.killpg(self._process.pid, signal.SIGKILL)  # with any process that it started

    async def _stop(self) -> None:
        if self._process is not None:
            self._kill()
            await self._process.communicate()
            self._process = None
            shutil.rmtree(self._scratch, ignore_errors=True)
