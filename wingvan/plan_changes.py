"""Who is served by whom in two plans, and what differs."""

from itertools import count

import numpy as np

from data.plan import Plan, SiteEnd, StopEnd
from wingvan.problems import build_problem
from wingvan.result import Result, checked_result
from wingvan.scenario_changes import Change
from wingvan.units import site_title

NOT_SERVED = "not served"


def servers(plan: Plan) -> dict[str, str]:
    """By site id, such as `truck T1` or `drone from T1`."""
    served = {stop: f"truck {truck.id}" for truck in plan.trucks for stop in truck.stops[1:-1]}
    for flight in plan.flights:
        origin = flight.launch.truck if isinstance(flight.launch, StopEnd) else "the depot"
        served |= dict.fromkeys(flight.customers, f"drone from {origin}")
    for drone in plan.cargo_drones:
        served |= {customer: f"cargo drone {drone.id}" for trip in drone.trips for customer in trip}
    return served | {entry.id: NOT_SERVED for entry in plan.unserved}


def service_changes(first: Result, second: Result) -> list[Change]:
    before, after = servers(first.plan), servers(second.plan)
    customers = {site.id: site for result in (first, second) for site in result.scenario.sites_of_kind("customer")}
    return [
        Change(site_title(site), before.get(site.id), after.get(site.id))
        for site in customers.values()
        if before.get(site.id) != after.get(site.id)
    ]


def with_trucks_named_like(result: Result, model: Result) -> Result:
    """Each truck takes the name and the place, and so the colour, of the one that it shares most parcels with."""
    from scipy.optimize import linear_sum_assignment

    own, theirs = ([truck.id for truck in held.plan.trucks] for held in (result, model))
    shared = np.zeros((len(own), len(theirs)))
    for customer, delivery in result.schedule.deliveries.items():
        other = model.schedule.deliveries.get(customer)
        if delivery.truck and other and other.truck:
            shared[own.index(delivery.truck), theirs.index(other.truck)] += 1
    pairs = sorted(zip(*linear_sum_assignment(shared, maximize=True), strict=True), key=lambda pair: pair[1])
    names = {own[row]: theirs[column] for row, column in pairs}
    unused = (name for number in count(1) if (name := f"T{number}") not in theirs)
    names |= {truck: next(unused) for truck in own if truck not in names}
    if list(names.items()) == [(truck, truck) for truck in own]:
        return result
    return checked_result(build_problem(result.scenario), renamed(result.plan, names))


def renamed(plan: Plan, names: dict[str, str]) -> Plan:
    """With its trucks in the order of `names`, which has every one of them."""

    def moved(end: StopEnd | SiteEnd) -> StopEnd | SiteEnd:
        return StopEnd(truck=names[end.truck], stop=end.stop) if isinstance(end, StopEnd) else end

    routes = {truck.id: truck for truck in plan.trucks}
    trucks = [routes[old].model_copy(update={"id": new}) for old, new in names.items()]
    flights = [f.model_copy(update={"launch": moved(f.launch), "land": moved(f.land)}) for f in plan.flights]
    return plan.model_copy(update={"trucks": trucks, "flights": flights})
