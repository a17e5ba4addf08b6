"""What OpenStreetMap's tags mean for a delivery truck. Every source of streets is judged by these same rules."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import harmonic_mean

Tags = Mapping[str, str]

# The road classes open to trucks, each with its speed where none is posted.
CLASS_SPEED_KMH = {
    "motorway": 90,
    "motorway_link": 50,
    "trunk": 70,
    "trunk_link": 40,
    "primary": 50,
    "primary_link": 40,
    "secondary": 45,
    "secondary_link": 35,
    "tertiary": 40,
    "tertiary_link": 30,
    "unclassified": 30,
    "residential": 30,
    "road": 30,
    "service": 15,
    "living_street": 10,
}
WALKING_KMH = 5
TOP_SPEED_KMH = 130

_MAJOR_CLASSES = {"motorway", "trunk", "primary", "secondary", "tertiary"}
_NO_STOPPING_CLASSES = {"motorway", "motorway_link", "trunk_link"}
_ACCESS_KEYS = ("goods", "motorcar", "motor_vehicle", "vehicle", "access")  # the most specific first
_CLOSED = {"no", "private", "agricultural", "forestry", "emergency", "military", "bus", "psv", "permit"}
_OPEN_TO_DELIVERIES = {"yes", "delivery", "destination"}
_PRIVATE_SERVICES = {"driveway", "drive-through", "emergency_access", "parking", "parking_aisle", "private"}
_SPEED = re.compile(r"(\d+(?:[.,]\d+)?)\s*(mph|knots)?")
_KMH_PER_UNIT = {"": 1.0, "mph": 1.609344, "knots": 1.852}

USED_KEYS = (
    *("highway", "service", "area", "oneway", "junction", "tunnel", "bridge", "motorroad"),
    *("maxspeed", "maxspeed:forward", "maxspeed:backward", *_ACCESS_KEYS),
)


@dataclass(frozen=True)
class TruckUse:
    """How a truck may use a road. Pairs are (along the road's points, against them)."""

    allowed: tuple[bool, bool]
    speed_kmh: tuple[float, float]
    can_stop: bool
    major: bool


def truck_use(tags: Tags) -> TruckUse | None:
    """None for a way that trucks may not drive. A tag may hold several values, joined by semicolons."""
    classes = _values(tags, "highway")
    if not classes or not classes <= CLASS_SPEED_KMH.keys() or not _is_public(tags):
        return None
    allowed = _directions(tags, classes)
    if not any(allowed):
        return None
    class_kmh = min(CLASS_SPEED_KMH[road_class] for road_class in classes)
    forward_kmh, backward_kmh = (
        posted_speed_kmh(tags.get(key) or tags.get("maxspeed", "")) or class_kmh
        for key in ("maxspeed:forward", "maxspeed:backward")
    )
    major = any(road_class.removesuffix("_link") in _MAJOR_CLASSES for road_class in classes)
    return TruckUse(allowed, (forward_kmh, backward_kmh), _can_stop(tags, classes), major)


def posted_speed_kmh(maxspeed: str) -> float | None:
    """The speed in a `maxspeed` tag, or None if it holds none. Several are taken as equally long stretches."""
    speeds = [
        float(number.replace(",", ".")) * _KMH_PER_UNIT[unit] for number, unit in _SPEED.findall(maxspeed.lower())
    ]
    if "walk" in maxspeed:
        speeds.append(WALKING_KMH)
    usable = [min(speed, TOP_SPEED_KMH) for speed in speeds if speed >= WALKING_KMH]
    return harmonic_mean(usable) if usable else None


def _values(tags: Tags, key: str) -> set[str]:
    return {value.strip().lower() for value in tags[key].split(";")} - {""} if key in tags else set()


def _is_public(tags: Tags) -> bool:
    if "yes" in _values(tags, "area") or _values(tags, "service") & _PRIVATE_SERVICES:
        return False
    for key in _ACCESS_KEYS:
        if access := _values(tags, key):
            return bool(access & _OPEN_TO_DELIVERIES) or not access & _CLOSED
    return True


def _directions(tags: Tags, classes: set[str]) -> tuple[bool, bool]:
    oneway = _values(tags, "oneway")
    if oneway & {"-1", "reverse"}:
        return False, True
    if "reversible" in oneway:  # its direction changes with the hour, so no plan can count on it
        return False, False
    implied = not oneway and ("motorway" in classes or bool(_values(tags, "junction") & {"roundabout", "circular"}))
    return True, not (implied or oneway & {"yes", "true", "1"})


def _can_stop(tags: Tags, classes: set[str]) -> bool:
    return not (
        classes & _NO_STOPPING_CLASSES
        or "yes" in _values(tags, "motorroad")
        or _values(tags, "tunnel") - {"no", "building_passage"}
        or _values(tags, "bridge") - {"no"}
    )
