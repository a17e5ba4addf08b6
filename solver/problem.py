"""A scenario together with its travel matrices: all that a solver or the checker needs."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from data.scenario import Scenario, SiteKind
from data.travel import TravelMatrices

TOLERANCE = 1e-6


def limit(value: float | None) -> float:
    """An absent limit is no limit."""
    return math.inf if value is None else value


@dataclass(frozen=True)
class Problem:
    scenario: Scenario
    travel: TravelMatrices
    pins: Mapping[str, str] = field(default_factory=dict)  # by customer, the truck that must take its parcel

    @cached_property
    def index(self) -> dict[str, int]:
        """Each site id's row in the matrices."""
        return {site.id: row for row, site in enumerate(self.scenario.sites)}

    @cached_property
    def depot(self) -> int:
        return self._rows("depot")[0]

    @cached_property
    def hubs(self) -> list[int]:
        return self._rows("hub")

    @cached_property
    def customers(self) -> list[int]:
        return self._rows("customer")

    def _rows(self, kind: SiteKind) -> list[int]:
        return [row for row, site in enumerate(self.scenario.sites) if site.kind == kind]
