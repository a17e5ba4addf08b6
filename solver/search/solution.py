"""A solution as the kernels hold it, to be handed from one search to another."""

from dataclasses import dataclass

import numpy as np

from solver.search.instance import Instance, Table
from solver.search.kernels.state import FLIGHT, NONE, STOP

_LINKS = ("route", "flight", "next", "prev", "next_visit", "launches", "landings", "loops")


@dataclass(frozen=True)
class Solution:
    stops: Table
    flights: Table
    unserved: int
    objective: float = 0.0

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return self.unserved, self.objective


def empty_solution(instance: Instance) -> Solution:
    """Every route leads from its first stop straight to its last."""
    stops, flights = np.zeros(instance.stop_count, STOP), np.zeros(instance.flight_slots, FLIGHT)
    for link in _LINKS:
        stops[link] = NONE
    stops["site"] = instance.problem.depot
    stops["site"][: instance.site_count] = np.arange(instance.site_count)
    firsts = np.arange(instance.site_count, instance.first_visit, 2)
    stops["route"][firsts] = stops["route"][firsts + 1] = np.arange(instance.route_count)
    stops["next"][firsts], stops["prev"][firsts + 1] = firsts + 1, firsts
    flights["launch"] = NONE
    return Solution(stops, flights, len(instance.problem.customers))
