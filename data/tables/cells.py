"""From a cell's text to its value. Each reader raises ValueError with words that follow the quoted cell."""

import math
import re
import unicodedata

from data.clock_time import MINUTES_PER_DAY, parse_clock
from data.model import MAX_TEXT_LENGTH
from data.scenario import SiteKind
from data.units import KG_PER_POUND


class Number(str):
    """A cell that its file marks as a number, so its decimal mark is a point whatever the other cells use."""


def _by_word(words_by_value: dict) -> dict:
    return {word: value for value, words in words_by_value.items() for word in words.split()}


KG_PER_UNIT: dict[str, float] = _by_word(
    {
        1.0: "kg kgs kilo kilos kilogram kilograms กก キロ",
        0.001: "g gram grams กรัม",
        KG_PER_POUND: "lb lbs pound pounds",
        KG_PER_POUND / 16: "oz ounces",
        1000.0: "t tonne tonnes",
    }
)
MINUTES_PER_UNIT: dict[str, float] = _by_word(
    {1.0: "min mins minute minutes minuten นาที 分", 60.0: "h hr hrs hour hours", 1 / 60: "s sec secs seconds 秒"}
)
_KINDS: dict[str, SiteKind] = _by_word(
    {
        "depot": "depot dépôt depósito warehouse base start origin lager คลัง คลังสินค้า デポ 倉庫",
        "hub": "hub dock dockinghub dockingstation dronehub ฮับ ハブ",
        "customer": "customer client cliente kunde delivery stop drop dropoff ลูกค้า 顧客 配送先",
    }
)
_ANSWERS: dict[str, bool] = _by_word(
    {
        True: "yes y true t 1 1.0 ok ✓ ✔ ja wahr oui vrai sí si sim ใช่ ได้ はい 可 ○",
        False: "no n false f 0 0.0 ✗ ✘ nein falsch non faux não nao ไม่ ไม่ใช่ ไม่ได้ いいえ 不可 ×",
    }
)
_NOTHING = {"-", "–", "—", "n/a", "na", "#n/a", "nan", "null", "none"}
_QUANTITY = re.compile(r"(?P<number>[-+]?[\d.,]*\d[.,]?(?:e[-+]?\d+)?)\s*(?P<unit>[^\d\s.,]*)\.?")
_DATE = re.compile(r"^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})[t\s,]+")
_WINDOW_DASH = re.compile(r"\s*(?:[-–—~〜]|\bto\b|\bbis\b|ถึง)\s*")


def plain(text: str) -> str:
    """Lower case, with ordinary forms for a Japanese keyboard's wide characters and a word processor's minus."""
    # Spreadsheets mark a number kept as text with an apostrophe.
    return unicodedata.normalize("NFKC", text).casefold().removeprefix("'").replace("−", "-")


def says_nothing(text: str) -> bool:
    """What people and programs put into a cell that has no number."""
    return plain(text) in _NOTHING


def read_text(text: str) -> str:
    if len(text) > MAX_TEXT_LENGTH:
        raise ValueError(f"is longer than {MAX_TEXT_LENGTH:,} characters")
    guarded = re.fullmatch(r'="([^"]*)"|\'([-=+@].*)', text, re.DOTALL)  # two ways to stop a spreadsheet converting it
    return (guarded[1] or guarded[2] or "") if guarded else str(text)


def kind_named(text: str) -> SiteKind | None:
    return _KINDS.get(re.sub(r"[\s_-]", "", plain(text)))


def read_kind(text: str) -> SiteKind:
    if (kind := kind_named(text)) is None:
        raise ValueError("must be depot, hub or customer")
    return kind


def read_yes_or_no(text: str) -> bool:
    if plain(text) not in _ANSWERS:
        raise ValueError("must be yes or no")
    return _ANSWERS[plain(text)]


def read_number(text: str, decimal_mark: str) -> float:
    number, unit = _number_and_unit(text, decimal_mark)
    if unit:
        raise ValueError("is not a number")
    return number


def read_amount(text: str, units: dict[str, float], default_unit: str, decimal_mark: str) -> float:
    """A weight or a duration, which may carry its unit. `decimal_mark` is the one that the table's coordinates use."""
    if units is MINUTES_PER_UNIT and re.fullmatch(r"0?0:\d\d|\d\d?:\d\d:\d\d", plain(text)):
        return parse_clock(text)
    number, unit = _number_and_unit(text, decimal_mark)
    if unit and unit not in units:
        shortest = {size: name for name, size in reversed(units.items())}
        raise ValueError(f"is not in a known unit ({', '.join(sorted(shortest.values()))})")
    if number < 0:
        raise ValueError("must not be negative")
    return number * units[unit or default_unit]


def date_in(text: str) -> str | None:
    match = _DATE.match(plain(text))
    return match[1] if match else None


def read_clock(text: str) -> float:
    """Minutes after midnight. A spreadsheet stores a time as a fraction of the day, and may put a date before it."""
    time = _DATE.sub("", plain(text))
    if re.fullmatch(r"0[.,]\d+", time):
        minute = float(time.replace(",", ".")) * MINUTES_PER_DAY
        if len(time) > 5 or isinstance(text, Number) or minute % 30 == 0:  # 0.45 may be a quarter to one
            return round(minute * 60) / 60
    time = re.sub(r"^(午前|午後)(.*)", lambda match: match[2] + ("am" if match[1] == "午前" else "pm"), time)
    time = re.sub(r"(\d+)時(?:(\d+)分)?", lambda match: f"{match[1]}:{int(match[2] or 0):02}", time)
    time = re.sub(r"^(\d\d?)\s*(?:h|uhr)$", r"\1:00", time)
    time = re.sub(r"\s*(?:น\.?|uhr|hrs?|h)$", "", time)
    return parse_clock(re.sub(r"^([01]\d|2[0-4])([0-5]\d)$", r"\1:\2", time))


def read_window(text: str) -> tuple[float | None, float | None]:
    """Both ends in one cell, such as 9:00-11:00 or 9-11am. Either may be missing."""
    ends = _WINDOW_DASH.split(
        re.sub(r"^(before|until|by)\s", "-", re.sub(r"^(?:after|from)\s(\S+)$", r"\1-", plain(text)))
    )
    if len(ends) != 2 or not any(ends):
        raise ValueError("is not a window such as 09:00-11:00")
    opens, closes = (
        read_clock(f"{end}:00" if end.isdigit() and len(end) < 3 else end) if end else None for end in ends
    )
    half_day = MINUTES_PER_DAY / 2
    if opens is not None and closes is not None and "p" in ends[1] and "m" not in ends[0] and opens + half_day < closes:
        opens += half_day  # in 1-3pm, the pm is for both
    return opens, closes


def _number_and_unit(text: str, decimal_mark: str) -> tuple[float, str]:
    parts = _QUANTITY.fullmatch(re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", plain(text)))
    if not parts:
        raise ValueError("is not a number")
    number = parts["number"]
    decimal_mark = "." if isinstance(text, Number) else decimal_mark
    other_mark = re.escape("," if decimal_mark == "." else ".")
    if re.fullmatch(rf"[1-9]\d{{0,2}}{other_mark}\d{{3}}", number):
        raise ValueError("could have a decimal mark or a thousands mark; write it as the coordinates are written")
    if re.fullmatch(rf"\d{{1,3}}({other_mark}\d{{3}})+{re.escape(decimal_mark)}\d+", number):
        number = re.sub(other_mark, "", number)
    if number.count(",") + number.count(".") > 1:
        raise ValueError("is not a number")
    value = float(number.replace(",", "."))
    if not math.isfinite(value) or abs(value) > 1e12:
        raise ValueError("is too large")
    return value, parts["unit"]
