"""The rules that need the clock: windows, batteries and the shift."""

from collections import Counter
from collections.abc import Iterator

from data.scenario import Aircraft
from solver.checking.layout import Layout, flight_label
from solver.problem import TOLERANCE, limit
from solver.schedule import FlightSchedule, Schedule, Visit


def time_faults(layout: Layout, schedule: Schedule) -> Iterator[str]:
    for truck in schedule.trucks:
        yield from _lateness(layout, f"Truck {truck.id}", truck.stops, truck.back_min)
    for number, flight in enumerate(schedule.flights):
        yield from _flight_faults(layout, flight_label(number, layout.flights[number]), flight, layout.scenario.drones)
    trips: Counter[str] = Counter()
    for trip in schedule.cargo_trips:
        trips[trip.drone] += 1
        label = f"Trip {trips[trip.drone]} of {trip.drone}"
        yield from _flight_faults(layout, label, trip, layout.scenario.cargo_drones)


def _flight_faults(layout: Layout, label: str, flight: FlightSchedule, aircraft: Aircraft) -> Iterator[str]:
    yield from _lateness(layout, label, flight.drops, flight.land_min)
    usable_min = limit(aircraft.usable_endurance_min)
    if flight.battery_min > usable_min + TOLERANCE:
        hovering = f", {flight.hover_min:g} of them hovering for the truck" if flight.hover_min else ""
        reserve = f" before its {aircraft.reserve_percent:g}% reserve" if aircraft.reserve_percent else ""
        yield f"{label} is aloft for {flight.battery_min:g} min{hovering}; a battery lasts {usable_min:g}{reserve}."


def _lateness(layout: Layout, label: str, visits: list[Visit], done_min: float) -> Iterator[str]:
    for visit in visits:
        latest_min = limit(layout.sites[visit.site_id].latest_min)
        if visit.service_start_min > latest_min + TOLERANCE:
            yield (
                f"{label} serves {visit.site_id} at minute {visit.service_start_min:g}, "
                f"after its window closes at {latest_min:g}."
            )
    shift_min = limit(layout.scenario.trucks.max_shift_min)
    if done_min > shift_min + TOLERANCE:
        yield f"{label} is done at minute {done_min:g}; trucks.max_shift_min is {shift_min:g}."
