"""From OpenStreetMap's nodes and ways to a network: ways are cut into streets wherever they meet."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from geo.streets.network import LatLon, Street
from geo.streets.tags import Tags, truck_use


class Way(NamedTuple):
    nodes: Sequence[int]
    tags: Tags


def streets_of(ways: Iterable[Way], places: Mapping[int, LatLon]) -> list[Street]:
    roads = [(run, use) for way in ways if (use := truck_use(way.tags)) for run in _placed_runs(way.nodes, places)]
    passes = Counter(node for run, _ in roads for node in run)
    streets = []
    for run, use in roads:
        cuts = [0, *(index for index in range(1, len(run) - 1) if passes[run[index]] > 1), len(run) - 1]
        for start, end in pairwise(cuts):
            streets.append(Street((run[start], run[end]), [places[node] for node in run[start : end + 1]], use))
    return streets


def building_centres(ways: Iterable[Way], places: Mapping[int, LatLon]) -> list[LatLon]:
    centres = []
    for way in ways:
        if way.tags.get("building", "no") != "no":
            corners = [places[node] for node in dict.fromkeys(way.nodes) if node in places]
            if corners:
                lats, lons = zip(*corners, strict=True)
                centres.append((sum(lats) / len(lats), sum(lons) / len(lons)))
    return centres


def _placed_runs(nodes: Sequence[int], places: Mapping[int, LatLon]) -> Iterator[list[int]]:
    """An extract leaves out the nodes beyond its edge; a road that leaves and returns must not be joined up."""
    for placed, group in groupby(nodes, key=places.__contains__):
        run = list(group)
        if placed and len(run) > 1:
            yield run
