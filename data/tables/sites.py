"""From the rows of a table to sites, with every fault named."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

from data.clock_time import parse_clock
from data.scenario import Site
from data.tables import cells
from data.tables.columns import field_of
from data.tables.positions import Point, decimal_mark, is_on_plane
from data.tables.table import Row, Table

_TEXT_FIELDS = ("id", "name")


class SiteReader:
    def __init__(self, table: Table, start_time: str) -> None:
        self.table, self.start_time = table, start_time
        self.faults: list[tuple[int, str]] = []
        self.depot_row: int | None = None
        self.max_shift_min: float | None = None
        self._row_by_id: dict[str, int] = {}
        self._date: str | None = None
        given_ids = {table.cell(row, "id") for row in table.rows}
        self._spare_ids = (str(number) for number in itertools.count(1) if str(number) not in given_ids)
        readers = self._cell_readers(decimal_mark(table))
        self._readers = {field_of(meaning): readers[meaning] for meaning in table.meanings if meaning in readers}

    def read(self, row: Row, point: Point | None) -> Site | None:
        """None for a row with a fault or without a point."""
        faults_before = len(self.faults)
        values = self._values(row)
        kind = values.get("kind") or self._implied_kind(values)
        site_id = values.get("id") or next(self._spare_ids)
        if (first_row := self._row_by_id.setdefault(site_id, row.number)) != row.number:
            self._fault(row, "id", f"is a duplicate of {self.table.sheet.place(first_row)}")
        if kind != "customer" and values.get("demand"):
            self._fault(row, "demand", "is not for a depot or hub; only customers receive parcels")
        earliest_min, latest_min = self._window(row, values)
        if kind == "depot":
            self._note_depot(row, earliest_min, latest_min)
            earliest_min, latest_min = 0, None
        if point is None or len(self.faults) > faults_before:
            return None
        fields = dict(zip(("y", "x") if is_on_plane(self.table) else ("lat", "lon"), point, strict=True))
        return Site.model_validate(
            fields
            | {"id": site_id, "kind": kind, "name": values.get("name"), "address": values.get("address")}
            | {"demand_kg": values.get("demand"), "service_min": values.get("service"), "drone_ok": values.get("drone")}
            | {"earliest_min": earliest_min, "latest_min": latest_min}
        )

    def _cell_readers(self, mark: str) -> dict[str, Callable[[str], Any]]:
        start = parse_clock(self.start_time)

        def amount(units: dict[str, float], unit: str) -> Callable[[str], float]:
            return partial(cells.read_amount, units=units, default_unit=unit, decimal_mark=mark)

        return {
            **dict.fromkeys(_TEXT_FIELDS, cells.read_text),
            **{f"demand_{unit}": amount(cells.KG_PER_UNIT, unit) for unit in cells.KG_PER_UNIT},
            **{f"service_{unit}": amount(cells.MINUTES_PER_UNIT, unit) for unit in cells.MINUTES_PER_UNIT},
            **dict.fromkeys(("earliest_min", "latest_min"), amount(cells.MINUTES_PER_UNIT, "min")),
            **dict.fromkeys(("earliest", "latest"), lambda text: self._clock(text) - start),
            "window": lambda text: [None if end is None else end - start for end in cells.read_window(text)],
            "kind": cells.read_kind,
            "drone_ok": cells.read_yes_or_no,
        }

    def _clock(self, text: str) -> float:
        date = cells.date_in(text)
        self._date = self._date or date
        if date and date != self._date:
            raise ValueError(f"is not on {self._date}, as the rows above are; a table is one day")
        return cells.read_clock(text)

    def _values(self, row: Row) -> dict[str, Any]:
        if row.overflows:
            cause = "has more cells than the header (a separator inside a value?)"
            self.faults.append((row.number, f"{self.table.sheet.place(row.number)}: {cause}"))
        texts = {field: (self.table.cell(row, field), reader) for field, reader in self._readers.items()}
        texts["address"] = self.table.address(row), cells.read_text
        values = {}
        for field, (text, reader) in texts.items():
            try:
                if text and (field in _TEXT_FIELDS or not cells.says_nothing(text)):
                    values[field] = reader(text)
            except ValueError as error:
                self._fault(row, field, str(error))
        return values

    def _implied_kind(self, values: dict[str, Any]) -> str:
        """In a table with no column for the kind, a row that is simply called depot is one."""
        is_called_depot = any(cells.plain(values.get(field, "")) == "depot" for field in _TEXT_FIELDS)
        return "depot" if is_called_depot and "kind" not in self.table.columns else "customer"

    def _window(self, row: Row, values: dict[str, Any]) -> tuple[float, float | None]:
        earliest_min, latest_min = values.get("window") or (values.get("earliest"), values.get("latest"))
        field = "window" if "window" in values else "latest"
        if latest_min is not None and earliest_min is not None and latest_min < earliest_min:
            opens = f" at {self.table.cell(row, 'earliest')}" if field == "latest" else ""
            self._fault(row, field, f"{'is' if opens else 'ends'} before the window opens{opens}")
        elif latest_min is not None and latest_min < 0:
            self._fault(row, field, f"is before the day starts at {self.start_time}")
        return max(earliest_min or 0.0, 0.0), latest_min

    def _note_depot(self, row: Row, earliest_min: float, latest_min: float | None) -> None:
        if self.depot_row is not None:
            field = self._first_filled(row, "kind", "id", "name")
            self._fault(row, field, f"makes a second depot, after {self.table.sheet.place(self.depot_row)}")
        if earliest_min:
            cause = f"opens the depot after the day's start time of {self.start_time}; change one"
            self._fault(row, self._first_filled(row, "window", "earliest"), cause)
        self.depot_row, self.max_shift_min = self.depot_row or row.number, latest_min

    def _first_filled(self, row: Row, *fields: str) -> str:
        return next(field for field in fields if self.table.cell(row, field))

    def _fault(self, row: Row, field: str, cause: str) -> None:
        self.faults.append((row.number, self.table.fault(row, field, cause)))
