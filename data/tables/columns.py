"""What a column holds, told from its heading."""

import re
import unicodedata
from typing import NamedTuple

from data.tables.cells import KG_PER_UNIT, MINUTES_PER_UNIT

UNUSED = "unused"

# What a column can hold, in a planner's words.
MEANINGS = {
    "id": "Id",
    "kind": "Kind of site",
    "name": "Name",
    "lat": "Latitude",
    "lon": "Longitude",
    "position": "Latitude, longitude",
    "address": "Address, or a part",
    "x": "x on a plane (km)",
    "y": "y on a plane (km)",
    "demand_kg": "Weight (kg)",
    "demand_lb": "Weight (lb)",
    "demand_g": "Weight (g)",
    "demand_oz": "Weight (oz)",
    "demand_t": "Weight (t)",
    "service_min": "Service (min)",
    "service_s": "Service (s)",
    "service_h": "Service (h)",
    "earliest": "Earliest time",
    "latest": "Latest time",
    "window": "Window, from–to",
    "earliest_min": "Earliest, min from start",
    "latest_min": "Latest, min from start",
    "drone_ok": "Drone allowed",
    UNUSED: "Not used",
}

# The usual headings without spaces, punctuation or accents. Those after the bar count only if none before it is there.
_HEADINGS = {
    "id": "id siteid stopid | customerid custid locationid orderid orderno ordernumber customerno custno "
    "customernumber stopno stopnumber ref reference code number no nr # รหัส รหัสลูกค้า ลำดับ "
    "番号 顧客id 顧客番号 顧客コード",
    "kind": "kind | type sitetype stoptype locationtype role category typ tipo ประเภท 種別 種類 区分",
    "name": "name | customername sitename stopname locationname companyname customer client recipient company title "
    "label nom nome nombre kunde ชื่อ ชื่อลูกค้า 名前 名称 顧客名 氏名",
    "lat": "lat latitude | latitud latitudine gpslat gpslatitude breite breitengrad ละติจูด 緯度 纬度 위도 широта",
    "lon": "lon lng long longitude | longitud longitudine gpslon gpslng gpslongitude langengrad ลองจิจูด 経度 经度 경도 "
    "долгота",
    "position": "| latlon latlng latlong latitudelongitude coordinates coordinate coords gps gpscoordinates position "
    "geometry wkt location koordinaten coordenadas coordonnees พิกัด 座標 緯度経度",
    "address": "address fulladdress deliveryaddress streetaddress address1 address2 addressline1 addressline2 street "
    "housenumber city town district state province postcode postalcode zip zipcode country adresse strasse "
    "hausnummer plz ort stadt direccion endereco morada ที่อยู่ จังหวัด 住所 郵便番号 |",
    "x": "x | xcoord xcoordinate xkm",
    "y": "y | ycoord ycoordinate ykm",
    "demand": "demand weight | parcelweight packageweight totalweight grossweight load mass wt gewicht poids peso "
    "น้ำหนัก 重量 重さ",
    "service": "service servicetime | serviceduration duration stoptime dwell dwelltime servicezeit เวลาบริการ 作業時間",
    "earliest": "earliest | earliesttime earliestarrival windowstart timewindowstart twstart readytime ready from "
    "timefrom start starttime open opens notbefore von เริ่ม 開始 開始時刻",
    "latest": "latest | latesttime latestarrival windowend timewindowend twend duetime due duedate deadline to timeto "
    "until end endtime close closes notafter bis สิ้นสุด 終了 終了時刻",
    "window": "window timewindow | deliverywindow timeslot slot zeitfenster ช่วงเวลา 時間帯 配達時間帯",
    "drone_ok": "droneok drone | droneallowed droneeligible dronedelivery bydrone drohne โดรน ドローン ドローン可",
}
_UNITS = {"demand": KG_PER_UNIT, "service": MINUTES_PER_UNIT}
_REMARK = re.compile(r"[(\[].*[)\]]")


class Guess(NamedTuple):
    meaning: str
    is_sure: bool
    unknown_unit: bool = False


def _key(heading: str) -> str:
    letters = unicodedata.normalize("NFKD", heading.casefold())
    return "".join(
        c for c in letters if (unicodedata.category(c)[0] in "LNM" or c == "#") and not "\u0300" <= c < "\u0370"
    )


_GUESSES = {
    _key(heading): Guess(meaning, is_sure)
    for meaning, headings in _HEADINGS.items()
    for is_sure, group in zip((True, False), headings.split("|"), strict=True)
    for heading in group.split()
}


def field_of(meaning: str) -> str:
    """Without its unit: two columns for one field cannot both be used."""
    return meaning.partition("_")[0]


def guess_column(heading: str) -> Guess | None:
    heading = unicodedata.normalize("NFKC", heading[:200])
    key = _key(heading)
    key = key.strip("#") or key
    if guess := _guess_with_unit(key):
        return guess
    guess = _GUESSES.get(key) or _GUESSES.get(_key(_REMARK.sub("", heading)))
    if guess and guess.meaning in _UNITS:
        return Guess(_with_unit(guess.meaning, 1), guess.is_sure, unknown_unit=key not in _GUESSES)
    return guess


def _guess_with_unit(key: str) -> Guess | None:
    if key in ("kg", "lb", "lbs"):
        key = f"weight{key}"
    for field, units in (*_UNITS.items(), ("earliest", {"min": 1.0}), ("latest", {"min": 1.0})):
        for unit, size in units.items():
            if key.endswith(_key(unit)):
                stem = key.removesuffix(_key(unit))
                guess = _GUESSES.get(stem) or _GUESSES.get(stem.removesuffix("in"))
                # A final s is a plural far more often than it is seconds.
                if guess and guess.meaning == field and key not in ("services", "durations"):
                    return Guess(_with_unit(field, size) if field in _UNITS else f"{field}_min", guess.is_sure)
    return None


def _with_unit(field: str, size: float) -> str:
    return next(f"{field}_{unit}" for unit, its_size in _UNITS[field].items() if its_size == size)
