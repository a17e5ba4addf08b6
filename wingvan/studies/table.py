"""A study's table: exact and metric as CSV, and in the user's words and units on a page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from wingvan.exports.table import csv_bytes


@dataclass(frozen=True)
class Column:
    key: str  # its heading in the CSV
    title: str | None  # None: only in the CSV
    text: Callable[[Any], str] = str
    in_csv: bool = True
    always: bool = True  # or it is shown only if some row has a value


@dataclass(frozen=True)
class Table:
    name: str  # fit for a file's name
    title: str
    columns: list[Column]
    rows: list[dict[str, Any]]

    @property
    def header(self) -> list[str]:
        return [str(column.title) for column in self._shown]

    @property
    def lines(self) -> list[list[str]]:
        shown = self._shown
        return [
            ["–" if row.get(column.key) is None else column.text(row[column.key]) for column in shown]
            for row in self.rows
        ]

    def csv(self) -> bytes:
        """A byte-order mark only where Excel needs one, since scripts read it as part of the first heading."""
        content = csv_bytes([column.key for column in self.columns if column.in_csv], self.rows)
        text = content.decode("utf-8-sig")
        return text.encode() if text.isascii() else content

    @property
    def _shown(self) -> list[Column]:
        titled = [column for column in self.columns if column.title is not None]
        return [column for column in titled if column.always or any(row.get(column.key) for row in self.rows)]
