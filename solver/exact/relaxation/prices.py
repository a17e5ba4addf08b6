"""The scenario's objective as prices per kilometre, minute and vehicle."""

from dataclasses import dataclass

from data.plan import Mode
from data.scenario import Scenario


@dataclass(frozen=True)
class Prices:
    truck: float = 0.0
    truck_km: float = 0.0
    truck_min: float = 0.0
    carrier: float = 0.0  # for a truck that works with drones
    flight: float = 0.0
    drone_km: float = 0.0
    drone_min: float = 0.0
    cargo_drone: float = 0.0
    cargo_km: float = 0.0
    cargo_min: float = 0.0
    makespan: float = 0.0


def prices_of(scenario: Scenario, mode: Mode) -> Prices:
    trucks, drones, cargo = scenario.trucks, scenario.drones, scenario.cargo_drones
    if scenario.objective == "makespan":
        return Prices(makespan=1.0)
    if scenario.objective == "total_time":
        return Prices(truck_min=1.0, drone_min=float(mode == "hub"), cargo_min=1.0)
    return Prices(
        truck=trucks.fixed_cost,
        truck_km=trucks.cost_per_km,
        truck_min=trucks.cost_per_hour / 60,
        carrier=0.0 if mode == "hub" else drones.fixed_cost * drones.per_truck,
        flight=drones.cost_per_flight + (drones.fixed_cost if mode == "hub" else 0.0),
        drone_km=drones.cost_per_km,
        cargo_drone=cargo.fixed_cost,
        cargo_km=cargo.cost_per_km,
    )
