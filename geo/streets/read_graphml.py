"""The reader of GraphML as OSMnx saves it: one edge for each direction of a street."""

import ast
import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from typing import Any

import networkx as nx
import shapely

from geo.streets.network import LatLon, Street, StreetNetwork, UnusableStreetsError, build_network
from geo.streets.tags import USED_KEYS, truck_use

ToLatLon = Callable[[float, float], LatLon]


def read_graphml(text: str) -> StreetNetwork:
    try:
        graph = nx.parse_graphml(text, force_multigraph=True)
    except nx.NetworkXError as error:
        raise UnusableStreetsError(f"it is not valid GraphML ({error})") from error
    to_lat_lon = _projection(str(graph.graph.get("crs", "epsg:4326")))
    places = {}
    for node, fields in graph.nodes(data=True):
        if "x" not in fields or "y" not in fields:
            raise UnusableStreetsError(f"its node {node} has no x and y coordinates")
        places[node] = to_lat_lon(float(fields["x"]), float(fields["y"]))
    return build_network(_join_directions(_one_way_streets(graph, places, to_lat_lon)))


def _projection(crs: str) -> ToLatLon:
    if crs.lower().endswith("epsg:4326"):
        return lambda x, y: (y, x)
    import pyproj

    try:
        return pyproj.Transformer.from_crs(pyproj.CRS(crs), "+proj=longlat +datum=WGS84 +axis=neu").transform
    except pyproj.exceptions.ProjError as error:
        raise UnusableStreetsError(f"its coordinate system, {crs}, is unknown") from error


def _one_way_streets(graph: Any, places: dict[str, LatLon], to_lat_lon: ToLatLon) -> Iterator[Street]:
    for start, end, fields in graph.edges(data=True):
        use = truck_use(_tags(fields))
        if use is None:
            continue
        if not graph.is_directed() and str(fields.get("from")) == end:
            start, end = end, start
        shape = [places[start], places[end]]
        if fields.get("geometry"):
            line = shapely.from_wkt(fields["geometry"], on_invalid="ignore")
            if not isinstance(line, shapely.LineString) or line.is_empty:
                raise UnusableStreetsError(f"the geometry of its edge from {start} to {end} is not a line")
            shape = [to_lat_lon(x, y) for x, y in shapely.get_coordinates(line).tolist()]
            if math.dist(shape[-1], places[start]) < math.dist(shape[0], places[start]):
                shape.reverse()
        # In a directed graph the edges say which way one may drive, whatever the tags imply.
        allowed = (True, False) if graph.is_directed() else use.allowed
        km = float(fields["length"]) / 1000 if fields.get("length") else None
        yield Street((start, end), shape, replace(use, allowed=allowed), km)


def _tags(fields: dict[str, Any]) -> dict[str, str]:
    """An edge merged from several ways holds their values as a Python list."""
    tags = {key: str(fields[key]) for key in USED_KEYS if key in fields}
    for key, value in tags.items():
        if value.startswith("["):
            tags[key] = ";".join(map(str, ast.literal_eval(value)))
    if str(fields.get("osmid", "")).startswith("["):
        tags.pop("bridge", None)  # only a part of it is the bridge
    return tags


def _join_directions(edges: Iterator[Street]) -> list[Street]:
    """Makes one street of an edge and its reverse, so that a truck can leave a stop on it in either direction."""
    streets: list[Street] = []
    awaiting_reverse: dict[Hashable, int] = {}
    for edge in edges:
        twin = awaiting_reverse.pop((edge.ends[::-1], tuple(edge.shape[::-1]), round(edge.km or 0, 3)), None)
        if twin is None:
            awaiting_reverse[edge.ends, tuple(edge.shape), round(edge.km or 0, 3)] = len(streets)
            streets.append(edge)
        else:
            use = streets[twin].use
            both_ways = replace(use, allowed=(True, True), speed_kmh=(use.speed_kmh[0], edge.use.speed_kmh[0]))
            streets[twin] = replace(streets[twin], use=both_ways)
    return streets
