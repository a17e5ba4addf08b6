"""The quickest drives between a set of sites, over a graph whose streets are cut at the sites' stops."""

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from data.errors import InputError
from geo.distance import Floats, Ints, great_circle_km
from geo.streets.network import LatLon, StreetNetwork
from geo.streets.shortcuts import lightest_arcs, shrunk
from geo.streets.snap import Stops, snap
from geo.streets.tags import TOP_SPEED_KMH

# An arc's weight is its whole milliseconds times _MS plus its whole centimetres. Sums of these are exact in a
# float64, so one search finds the quickest way and yields both its time and its length, with no walk along it.
_MS = 2.0**27
_MS_PER_MIN = 60_000
_CM_PER_KM = 100_000
_LONGEST_LEG_MIN = 600  # at the top speed, the centimetres still stay below _MS
_WORTH_SHRINKING = 50  # sites; shrinking the graph takes about as long as that many searches
_MOST_LINES = 30_000
_SOURCES_PER_SEARCH = 64  # bounds the memory: each source has a row as long as the graph

# By network, and then by whether the streets' speeds count: each stop's row, and the weights between the stops.
_last_searches: WeakKeyDictionary[StreetNetwork, dict[bool, tuple[dict[tuple[int, float], int], Floats]]]
_last_searches = WeakKeyDictionary()
# By network, and then by the two stops: an edited plan keeps most of its legs, and its map is drawn again.
_known_lines: WeakKeyDictionary[StreetNetwork, dict[tuple[float, ...], Floats]] = WeakKeyDictionary()


class Router:
    def __init__(self, network: StreetNetwork, sites: Floats, street_speeds: bool = True) -> None:
        """Without `street_speeds` all streets are equally fast, so the quickest way is the shortest."""
        self.network, self._street_speeds = network, street_speeds
        self.stops = snap(network, sites)
        self._site_nodes, street, nodes, fractions = _cut_at_stops(network, self.stops)

        along, against = network.allowed[street].T
        backward = np.repeat([0, 1], [along.sum(), against.sum()])
        street = np.concatenate([street[along], street[against]])
        nodes = np.concatenate([nodes[along], nodes[against, ::-1]])
        fractions = np.concatenate([fractions[along], fractions[against, ::-1]])
        # Rounded from the street's start, so that the pieces add up to the same wherever it is cut.
        km = network.km[street, None] * fractions
        minutes = km / (network.speed_kmh[street, backward, None] if street_speeds else TOP_SPEED_KMH) * 60
        weights = np.abs(np.diff(np.round(minutes * _MS_PER_MIN) * _MS + np.round(km * _CM_PER_KM))).ravel()

        # Of the roads between two nodes only the quickest is kept: time, length and line then all come from it.
        self._size = int(max(network.ends.max(), self._site_nodes.max(initial=0))) + 1
        kept = lightest_arcs(nodes[:, 0], nodes[:, 1], weights, self._size)
        self._arc_keys = nodes[kept, 0] * self._size + nodes[kept, 1]
        self._arc_street, self._arc_fractions = street[kept], fractions[kept]
        tails, heads = nodes[kept].astype(np.int32).T
        self._graph = csr_array((weights[kept], (tails, heads)), shape=(self._size, self._size))

    @cached_property
    def km_and_minutes(self) -> tuple[Floats, Floats]:
        """Square matrices over the sites; infinite to and from a site that is too far from any road."""
        count = len(self._site_nodes)
        km, minutes = np.full((2, count, count), np.inf)
        reached = np.flatnonzero(self.stops.within_reach)
        ms, cm = np.divmod(self._weights_between(reached), _MS)
        if ms.max(initial=0) > _LONGEST_LEG_MIN * _MS_PER_MIN:
            raise InputError(f"sites: some lie more than {_LONGEST_LEG_MIN // 60} hours' drive apart.")
        km[np.ix_(reached, reached)], minutes[np.ix_(reached, reached)] = cm / _CM_PER_KM, ms / _MS_PER_MIN
        np.fill_diagonal(km, 0)
        np.fill_diagonal(minutes, 0)
        return km, minutes

    def _weights_between(self, sites: Ints) -> Floats:
        """Searches only from and to the stops that the last search of this network did not have."""
        nodes = self._site_nodes[sites]
        stops = list(zip(self.stops.street[sites].tolist(), self.stops.fraction[sites].tolist(), strict=True))
        memory = _last_searches.setdefault(self.network, {})
        earlier_rows, earlier = memory.get(self._street_speeds, ({}, np.zeros((0, 0))))
        rows = np.array([earlier_rows.get(stop, -1) for stop in stops], dtype=np.int64)
        known, new = np.flatnonzero(rows >= 0), np.flatnonzero(rows < 0)
        if len(new) >= len(known):
            graph, nodes = shrunk(self._graph, nodes) if len(nodes) > _WORTH_SHRINKING else (self._graph, nodes)
            weights = _search(graph, nodes, nodes)
        else:
            weights = np.empty((len(nodes), len(nodes)))
            weights[np.ix_(known, known)] = earlier[np.ix_(rows[known], rows[known])]
            weights[new] = _search(self._graph, nodes[new], nodes)
            weights[:, new] = _search(self._graph.T.tocsr(), nodes[new], nodes).T
        memory[self._street_speeds] = ({stop: row for row, stop in enumerate(stops)}, weights)
        return weights

    def line(self, origin: int, destination: int) -> list[LatLon]:
        """The drive from one site's stop to another's, as (lat, lon); empty if a truck cannot make it."""
        if not self.stops.within_reach[[origin, destination]].all():
            return []
        ends = [origin, destination]
        known = _known_lines.setdefault(self.network, {})
        key = (self._street_speeds, *self.stops.street[ends].tolist(), *self.stops.fraction[ends].tolist())
        if (line := known.get(key)) is None:
            if len(known) >= _MOST_LINES:
                known.clear()
            line = known[key] = np.array(self._line(origin, destination))
        return list(map(tuple, line.tolist()))

    def _line(self, origin: int, destination: int) -> list[LatLon]:
        path = self._path(origin, destination)
        if len(path) == 1:
            lat, lon = self.stops.point[origin].tolist()
            return [(lat, lon), (lat, lon)]
        arcs = np.searchsorted(self._arc_keys, path[:-1] * self._size + path[1:])
        return self.network.line_along(self._arc_street[arcs], *self._arc_fractions[arcs].T)

    def _path(self, origin: int, destination: int) -> Ints:
        source, target = self._site_nodes[[origin, destination]]
        # Most legs are short, so the search looks nearby first and widens only if it must.
        limit_min = 1 + 2 * float(great_circle_km(self.stops.point[origin], self.stops.point[destination]))
        while True:
            weights, previous = dijkstra(
                self._graph, indices=source, limit=limit_min * _MS_PER_MIN * _MS, return_predecessors=True
            )
            if np.isfinite(weights[target]):  # comes true at last, since all stops are strongly connected
                break
            limit_min *= 3
        path = [target]
        while path[-1] != source:
            path.append(previous[path[-1]])
        return np.array(path[::-1], dtype=np.int64)


def _search(graph: csr_array, sources: Ints, targets: Ints) -> Floats:
    weights = np.empty((len(sources), len(targets)))
    for start in range(0, len(sources), _SOURCES_PER_SEARCH):
        rows = slice(start, start + _SOURCES_PER_SEARCH)
        weights[rows] = dijkstra(graph, indices=sources[rows])[:, targets]
    return weights


def _cut_at_stops(network: StreetNetwork, stops: Stops) -> tuple[Ints, Ints, Ints, Floats]:
    """Each site's node; then, for each piece of street between two nodes, its street, nodes and fractions."""
    site_nodes = network.ends[stops.street, (stops.fraction == 1).astype(int)]
    midway = (stops.fraction > 0) & (stops.fraction < 1)
    cuts, cut_of_site = np.unique(np.column_stack([stops.street, stops.fraction])[midway], axis=0, return_inverse=True)
    cut_nodes = network.ends.max() + 1 + np.arange(len(cuts))
    site_nodes[midway] = cut_nodes[cut_of_site.ravel()]

    whole = np.flatnonzero(network.connected)
    street = np.concatenate([whole, cuts[:, 0].astype(np.int64), whole])
    fraction = np.concatenate([np.zeros(len(whole)), cuts[:, 1], np.ones(len(whole))])
    node = np.concatenate([network.ends[whole, 0], cut_nodes, network.ends[whole, 1]])
    order = np.lexsort((fraction, street))
    pieces = np.column_stack([order[:-1], order[1:]])
    pieces = pieces[street[pieces[:, 0]] == street[pieces[:, 1]]]
    return site_nodes, street[pieces[:, 0]], node[pieces], fraction[pieces]
