"""Solids are slow to make, so each template is modelled and built once for the whole run."""

import os
import signal

import pytest

import cadgen

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does, before numpy loads: more only spin


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored. cadgen respects that, and the tests of it would fail."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture(scope="session", autouse=True)
def one_core():
    """The tests share out the cores themselves, and some count calls. A command in a process of its own still forks."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("cadgen.core.cores._MOST_CORES", 1)
        yield


@pytest.fixture(scope="session")
def example_model():
    return cadgen.model("spherical-roller")


@pytest.fixture(scope="session")
def printed_model():
    return cadgen.model("spherical-roller-printed")


@pytest.fixture(scope="session")
def compact_model():
    return cadgen.model("spherical-roller-compact")


@pytest.fixture(scope="session")
def compact_printed_model():
    return cadgen.model("spherical-roller-compact-printed")


@pytest.fixture(scope="session")
def example_folder(example_model, tmp_path_factory):
    """Every output of the example. Read it; do not change it."""
    folder = tmp_path_factory.mktemp("example")
    cadgen.build(example_model, folder)
    return folder


@pytest.fixture(scope="session")
def printed_folder(printed_model, tmp_path_factory):
    folder = tmp_path_factory.mktemp("printed")
    cadgen.build(printed_model, folder)
    return folder


@pytest.fixture
def scene_of(tmp_path):
    """Sets a model in motion, as read back from its STEP file."""
    from cadgen.verification.read_back import read_step
    from cadgen.verification.scene import Scene

    def read(model):
        cadgen.build(model, tmp_path, only="step")
        return Scene(model, read_step(tmp_path / "assembly.step"))

    return read
