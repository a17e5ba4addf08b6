"""From whole columns to a plan."""

import math

import numpy as np

from data.plan import Flight, Plan, SiteEnd, StopEnd, TruckRoute, Unserved
from solver.candidates import NO_PLACE_FOUND
from solver.exact.branch_price.columns import Columns
from solver.exact.branch_price.day import NONE, Floats
from solver.exact.branch_price.network import Network


def decode(columns: Columns, uses: Floats) -> Plan:
    network, day = columns.network, columns.network.day
    ids = [site.id for site in day.sites]
    trucks: list[TruckRoute] = []
    flights, unserved = [], []
    for padded in np.repeat(columns.paths, np.round(uses).astype(int), axis=0):
        path, name = padded[padded != network.padding], f"T{len(trucks) + 1}"
        stops, aboard = [ids[day.depot]], []
        for arc, visited in zip(network.arcs[path], network.visited[path], strict=True):
            served = [ids[site] for site in visited if site != day.depot]
            if arc["drives_to"] != NONE:
                stops.append(ids[arc["drives_to"]])
                aboard.append(int(arc["aboard"]))
            elif arc["lands_at"] != NONE:
                launch = StopEnd(truck=name, stop=len(aboard)) if aboard else SiteEnd(site=ids[day.depot])
                flights.append(Flight(launch=launch, customers=served, land=SiteEnd(site=ids[arc["lands_at"]])))
            else:
                unserved.append(Unserved(id=served[0], reason=NO_PLACE_FOUND))
        if aboard:
            start_min = _start_min(network, network.arcs[path])
            trucks.append(
                TruckRoute(id=name, start_min=start_min, stops=stops, drones_aboard=aboard if any(aboard) else None)
            )
    return Plan(mode=day.mode, trucks=trucks, flights=flights, unserved=unserved)


def _start_min(network: Network, arcs: np.ndarray) -> float:
    """The start at which the truck and its drones wait for no window, or as near to it as the deadlines allow."""
    day = network.day
    driven_min, wanted_min, allowed_min = 0.0, 0.0, math.inf
    for arc in arcs:
        wanted_min = max(wanted_min, arc["earliest_min"] - driven_min)
        allowed_min = min(allowed_min, arc["latest_min"] - driven_min)
        driven_min += arc["minutes"]
        wanted_min = max(wanted_min, network.node_earliest_min[arc["head"]] - driven_min)
        allowed_min = min(allowed_min, min(day.latest_min[network.node_site[arc["head"]]], day.shift_min) - driven_min)
    return float(max(min(wanted_min, allowed_min), 0.0))
