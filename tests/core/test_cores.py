"""Tasks on several cores. Each program is a process of its own, as that of the tests may have threads."""

import os
import signal
import subprocess
import sys
import textwrap

import psutil
import pytest
from checkout import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

PRELUDE = """
import os, signal, sys, time
from functools import partial
from cadgen.core.cores import led_by, side_by_side

os.sched_getaffinity = lambda pid: {0, 1}
leader, (heard, tell) = os.getpid(), os.pipe()

def in_a_fork(task):
    '''The leader keeps to its own task until a fork has begun this one.'''
    heard, tell = os.pipe()
    return led_by(lambda: os.read(heard, 1), [lambda: os.write(tell, b"!") and task()])[1][0]

def forks():
    nap = lambda: time.sleep(0.02) or os.getpid()
    return set(side_by_side([nap] * 4)) != {leader}
"""


def start(program, **options):
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(program)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, cwd=ROOT, env=environment, text=True, **pipes, **options)


def printed(program):
    with start(program) as process:
        try:
            output, errors = process.communicate(timeout=120)
        finally:
            process.kill()
    assert (process.returncode, errors) == (0, "")
    return output.splitlines()


def test_each_task_runs_once_and_the_results_keep_their_order():
    program = """
        def square(number):
            os.write(tell, b".")
            return number**2

        print("buffered", end=" ")
        squares = side_by_side([partial(square, number) for number in range(3000)])
        print(squares == [number**2 for number in range(3000)], len(os.read(heard, 9000)))
        print(in_a_fork(os.getpid) != leader, len(in_a_fork(lambda: bytes(10**7))), side_by_side([]))
    """
    assert printed(program) == ["buffered True 3000", "True 10000000 []"]


def test_the_error_is_that_of_the_first_task_that_fails_wherever_it_ran():
    program = """
        def early():
            os.write(tell, b"!")
            time.sleep(0.1)
            raise KeyError(lambda: "this does not pickle")

        try:
            side_by_side([lambda: os.read(heard, 1), early, lambda: 1 / 0, lambda: print("too late")])
        except KeyError:
            print("early")
    """
    assert printed(program) == ["early"]


def test_what_a_fork_cannot_deliver_is_done_by_the_leader():
    program = """
        print(in_a_fork(lambda: os.getpid() == leader or os.kill(os.getpid(), signal.SIGKILL)))
        print(in_a_fork(lambda: (bytes(10**6), os.getpid(), lambda: "this does not pickle"))[1] == leader)
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        print(in_a_fork(os.getpid) != leader)

        def no_more():
            raise BlockingIOError

        os.fork = no_more
        print(not forks())
    """
    assert printed(program) == ["True"] * 4


def test_nothing_forks_beside_a_thread_in_a_daemon_within_a_task_or_on_one_core():
    program = """
        import multiprocessing, threading

        print(led_by(forks, [int])[0])
        multiprocessing.current_process().daemon = True
        print(forks())
        multiprocessing.current_process().daemon = False
        stop = threading.Event()
        (thread := threading.Thread(target=stop.wait)).start()
        print(forks())
        stop.set()
        thread.join()
        os.sched_getaffinity = lambda pid: {0}
        print(forks())
    """
    assert printed(program) == ["False"] * 4


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_fork_behind_and_no_word_from_one(number):
    program = """
        signal.signal(signal.SIGINT, lambda *_: sys.exit("stopped"))
        signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))
        in_a_fork(lambda: print(os.getpid(), flush=True) or time.sleep(300))
    """
    with start(program, start_new_session=True) as process:
        fork = psutil.Process(int(process.stdout.readline()))
        (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)  # a terminal tells the whole group
        errors = process.communicate(timeout=60)[1]  # the pipes close only when the fork has ended too
    if number != signal.SIGKILL:
        assert errors == "stopped\n"
        assert not fork.is_running()


def test_a_fork_can_use_the_kernel_after_it_has_started_its_threads():
    program = """
        from cadgen.solids.basic import cut, cylinder
        from OCP.OSD import OSD_ThreadPool

        def volume():
            return round(cut(cylinder(10, 0, 4), cylinder(2, -1, 5), cylinder(2, -1, 5, (3, 0))).Volume())

        OSD_ThreadPool.DefaultPool_s().Init(2)
        print(volume(), in_a_fork(volume), OSD_ThreadPool.DefaultPool_s().NbThreads())
    """
    assert printed(program) == ["289 289 2"]
