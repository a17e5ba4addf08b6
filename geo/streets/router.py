"""The quickest drives between a set of sites, over a graph whose streets are cut at the sites' stops."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from data.errors import InputError
from geo.distance import Floats, Ints, great_circle_km
from geo.streets.network import LatLon, StreetNetwork
from geo.streets.snap import Stops, snap
from geo.streets.tags import TOP_SPEED_KMH

# An arc's weight is its whole milliseconds times _MS plus its whole centimetres. Sums of these are exact in a
# float64, so one search finds the quickest way and yields both its time and its length, with no walk along it.
_MS = 2.0**27
_MS_PER_MIN = 60_000
_CM_PER_KM = 100_000
_LONGEST_LEG_MIN = 600  # at the top speed, the centimetres still stay below _MS
_SOURCES_PER_SEARCH = 64  # bounds the memory: each source has a row as long as the graph


class Router:
    def __init__(self, network: StreetNetwork, sites: Floats, street_speeds: bool = True) -> None:
        """Without `street_speeds` all streets are equally fast, so the quickest way is the shortest."""
        self.network = network
        self.stops = snap(network, sites)
        self._site_nodes, street, nodes, fractions = _cut_at_stops(network, self.stops)

        along, against = network.allowed[street].T
        backward = np.repeat([0, 1], [along.sum(), against.sum()])
        street = np.concatenate([street[along], street[against]])
        nodes = np.concatenate([nodes[along], nodes[against, ::-1]])
        fractions = np.concatenate([fractions[along], fractions[against, ::-1]])
        km = network.km[street] * np.abs(fractions[:, 1] - fractions[:, 0])
        minutes = km / (network.speed_kmh[street, backward] if street_speeds else TOP_SPEED_KMH) * 60
        weights = np.round(minutes * _MS_PER_MIN) * _MS + np.maximum(np.round(km * _CM_PER_KM), 1)

        # Of the roads between two nodes only the quickest is kept: time, length and line then all come from it.
        self._size = int(max(network.ends.max(), self._site_nodes.max(initial=0))) + 1
        keys = nodes[:, 0] * self._size + nodes[:, 1]
        order = np.lexsort((weights, keys))
        self._arc_keys, first = np.unique(keys[order], return_index=True)
        kept = order[first]
        self._arc_street, self._arc_fractions = street[kept], fractions[kept]
        tails, heads = nodes[kept].astype(np.int32).T
        self._graph = csr_array((weights[kept], (tails, heads)), shape=(self._size, self._size))

    @cached_property
    def km_and_minutes(self) -> tuple[Floats, Floats]:
        """Square matrices over the sites; infinite to and from a site that is too far from any road."""
        count = len(self._site_nodes)
        km, minutes = np.full((2, count, count), np.inf)
        reached = np.flatnonzero(self.stops.within_reach)
        for start in range(0, len(reached), _SOURCES_PER_SEARCH):
            rows = reached[start : start + _SOURCES_PER_SEARCH]
            weights = dijkstra(self._graph, indices=self._site_nodes[rows])[:, self._site_nodes[reached]]
            ms, cm = np.divmod(weights, _MS)
            if ms.max() > _LONGEST_LEG_MIN * _MS_PER_MIN:
                raise InputError(f"sites: some lie more than {_LONGEST_LEG_MIN // 60} hours' drive apart.")
            km[np.ix_(rows, reached)], minutes[np.ix_(rows, reached)] = cm / _CM_PER_KM, ms / _MS_PER_MIN
        np.fill_diagonal(km, 0)
        np.fill_diagonal(minutes, 0)
        return km, minutes

    def line(self, origin: int, destination: int) -> list[LatLon]:
        """The drive from one site's stop to another's, as (lat, lon); empty if a truck cannot make it."""
        if not self.stops.within_reach[[origin, destination]].all():
            return []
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
