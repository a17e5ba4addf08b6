"""Linear rows, written so that they also speak of the legs that are not yet in the programme."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array, csr_array

from solver.exact.relaxation.legs import Leg
from solver.exact.relaxation.paths import Floats, Indices

Sites = int | Indices | None  # None is every site
Weight = float | Floats


@dataclass(frozen=True, slots=True)
class Sum:
    """The legs from `tails` to `heads`, counted or in minutes. An array of weights goes with `heads`."""

    legs: Sequence[Leg]
    tails: Sites = None
    heads: Sites = None
    weight: Weight = 1.0
    timed: bool = False


@dataclass(frozen=True, slots=True)
class Plain:
    """Variables other than legs, by their numbers."""

    numbers: int | Indices
    weight: Weight = 1.0


@dataclass(slots=True)
class Row:
    """Its terms add up to at least `least`, or to exactly that."""

    terms: Sequence[Sum | Plain]
    least: float = 0.0
    exactly: bool = False


class _Entries:
    """A sparse matrix in the making."""

    def __init__(self) -> None:
        self.single: list[tuple[int, int, Weight]] = []
        self.several: list[tuple[Indices, Indices, Floats]] = []

    def add(self, row: int, columns: int | Indices, weight: Weight) -> None:
        if isinstance(columns, np.ndarray):
            self.several.append((np.full(len(columns), row), columns, np.full(len(columns), weight)))
        else:
            self.single.append((row, columns, weight))

    def matrix(self, height: int, width: int) -> csr_array:
        single = np.array(self.single, dtype=float).reshape(-1, 3).T
        rows, columns, weights = (np.concatenate(part) for part in zip(single, *self.several, strict=True))
        return csr_array((weights, (rows.astype(np.int32), columns.astype(np.int32))), shape=(height, width))


class Block:
    """Rows as matrices. Each sum is a vector over tails times a vector over heads; a last column means every site."""

    def __init__(self, rows: Sequence[Row], sites: int, plain_count: int) -> None:
        self.sites, self.height = sites, len(rows)
        self.least = np.array([row.least for row in rows], dtype=float)
        self.exactly = np.array([row.exactly for row in rows], dtype=bool)
        plain, tails, heads = _Entries(), _Entries(), _Entries()
        owners: list[int] = []
        sums: dict[tuple[Leg, bool], list[int]] = defaultdict(list)
        for number, row in enumerate(rows):
            for term in row.terms:
                if isinstance(term, Plain):
                    plain.add(number, term.numbers, term.weight)
                elif term.legs:
                    tails.add(len(owners), sites if term.tails is None else term.tails, 1.0)
                    heads.add(len(owners), sites if term.heads is None else term.heads, term.weight)
                    for leg in term.legs:
                        sums[leg, term.timed].append(len(owners))
                    owners.append(number)
        self.plain = plain.matrix(len(rows), plain_count)
        by_tail, by_head = (entries.matrix(len(owners), sites + 1) for entries in (tails, heads))
        self._sums = {key: (np.array(owners)[own], by_tail[own], by_head[own]) for key, own in sums.items()}

    def columns(self, leg: Leg, tails: Indices, heads: Indices) -> csc_array:
        """The coefficients of the given legs in every row."""
        total, count = csc_array((self.height, len(tails))), len(tails)
        for timed in (False, True):
            if (leg, timed) not in self._sums:
                continue
            owners, by_tail, by_head = self._sums[leg, timed]
            product = (by_tail @ self._picker(tails)).multiply(by_head @ self._picker(heads)).tocoo()
            weights = product.data * leg.minutes(tails, heads)[product.col] if timed else product.data
            total += csc_array((weights, (owners[product.row], product.col)), shape=(self.height, count))
        return total

    def credit(self, leg: Leg, duals: Floats, timed: bool) -> Floats | None:
        """What the duals pay for each pair of sites: for a leg, or for each of its minutes."""
        if (leg, timed) not in self._sums:
            return None
        owners, by_tail, by_head = self._sums[leg, timed]
        paying = np.flatnonzero(duals[owners])
        paid = (by_tail[paying].T @ by_head[paying].multiply(duals[owners[paying], None])).toarray()
        return paid[:-1, :-1] + paid[:-1, -1:] + paid[-1:, :-1] + paid[-1, -1]

    def _picker(self, sites: Indices) -> csr_array:
        picked = np.column_stack([sites, np.full(len(sites), self.sites)]).ravel()
        starts = np.arange(0, len(picked) + 1, 2)
        return csc_array((np.ones(len(picked)), picked, starts), shape=(self.sites + 1, len(sites))).tocsr()
