"""Columns of the master problem: paths through the network, with their costs and coefficients."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from solver.exact.branch_price.day import Floats, Integers
from solver.exact.branch_price.network import Network


def fingerprints(count: int) -> Integers:
    """Random numbers whose sums, wrapping around, tell collections apart."""
    return np.random.default_rng(count).integers(-(2**63), 2**63, count)


def squeezed(table: np.ndarray, padding: int) -> np.ndarray:
    """Each row with its padding moved to the end, and no wider than needed."""
    is_padding = table == padding
    width = table.shape[1] - is_padding.sum(1).min(initial=table.shape[1])
    return np.take_along_axis(table, np.argsort(is_padding, axis=1, kind="stable")[:, :width], axis=1)


@dataclass(frozen=True)
class Columns:
    network: Network
    paths: np.ndarray  # a row of arcs for each, padded
    costs: Floats
    coefficients: sparse.csr_array  # columns by rows

    @classmethod
    def of(cls, network: Network, paths: np.ndarray, costs: Floats) -> "Columns":
        paths = squeezed(paths, network.padding).astype(np.int32)
        starts = np.arange(len(paths) + 1) * paths.shape[1]
        uses = sparse.csr_array((np.ones(paths.size), paths.ravel(), starts), (len(paths), len(network.arcs)))
        return cls(network, paths, costs, uses @ network.coefficients)

    @classmethod
    def none(cls, network: Network) -> "Columns":
        return cls.of(network, np.zeros((0, 1), int), np.zeros(0))

    @classmethod
    def joined(cls, parts: Sequence["Columns"]) -> "Columns":
        network = parts[0].network
        shape = sum(map(len, parts)), max(part.paths.shape[1] for part in parts)
        paths, filled = np.full(shape, network.padding, np.int32), 0
        for part in parts:
            paths[filled : filled + len(part), : part.paths.shape[1]] = part.paths
            filled += len(part)
        coefficients = sparse.vstack([part.coefficients for part in parts], format="csr")
        return cls(network, paths, np.concatenate([part.costs for part in parts]), coefficients)

    def __len__(self) -> int:
        return len(self.costs)

    def __getitem__(self, chosen: np.ndarray) -> "Columns":
        chosen = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Columns(self.network, self.paths[chosen], self.costs[chosen], self.coefficients[chosen])

    def in_row(self, row: int) -> Floats:
        unit = np.zeros(self.coefficients.shape[1])
        unit[row] = 1.0
        return self.coefficients @ unit

    def covers(self) -> sparse.csr_array:
        """How often each column visits each customer."""
        return self.coefficients[:, : self.network.day.customer_count]

    def visited(self) -> Integers:
        """Each column's customers and hubs in order, padded with the depot."""
        table = self.network.visited[self.paths]
        return squeezed(table.reshape(len(self), table.shape[1] * table.shape[2]), self.network.day.depot)

    def path_keys(self) -> Integers:
        """Equal for equal paths."""
        arcs = self.paths.astype(np.int64) - self.network.padding
        return arcs @ np.cumprod(np.full(arcs.shape[1], 6364136223846793005))

    def effect_keys(self) -> Integers:
        """Equal for columns that differ only in cost."""
        return self.coefficients.astype(np.int64) @ fingerprints(self.coefficients.shape[1])

    def with_row(self, coefficients: Floats) -> "Columns":
        added = sparse.csr_array(coefficients[:, None])
        return replace(self, coefficients=sparse.hstack([self.coefficients, added], format="csr"))
