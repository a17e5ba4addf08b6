"""A street network packed small enough to travel inside a map's page."""

from functools import lru_cache

import numpy as np
import shapely

from geo.streets.network import StreetNetwork

STEPS_PER_DEGREE = 100_000  # about a metre each


@lru_cache(maxsize=2)
def packed_streets(network: StreetNetwork) -> dict[str, list[int]]:
    """`sizes` has each street's number of points, negative for a major road; `steps` leads from point to point."""
    lines = shapely.linestrings(network.points * STEPS_PER_DEGREE, indices=network.street_of_point)
    lines = shapely.simplify(lines, 1, preserve_topology=False)
    steps = np.diff(shapely.get_coordinates(lines).round().astype(np.int64), axis=0, prepend=0)
    sizes = shapely.get_num_coordinates(lines) * np.where(network.major, -1, 1)
    return {"sizes": sizes[sizes != 0].tolist(), "steps": steps.ravel().tolist()}
