"""The geometry of a circle or a box whose streets are wanted."""

import numpy as np
import shapely

from data.errors import InputError
from data.scenario import Box, Circle
from geo.distance import KM_PER_DEGREE

Area = Circle | Box

MAX_AREA_KM2 = 900


def area_km2(area: Area) -> float:
    if isinstance(area, Circle):
        return np.pi * area.radius_km * area.radius_km
    width_km = (area.east - area.west) * KM_PER_DEGREE * np.cos(np.radians((area.south + area.north) / 2))
    return float(width_km * (area.north - area.south) * KM_PER_DEGREE)


def check_area(area: Area) -> None:
    if isinstance(area, Box) and (area.south >= area.north or area.west >= area.east):
        raise InputError("travel.box: south must be less than north, and west less than east.")
    if area_km2(area) > MAX_AREA_KM2:
        raise InputError(
            f"travel.{'box' if isinstance(area, Box) else 'circle'}: the area is {area_km2(area):,.0f} km², and at "
            f"most {MAX_AREA_KM2} km² can be downloaded. Choose a smaller area, or use a street file."
        )


def outline(area: Area) -> shapely.Polygon:
    """In (lon, lat), as Shapely and OSMnx have it."""
    if isinstance(area, Box):
        return shapely.box(area.west, area.south, area.east, area.north)
    bearings = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    degrees = area.radius_km / KM_PER_DEGREE
    lons = area.lon + degrees * np.sin(bearings) / np.cos(np.radians(area.lat))
    return shapely.Polygon(np.column_stack([lons, area.lat + degrees * np.cos(bearings)]))
