"""How kernels are compiled, and where the result is kept."""

import hashlib
import os
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

from solver.search.kernels.whole_program import LinkOnlyCompiler, cached, compile_once

Function = TypeVar("Function", bound=Callable[..., Any])
# Kernels allocate nothing, so they need no reference counting.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": LinkOnlyCompiler}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _cache_folder() -> Path:
    """Numba notices a change only in an entry point's own file, so the folder is named for all the kernels' files."""
    here = Path(__file__).parent
    stamps = [(file.name, file.stat().st_mtime, file.stat().st_size) for file in sorted(here.glob("*.py"))]
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("wingvan") / "kernels")
    return root / _digest(str(here)) / _digest(f"{stamps} {numba.__version__}")


CACHE_FOLDER = _cache_folder()


def forget_older_kernels() -> None:
    for folder in CACHE_FOLDER.parent.glob("*"):
        if folder != CACHE_FOLDER:
            shutil.rmtree(folder, ignore_errors=True)


def kernel(function: Function) -> Function:
    """A function that only other kernels call."""
    return cast(Function, compile_once(numba.njit(**_INNER_OPTIONS)(function)))


def inlined(function: Function) -> Function:
    """A small kernel on the hot path."""
    return cast(Function, compile_once(numba.njit(forceinline=True, **_INNER_OPTIONS)(function)))


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. It is cached on disk together with all that it calls."""
    usual_folder = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(CACHE_FOLDER)  # type: ignore[attr-defined]
    try:
        return cast(Function, cached(numba.njit(**_OPTIONS)(function)))
    finally:
        numba.config.CACHE_DIR = usual_folder  # type: ignore[attr-defined]
