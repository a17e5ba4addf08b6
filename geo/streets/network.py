"""The one form that every source of streets is turned into: flat arrays, one row per street."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geo.distance import Flags, Floats, Ints, great_circle_km, local_km
from geo.streets.tags import TruckUse

LatLon = tuple[float, float]


class UnusableStreetsError(Exception):
    """Why some street data cannot be used. Whoever knows where it came from adds that."""


@dataclass(frozen=True)
class Street:
    """A stretch of road from one junction to the next, as a reader hands it over."""

    ends: tuple[Hashable, Hashable]
    shape: Sequence[LatLon]
    use: TruckUse
    km: float | None = None  # measured along `shape` if the source gives none


@dataclass(frozen=True, eq=False)
class StreetNetwork:
    """Columns of two are (along the street's points, against them)."""

    points: Floats  # (lat, lon) of every street's shape, end to end
    first_point: Ints  # street s owns points[first_point[s] : first_point[s + 1]]
    ends: Ints  # the junctions at its first and last point
    km: Floats
    allowed: Flags
    speed_kmh: Floats
    connected: Flags  # in the largest part where every junction can be reached from every other
    can_stop: Flags  # connected, and no motorway, tunnel or bridge
    major: Flags
    buildings: Floats  # (lat, lon) of their centres

    @cached_property
    def centre(self) -> Floats:
        return np.median(self.points, axis=0)

    @cached_property
    def street_of_point(self) -> Ints:
        return np.repeat(np.arange(len(self.km)), np.diff(self.first_point))

    @cached_property
    def _odometer(self) -> Floats:
        """A reading that rises along all the points, so that a place on a street can be interpolated."""
        steps = np.hypot(*np.diff(local_km(self.points, self.centre), axis=0).T)
        steps[self.first_point[1:-1] - 1] = 1  # keeps one street's end apart from the next one's start
        return np.concatenate([[0], np.cumsum(steps)])

    def _readings(self, streets: Ints, fractions: Floats) -> Floats:
        start, end = self._odometer[self.first_point[streets]], self._odometer[self.first_point[streets + 1] - 1]
        return start + fractions * (end - start)

    def points_at(self, streets: Ints, fractions: Floats) -> Floats:
        """The (lat, lon) at a fraction of the way along each of the streets."""
        readings = self._readings(streets, fractions)
        before = np.searchsorted(self._odometer, readings, side="right") - 1
        before = np.clip(before, self.first_point[streets], self.first_point[streets + 1] - 2)
        step = np.maximum(self._odometer[before + 1] - self._odometer[before], 1e-12)
        share = np.clip((readings - self._odometer[before]) / step, 0, 1)
        return self.points[before] + share[:, None] * (self.points[before + 1] - self.points[before])

    def line_along(self, streets: Ints, from_fractions: Floats, to_fractions: Floats) -> list[LatLon]:
        """The real shape of a drive over consecutive pieces of streets, of which there is at least one."""
        starts, ends = self._readings(streets, from_fractions), self._readings(streets, to_fractions)
        first_bends = np.searchsorted(self._odometer, np.minimum(starts, ends) + 1e-9)
        last_bends = np.searchsorted(self._odometer, np.maximum(starts, ends) - 1e-9)
        parts = [self.points_at(streets[:1], from_fractions[:1])]
        for piece, end_point in enumerate(self.points_at(streets, to_fractions)):
            bends = self.points[first_bends[piece] : last_bends[piece]]
            parts += [bends if starts[piece] <= ends[piece] else bends[::-1], end_point[None]]
        return [(lat, lon) for lat, lon in np.concatenate(parts).tolist()]


def build_network(streets: Sequence[Street], buildings: Sequence[LatLon] = ()) -> StreetNetwork:
    if not streets:
        raise UnusableStreetsError("it holds no streets that a truck may use")
    points = np.array([point for street in streets for point in street.shape], dtype=float)
    if not (np.abs(points) <= (90, 180)).all():
        raise UnusableStreetsError("its coordinates are not latitudes and longitudes")
    first_point = np.cumsum([0, *(len(street.shape) for street in streets)])
    travelled_km = np.concatenate([[0], np.cumsum(great_circle_km(points[:-1], points[1:]))])
    measured_km = travelled_km[first_point[1:] - 1] - travelled_km[first_point[:-1]]
    given_km = np.array([street.km for street in streets], dtype=float)
    km = np.where(np.isfinite(given_km) & (given_km > 0), given_km, measured_km)

    junctions: dict[Hashable, int] = {}
    ends = np.array([[junctions.setdefault(end, len(junctions)) for end in street.ends] for street in streets])
    allowed = np.array([street.use.allowed for street in streets])
    can_stop = np.array([street.use.can_stop for street in streets])
    connected = _largest_strong_part(ends, allowed, km * can_stop)
    return StreetNetwork(
        points=points,
        first_point=first_point,
        ends=ends,
        km=km,
        allowed=allowed,
        speed_kmh=np.array([street.use.speed_kmh for street in streets], dtype=float),
        connected=connected,
        can_stop=can_stop & connected,
        major=np.array([street.use.major for street in streets]),
        buildings=np.array(buildings, dtype=float).reshape(-1, 2),
    )


def _largest_strong_part(ends: Ints, allowed: Flags, kerb_km: Floats) -> Flags:
    """The streets of the strongly connected part that has the most kerb to stop at."""
    from scipy.sparse import coo_array  # slow to import, and a cached network does without
    from scipy.sparse.csgraph import connected_components

    arcs = np.concatenate([ends[allowed[:, 0]], ends[allowed[:, 1], ::-1]])
    size = ends.max() + 1
    _, part_of_junction = connected_components(
        coo_array((np.ones(len(arcs)), (arcs[:, 0], arcs[:, 1])), shape=(size, size)), connection="strong"
    )
    parts = part_of_junction[ends]
    inside = parts[:, 0] == parts[:, 1]
    part_km = np.bincount(parts[:, 0], weights=kerb_km * inside)
    if part_km.max() == 0:
        raise UnusableStreetsError("it holds no street where a truck can stop and from which it can return")
    return inside & (parts[:, 0] == part_km.argmax())
