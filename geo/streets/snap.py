"""Where a truck stops for a site: the nearest point of the nearest street that it can stop on."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from geo.distance import Flags, Floats, Ints, great_circle_km, local_km
from geo.streets.network import StreetNetwork

MAX_GAP_M = 500  # a site farther than this from its stop cannot be served by truck
_AT_JUNCTION_KM = 0.001


@dataclass(frozen=True)
class Stops:
    """One row for each site."""

    street: Ints
    fraction: Floats  # of the way along the street; exactly 0 or 1 at a junction
    point: Floats  # (lat, lon)
    gap_m: Floats  # from the site to that point

    @property
    def within_reach(self) -> Flags:
        return self.gap_m <= MAX_GAP_M


def snap(network: StreetNetwork, sites: Floats) -> Stops:
    streets, tree = _stopping_streets(network)
    places = shapely.points(local_km(sites, network.centre))
    nearest = tree.nearest(places)
    street = streets[nearest]
    fraction = np.nan_to_num(shapely.line_locate_point(tree.geometries[nearest], places, normalized=True))
    # A truck at a junction may leave by any street, not only by the one-way street that it happened to snap to.
    at_junction = np.minimum(fraction, 1 - fraction) * network.km[street] < _AT_JUNCTION_KM
    fraction = np.where(at_junction, np.round(fraction), fraction)
    point = network.points_at(street, fraction)
    return Stops(street, fraction, point, great_circle_km(sites, point) * 1000)


@lru_cache(maxsize=4)
def _stopping_streets(network: StreetNetwork) -> tuple[Ints, shapely.STRtree]:
    lines = np.asarray(shapely.linestrings(local_km(network.points, network.centre), indices=network.street_of_point))
    streets = np.flatnonzero(network.can_stop)
    return streets, shapely.STRtree(lines[streets])
