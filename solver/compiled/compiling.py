"""How kernels are compiled, and where the result is kept."""

import hashlib
import os
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

from solver.compiled.whole_program import LinkOnlyCompiler, cached, compile_once

Function = TypeVar("Function", bound=Callable[..., Any])
# Kernels allocate nothing, so they need no reference counting.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": LinkOnlyCompiler}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _cache_folder(entry: Callable[..., Any]) -> Path:
    """Numba notices a change only in an entry point's own file, so the folder is named for all the kernels' files."""
    package = Path(entry.__code__.co_filename).parent
    files = sorted([*package.glob("*.py"), *Path(__file__).parent.glob("*.py")])
    stamps = [(file.name, file.stat().st_mtime, file.stat().st_size) for file in files]
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("wingvan") / "kernels")
    return root / _digest(str(package)) / _digest(f"{stamps} {numba.__version__}")


def kernel(function: Function) -> Function:
    """A function that only other kernels call."""
    return cast(Function, compile_once(numba.njit(**_INNER_OPTIONS)(function)))


def inlined(function: Function) -> Function:
    """A small kernel on the hot path."""
    return cast(Function, compile_once(numba.njit(forceinline=True, **_INNER_OPTIONS)(function)))


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. It is cached on disk together with all that it calls."""
    usual_folder = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(_cache_folder(function))  # type: ignore[attr-defined]
    try:
        return cast(Function, cached(numba.njit(**_OPTIONS)(function)))
    finally:
        numba.config.CACHE_DIR = usual_folder  # type: ignore[attr-defined]


def is_ready(entry: Any) -> bool:
    """Whether an entry point can be called without compiling first."""
    return bool(entry.signatures) or any(_cache_folder(entry.py_func).rglob("*.nbc"))


def make_ready(entry: Any) -> None:
    """Compile an entry point, whose arguments are all integers, or load it. Any number of threads may call this."""
    if not is_ready(entry):
        current = _cache_folder(entry.py_func)
        for older in set(current.parent.glob("*")) - {current}:
            shutil.rmtree(older, ignore_errors=True)
    entry.compile((numba.intp,) * entry.py_func.__code__.co_argcount)
