"""Asks Nominatim for places and addresses. OSMnx pauses for a second before each request, as the service demands."""

from dataclasses import replace
from functools import partial
from typing import Any

import osmnx

from geo.services.request import Service, ask

DEADLINE_S = 12.0
MOST_MATCHES = 10

PLACES = Service(
    "Nominatim search service",
    "WINGVAN_NOMINATIM_URL",
    "https://nominatim.openstreetmap.org",
    "The place could not be looked up",
    "Try again later, give the area by a point and a radius, or use a street file.",
)
ADDRESSES = replace(
    PLACES,
    loss="The addresses could not be looked up",
    advice="Those found so far are kept. Try again later, or give the rows coordinates.",
)

Match = dict[str, Any]  # name, kind, lat, lon, and for a place perhaps its GeoJSON outline


def fetch_places(query: str) -> list[Match]:
    call = partial(osmnx.geocode_to_gdf, query, which_result=MOST_MATCHES)
    return _matches(PLACES, ask(PLACES, call, DEADLINE_S))


def fetch_address(address: str) -> list[Match]:
    return _matches(ADDRESSES, ask(ADDRESSES, partial(osmnx.geocode, address), DEADLINE_S))


def _matches(service: Service, reply: Any) -> list[Match]:
    """The most important first."""
    try:
        if not isinstance(reply, list):
            raise TypeError
        return [_match(entry) for entry in sorted(reply, key=lambda entry: -float(entry.get("importance") or 0))]
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise service.failure("sent something other than a list of places") from error


def _match(entry: dict[str, Any]) -> Match:
    lat, lon = float(entry["lat"]), float(entry["lon"])
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise ValueError
    kind = str(entry.get("addresstype") or entry.get("type") or "place").replace("_", " ")
    return {"name": str(entry["display_name"]), "kind": kind, "lat": lat, "lon": lon, "outline": entry.get("geojson")}
