"""From a table of stops to a scenario that is ready to solve."""

import math
from collections.abc import Callable
from pathlib import Path

from data.clock_time import MINUTES_PER_DAY, clock_time, parse_clock
from data.defaults import default_scenario
from data.errors import InputError
from data.files import read_bytes
from data.scenario import Box, Scenario, Site, StreetsTravel
from data.stops_table import read_stops
from geo.distance import KM_PER_DEGREE
from geo.travel import travel_notices

MARGIN_KM = 1.0  # the quickest way between two stops often leaves the box around them


def import_stops(
    path: str | Path,
    streets: str | Path | None = None,
    *,
    start_time: str = "08:00",
    encoding: str | None = None,
    on_notice: Callable[[str], None] | None = None,
) -> Scenario:
    """The default fleet on the street file `streets`, or in a box around the stops. Nothing is downloaded."""
    path, start_time = Path(path), _normal_start_time(start_time)
    table = read_stops(read_bytes(path), str(path), start_time, encoding=encoding)
    travel = StreetsTravel(box=box_around(table.sites)) if streets is None else _street_file(Path(streets))
    scenario = default_scenario(path.stem, travel, table.sites)
    trucks = scenario.trucks
    if table.max_shift_min is not None:
        trucks = trucks.model_copy(update={"max_shift_min": table.max_shift_min})
    far_sites = travel_notices(scenario) if streets else []  # this reads the street file, so a bad one is refused now
    if on_notice:
        for notice in table.notices + far_sites:
            on_notice(notice)
    return scenario.model_copy(update={"start_time": start_time, "trucks": trucks})


def box_around(sites: list[Site]) -> Box:
    lats = [site.lat for site in sites if site.lat is not None]
    lons = [site.lon for site in sites if site.lon is not None]
    lat_margin = MARGIN_KM / KM_PER_DEGREE
    lon_margin = lat_margin / math.cos(math.radians(max(map(abs, lats))))
    return Box(
        south=round(max(min(lats) - lat_margin, -90), 5),
        west=round(max(min(lons) - lon_margin, -180), 5),
        north=round(min(max(lats) + lat_margin, 90), 5),
        east=round(min(max(lons) + lon_margin, 180), 5),
    )


def _street_file(path: Path) -> StreetsTravel:
    if not path.is_file():
        raise InputError(f"streets: the street file {path} was not found.")
    return StreetsTravel(file=path.name, folder=path.absolute().parent)


def _normal_start_time(text: str) -> str:
    try:
        return clock_time("00:00", parse_clock(text) % MINUTES_PER_DAY, mark_day=False)
    except ValueError as error:
        raise InputError(f'start_time: "{text}" {error}.') from error
