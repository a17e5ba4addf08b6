"""Readers of OpenStreetMap data: XML, PBF, and Overpass's JSON."""

import json
import tempfile
import warnings
from io import StringIO
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from geo.streets.network import LatLon, StreetNetwork, UnusableStreetsError, build_network
from geo.streets.tags import CLASS_SPEED_KMH, USED_KEYS
from geo.streets.ways import Way, building_centres, streets_of


def read_osm_xml(text: str) -> StreetNetwork:
    places: dict[int, LatLon] = {}
    ways: dict[str, Way] = {}
    for _, element in ElementTree.iterparse(StringIO(text)):
        if element.tag == "remark":
            _refuse_partial_reply(element.text)
        if element.tag not in ("node", "way", "relation"):
            continue
        # An editor's file keeps what was deleted, and marks it.
        if element.get("action") != "delete" and element.get("visible") != "false":
            if element.tag == "node":
                places[int(element.attrib["id"])] = (float(element.attrib["lat"]), float(element.attrib["lon"]))
            elif element.tag == "way":
                ways[element.attrib["id"]] = _xml_way(element, places)
        element.clear()
    return _network_of(list(ways.values()), places)


def read_overpass_json(text: str) -> StreetNetwork:
    reply = json.loads(text)
    if not isinstance(reply, dict) or not isinstance(reply.get("elements"), list):
        raise UnusableStreetsError('it is JSON, but not an Overpass reply: it has no list of "elements"')
    _refuse_partial_reply(reply.get("remark"))
    places: dict[int, LatLon] = {}
    ways: dict[int, Way] = {}
    for element in reply["elements"]:
        if element["type"] == "node":
            places[int(element["id"])] = (float(element["lat"]), float(element["lon"]))
        elif element["type"] == "way" and element.get("tags"):
            ways[element["id"]] = _json_way(element, places)
        elif element["type"] != "way" and ("lat" in element or "nodes" in element):  # skipping it would cut a road
            raise UnusableStreetsError(f'its element {element["id"]} has the unknown type "{element["type"]}"')
    return _network_of(list(ways.values()), places)


def read_pbf(content: bytes) -> StreetNetwork:
    import pyrosm  # brings pandas and GeoPandas, which a cached network does without

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # pyrosm warns of an extract without buildings
        path = Path(folder) / "streets.osm.pbf"  # pyrosm reads only from a file, with this ending
        path.write_bytes(content)
        try:
            extract = pyrosm.OSM(
                str(path), keep_metadata=False, keep_node_info=True, engine="in_memory", progress=False
            )
            nodes, segments = extract.get_network(
                custom_filter={"highway": list(CLASS_SPEED_KMH)},
                filter_type="keep",
                nodes=True,
                tags_to_keep=list(USED_KEYS),
            )
            buildings = extract.get_buildings(tags_to_keep=["building"])
        except Exception as error:  # damage surfaces as pyrosm's, zlib's or protobuf's own errors
            raise UnusableStreetsError("it is a damaged or incomplete PBF file") from error
    if segments is None:
        return build_network([])
    places = dict(
        zip(nodes["id"].tolist(), zip(nodes["lat"].tolist(), nodes["lon"].tolist(), strict=True), strict=True)
    )
    roads = segments.drop_duplicates("id")
    keys = [key for key in USED_KEYS if key in roads]
    ways = [
        Way(node_ids, {key: value for key, value in zip(keys, values, strict=True) if isinstance(value, str)})
        for node_ids, values in zip(roads["nodes"], roads[keys].to_numpy().tolist(), strict=True)
    ]
    boxes = [] if buildings is None else buildings.bounds.dropna().to_numpy().tolist()
    centres = [((south + north) / 2, (west + east) / 2) for west, south, east, north in boxes]
    return build_network(streets_of(ways, places), centres)


def _xml_way(element: ElementTree.Element, places: dict[int, LatLon]) -> Way:
    nodes = []
    for node in element.iter("nd"):
        nodes.append(int(node.attrib["ref"]))
        if "lat" in node.attrib:  # Overpass's `out geom` puts the coordinates in the way
            places[nodes[-1]] = (float(node.attrib["lat"]), float(node.attrib["lon"]))
    return Way(nodes, {tag.attrib["k"]: tag.attrib["v"] for tag in element.iter("tag")})


def _json_way(element: dict[str, Any], places: dict[int, LatLon]) -> Way:
    nodes = [int(node) for node in element["nodes"]]
    for node, point in zip(nodes, element.get("geometry", ()), strict=False):  # `out geom` again
        if point:
            places[node] = (float(point["lat"]), float(point["lon"]))
    return Way(nodes, {key: str(value) for key, value in element["tags"].items() if value is not None})


def _refuse_partial_reply(remark: str | None) -> None:
    if remark:
        raise UnusableStreetsError(f'it is an incomplete Overpass reply, with the remark "{remark.strip()}"')


def _network_of(ways: list[Way], places: dict[int, LatLon]) -> StreetNetwork:
    if ways and not places:
        raise UnusableStreetsError("it holds ways but not their nodes, so the streets have no coordinates")
    return build_network(streets_of(ways, places), building_centres(ways, places))
