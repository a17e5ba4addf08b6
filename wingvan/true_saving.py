"""The range within which the saving between the best possible plans lies."""

import math
from typing import NamedTuple

from wingvan.proof import Proof


class SavingRange(NamedTuple):
    least_percent: float
    most_percent: float

    @property
    def words(self) -> str:
        if self.least_percent == self.most_percent:
            return f"is {self.most_percent:.1f}%"
        least, most = math.floor(10 * self.least_percent) / 10, math.ceil(10 * self.most_percent) / 10
        return f"lies between {least:.1f}% and {most:.1f}%"


def saving_range(trucks: Proof, drones: Proof) -> SavingRange | None:
    """For plans that serve the same customers. None while either might serve more, or the drones have no bound."""
    if trucks.most_left_to_serve or drones.most_left_to_serve or drones.gap is None:
        return None
    drones_floor = _floor(drones)
    trucks_floor = max(_floor(trucks), drones_floor)  # any plan of trucks alone is a drone plan too
    return SavingRange(_saving(trucks_floor, drones.objective), _saving(trucks.objective, drones_floor))


def _floor(proof: Proof) -> float:
    return proof.objective if proof.is_optimal else proof.lower_bound


def _saving(trucks_value: float, drones_value: float) -> float:
    return max(0.0, 100 * (1 - drones_value / trucks_value)) if trucks_value else 0.0
