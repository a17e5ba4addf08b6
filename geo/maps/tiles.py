"""Which tile server paints the background."""

import os
from dataclasses import dataclass

OPENSTREETMAP_URL = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
OPENSTREETMAP_CREDIT = "Tiles © OpenStreetMap contributors"


@dataclass(frozen=True)
class Tiles:
    url: str
    attribution: str


def configured_tiles(default_url: str = OPENSTREETMAP_URL) -> Tiles | None:
    """The tiles that the environment asks for; an empty WINGVAN_TILE_URL turns them off."""
    url = os.environ.get("WINGVAN_TILE_URL", default_url)
    return Tiles(url, os.environ.get("WINGVAN_TILE_ATTRIBUTION") or OPENSTREETMAP_CREDIT) if url else None
