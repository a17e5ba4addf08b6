"""Latitudes and longitudes as people write them. Each reader raises ValueError with words that follow the cell."""

import re
from typing import NamedTuple

from data.tables.cells import plain

_NUMBER = r"\d+(?:[.,]\d*)?"
_ANGLE = re.compile(
    rf"(?P<before>[nsew])?\s*(?P<sign>[-+])?\s*(?P<degrees>{_NUMBER}(?:e[-+]?\d+)?|[.,]\d+)"
    rf"(?:(?:\s*[°:]\s*|\s+)(?P<minutes>{_NUMBER})(?:(?:\s*[':]\s*|\s+)(?P<seconds>{_NUMBER})\s*\"?|\s*')?|\s*°)?"
    r"\s*(?P<after>[nsew])?"
)
_MARKS = str.maketrans({"′": "'", "’": "'", "‘": "'", "”": '"', "“": '"', "º": "°", "˚": "°", "″": '"', "´": "'"})
_WKT_POINT = re.compile(r"point\s*z?\s*\(\s*(\S+)\s+([^\s)]+)[^)]*\)")
_IN_MAP_LINK = re.compile(r"(?:[@=]|geo:)(-?\d+\.\d+)(?:,|%2c)\+?(-?\d+\.\d+)")


class Angle(NamedTuple):
    degrees: float
    axis: str | None  # lat or lon, where a compass letter says so


def read_angle(text: str) -> Angle:
    parts = _ANGLE.fullmatch(_tidy(text))
    letter = parts and (parts["before"] or parts["after"])
    if not parts or (parts["before"] and parts["after"]) or (letter in ("n", "e") and parts["sign"] == "-"):
        raise ValueError("is not a number of degrees such as 13.7384")
    degrees, minutes, seconds = (
        float((parts[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if parts["minutes"] and (not parts["degrees"].isdigit() or minutes >= 60 or seconds > 60):
        raise ValueError("is not degrees, minutes and seconds such as 13°44'18.2\"N")
    degrees += minutes / 60 + seconds / 3600
    if degrees > 180:
        raise ValueError("is too large for degrees (is its decimal mark missing, or is it from a grid in metres?)")
    is_negative = parts["sign"] == "-" or letter in ("s", "w")
    return Angle(-degrees if is_negative else degrees, ("lat" if letter in "ns" else "lon") if letter else None)


def read_position(text: str) -> tuple[Angle, Angle]:
    """Both coordinates in one cell, the latitude first unless the cell says otherwise."""
    tidy = _tidy(text)
    if point := _WKT_POINT.fullmatch(tidy):
        return Angle(read_angle(point[2]).degrees, "lat"), Angle(read_angle(point[1]).degrees, "lon")
    if link := _IN_MAP_LINK.search(tidy):
        return read_angle(link[1]), read_angle(link[2])
    tidy = tidy.strip("()[] ")
    for gap in (r"\s*[;/]\s*|,\s+", r"(?<=[ns])[\s,]*(?=\d)", r"[\s,]+(?=[ew]\s*\d)", r"\s+", ","):
        halves = re.split(gap, tidy)
        if len(halves) == 2 and not all(re.fullmatch(r"[-+]?\d+", half) for half in halves):  # 13,74 is one number
            try:
                return read_angle(halves[0]), read_angle(halves[1])
            except ValueError:
                continue
    raise ValueError("is not a latitude and a longitude such as 13.7384, 100.5321")


def _tidy(text: str) -> str:
    return plain(text.translate(_MARKS)).replace("''", '"').strip()
