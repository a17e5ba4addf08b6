"""The search's parameters. One set serves every mode and size."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Moves:
    """Copied into each search's header. A share is the fraction of rounds or candidates that it applies to."""

    blink_share: float = 0.02  # places overlooked
    string_share: float = 0.5  # ruins that take strings of stops and not a neighbourhood
    splice_share: float = 0.1  # ruins that reconnect routes
    hub_share: float = 0.1  # ruins that add or drop a visit to a hub
    fleet_share: float = 0.02  # ruins that add or empty a route
    forced_share: float = 0.4  # customers put on a truck, or on a drone, whatever the price
    waive_share: float = 0.2  # rounds in which a flight's fixed costs do not count while choosing
    slide_share: float = 0.3  # ruins that move a removed stop's flights to the stops beside it
    drone_tie: float = 0.3  # the most that a drone's minute counts while choosing, in truck minutes
    truck_tie: float = 0.5  # likewise for a truck's detour
    feasible_share: float = 0.4  # rounds that should end within capacity, shift and hub balance
    most_removed: int = 12
    near_stops: int = 16
    flight_ends: int = 6


@dataclass(frozen=True)
class Cooling:
    hottest: float = 0.6  # in units of the variable objective per customer
    coldest: float = 0.02
    rounds_per_replica: float = 30.0  # times customers squared: what one annealing needs before a second one helps
    most_replicas: int = 32
    first_cut: int = 3  # the first stage that not all replicas enter
    merge_from: int = 4  # from this stage on, the last replicas go on from the best of them


MOVES = Moves()
COOLING = Cooling()
