"""Which limits a path has to track. Each one that is left out lets more labels dominate each other."""

import math
from dataclasses import dataclass

import numpy as np

from solver.exact.branch_price.day import NONE
from solver.exact.branch_price.network import SINK, Network
from solver.problem import TOLERANCE


@dataclass(frozen=True)
class Resources:
    """A limit of 0 stands for a resource that is not tracked."""

    horizon_min: float
    capacity_kg: float
    most_drops: int
    leading: str  # the one that ends paths soonest, by its weight's name in the kernels

    @property
    def whole(self) -> float:
        return {"per_minute": self.horizon_min, "per_kg": self.capacity_kg, "per_drop": self.most_drops}[self.leading]


def resources_of(network: Network) -> Resources:
    day, arcs = network.day, network.arcs
    customers, drives = day.customer_count, arcs[arcs["drives_to"] != NONE]
    longest_min, shortest_min = np.zeros(day.depot + 1), np.full(day.depot + 1, math.inf)
    np.maximum.at(longest_min, drives["drives_to"], drives["minutes"])
    np.minimum.at(shortest_min, drives["drives_to"], drives["minutes"])
    longest_day_min = day.earliest_min.max() + longest_min.sum() + 1
    first_deadline_min = min(
        day.shift_min, day.latest_min.min(), arcs["latest_min"][arcs["head"] != SINK].min(initial=math.inf)
    )
    is_timed = day.earliest_min.any() or first_deadline_min < longest_day_min
    horizon_min = max(min(day.shift_min, longest_day_min), TOLERANCE) if is_timed else 0.0
    is_loaded = day.demand_kg.sum() + day.demand_kg[day.depot] > day.capacity_kg
    capacity_kg = day.capacity_kg + TOLERANCE if is_loaded else 0.0
    needs = {"per_minute": (horizon_min, shortest_min[:customers]), "per_kg": (capacity_kg, day.demand_kg[:customers])}
    needs = {name: need for name, need in needs.items() if need[0]}
    # A path may come back to customers it has forgotten, so something must end it.
    counts_drops = all(whole > 4 * customers * each.min() for whole, each in needs.values())
    shares = {name: float(np.median(each)) / whole for name, (whole, each) in needs.items()}
    if counts_drops:
        shares["per_drop"] = 1 / customers
    return Resources(horizon_min, capacity_kg, customers * counts_drops, max(shares, key=lambda name: shares[name]))
