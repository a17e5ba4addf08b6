"""Splits a node in two, so that neither half holds the LP's fractional solution."""

from collections.abc import Callable, Sequence

import numpy as np

from solver.exact.branch_price.columns import Columns
from solver.exact.branch_price.day import NONE, Flags, Floats
from solver.exact.branch_price.master import Mix
from solver.exact.branch_price.node import Node

FRACTION = 1e-5
_MOST_TOGETHER = 62  # the bits of one word


def fractions(values: Floats) -> Floats:
    return np.abs(values - np.round(values))


def on_fleet(node: Node, mix: Mix) -> list[Node]:
    """The number of trucks, then of each hub's visits: fixed costs and landings make the LP weakest there."""
    rows = node.columns.network.rows
    return _on_totals(node, mix, [rows.trucks]) or _on_totals(node, mix, rows.visits.tolist())


def on_the_rest(node: Node, mix: Mix) -> list[Node]:
    """Empty if only listing the node's columns can settle it."""
    rows = node.columns.network.rows
    totals = [rows.depot_flights, rows.carriers, rows.unserved]
    children = _on_totals(node, mix, totals) or _on_pair(node, mix) or _on_totals(node, mix, rows.landings.tolist())
    return children if children or node.pool is None else _on_effect(node, mix) or _on_column(node, mix)


def _on_totals(node: Node, mix: Mix, rows: Sequence[int]) -> list[Node]:
    totals = mix.shares @ mix.used.coefficients
    row = max((row for row in rows if row != NONE), key=lambda row: fractions(totals[row]), default=NONE)
    if row == NONE or fractions(totals[row]) < FRACTION:
        return []
    fewer, more = node.child(), node.child()
    fewer.high[row], more.low[row] = np.floor(totals[row]), np.ceil(totals[row])
    return [fewer, more]


def _on_pair(node: Node, mix: Mix) -> list[Node]:
    """Ryan and Foster's rule: two customers share a column, or they do not."""
    visits = mix.used.covers().toarray()
    serves, odd = np.minimum(visits, 1), visits % 2
    both, both_odd, alone = (serves.T * mix.shares) @ serves, (odd.T * mix.shares) @ odd, mix.shares @ odd
    balance = np.triu(np.minimum(both, (alone[:, None] + alone) / 2 - both_odd), 1)
    if balance.max() < FRACTION or (node.pool is None and len(node.together) >= _MOST_TOGETHER):
        return []
    # Customers who are dear to serve shape the plan most.
    prices = np.abs(mix.duals[: len(balance)])
    score = balance * (prices[:, None] + prices + prices.mean() + FRACTION) * (balance >= FRACTION)
    first, second = (int(customer) for customer in np.unravel_index(score.argmax(), score.shape))
    together = _keeping(node, lambda columns: (columns.in_row(first) + columns.in_row(second)) % 2 == 0)
    apart = _keeping(node, lambda columns: columns.in_row(first) + columns.in_row(second) < 2)
    together.together += ((first, second),)
    apart.apart += ((first, second),)
    return [together, apart]


def _on_effect(node: Node, mix: Mix) -> list[Node]:
    """Two columns serve the same customers, so they differ in some other row, such as a hub's stock."""
    table, customers = mix.used.coefficients.toarray(), node.columns.network.day.customer_count
    table = table[mix.shares > FRACTION / 100]
    shared = np.flatnonzero((table[:, :customers] > 0).sum(0) > 1)
    if not len(shared):
        return []
    customer = int(shared[0])
    rivals = table[table[:, customer] > 0]
    row = int(np.ptp(rivals, axis=0).argmax())
    least = rivals[:, row].min()
    return [
        _keeping(node, lambda columns: (columns.in_row(customer) == 0) | (columns.in_row(row) <= least)),
        _keeping(node, lambda columns: (columns.in_row(customer) == 0) | (columns.in_row(row) > least)),
    ]


def _on_column(node: Node, mix: Mix) -> list[Node]:
    """A column that serves nobody may be used several times, so it gets a row of its own."""
    assert node.pool is not None
    column = int(fractions(mix.shares).argmax())
    key, share = mix.used.effect_keys()[column], mix.shares[column]
    children = []
    for low, high in (0.0, np.floor(share)), (np.ceil(share), np.inf):
        child = node.child()
        child.pool, child.columns = (
            part.with_row(1.0 * (part.effect_keys() == key)) for part in (node.pool, node.columns)
        )
        child.duals = np.insert(node.duals, len(node.low), 0.0)
        child.low, child.high = np.append(node.low, low), np.append(node.high, high)
        children.append(child)
    return children


def _keeping(node: Node, allowed: Callable[[Columns], Flags]) -> Node:
    child = node.child()
    child.columns = node.columns[allowed(node.columns)]
    if node.pool is not None:
        child.pool = node.pool[allowed(node.pool)]
    return child
