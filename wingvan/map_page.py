"""Plans as single-file HTML maps that open with no network."""

from collections.abc import Sequence
from dataclasses import replace
from uuid import uuid4

from geo.maps import marks
from geo.maps.document import grid_shape, plans_html
from geo.maps.surface import bounds_of
from geo.maps.tiles import Tiles, configured_tiles
from wingvan.plan_marks import plan_marks
from wingvan.result import Result
from wingvan.scenario_changes import ground_of
from wingvan.site_map import backdrop_of

ROW_HEIGHT_PX = 480
LEGEND_HEIGHT_PX = 34


def map_html(result: Result) -> str:
    """One plan's map. OpenStreetMap's tiles are not for local files, so it has tiles only if a URL is set."""
    return _page([result], configured_tiles(default_url=""), uuid4().hex)


def side_by_side_pages(
    results: Sequence[Result], view_key: str, captions: Sequence[str] | None = None, for_a_file: bool = False
) -> list[tuple[str, int]]:
    """Documents and their heights in pixels. Plans on the same ground share one, and pan together."""
    tiles = configured_tiles(default_url="") if for_a_file else configured_tiles()
    if all(ground_of(result.scenario) == ground_of(results[0].scenario) for result in results):
        return [
            (_page(results, tiles, view_key, captions), grid_shape(len(results))[0] * ROW_HEIGHT_PX + LEGEND_HEIGHT_PX)
        ]
    return [
        (
            _page([result], tiles, f"{view_key} {place}", captions and [captions[place]]),
            ROW_HEIGHT_PX + LEGEND_HEIGHT_PX,
        )
        for place, result in enumerate(results)
    ]


def _page(results: Sequence[Result], tiles: Tiles | None, view_key: str, captions: Sequence[str] | None = None) -> str:
    scenario = results[0].scenario
    plans = [plan_marks(result, captions[place] if captions else None) for place, result in enumerate(results)]
    title = f"{scenario.name or 'Wingvan'}: {', '.join(plan.title for plan in plans)}"
    backdrop = replace(backdrop_of(scenario, tiles, view_key), zones=[])  # each plan brings its own
    # A route may swing out beyond the sites.
    points = [*backdrop.bounds, *(site.at for plan in plans for site in plan.sites)]
    points += [point for plan in plans for line in plan.lines for point in line.points]
    return plans_html(title, replace(backdrop, bounds=bounds_of(points)), plans, _legend(results))


def _legend(results: Sequence[Result]) -> list[marks.Symbol]:
    """Only what is on the maps."""
    legend = [marks.DEPOT]
    if any(result.scenario.sites_of_kind("hub") for result in results):
        legend.append(marks.HUB)
    if any(result.schedule.trucks for result in results):
        legend += [marks.TRUCK_ROUTE, marks.BY_TRUCK]
    if any(result.schedule.flights for result in results):
        legend += [marks.FLIGHT, marks.BY_DRONE]
    if any(result.schedule.cargo_trips for result in results):
        legend += [marks.CARGO_TRIP, marks.BY_CARGO_DRONE]
    if any(result.plan.unserved for result in results):
        legend.append(marks.UNSERVED)
    if any(result.scenario.no_fly_zones for result in results):
        legend.append(marks.NO_FLY_ZONE)
    return legend
