"""Distances and times between a scenario's sites."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class TravelMatrices:
    """Square matrices in the order of the scenario's sites. Infinity marks a leg that cannot be made."""

    truck_km: NDArray[np.float64]
    truck_min: NDArray[np.float64]
    drone_km: NDArray[np.float64]
