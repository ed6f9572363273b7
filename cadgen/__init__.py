"""Sizes, checks and builds mechanisms as STEP and STL. The functions mirror the commands."""

from importlib import import_module
from typing import TYPE_CHECKING

from cadgen.core.errors import BuildError, CadgenError, DesignError, InputError
from cadgen.core.version import __version__

if TYPE_CHECKING:
    from cadgen.api import (
        analyze,
        build,
        check,
        model,
        new,
        optimize,
        race,
        select,
        sweep,
        templates,
        tolerance,
        verify,
    )
    from cadgen.core.design import Analysis, Design
    from cadgen.core.model import Model

__all__ = [
    "Analysis",
    "BuildError",
    "CadgenError",
    "Design",
    "DesignError",
    "InputError",
    "Model",
    "__version__",
    "analyze",
    "build",
    "check",
    "model",
    "new",
    "optimize",
    "race",
    "select",
    "sweep",
    "templates",
    "tolerance",
    "verify",
]


def __getattr__(name: str) -> object:
    """Import the API on first use, so that the command is ready for Ctrl-C before numpy loads."""
    if name not in __all__:
        raise AttributeError(f"module 'cadgen' has no attribute {name!r}")
    return getattr(import_module("cadgen.api"), name)


def __dir__() -> list[str]:
    return __all__
