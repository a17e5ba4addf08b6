"""The stops and flights that are worth trying for a customer."""

from solver.compiled.compiling import inlined, kernel
from solver.search.kernels.basics import may_use, neighbour
from solver.search.kernels.state import NONE, Search

_FEW_ROUTES = 6


@inlined
def _add(s: Search, stop: int) -> None:
    s.near[s.near_count].value = stop
    s.near_count += 1


@inlined
def _add_ends(s: Search, index: int) -> None:
    route = s.routes[index]
    if route.seen != s.stamp and route.is_used:
        route.seen = s.stamp
        _add(s, route.first)
        _add(s, route.last)


@kernel
def list_near_stops(s: Search, customer: int) -> None:
    """Fill `near`: the nearest customers on trucks, their routes' ends, and all visits to hubs."""
    s.near_count = found = 0
    s.stamp += 1
    for rank in range(1, s.neighbour_count):
        other = neighbour(s, customer, rank)
        if may_use(s, s.stops[other].route):
            _add(s, other)
            _add_ends(s, s.stops[other].route)
            found += 1
            if found == s.near_stops:
                break
    if s.pinned_to != NONE:
        _add_ends(s, s.pinned_to)
    if s.routes_in_use <= _FEW_ROUTES:
        for index in range(s.routes_in_use):
            _add_ends(s, index)
    for dock in range(1, s.dock_count):
        visit = s.stops[s.docks[dock].site].next_visit
        while visit != NONE:
            _add(s, visit)
            visit = s.stops[visit].next_visit


@kernel
def list_all_stops(s: Search) -> None:
    s.near_count = 0
    for index in range(s.routes_in_use):
        stop = s.routes[index].first if s.routes[index].is_used else NONE
        while stop != NONE:
            _add(s, stop)
            stop = s.stops[stop].next


@kernel
def idle_route(s: Search) -> int:
    """A truck that may still be sent out, or NONE."""
    if s.trucks_used >= s.truck_slots:
        return NONE
    index = 0 if s.trucks_used < s.routes_in_use else s.routes_in_use
    while s.routes[index].is_used:
        index += 1
    return index
