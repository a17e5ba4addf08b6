"""From a cell's text to its value. Each reader raises ValueError with words that follow the quoted cell."""

import math
import re
import unicodedata

from data.model import MAX_TEXT_LENGTH
from data.scenario import SiteKind
from data.units import KG_PER_POUND

KG_PER_UNIT = {"kg": 1.0, "kgs": 1.0, "g": 0.001, "lb": KG_PER_POUND, "lbs": KG_PER_POUND}
MINUTES_PER_UNIT = {"min": 1.0, "mins": 1.0, "minute": 1.0, "minutes": 1.0, "h": 60.0, "s": 1 / 60}

_QUANTITY = re.compile(r"(?P<number>[-+]?[\d.,]*\d[.,]?(?:e[-+]?\d+)?)\s*(?P<unit>[a-z°]*)\.?")
_KINDS: dict[str, SiteKind] = {"depot": "depot", "hub": "hub", "customer": "customer"}
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)


def read_text(text: str) -> str:
    if len(text) > MAX_TEXT_LENGTH:
        raise ValueError(f"is longer than {MAX_TEXT_LENGTH:,} characters")
    return text


def read_kind(text: str) -> SiteKind:
    if _plain(text) not in _KINDS:
        raise ValueError("must be depot, hub or customer")
    return _KINDS[_plain(text)]


def read_yes_or_no(text: str) -> bool:
    if _plain(text) not in _ANSWERS:
        raise ValueError("must be yes or no")
    return _ANSWERS[_plain(text)]


def read_degrees(text: str, bound: float) -> float:
    number, unit = _number_and_unit(text)
    if unit not in ("", "°") or number.count(",") + number.count(".") > 1:
        raise ValueError("is not a number of degrees such as 13.7384")
    degrees = float(number.replace(",", "."))
    if abs(degrees) > bound:
        swapped = bound == 90 and abs(degrees) <= 180
        raise ValueError(f"must be between -{bound:g} and {bound:g}{' (are lat and lon swapped?)' * swapped}")
    return degrees


def read_amount(text: str, units: dict[str, float], default_unit: str, decimal_mark: str) -> float:
    """A weight or a duration, which may carry its unit. `decimal_mark` is the one that the table's coordinates use."""
    number, unit = _number_and_unit(text)
    if unit and unit not in units:
        raise ValueError(f"is not in a known unit ({', '.join(units)})")
    other_mark = re.escape("," if decimal_mark == "." else ".")
    if re.fullmatch(rf"[1-9]\d{{0,2}}{other_mark}\d{{3}}", number):
        raise ValueError("could have a decimal mark or a thousands mark; write it as the coordinates are written")
    if re.fullmatch(rf"\d{{1,3}}({other_mark}\d{{3}})+{re.escape(decimal_mark)}\d+", number):
        number = re.sub(other_mark, "", number)
    if number.count(",") + number.count(".") > 1:
        raise ValueError("is not a number")
    amount = float(number.replace(",", ".")) * units[unit or default_unit]
    if amount < 0 or not math.isfinite(amount):
        raise ValueError("must not be negative" if amount < 0 else "is too large")
    return amount


def _plain(text: str) -> str:
    """Lower case, and ordinary letters and digits for the full-width ones that a Japanese keyboard types."""
    return unicodedata.normalize("NFKC", text).casefold()


def _number_and_unit(text: str) -> tuple[str, str]:
    # Spreadsheets mark a number kept as text with an apostrophe; word processors use a true minus sign.
    plain = _plain(text).removeprefix("'").replace("−", "-")
    parts = _QUANTITY.fullmatch(plain)
    if not parts:
        raise ValueError("is not a number")
    return parts["number"], parts["unit"]
