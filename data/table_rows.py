"""From the text of a table to rows of named cells: finds the separator, the header and the columns."""

import csv
import io
import re
from dataclasses import dataclass

from data.errors import InputError

SEPARATORS = ",;\t|"
MAX_LINES_ABOVE_HEADER = 20

# Each column under its usual names, in lower case and without spaces or punctuation.
COLUMN_NAMES = {
    "id": ("id", "siteid", "stopid"),
    "kind": ("kind", "type"),
    "name": ("name",),
    "lat": ("lat", "latitude"),
    "lon": ("lon", "lng", "long", "longitude"),
    "demand_kg": ("demandkg", "demand", "weight", "weightkg", "kg"),
    "demand_lb": ("demandlb", "demandlbs", "weightlb", "weightlbs", "lb", "lbs"),
    "service_min": ("servicemin", "service", "serviceminutes"),
    "earliest": ("earliest",),
    "latest": ("latest",),
    "drone_ok": ("droneok", "drone"),
}
_COLUMN_BY_NAME = {name: column for column, names in COLUMN_NAMES.items() for name in names}


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet counts it
    cells: dict[str, str]  # by column; empty cells are left out
    overflows: bool  # it has a value to the right of the last heading


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    headings: dict[str, str]  # each column's heading as the user wrote it
    unused_headings: list[str]


def split_table(text: str, name: str) -> Table:
    separator, header_at = _find_header(text, name)
    lines = _split(text, separator, name)
    header = lines[header_at]
    columns = [_column(heading) for heading in header]
    meanings = [column.replace("_lb", "_kg") for column in columns if column]
    if repeated := sorted({column for column in meanings if meanings.count(column) > 1}):
        raise InputError(f"{name}: row {header_at + 1}: more than one column gives {' and '.join(repeated)}.")
    width = max(place for place, heading in enumerate(header, 1) if heading)
    rows = [
        Row(
            number,
            {column: cell for column, cell in zip(columns, line, strict=False) if column and cell},
            any(line[width:]),
        )
        for number, line in enumerate(lines[header_at + 1 :], header_at + 2)
        if any(line) and line != header
    ]
    headings = {column: heading for column, heading in zip(columns, header, strict=True) if column}
    return Table(rows, headings, [heading for heading in header if heading and not _column(heading)])


def _column(heading: str) -> str | None:
    return _COLUMN_BY_NAME.get(re.sub(r"[\W_]", "", heading.casefold()))


def _find_header(text: str, name: str) -> tuple[str, int]:
    """The separator and the index of the first row that names both coordinates."""
    for separator in SEPARATORS:
        top = "".join(io.StringIO(text, newline="").readlines()[: MAX_LINES_ABOVE_HEADER + 1])
        for index, line in enumerate(
            csv.reader(io.StringIO(top[:100_000], newline=""), delimiter=separator, skipinitialspace=True)
        ):
            if {"lat", "lon"} <= set(map(_column, line)):
                return separator, index
    raise InputError(f"{name}: no header row with the columns lat and lon was found.")


def _split(text: str, separator: str, name: str) -> list[list[str]]:
    # Spaces after a closing quote are harmless, but strict reading, which finds unclosed quotes, would refuse them.
    text = re.sub(rf'" +(?=[{re.escape(separator)}\r\n]|$)', '"', text)
    lines: list[list[str]] = []
    try:
        for line in csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True):
            lines.append([cell.strip() for cell in line])
    except csv.Error as error:
        raise InputError(f"{name}: row {len(lines) + 1}: a quotation mark is unclosed or out of place.") from error
    return lines
