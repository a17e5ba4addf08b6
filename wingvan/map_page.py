"""Plans as single-file HTML maps that open with no network."""

from collections.abc import Sequence
from dataclasses import replace
from uuid import uuid4

from geo.maps import marks
from geo.maps.document import plans_html
from geo.maps.surface import bounds_of
from geo.maps.tiles import Tiles, configured_tiles
from wingvan.modes import MODE_WORDS
from wingvan.plan_marks import plan_marks
from wingvan.result import Result
from wingvan.site_map import backdrop_of


def map_html(result: Result) -> str:
    """One plan's map. OpenStreetMap's tiles are not for local files, so it has tiles only if a URL is set."""
    return _page([result], configured_tiles(default_url=""), uuid4().hex)


def side_by_side_html(results: Sequence[Result], view_key: str) -> str:
    """Maps of several plans for one scenario, which pan together."""
    return _page(results, configured_tiles(), view_key)


def _page(results: Sequence[Result], tiles: Tiles | None, view_key: str) -> str:
    scenario = results[0].scenario
    plans = [plan_marks(result) for result in results]
    title = f"{scenario.name or 'Wingvan'}: {', '.join(MODE_WORDS[result.plan.mode].name for result in results)}"
    backdrop = backdrop_of(scenario, tiles, view_key)
    # A route may swing out beyond the sites.
    points = [*backdrop.bounds, *(point for plan in plans for line in plan.lines for point in line.points)]
    return plans_html(title, replace(backdrop, bounds=bounds_of(points)), plans, _legend(results))


def _legend(results: Sequence[Result]) -> list[marks.Symbol]:
    """Only what is on the maps."""
    legend = [marks.DEPOT]
    if results[0].scenario.sites_of_kind("hub"):
        legend.append(marks.HUB)
    if any(result.schedule.trucks for result in results):
        legend += [marks.TRUCK_ROUTE, marks.BY_TRUCK]
    if any(result.schedule.flights for result in results):
        legend += [marks.FLIGHT, marks.BY_DRONE]
    if any(result.schedule.cargo_trips for result in results):
        legend += [marks.CARGO_TRIP, marks.BY_CARGO_DRONE]
    if any(result.plan.unserved for result in results):
        legend.append(marks.UNSERVED)
    if results[0].scenario.no_fly_zones:
        legend.append(marks.NO_FLY_ZONE)
    return legend
