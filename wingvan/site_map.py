"""A scenario's sites on a map, before there is a plan."""

from data.clock_time import clock_time
from data.scenario import Scenario, Site
from geo.maps import marks
from geo.maps.document import Backdrop, editor_html
from geo.maps.marks import SiteMark, Symbol
from geo.maps.surface import surface_of
from geo.maps.tiles import Tiles, configured_tiles
from geo.travel import area_bounds, street_lines
from wingvan.units import amount_text, counted


def editor_page(scenario: Scenario, view_key: str) -> str:
    """The map as it opens. Sites are sent to it as they change."""
    legend = [marks.DEPOT, marks.HUB, marks.CUSTOMER, marks.NO_DRONE_CUSTOMER]
    return editor_html(backdrop_of(scenario, configured_tiles(), view_key), site_marks(scenario), legend)


def backdrop_of(scenario: Scenario, tiles: Tiles | None, view_key: str) -> Backdrop:
    surface = surface_of(scenario)
    bounds = surface.bounds if len(scenario.sites) > 1 or scenario.travel.kind != "streets" else area_bounds(scenario)
    return Backdrop(surface.kind, bounds, street_lines(scenario), tiles, scenario.display.units, view_key)


def site_marks(scenario: Scenario) -> list[SiteMark]:
    points = surface_of(scenario).points
    drawn = []
    for site in in_drawing_order(scenario.sites):
        symbol = _symbol(site)
        tip = [site_title(site), *_details(scenario, site)]
        drawn.append(SiteMark(site.id, points[site.id], symbol.shape, symbol.colour, symbol.label, tip))
    return drawn


def in_drawing_order(sites: list[Site]) -> list[Site]:
    """A hub is large enough to show from under a customer, but would hide one."""
    return sorted(sites, key=lambda site: ("hub", "customer", "depot").index(site.kind))


def scenario_summary(scenario: Scenario) -> str:
    customers, hubs = scenario.sites_of_kind("customer"), scenario.sites_of_kind("hub")
    weight = amount_text(sum(site.demand_kg for site in customers), "weight", scenario.display)
    return f"{counted(len(customers), 'customer')} · {counted(len(hubs), 'hub')} · {weight} to deliver"


def site_title(site: Site) -> str:
    return f"{site.id} · {site.name}" if site.name else site.id


def _symbol(site: Site) -> Symbol:
    if site.kind == "customer":
        return marks.CUSTOMER if site.drone_ok else marks.NO_DRONE_CUSTOMER
    return marks.DEPOT if site.kind == "depot" else marks.HUB


def _details(scenario: Scenario, site: Site) -> list[str]:
    if site.kind != "customer":
        return [_symbol(site).text]
    details = [f"Parcel of {amount_text(site.demand_kg, 'weight', scenario.display)}"]
    if site.earliest_min:
        details.append(f"Not before {clock_time(scenario.start_time, site.earliest_min)}")
    if site.latest_min is not None:
        details.append(f"Not after {clock_time(scenario.start_time, site.latest_min)}")
    return details
