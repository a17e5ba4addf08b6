"""Which customers a path remembers at each site: the neighbourhoods of ng-routes (Baldacci and others, 2011).

A path may serve a customer again once it has forgotten them. That admits more columns than plans have, so bounds stay
true, and labels dominate each other far more often.
"""

import numpy as np

from solver.exact.branch_price.columns import Columns
from solver.exact.branch_price.day import Day, Flags

_FIRST_NEIGHBOURS = 8


class Memory:
    def __init__(self, day: Day) -> None:
        self.day, self.neighbours, self.may_grow = day, _FIRST_NEIGHBOURS, True
        self.remembers = self._nearest()

    def shrink(self) -> bool:
        """Make labelling easier for good. False if it is as easy as can be."""
        if self.neighbours == 1:
            return False
        self.neighbours, self.may_grow = self.neighbours // 2, False
        self.remembers = self._nearest()
        return True

    def forbid_cycles(self, columns: Columns) -> bool:
        """Remember enough to rule these columns' cycles out. False if there is nothing new to remember."""
        before = self.remembers.sum()
        for _, customer, between in _cycles(columns) if self.may_grow else []:
            self.remembers[between, customer] = True
        return bool(self.remembers.sum() > before)

    def allows(self, columns: Columns) -> Flags:
        allowed = np.ones(len(columns), bool)
        for column, customer, between in _cycles(columns):
            allowed[column] &= not self.remembers[between, customer].all()
        return allowed

    def _nearest(self) -> Flags:
        day = self.day
        km = (day.truck_km + day.truck_km.T)[:, : day.customer_count]
        remembers = np.eye(day.depot + 1, dtype=bool)
        np.put_along_axis(remembers, np.argsort(km, axis=1)[:, : self.neighbours], True, axis=1)
        remembers[:, day.hubs] = True  # a truck visits a hub once, and no row would see to that
        return remembers


def _cycles(columns: Columns) -> list[tuple[int, int, list[int]]]:
    """Each second visit: its column, the customer, and the truck's stops since the first."""
    network, covers, cycles = columns.network, columns.covers().tocoo(), []
    for column in np.unique(covers.row[covers.data > 1]).tolist():
        path = columns.paths[column]
        path = path[path != network.padding]
        stops = network.node_site[network.arcs["head"][path]].tolist()
        last_seen: dict[int, int] = {}
        for step, sites in enumerate(network.visited[path].tolist()):
            for customer in (site for site in sites if site < network.day.customer_count):
                if customer in last_seen:
                    cycles.append((column, customer, stops[last_seen[customer] : step]))
                last_seen[customer] = step
    return cycles
