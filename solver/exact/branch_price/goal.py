"""What a tree minimises: first the number of unserved customers, then the objective."""

import math

import numpy as np

from solver.exact.branch_price.network import Network
from solver.exact.ledger import PROOF_GAP, Ledger

METHOD = "branch-and-price"


class Goal:
    """It covers the plans that leave out no more customers than the best one did when it was set."""

    def __init__(self, ledger: Ledger, network: Network, counts_unserved: bool) -> None:
        self.ledger, self._counts_unserved = ledger, counts_unserved
        self.network = network.counting_unserved() if counts_unserved else network
        standing = ledger.standing
        self.most_unserved = len(standing.plan.unserved)
        self._value = float(self.most_unserved) if counts_unserved else standing.value
        self._step = _common_step(self.network)

    @property
    def value(self) -> float:
        """Of the best plan."""
        standing = self.ledger.standing
        if self._counts_unserved:
            self._value = len(standing.plan.unserved)
        elif len(standing.plan.unserved) == self.most_unserved:
            self._value = standing.value
        return self._value

    @property
    def cutoff(self) -> float:
        """No plan that is worth finding costs this much."""
        return self.value - max(self.value * PROOF_GAP / 2, self._step * 0.999)

    @property
    def is_outdated(self) -> bool:
        return not self._counts_unserved and len(self.ledger.standing.plan.unserved) < self.most_unserved

    def report(self, bound: float) -> None:
        """`bound` holds for all plans below the cutoff."""
        bound = min(bound, self.cutoff)
        if self._step:
            bound = max(bound, self._step * math.ceil(bound / self._step - 1e-4))
        if self._counts_unserved:
            self.ledger.raise_unserved(round(bound))
        else:
            self.ledger.raise_bound(bound, METHOD)


def _common_step(network: Network) -> float:
    """What all costs are multiples of, or 0."""
    costs = network.arcs["cost"]
    for step in () if network.waiting_cost else (1.0, 0.1, 0.01):
        if np.abs(costs / step - np.round(costs / step)).max() < 1e-8:
            return step
    return 0.0
