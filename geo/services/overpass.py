"""Asks Overpass for the streets, buildings or airports in a polygon."""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import osmnx
import requests
import shapely

from geo.services.request import Service, ask, user_agent, within
from geo.services.watch import current_watch

ANSWER_DEADLINE_S = 5.0  # for a sign of life
DOWNLOAD_DEADLINE_S = 180.0  # for all of an area's data
REQUEST_INTERVAL_S = 1.0  # the public servers' rule

STREETS = Service(
    "Overpass map service",
    "WINGVAN_OVERPASS_URL",
    "https://overpass-api.de/api",
    "The streets could not be downloaded",
    "Try again later, or use a street file (.osm.pbf, .osm, .graphml or Overpass .json).",
)
AIRPORTS = replace(
    STREETS, loss="The airports could not be looked up", advice="Try again later, or draw or upload the zones."
)

Element = dict[str, Any]


def fetch_ways(polygon: shapely.Polygon, way_filters: dict[str, str]) -> list[Element]:
    """The ways in a polygon and a margin of 500 m around it, with their nodes. Each filter comes under its name."""
    queries = {
        name: partial(osmnx.graph_from_polygon, polygon, custom_filter=way_filter)
        for name, way_filter in way_filters.items()
    }
    return _fetch(STREETS, queries)


def fetch_airports(polygon: shapely.Polygon) -> list[Element]:
    """With the ways and nodes that they consist of."""
    return _fetch(AIRPORTS, {"airports": partial(osmnx.features_from_polygon, polygon, {"aeroway": "aerodrome"})})


def _fetch(service: Service, queries: Mapping[str, Callable[[], object]]) -> list[Element]:
    watch, steps = current_watch(), len(queries) + 2
    # A real query may rightly take a minute, so a dead service is found out by a cheap request first.
    watch.begin("Contacting the map service", 0)
    within(service, ANSWER_DEADLINE_S, partial(_ask_status, service.url))
    deadline = time.monotonic() + DOWNLOAD_DEADLINE_S
    elements = []
    for step, (name, query) in enumerate(queries.items(), 1):
        watch.begin(f"Downloading the {name}", step / steps)
        elements += _elements(service, ask(service, partial(_after_pause, query), deadline - time.monotonic()))
    watch.begin("Reading the map", (steps - 1) / steps)
    return elements


def _ask_status(url: str) -> None:
    """Any answer will do: not every mirror has a status page."""
    requests.get(f"{url}/status", headers={"User-Agent": user_agent()}, timeout=ANSWER_DEADLINE_S)


def _after_pause(query: Callable[[], object]) -> None:
    time.sleep(REQUEST_INTERVAL_S)
    query()


def _elements(service: Service, reply: Any) -> list[Element]:
    if not isinstance(reply, dict) or not isinstance(reply.get("elements"), list):
        raise service.failure("sent something other than map data")
    if reply.get("remark"):
        raise service.failure(f'sent only a part of the area, with the remark "{reply["remark"]}"')
    return reply["elements"]
