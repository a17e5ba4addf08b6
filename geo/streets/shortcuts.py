"""Shrinks a graph by replacing minor junctions with shortcuts. The ways between the kept nodes weigh the same."""

import numpy as np
from scipy.sparse import csr_array

from geo.distance import Flags, Floats, Ints

_PASSES = 16
_MOST_NEW_ARCS = 8  # by which removing one junction may grow the graph


def lightest_arcs(tails: Ints, heads: Ints, weights: Floats, size: int) -> Ints:
    """Of the arcs between each two nodes the lightest, in the order of tail and head."""
    keys = tails * size + heads
    order = np.lexsort((weights, keys))
    return order[np.unique(keys[order], return_index=True)[1]]


def shrunk(graph: csr_array, kept: Ints) -> tuple[csr_array, Ints]:
    """The smaller graph, and the kept nodes' numbers in it."""
    arcs, size = graph.tocoo(), graph.shape[0]
    tails, heads, weights = arcs.row.astype(np.int64), arcs.col.astype(np.int64), arcs.data
    tie_break = np.random.default_rng(0).random(size)
    for _ in range(_PASSES):
        ins, outs = np.bincount(heads, minlength=size), np.bincount(tails, minlength=size)
        growth = ins * outs - ins - outs + tie_break
        growth[kept] = np.inf
        going = growth < _MOST_NEW_ARCS
        going[np.where(growth[tails] > growth[heads], tails, heads)] = False  # never two neighbours at once
        tails, heads, weights = _bypassing(going, tails, heads, weights, outs)
    nodes, numbers = np.unique(np.concatenate([kept, tails, heads]), return_inverse=True)
    ends = numbers[len(kept) :].astype(np.int32).reshape(2, -1)
    return csr_array((weights, tuple(ends)), shape=(len(nodes), len(nodes))), numbers[: len(kept)]


def _bypassing(going: Flags, tails: Ints, heads: Ints, weights: Floats, outs: Ints) -> tuple[Ints, Ints, Floats]:
    """Joins each arc into a node that goes with each arc out of it. The arcs come and go sorted by tail."""
    entering, staying = np.flatnonzero(going[heads]), ~going[tails] & ~going[heads]
    counts = outs[heads[entering]]
    into = np.repeat(entering, counts)
    onward = (
        (np.cumsum(outs) - outs)[heads[into]] + np.arange(len(into)) - np.repeat(np.cumsum(counts) - counts, counts)
    )
    tails, heads = np.concatenate([tails[staying], tails[into]]), np.concatenate([heads[staying], heads[onward]])
    weights = np.concatenate([weights[staying], weights[into] + weights[onward]])
    best = lightest_arcs(tails, heads, weights, len(going))
    best = best[tails[best] != heads[best]]
    return tails[best], heads[best], weights[best]
