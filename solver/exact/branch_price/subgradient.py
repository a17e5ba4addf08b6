"""Improves Lagrangian multipliers by subgradient steps over the columns in hand, with no LP."""

import numpy as np

from solver.exact.branch_price.columns import Columns
from solver.exact.branch_price.day import Floats
from solver.exact.branch_price.node import Node


def ascend(node: Node, columns: Columns, target: float, steps: int) -> tuple[Floats, float]:
    """The best multipliers met on the way from the node's, and their value if no other column existed."""
    matrix, (low, high) = node.matrix(columns), node.sides
    by_row = matrix.T.tocsr()
    duals = best = node.signed(node.duals)
    best_value, stride, heading = -np.inf, 0.5, np.zeros(len(duals))
    for _ in range(steps):
        reduced_costs = columns.costs - matrix @ duals
        taken = reduced_costs < 0
        value = node.worth(duals) + reduced_costs[taken].sum()
        if value > best_value:
            best, best_value, stride = duals, value, stride * 1.3
        else:
            stride *= 0.6
        if best_value >= target:
            break
        filled = by_row @ taken
        wanted = np.where(duals > 0, low, np.where(duals < 0, high, np.clip(filled, low, high)))
        heading = 0.6 * heading + 0.4 * (wanted - filled)  # damps the zigzag
        if not heading.any():
            break
        duals = node.signed(best + min(stride, 2.0) * (target - best_value) / (heading @ heading) * heading)
    return best, float(best_value)


def without_bargains(node: Node, columns: Columns, duals: Floats) -> Floats:
    """The multipliers lowered until none of these columns that serves a customer has a negative reduced cost."""
    covers = columns.covers().tocoo()
    shares = (columns.costs - node.matrix(columns) @ duals) / np.maximum(covers.sum(1), 1)
    cuts = np.zeros(len(duals))
    np.minimum.at(cuts, covers.col, shares[covers.row])
    return duals + cuts
