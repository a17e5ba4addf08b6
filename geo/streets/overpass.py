"""Talks to the Overpass service through OSMnx, with a deadline and without its retries and long sleeps."""

import contextlib
import os
import socket
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from functools import partial
from importlib.metadata import version
from typing import Any
from urllib.parse import urlparse

import osmnx
import requests
import shapely
from osmnx._errors import CacheOnlyInterruptError

from data.errors import ServiceError

DEFAULT_URL = "https://overpass-api.de/api"
ANSWER_DEADLINE_S = 5.0  # for a sign of life
DOWNLOAD_DEADLINE_S = 90.0  # for all of an area's data
REQUEST_INTERVAL_S = 1.0  # the public servers' rule

Element = dict[str, Any]

_one_query_at_a_time = threading.Lock()  # OSMnx's settings are global


def fetch_ways(polygon: shapely.Polygon, way_filters: list[str]) -> list[Element]:
    """The matching ways in a polygon and a margin of 500 m around it, with their nodes."""
    elements: list[Element] = []
    url = _url()
    # A real query may rightly take a minute, so a dead service is found out by a cheap request first.
    _within(ANSWER_DEADLINE_S, partial(_ask_status, url))
    deadline = time.monotonic() + DOWNLOAD_DEADLINE_S
    for way_filter in way_filters:
        _within(deadline - time.monotonic(), partial(_query, url, polygon, way_filter, elements))
    return elements


def failure(what_happened: str) -> ServiceError:
    return ServiceError(
        f"The streets could not be downloaded: the Overpass map service at {urlparse(_url()).hostname or _url()} "
        f"{what_happened}. Try again later, or use a street file (.osm.pbf, .osm, .graphml or Overpass .json)."
    )


def _url() -> str:
    return (os.environ.get("WINGVAN_OVERPASS_URL") or DEFAULT_URL).rstrip("/").removesuffix("/interpreter")


def _user_agent() -> str:
    return f"Wingvan/{version('wingvan')} (truck and drone delivery planner; OSMnx {osmnx.__version__})"


def _ask_status(url: str) -> None:
    """Any answer will do: not every mirror has a status page."""
    requests.get(f"{url}/status", headers={"User-Agent": _user_agent()}, timeout=ANSWER_DEADLINE_S)


def _query(url: str, polygon: shapely.Polygon, way_filter: str, elements: list[Element]) -> None:
    """Holds the settings itself: past its deadline it runs on, and must not use another download's or OSMnx's own."""
    with _one_query_at_a_time, _osmnx_settings(url, partial(_take_reply, elements)):
        time.sleep(REQUEST_INTERVAL_S)
        with contextlib.suppress(CacheOnlyInterruptError):  # how OSMnx stops before building a NetworkX graph
            osmnx.graph_from_polygon(polygon, custom_filter=way_filter)


def _take_reply(elements: list[Element], response: requests.Response, **_: Any) -> None:
    """Sees each reply before OSMnx does, which would retry a 429 or 504 for ever and accept partial data."""
    if response.is_redirect:
        return
    if response.status_code in (429, 504):
        raise failure(f"is too busy (HTTP {response.status_code})")
    if not response.ok:
        raise failure(f"refused the request (HTTP {response.status_code})")
    try:
        reply = response.json()
    except ValueError:
        reply = None
    if not isinstance(reply, dict) or not isinstance(reply.get("elements"), list):
        raise failure("sent something other than map data")
    if reply.get("remark"):
        raise failure(f'sent only a part of the area, with the remark "{reply["remark"]}"')
    elements.extend(reply["elements"])


def _within(seconds: float, request: Callable[[], None]) -> None:
    """A socket's timeout covers neither a hanging name look-up nor a reply that trickles in; a thread does."""
    outcome: Future[None] = Future()

    def run() -> None:
        try:
            request()
            outcome.set_result(None)
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="overpass", daemon=True).start()
    try:
        outcome.result(timeout=seconds)
    except (TimeoutError, requests.Timeout) as error:
        raise failure("did not answer in time") from error
    except requests.exceptions.ChunkedEncodingError as error:
        raise failure("broke off its reply") from error
    except requests.RequestException as error:
        raise failure("could not be reached (this computer may be offline)") from error


@contextlib.contextmanager
def _osmnx_settings(url: str, on_reply: Callable[..., None]) -> Iterator[None]:
    ours = {
        "overpass_url": url,
        "overpass_rate_limit": False,  # or it sleeps for a minute when it cannot read the status page
        "doh_url_template": None,  # or it asks a public DNS server for a name that does not resolve
        "use_cache": False,  # ours holds whole areas, and only complete ones
        "cache_only_mode": True,
        "requests_timeout": max(1, round(DOWNLOAD_DEADLINE_S)),
        "requests_kwargs": {"hooks": {"response": on_reply}},
        "http_user_agent": _user_agent(),
        "http_referer": "Wingvan",
    }
    theirs = {name: getattr(osmnx.settings, name) for name in ours}
    resolver = socket.getaddrinfo  # OSMnx replaces it for the whole process
    vars(osmnx.settings).update(ours)
    try:
        yield
    finally:
        vars(osmnx.settings).update(theirs)
        socket.getaddrinfo = resolver
