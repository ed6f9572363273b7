"""A worker process is cancelled, crashes and hangs, and the next call is still answered."""

import asyncio
import os
import tempfile
from functools import partial

import psutil
import pytest
from served import hang, import_then_spin, is_imported, spin, wait_until

from cadgen.core.errors import BuildError, InputError
from cadgen.core.spec import choose
from cadgen.web.workers import Worker


@pytest.fixture
def using(tmp_path, monkeypatch):
    """Runs a story with a worker, and sees that it leaves nothing behind."""
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.syspath_prepend(tmp_path)

    async def told(story, patience_s):
        worker = Worker(partial(exec, "import colorsys"), patience_s)
        try:
            await story(worker)
            pid = await run(worker, os.getpid)
        finally:
            await worker.close()
        assert not psutil.pid_exists(pid)
        assert not list(scratch.iterdir())

    return lambda story, patience_s=120: asyncio.run(told(story, patience_s))


def run(worker, call):
    return worker.run(call, asyncio.Future())


async def abandon(worker, call, mark):
    unwanted = asyncio.Future()
    running = asyncio.create_task(worker.run(call, unwanted))
    await asyncio.to_thread(wait_until, mark.exists)
    unwanted.set_result(None)
    with pytest.raises(BuildError):
        await running


def test_a_cancelled_call_cleans_up_and_the_same_warm_process_takes_the_next(using, tmp_path):
    async def story(worker):
        pid = await run(worker, os.getpid)
        assert await run(worker, partial(is_imported, "colorsys"))
        await abandon(worker, partial(spin, tmp_path / "mark"), tmp_path / "mark")
        assert not (tmp_path / "mark").exists()
        assert await run(worker, os.getpid) == pid

    using(story)


def test_an_import_is_finished_before_the_call_is_cancelled(using, tmp_path):
    begun = tmp_path / "begun"
    (tmp_path / "slow.py").write_text(f"import time\nopen({str(begun)!r}, 'w').close()\ntime.sleep(0.3)")

    async def story(worker):
        await abandon(worker, partial(import_then_spin, "slow", tmp_path / "mark"), begun)
        assert await run(worker, partial(is_imported, "slow"))

    using(story)


def test_a_call_that_nobody_waits_for_is_never_begun(using, tmp_path):
    async def story(worker):
        unwanted = asyncio.Future()
        unwanted.set_result(None)
        with pytest.raises(BuildError, match="cancelled"):
            await worker.run((tmp_path / "mark").touch, unwanted)
        assert not (tmp_path / "mark").exists()

    using(story)


def test_a_process_that_hangs_or_crashes_is_replaced_by_a_warm_one(using, tmp_path):
    async def story(worker):
        pids = [await run(worker, os.getpid)]
        await abandon(worker, partial(hang, tmp_path / "mark"), tmp_path / "mark")
        pids.append(await run(worker, os.getpid))
        with pytest.raises(BuildError, match="ended"):
            await run(worker, partial(os._exit, 139))
        pids.append(await run(worker, os.getpid))
        assert [psutil.pid_exists(pid) for pid in pids] == [False, False, True]
        assert await run(worker, partial(is_imported, "colorsys"))

    using(story, patience_s=0.1)


def test_errors_come_back_and_printing_does_no_harm(using, capfd):
    async def story(worker):
        assert await run(worker, partial(os.write, 1, b"noise")) == 5
        with pytest.raises(InputError, match="side must be one of left"):
            await run(worker, partial(choose, "side", "up", ["left"]))
        with pytest.raises(BuildError, match=r"broke down.*ZeroDivisionError"):
            await run(worker, partial(divmod, 1, 0))

    using(story)
    assert "Traceback" in capfd.readouterr().err
