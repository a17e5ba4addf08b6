"""Subset-row cuts: at most one column serves two or more out of three customers (Jepsen and others, 2008).

A cut may forget a first visit once the path strays from the cut's memory (Pecin and others, 2017). That weakens it a
little and makes labelling much quicker.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from solver.exact.branch_price.columns import Columns
from solver.exact.branch_price.day import Flags, Floats

_LEAST_VIOLATION = 0.02
_MOST_PER_CUSTOMER = 6  # in one round


class Cut(NamedTuple):
    customers: tuple[int, ...]
    memory: frozenset[int] | None = None  # None: it forgets nothing


def membership(cuts: Sequence[Cut], site_count: int) -> tuple[Flags, Flags]:
    """By site and cut: whether a visit counts, and whether the cut remembers past it."""
    counts, remembers = np.zeros((site_count, len(cuts)), bool), np.ones((site_count, len(cuts)), bool)
    for number, cut in enumerate(cuts):
        counts[cut.customers, number] = True
        if cut.memory is not None:
            remembers[:-1, number] = False
            remembers[[*cut.memory, *cut.customers], number] = True
    return counts, remembers


def cut_coefficients(columns: Columns, cuts: Sequence[Cut]) -> sparse.csr_array:
    day = columns.network.day
    counts, remembers = membership(cuts, day.depot + 1)
    if remembers.all():
        visits = columns.covers() @ sparse.csr_array(counts[: day.customer_count], dtype=float)
        visits.data = np.floor(visits.data / 2)
        visits.eliminate_zeros()
        return visits
    marked, pairs = np.zeros((len(columns), len(cuts)), bool), np.zeros((len(columns), len(cuts)), np.int8)
    for sites in columns.visited().T:
        marked &= remembers[sites]
        pairs += marked & counts[sites]
        marked ^= counts[sites]
    return sparse.csr_array(pairs, dtype=float)


def violated_cuts(used: Columns, shares: Floats, most: int, forgetful: bool) -> list[Cut]:
    """The most violated, spread over the customers. A forgetful one remembers just enough to be violated."""
    serves = np.minimum(used.covers().toarray(), 1.0)
    pairs = (serves.T * shares) @ serves
    candidates = []
    for first in range(len(pairs)):
        later, with_first = slice(first + 1, None), serves[:, first] > 0
        others = serves[with_first, later]
        in_all_three = (others.T * shares[with_first]) @ others
        excess = (
            np.triu(pairs[first, later, None] + pairs[first, later] + pairs[later, later] - 2 * in_all_three, 1) - 1
        )
        second, third = np.nonzero(excess > _LEAST_VIOLATION)
        for place in np.argsort(-excess[second, third])[:most]:
            customers = first, first + 1 + int(second[place]), first + 1 + int(third[place])
            candidates.append((-excess[second[place], third[place]], customers))
    cuts: list[Cut] = []
    uses: Counter[int] = Counter()
    visited = used.visited()
    for _, customers in sorted(candidates):
        if len(cuts) < most and all(uses[customer] < _MOST_PER_CUSTOMER for customer in customers):
            uses.update(customers)
            cuts.append(Cut(customers, _memory(visited, customers) if forgetful else None))
    return cuts


def _memory(visited: np.ndarray, customers: tuple[int, ...]) -> frozenset[int]:
    counts = np.isin(visited, customers)
    so_far = counts.cumsum(1)
    return frozenset(visited[(so_far % 2 == 1) & (so_far < so_far[:, -1:])].tolist())
