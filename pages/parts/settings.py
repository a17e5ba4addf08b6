"""The fleet's settings in a planner's words. Each names a field of the scenario."""

from dataclasses import dataclass, field

from wingvan.units import Quantity


@dataclass(frozen=True)
class Number:
    field: str
    label: str
    quantity: Quantity
    help: str | None = None
    when_empty: str = "No limit"


@dataclass(frozen=True)
class Choice:
    field: str
    label: str
    options: dict[str, str]
    help: str | None = None


@dataclass(frozen=True)
class Switch:
    field: str
    label: str
    help: str | None = None


@dataclass(frozen=True)
class Text:
    field: str
    label: str
    help: str | None = None


Setting = Number | Choice | Switch | Text


@dataclass(frozen=True)
class Section:
    title: str
    common: list[Setting]
    rare: list[Setting] = field(default_factory=list)


_RESERVE_HELP = "The share of the battery that no flight may use."
_BATTERY_HELP = "Flying time on a full battery. Each flight starts with a fresh one."

GOAL = Choice(
    "objective",
    "Aim for",
    {"cost": "Lowest cost", "makespan": "Earliest finish", "total_time": "Fewest working hours"},
    "Serving every customer always comes first.",
)

DAY: list[Setting] = [
    GOAL,
    Text("start_time", "The day starts at", "A 24-hour time, such as 08:00. Delivery windows move with it."),
    Choice("display.units", "Units", {"metric": "Kilometres, kg", "imperial": "Miles, pounds"}),
    Text("display.currency", "Currency", "A label only: amounts are not converted."),
]

TRUCKS = Section(
    "Trucks",
    [
        Number("trucks.count", "Trucks available", "count"),
        Number("trucks.capacity_kg", "Load per truck", "weight"),
        Number("trucks.fixed_cost", "Cost per truck used", "money"),
        Number("trucks.cost_per_km", "Driving cost", "money_per_distance"),
        Number("trucks.cost_per_hour", "Cost per hour", "money", "The driver's pay, from leaving until back."),
        Number("trucks.max_shift_min", "Everyone done within", "minutes", "Counted from the start of the day."),
    ],
    [
        Number("trucks.speed_kmh", "Truck speed", "speed", "Replaces the streets' own speeds.", "As the streets"),
        Number("trucks.with_drones", "Trucks with drones", "count", when_empty="All"),
    ],
)

DRONES = Section(
    "Drones",
    [
        Number("drones.per_truck", "Drones per truck", "count"),
        Number("drones.payload_kg", "Load per flight", "weight"),
        Number("drones.endurance_min", "Battery", "minutes", _BATTERY_HELP),
        Number("drones.reserve_percent", "Battery reserve", "percent", _RESERVE_HELP),
        Number("drones.speed_kmh", "Drone speed", "speed", when_empty="Needed to fly"),
        Number("drones.max_drops", "Parcels per flight", "count"),
        Number("drones.fixed_cost", "Cost per drone used", "money", "With docking hubs, paid for each flight."),
        Number("drones.cost_per_km", "Flying cost", "money_per_distance"),
    ],
    [
        Number("drones.cost_per_flight", "Cost per flight", "money"),
        Number("drones.service_min", "Time per drop", "minutes"),
        Number("drones.launch_min", "Time to launch", "minutes", "Includes changing the battery."),
        Number("drones.recover_min", "Time to recover", "minutes"),
        Number("drones.at_depot", "Flights from the depot", "count", "With docking hubs only."),
    ],
)

CARGO_DRONES = Section(
    "Cargo drones",
    [
        Number("cargo_drones.count", "Cargo drones available", "count"),
        Number("cargo_drones.payload_kg", "Load per trip", "weight"),
        Number("cargo_drones.endurance_min", "Cargo battery", "minutes", _BATTERY_HELP),
        Number("cargo_drones.reserve_percent", "Cargo battery reserve", "percent", _RESERVE_HELP),
        Number("cargo_drones.speed_kmh", "Cargo drone speed", "speed", when_empty="Needed to fly"),
        Number("cargo_drones.max_drops", "Parcels per trip", "count"),
        Number("cargo_drones.fixed_cost", "Cost per cargo drone", "money"),
        Number("cargo_drones.cost_per_km", "Cargo flying cost", "money_per_distance"),
    ],
    [
        Number("cargo_drones.max_trips", "Trips per cargo drone", "count"),
        Number("cargo_drones.service_min", "Time per cargo drop", "minutes"),
        Number("cargo_drones.turnaround_min", "Time between trips", "minutes"),
    ],
)

RULES: list[Setting] = [
    Choice(
        "rules.depot_flights",
        "Flights at the depot",
        {"any": "Start and end", "one_end": "Start or end, not both", "none": "Neither"},
        "Whether the trucks' drones may start or end a flight at the depot. Docking hubs ignore this.",
    ),
    Number("rules.hub_flights_per_visit", "Flights per hub visit", "count", "Launches, and landings, per truck visit."),
    Switch("rules.loops", "A drone may return to the stop it left"),
    Switch("rules.hover_drains_battery", "Waiting for the truck drains the battery"),
    Switch("rules.one_drone_per_stop", "At most one launch and one landing per stop"),
]

PLANE: list[Setting] = [
    Choice("travel.truck_metric", "Trucks drive", {"euclidean": "In straight lines", "manhattan": "Along a grid"}),
    Choice(
        "travel.rounding",
        "Distances are rounded",
        {"none": "Not at all", "nearest": "To whole km", "tenth_down": "Down to 0.1 km"},
    ),
]

STREETS: list[Setting] = [
    Number("travel.traffic_factor", "Traffic factor", "factor", "1.5 makes every drive take 50% longer.", "1")
]
