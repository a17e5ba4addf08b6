"""Scenarios to start from: the ready one, a preset area, or the user's own street file."""

from pathlib import Path

from data.defaults import default_scenario
from data.errors import InputError
from data.presets import PRESETS
from data.scenario import Scenario, Site, StreetsTravel
from geo import scatter
from geo.streets.files import KOTKA, store_upload

__all__ = [
    "PRESETS",
    "preset_scenario",
    "ready_scenario",
    "scatter_customers",
    "store_street_file",
    "street_file_scenario",
]

_CUSTOMER_COUNT = 30
_SEED = 1


def ready_scenario() -> Scenario:
    """A day in Kotka, Finland, whose streets come with the installation: it needs no network."""
    return _starter_scenario("Kotka, Finland", StreetsTravel(file=KOTKA), _CUSTOMER_COUNT, _SEED)


def preset_scenario(name: str) -> Scenario:
    """One of `PRESETS`. Its streets are downloaded on first use; a failure is a ServiceError."""
    if name not in PRESETS:
        raise InputError(f"There is no area called {name}. Choose one of: {', '.join(PRESETS)}.")
    preset = PRESETS[name]
    return _starter_scenario(name, StreetsTravel(circle=preset.circle), preset.customer_count, preset.seed)


def street_file_scenario(content: bytes, name: str) -> Scenario:
    """Keeps an uploaded street file, and scatters a depot, two hubs and customers over it."""
    travel = store_street_file(content, name)
    title = Path(travel.file or name).stem.removesuffix(".osm")
    return _starter_scenario(title, travel, _CUSTOMER_COUNT, _SEED)


def store_street_file(content: bytes, name: str) -> StreetsTravel:
    """Keeps a usable street file in the user's data folder, and returns the travel that finds it by its content."""
    return store_upload(content, name)


def scatter_customers(scenario: Scenario, count: int, seed: int) -> list[Site]:
    """`count` new customers to add to the scenario's sites, with ids that it does not use yet."""
    if not isinstance(scenario.travel, StreetsTravel):
        raise InputError("travel.kind: customers can be scattered only over streets.")
    return scatter.scatter_customers(scenario.travel, scenario.sites, count, seed)


def _starter_scenario(name: str, travel: StreetsTravel, customer_count: int, seed: int) -> Scenario:
    return default_scenario(name, travel, scatter.starter_sites(travel, customer_count, seed))
