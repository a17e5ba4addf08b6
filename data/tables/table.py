"""A sheet with its header found and a meaning given to each column."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from data.errors import InputError
from data.limits import MAX_TABLE_CELLS
from data.tables.cells import kind_named
from data.tables.columns import MEANINGS, UNUSED, Guess, field_of, guess_column
from data.tables.header import coordinate_columns, find_header, gives_location, is_position
from data.tables.sheet import Sheet

_TOTALS = re.compile(r"(grand |sub)?(totals?|sum|summe|合計|รวม):?", re.IGNORECASE)
_MOST_DEGREES_ACROSS = 3


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet counts it
    cells: list[str]  # one for each column
    overflows: bool  # it has a value to the right of the last heading

    @property
    def is_total(self) -> bool:
        return bool(_TOTALS.fullmatch(next(filter(None, self.cells), "")))


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header_row: int  # 0 if there is none
    headings: list[str]  # as the user wrote them, or else the column's letter
    rows: list[Row]
    meanings: list[str]
    notices: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @cached_property
    def columns(self) -> dict[str, int]:
        """Each field's first column."""
        return {field_of(meaning): place for place, meaning in reversed(list(enumerate(self.meanings)))}

    def cell(self, row: Row, field: str) -> str:
        return row.cells[self.columns[field]] if field in self.columns else ""

    def address(self, row: Row) -> str:
        parts = (cell for cell, meaning in zip(row.cells, self.meanings, strict=True) if meaning == "address")
        return ", ".join(filter(None, parts))

    def place(self, row: Row, field: str) -> str:
        return f"{self.sheet.place(row.number)}, column {self.headings[self.columns[field]]}"

    def fault(self, row: Row, field: str, cause: str) -> str:
        cell = " ".join(self.cell(row, field)[:40].split())
        return f'{self.place(row, field)}: "{cell}" {cause}' if cell else f"{self.place(row, field)}: {cause}"


def column_letter(place: int) -> str:
    return (column_letter(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def lay_out(sheet: Sheet, header_row: int | None = None, columns: Mapping[str, str] | None = None) -> Table:
    """`columns` gives meanings by heading or by letter, in place of the guesses."""
    if header_row is None:
        header_row = 1 if sheet.is_features else find_header(sheet.lines)
    if not 0 <= header_row <= len(sheet.lines):
        raise InputError(f"{sheet.file_name}: has no row {header_row} to be the header.")
    header = sheet.lines[header_row - 1] if header_row else []
    body = [(number, line) for number, line in enumerate(sheet.lines, 1) if number > header_row and any(line)]
    # In a workbook a note beside the table is no sign of a stray separator.
    widest = [header] if any(header) and sheet.name is None else [header, *(line for _, line in body)]
    width = max((place for line in widest for place, cell in enumerate(line, 1) if cell), default=0)
    if width * len(body) > MAX_TABLE_CELLS:
        raise InputError(f"{sheet.file_name}: has more than {MAX_TABLE_CELLS:,} cells.")
    rows = [Row(number, (line + [""] * width)[:width], any(line[width:])) for number, line in body if line != header]
    header = [" ".join(heading.split()) for heading in (header + [""] * width)[:width]]
    headings = [heading or column_letter(place) for place, heading in enumerate(header)]
    table = Table(sheet, header_row, headings, rows, [UNUSED] * width)
    _give_meanings(table, header, _chosen(table, columns or {}))
    return table


def _chosen(table: Table, columns: Mapping[str, str]) -> dict[int, str]:
    places = {column_letter(place): place for place in range(len(table.headings))}
    places = {heading: place for place, heading in enumerate(table.headings)} | places
    for heading, meaning in columns.items():
        if heading not in places:
            raise InputError(f'{table.sheet.file_name}: has no column "{heading}", only {", ".join(table.headings)}.')
        if meaning not in MEANINGS:
            raise InputError(f'column {heading}: "{meaning}" must be one of {", ".join(MEANINGS)}.')
    return {places[heading]: meaning for heading, meaning in columns.items()}


def _give_meanings(table: Table, header: list[str], chosen: dict[int, str]) -> None:
    for place, meaning in chosen.items():
        table.meanings[place] = meaning
    taken = {field_of(meaning) for meaning in chosen.values()} - {"address"}
    guesses = {place: _checked_guess(table, place, text) for place, text in enumerate(header) if place not in chosen}
    for is_sure in (True, False):
        for place, guess in guesses.items():
            used = taken if is_sure else set(map(field_of, table.meanings)) - {"address"}
            if guess and guess.is_sure == is_sure and field_of(guess.meaning) not in used:
                table.meanings[place] = guess.meaning
                if guess.unknown_unit:
                    table.faults.append(f"column {header[place]}: its unit is not known; say what the column holds")
    _find_coordinates(table, chosen)
    fields = [field_of(meaning) for meaning in table.meanings]
    for repeated in sorted({name for name in fields if fields.count(name) > 1} - {"address", UNUSED}):
        headings = " and ".join(text for text, name in zip(table.headings, fields, strict=True) if name == repeated)
        meaning = table.meanings[fields.index(repeated)]
        table.faults.append(f"more than one column gives {meaning} ({headings})")
    if not gives_location(table.meanings):
        table.faults.append("no header row with the columns lat and lon, or address, was found")


def _checked_guess(table: Table, place: int, heading: str) -> Guess | None:
    """A loose heading such as Type or Location counts only if what stands under it fits."""
    guess = guess_column(heading)
    if guess is None or guess.is_sure:
        return guess
    cells = [row.cells[place] for row in table.rows if row.cells[place]]
    if guess.meaning == "kind" and not any(map(kind_named, cells)):
        return None
    if guess.meaning == "position" and not any(map(is_position, cells[:50])):
        return Guess("name", is_sure=False) if heading.casefold() == "location" else None
    if guess.meaning in ("earliest", "latest") and not any(re.search(r"\d", cell) for cell in cells):
        return None
    return guess


def _find_coordinates(table: Table, chosen: dict[int, str]) -> None:
    """Where the headings do not name a latitude and a longitude, the values may."""
    meanings, headings = table.meanings, table.headings
    if {"lat", "lon"} <= set(meanings) or "position" in meanings:
        found = {place: UNUSED for place, meaning in enumerate(meanings) if meaning in ("x", "y")}
    elif {"x", "y"} <= set(meanings):
        east, north = meanings.index("x"), meanings.index("y")
        found = {north: "lat", east: "lon"} if _hold_degrees(table, east, north) else {}
    else:
        found = next(filter(None, (coordinate_columns(row.cells) for row in table.rows[:5])), {})
        if any(meanings[place] not in (UNUSED, "lat", "lon") for place in found):
            return
    if found.keys() & chosen.keys():
        return
    for place, meaning in found.items():
        meanings[place] = meaning
    if found and UNUSED not in found.values():
        read_as = " and ".join(f"{headings[place]} as {MEANINGS[meaning].lower()}" for place, meaning in found.items())
        table.notices.append(f"By their values, these columns were read: {read_as}.")


def _hold_degrees(table: Table, east: int, north: int) -> bool:
    """Map programs call longitude X. Degrees have many decimals and lie close together; km on a plane do not."""
    pairs = [[row.cells[east], row.cells[north]] for row in table.rows if row.cells[east] and row.cells[north]]
    try:
        axes = [[float(pair[axis].replace(",", ".")) for pair in pairs] for axis in (0, 1)]
    except ValueError:
        return any(map(coordinate_columns, pairs))
    is_tight = all(max(axis) - min(axis) < _MOST_DEGREES_ACROSS for axis in axes if axis)
    is_off_origin = any(abs(value) > _MOST_DEGREES_ACROSS for axis in axes for value in axis)
    return is_tight and is_off_origin and any(map(coordinate_columns, pairs))
