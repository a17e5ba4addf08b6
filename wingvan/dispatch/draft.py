"""A plan while it is being changed. Flights point at stops, not at their numbers, so stops can come and go."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Literal

from data.plan import CargoDrone, Flight, Plan, SiteEnd, StopEnd, TruckRoute, Unserved
from data.scenario import Scenario

# What becomes of the flights of a stop that is taken out: they stay with it, or move to the stops beside it.
Slide = Literal["along", "inward", "outward"]


@dataclass(eq=False)
class Truck:
    id: str
    start_min: float = 0
    stops: list["Stop"] = field(default_factory=list)


@dataclass(eq=False)
class Stop:
    truck: Truck
    site: str


@dataclass(eq=False)
class Sortie:
    launch: Stop | str  # or a hub's or the depot's id
    customers: list[str]
    land: Stop | str
    was_empty: bool = False


class Draft:
    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self.scenario, self.mode, self.pins = scenario, plan.mode, plan.pins
        self.depot, self.hubs = scenario.depot.id, {hub.id for hub in scenario.sites_of_kind("hub")}
        self.trucks: dict[str, Truck] = {}
        for route in plan.trucks:
            self.add_truck(route.id, route.stops[1:-1], route.start_min)
        self.flights = [
            Sortie(self.end(flight.launch), list(flight.customers), self.end(flight.land), not flight.customers)
            for flight in plan.flights
        ]
        self.trips = {drone.id: [list(trip) for trip in drone.trips] for drone in plan.cargo_drones}
        self.unserved = {entry.id: entry.reason for entry in plan.unserved}

    def add_truck(self, name: str, between: list[str], start_min: float = 0) -> Truck:
        truck = self.trucks[name] = Truck(name, start_min)
        truck.stops = [Stop(truck, site) for site in (self.depot, *between, self.depot)]
        return truck

    def end(self, end: StopEnd | SiteEnd) -> Stop | str:
        return end.site if isinstance(end, SiteEnd) else self.trucks[end.truck].stops[end.stop]

    def stops_at(self, site: str) -> list[Stop]:
        return [stop for truck in self.trucks.values() for stop in truck.stops[1:-1] if stop.site == site]

    def flights_at(self, stop: Stop) -> list[Sortie]:
        return [flight for flight in self.flights if stop in (flight.launch, flight.land)]

    def take_out(self, site: str, slide: Slide) -> None:
        """With `along`, the caller puts the stop back somewhere, or drops its flights."""
        for stop in self.stops_at(site):
            place = stop.truck.stops.index(stop)
            for flight in self.flights_at(stop) if slide != "along" else []:
                self._slide(flight, stop, stop.truck.stops[place - 1], stop.truck.stops[place + 1], slide)
            del stop.truck.stops[place]
        for drops in (*(flight.customers for flight in self.flights), *(t for ts in self.trips.values() for t in ts)):
            drops[:] = [customer for customer in drops if customer != site]
        self.unserved.pop(site, None)

    def _slide(self, flight: Sortie, stop: Stop, before: Stop, after: Stop, slide: Slide) -> None:
        """Inward keeps the drone away for no longer than it was, but there may be no stop on that side."""
        first, last = stop.truck.stops[0], stop.truck.stops[-1]
        if flight.launch is flight.land:
            flight.launch = flight.land = after if slide == "inward" and after is not last else before
        elif flight.launch is stop:
            flight.launch = after if slide == "inward" and after is not last else before
        else:
            flight.land = before if slide == "inward" and before is not first else after
        if self.mode == "hub" and flight.launch is first:
            flight.launch = self.depot

    def plan(self, keep_emptied: bool = False) -> Plan:
        """With `keep_emptied`, a flight that lost its parcels still moves its drone, which a hub may need."""
        flights = [flight for flight in self.flights if flight.customers or flight.was_empty or keep_emptied]
        anchors = {end.truck for flight in flights for end in (flight.launch, flight.land) if isinstance(end, Stop)}
        trucks = [truck for truck in self.trucks.values() if len(truck.stops) > 2 or truck in anchors]
        places = {stop: place for truck in trucks for place, stop in enumerate(truck.stops)}

        def written(end: Stop | str) -> StopEnd | SiteEnd:
            return SiteEnd(site=end) if isinstance(end, str) else StopEnd(truck=end.truck.id, stop=places[end])

        bays = _Bays(self, flights)
        return Plan(
            mode=self.mode,
            trucks=[
                TruckRoute(
                    id=t.id, start_min=t.start_min, stops=[s.site for s in t.stops], drones_aboard=bays.aboard(t)
                )
                for t in trucks
            ],
            flights=[Flight(launch=written(f.launch), customers=f.customers, land=written(f.land)) for f in flights],
            cargo_drones=[
                CargoDrone(id=drone, trips=list(filter(None, trips)))
                for drone, trips in self.trips.items()
                if any(trips)
            ],
            unserved=[Unserved(id=customer, reason=reason) for customer, reason in self.unserved.items()],
            pins=self.pins,
        )


class _Bays:
    """How many drones each leg needs. If that is more than a truck holds, the checker says so."""

    def __init__(self, draft: Draft, flights: list[Sortie]) -> None:
        self._draft = draft
        self._loops = Counter(flight.launch for flight in flights if flight.launch is flight.land)
        self._launches = Counter(flight.launch for flight in flights if flight.launch is not flight.land)
        self._landings = Counter(flight.land for flight in flights if flight.launch is not flight.land)

    def aboard(self, truck: Truck) -> list[int] | None:
        stops = truck.stops[:-1]
        if not any(self._loops[stop] or self._launches[stop] or self._landings[stop] for stop in stops):
            return None
        return self._between_hubs(truck) if self._draft.mode == "hub" else self._all_day(stops)

    def _all_day(self, stops: list[Stop]) -> list[int]:
        gains = list(zip(stops, accumulate(self._landings[stop] - self._launches[stop] for stop in stops), strict=True))
        fewest = max(0, *(min(self._loops[stop], 1) - gain for stop, gain in gains))
        useful = max(self._loops[stop] - gain for stop, gain in gains)  # so that no loop waits for a drone
        room = self._draft.scenario.drones.per_truck - max(gain + self._launches[stop] for stop, gain in gains)
        return [max(fewest, min(useful, room)) + gain for _, gain in gains]

    def _between_hubs(self, truck: Truck) -> list[int]:
        needed = [0]
        for stop in reversed(truck.stops[1:-1]):
            needed.append(0 if stop.site in self._draft.hubs else needed[-1] + self._launches[stop])
        return needed[::-1]
