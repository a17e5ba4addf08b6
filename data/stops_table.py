"""A table of stops, one row for each site."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from data.clock_time import parse_clock
from data.errors import InputError
from data.scenario import Site
from data.table_cells import (
    KG_PER_UNIT,
    MINUTES_PER_UNIT,
    read_amount,
    read_degrees,
    read_kind,
    read_text,
    read_yes_or_no,
)
from data.table_rows import Row, Table, split_table
from data.table_text import table_text

TEMPLATE = """\
id,kind,name,lat,lon,demand_kg,service_min,earliest,latest,drone_ok
depot,depot,Main post office,13.7384,100.5321,,,,17:00,
H1,hub,Car park roof,13.7441,100.5302,,,,,
007,customer,Corner shop,13.7402,100.5388,2.5,3,09:00,11:00,yes
008,customer,Clinic,13.7435,100.5355,0.8,3,,,no
"""

MAX_FAULTS_SHOWN = 100


@dataclass(frozen=True)
class StopsTable:
    sites: list[Site]
    max_shift_min: float | None  # from the depot's `latest`
    notices: list[str]  # what was assumed or left unread


def read_stops(
    content: bytes, name: str, start_time: str = "08:00", *, require_depot: bool = True, encoding: str | None = None
) -> StopsTable:
    """Every fault is named in one InputError, and then nothing is imported."""
    text, notices = table_text(content, name, encoding)
    table = split_table(text, name)
    if not table.rows:
        raise InputError(f"{name}: there are no rows below the header.")
    reader = _SiteReader(table, start_time)
    sites = [site for row in table.rows if (site := reader.read(row))]
    faults = reader.faults
    if require_depot and reader.depot_row is None:
        faults.append("no row has the kind depot")
    if len(faults) > MAX_FAULTS_SHOWN:
        faults[MAX_FAULTS_SHOWN:] = [f"and {len(faults) - MAX_FAULTS_SHOWN} more"]
    if faults:
        raise InputError(f"{name}: {'; '.join(faults)}.")
    if table.unused_headings:
        notices.append(f"These columns of {name} were not used: {', '.join(table.unused_headings)}.")
    return StopsTable(sites, reader.max_shift_min, notices)


class _SiteReader:
    def __init__(self, table: Table, start_time: str) -> None:
        self.headings = table.headings
        self.start_time = start_time
        self.faults: list[str] = []
        self.depot_row: int | None = None
        self.max_shift_min: float | None = None
        self.row_by_id: dict[str, int] = {}
        given_ids = {row.cells.get("id") for row in table.rows}
        self.spare_ids = (str(number) for number in itertools.count(1) if str(number) not in given_ids)
        mark = "," if any("," in row.cells.get("lat", "") for row in table.rows) else "."
        self.cell_readers: dict[str, Callable[[str], Any]] = {
            "kind": read_kind,
            "lat": partial(read_degrees, bound=90),
            "lon": partial(read_degrees, bound=180),
            "demand_kg": partial(read_amount, units=KG_PER_UNIT, default_unit="kg", decimal_mark=mark),
            "demand_lb": partial(read_amount, units=KG_PER_UNIT, default_unit="lb", decimal_mark=mark),
            "service_min": partial(read_amount, units=MINUTES_PER_UNIT, default_unit="min", decimal_mark=mark),
            "earliest": lambda text: parse_clock(text) - parse_clock(start_time),
            "latest": lambda text: parse_clock(text) - parse_clock(start_time),
            "drone_ok": read_yes_or_no,
        }

    def read(self, row: Row) -> Site | None:
        faults_before = len(self.faults)
        values = self._values(row)
        kind = values.setdefault("kind", "customer")
        values["id"] = values.get("id") or next(self.spare_ids)
        if (first_row := self.row_by_id.setdefault(values["id"], row.number)) != row.number:
            self._fault(row, "id", f"is a duplicate of row {first_row}")
        if kind != "customer":
            for column in ("demand_kg", "demand_lb"):
                if values.get(column):
                    self._fault(row, column, "is not for a depot or hub; only customers receive parcels")
        if "demand_lb" in values:
            values["demand_kg"] = values.pop("demand_lb")
        earliest_min, latest_min = self._window(row, values.pop("earliest", 0.0), values.pop("latest", None))
        if kind == "depot":
            self._note_depot(row, earliest_min, latest_min)
        else:
            values |= {"earliest_min": earliest_min, "latest_min": latest_min}
        return Site(**values) if len(self.faults) == faults_before else None

    def _values(self, row: Row) -> dict[str, Any]:
        if row.overflows:
            self.faults.append(f"row {row.number}: has more cells than the header (a separator inside a value?)")
        for column in ("lat", "lon"):
            if column not in row.cells:
                self.faults.append(f"row {row.number}, column {self.headings[column]}: is empty")
        values = {}
        for column, text in row.cells.items():
            try:
                values[column] = self.cell_readers.get(column, read_text)(text)
            except ValueError as error:
                self._fault(row, column, str(error))
        return values

    def _window(self, row: Row, earliest_min: float, latest_min: float | None) -> tuple[float, float | None]:
        if latest_min is not None and "earliest" in row.cells and latest_min < earliest_min:
            self._fault(row, "latest", f"is before the window opens at {row.cells['earliest']}")
        elif latest_min is not None and latest_min < 0:
            self._fault(row, "latest", f"is before the day starts at {self.start_time}")
        return max(earliest_min, 0.0), latest_min

    def _note_depot(self, row: Row, earliest_min: float, latest_min: float | None) -> None:
        if self.depot_row is not None:
            self._fault(row, "kind", f"makes a second depot, after row {self.depot_row}")
        if earliest_min:
            self._fault(row, "earliest", f"opens the depot after the day's start time of {self.start_time}; change one")
        self.depot_row, self.max_shift_min = self.depot_row or row.number, latest_min

    def _fault(self, row: Row, column: str, cause: str) -> None:
        self.faults.append(f'row {row.number}, column {self.headings[column]}: "{row.cells[column][:40]}" {cause}')
