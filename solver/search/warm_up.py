"""Compiles the kernels, or loads them from the cache."""

from numba import types

from solver.search.kernels.anneal import run
from solver.search.kernels.compiling import CACHE_FOLDER, forget_older_kernels


def is_compiled() -> bool:
    """Whether a search can start without compiling first."""
    return bool(run.signatures) or any(CACHE_FOLDER.rglob("*.nbc"))  # type: ignore[attr-defined]


def warm_up() -> None:
    """Blocks until the kernels are ready. Any number of threads may call it."""
    if not is_compiled():
        forget_older_kernels()
    run.compile((types.intp, types.intp, types.intp))  # type: ignore[attr-defined]
