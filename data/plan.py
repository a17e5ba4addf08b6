"""Who serves whom, and in what order. Times and figures come from the schedule, not from here."""

from typing import Literal, get_args

from data.model import Model

Mode = Literal["truck", "hub", "carrier", "sidekick", "swap", "mixed"]
MODES: tuple[Mode, ...] = get_args(Mode)


class TruckRoute(Model):
    id: str
    start_min: float = 0
    stops: list[str]
    drones_aboard: list[int] | None = None


class StopEnd(Model):
    """A flight's end at a truck's stop; `stop` is an index into its `stops`."""

    truck: str
    stop: int


class SiteEnd(Model):
    """A flight's end at a hub or the depot, in `hub` mode."""

    site: str


class Flight(Model):
    launch: StopEnd | SiteEnd
    customers: list[str]
    land: StopEnd | SiteEnd


class CargoDrone(Model):
    id: str
    trips: list[list[str]]


class Unserved(Model):
    id: str
    reason: str = ""


class Plan(Model):
    format: Literal["wingvan-plan"] = "wingvan-plan"
    version: Literal[1] = 1
    mode: Mode
    objective: float | None = None
    status: Literal["feasible", "optimal"] = "feasible"
    lower_bound: float | None = None
    trucks: list[TruckRoute]
    flights: list[Flight] = []
    cargo_drones: list[CargoDrone] = []
    unserved: list[Unserved] = []
