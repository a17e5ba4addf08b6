"""How far and how long it is between a scenario's sites, and the lines that a map draws between them."""

import numpy as np

from data.errors import InputError
from data.scenario import MatrixTravel, PlaneTravel, Scenario
from data.travel import TravelMatrices
from geo.distance import Floats, great_circle_km, plane_km


def travel_matrices(scenario: Scenario) -> TravelMatrices:
    """Trucks' km and minutes and drones' km, in the order of the sites. Infinity marks a leg that cannot be made."""
    travel = scenario.travel
    if isinstance(travel, PlaneTravel):
        return _plane_matrices(scenario, travel)
    if isinstance(travel, MatrixTravel):
        return _given_matrices(scenario, travel)
    raise InputError("travel.kind: streets cannot be read yet.")


def travel_notices(scenario: Scenario) -> list[str]:
    return []


def _plane_matrices(scenario: Scenario, travel: PlaneTravel) -> TravelMatrices:
    points = _coordinates(scenario, "y", "x")
    truck_km = plane_km(points, travel.truck_metric, travel.rounding)
    return TravelMatrices(truck_km, _truck_minutes(scenario, truck_km), plane_km(points, rounding=travel.rounding))


def _given_matrices(scenario: Scenario, travel: MatrixTravel) -> TravelMatrices:
    size = len(scenario.sites)
    truck_km = _square(travel.truck_km, size, "truck_km")
    truck_min = _square(travel.truck_min, size, "truck_min") if travel.truck_min else _truck_minutes(scenario, truck_km)
    no_road = np.isinf(truck_km) | np.isinf(truck_min)
    truck_km[no_road] = truck_min[no_road] = np.inf
    drone_km = _square(travel.drone_km, size, "drone_km") if travel.drone_km else _straight_km(scenario)
    return TravelMatrices(truck_km, truck_min, drone_km)


def _square(rows: list[list[float | None]], size: int, field: str) -> Floats:
    if len(rows) != size or any(len(row) != size for row in rows):
        raise InputError(f"travel.{field}: needs {size} rows of {size} values, one for each site.")
    matrix = np.array(rows, dtype=float).reshape(size, size)
    matrix[np.isnan(matrix)] = np.inf
    return matrix


def _truck_minutes(scenario: Scenario, truck_km: Floats) -> Floats:
    if scenario.trucks.speed_kmh is None:
        raise InputError("trucks.speed_kmh: is needed to turn the trucks' distances into times.")
    return truck_km / scenario.trucks.speed_kmh * 60


def _straight_km(scenario: Scenario) -> Floats:
    """Drones' distances from whichever coordinates the sites carry; with none, nothing can be flown."""
    if any(site.lat is not None for site in scenario.sites):
        points = _coordinates(scenario, "lat", "lon")
        return great_circle_km(points[:, None], points[None, :])
    if any(site.x is not None for site in scenario.sites):
        return plane_km(_coordinates(scenario, "y", "x"))
    return np.where(np.eye(len(scenario.sites), dtype=bool), 0.0, np.inf)


def _coordinates(scenario: Scenario, north: str, east: str) -> Floats:
    points = np.array([(getattr(site, north), getattr(site, east)) for site in scenario.sites], dtype=float)
    points = points.reshape(-1, 2)
    for row, column in np.argwhere(np.isnan(points)):
        raise InputError(
            f"sites[{row}].{(north, east)[column]}: site {scenario.sites[row].id} needs both {east} and {north}."
        )
    return points
