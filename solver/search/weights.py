"""Each objective as prices on the same quantities, so that the kernels need not know which one they minimise."""

from dataclasses import dataclass

from data.plan import Mode
from data.scenario import Scenario

_FINISH_GUIDE = 0.07  # of the mean finishing time: the makespan alone ignores all routes but the longest
_TOKEN_PRICE = 1e-7


@dataclass(frozen=True)
class Weights:
    truck_cost: float = 0.0
    truck_km_cost: float = 0.0
    truck_min_cost: float = 0.0
    flight_cost: float = 0.0
    carrier_cost: float = 0.0
    airborne_min_cost: float = 0.0
    cargo_cost: float = 0.0
    cargo_min_cost: float = 0.0
    makespan_cost: float = 0.0
    finish_guide: float = 0.0


def objective_weights(scenario: Scenario, mode: Mode, vehicles: int) -> Weights:
    if scenario.objective == "makespan":
        return Weights(makespan_cost=1.0, finish_guide=_FINISH_GUIDE / max(1, vehicles))
    if scenario.objective == "total_time":
        return Weights(truck_min_cost=1.0, airborne_min_cost=float(mode == "hub"), cargo_min_cost=1.0)
    trucks, drones = scenario.trucks, scenario.drones
    drives_free = trucks.cost_per_km == trucks.cost_per_hour == 0  # even then nobody wants routes at random
    return Weights(
        truck_cost=trucks.fixed_cost,
        truck_km_cost=trucks.cost_per_km,
        truck_min_cost=_TOKEN_PRICE if drives_free else trucks.cost_per_hour / 60,
        flight_cost=drones.cost_per_flight + (drones.fixed_cost if mode == "hub" else 0.0),
        carrier_cost=0.0 if mode == "hub" else drones.fixed_cost * drones.per_truck,
        cargo_cost=scenario.cargo_drones.fixed_cost,
    )
