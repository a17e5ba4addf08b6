"""Compiles the search's kernels, or loads them from the cache."""

from solver.compiled.compiling import is_ready, make_ready
from solver.search.kernels.anneal import run


def is_compiled() -> bool:
    return is_ready(run)


def warm_up() -> None:
    make_ready(run)
