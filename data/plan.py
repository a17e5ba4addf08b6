"""Who serves whom, and in what order. Times and figures come from the schedule, not from here."""

from typing import Annotated, Any, Literal, get_args

from pydantic import Discriminator, Tag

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


def _kind_of_end(end: Any) -> str:
    at_site = end.get("site") is not None if isinstance(end, dict) else isinstance(end, SiteEnd)
    return "site" if at_site else "stop"


# Told apart before validation, so that a fault is reported once and not for each reading.
FlightEnd = Annotated[Annotated[StopEnd, Tag("stop")] | Annotated[SiteEnd, Tag("site")], Discriminator(_kind_of_end)]


class Flight(Model):
    launch: FlightEnd
    customers: list[str]
    land: FlightEnd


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
