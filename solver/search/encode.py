"""From a valid plan to the kernels' tables."""

from itertools import pairwise

from data.plan import Plan, SiteEnd, StopEnd
from solver.search.instance import Instance
from solver.search.kernels.state import NONE
from solver.search.solution import Solution, empty_solution


def encode(instance: Instance, plan: Plan) -> Solution | None:
    """None if the plan has more routes, hub visits or flights than the search keeps room for."""
    index = instance.problem.index
    cargo_drones = [drone for drone in plan.cargo_drones if drone.trips]
    visits = sum(index[site] in instance.docks for truck in plan.trucks for site in truck.stops[1:-1])
    flights = len(plan.flights) + sum(len(drone.trips) for drone in cargo_drones)
    too_many_visits = visits > instance.stop_count - instance.first_visit
    if len(plan.trucks) > instance.truck_slots or too_many_visits or flights >= instance.flight_slots - 1:
        return None
    writer = _Writer(instance)
    routes = instance.routes_of([truck.id for truck in plan.trucks])
    rows = {truck.id: writer.add_route(routes[truck.id], truck.stops[1:-1]) for truck in plan.trucks}

    def row_of(end: StopEnd | SiteEnd, at_site: int | None = None) -> int:
        if isinstance(end, StopEnd):
            return rows[end.truck][end.stop]
        return index[end.site] if at_site is None else at_site

    for flight in reversed(plan.flights):  # each goes to the head of its stop's list
        launch = row_of(flight.launch, at_site=instance.first_stop(instance.truck_slots))
        writer.add_flight(launch, flight.customers, row_of(flight.land))
    for route, drone in enumerate(cargo_drones, instance.truck_slots):
        for trip in reversed(drone.trips):
            writer.add_flight(instance.first_stop(route), trip, instance.first_stop(route) + 1, is_cargo=True)
    return Solution(writer.stops, writer.flights, len(plan.unserved))


class _Writer:
    def __init__(self, instance: Instance) -> None:
        self.instance, empty = instance, empty_solution(instance)
        self.stops, self.flights = empty.stops, empty.flights
        self.visits = iter(range(instance.first_visit, instance.stop_count))
        self.free_flights = iter(range(1, instance.flight_slots))

    def add_route(self, route: int, site_ids: list[str]) -> list[int]:
        first, sites = self.instance.first_stop(route), [self.instance.problem.index[site] for site in site_ids]
        rows = [first, *(self._visit(site) if site in self.instance.docks else site for site in sites), first + 1]
        self.stops["route"][rows] = route
        self._chain(rows)
        return rows

    def add_flight(self, launch: int, customers: list[str], land: int, is_cargo: bool = False) -> None:
        number, drops = next(self.free_flights), [self.instance.problem.index[site] for site in customers]
        flight, origin, target = self.flights[number], self.stops[launch], self.stops[land]
        flight["launch"], flight["land"], flight["first_drop"] = launch, land, drops[0] if drops else NONE
        self.stops["flight"][drops] = number
        self._chain(drops)
        head, count = ("loops", "loop_count") if launch == land else ("launches", "launch_count")
        flight["next_launch"], origin[head] = origin[head], number
        origin[count] += 1
        if launch != land:
            flight["next_landing"], target["landings"] = target["landings"], number
            target["landing_count"] += 1
        if not is_cargo:
            self.stops["site_launches"][origin["site"]] += 1
            self.stops["site_landings"][target["site"]] += 1

    def _visit(self, hub: int) -> int:
        number = next(self.visits)
        visit, dock = self.stops[number], self.stops[hub]
        visit["site"], visit["next_visit"], dock["next_visit"] = hub, dock["next_visit"], number
        dock["visits"] += 1
        return number

    def _chain(self, rows: list[int]) -> None:
        for row, following in pairwise(rows):
            self.stops["next"][row], self.stops["prev"][following] = following, row
