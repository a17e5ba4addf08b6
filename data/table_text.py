"""From the bytes of a table to its text, in whichever encoding a spreadsheet saved it."""

import contextlib

from data.errors import InputError
from data.table_cells import read_degrees
from data.table_rows import Table, split_table
from data.text import decode_unicode

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def table_text(content: bytes, name: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a notice if its encoding had to be guessed."""
    if content.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(f"{name}: is a workbook. Save the sheet as CSV UTF-8.")
    if not content.strip():
        raise InputError(f"{name}: the file is empty.")
    if encoding:
        return _decode_as(content, name, encoding, encoding), []
    with contextlib.suppress(UnicodeDecodeError):
        return decode_unicode(content), []
    if _is_damaged_utf8(content):  # a code page would garble every name; this names the damaged line instead
        return _decode_as(content, name, "utf-8", "UTF-8"), []
    code_page, its_name = _local_code_page(split_table(content.decode("latin-1"), name))
    notice = f"{name} is not UTF-8 and was read as {its_name}. If names look wrong, save it as CSV UTF-8."
    return _decode_as(content, name, code_page, f"UTF-8 or {its_name}"), [notice]


def _decode_as(content: bytes, name: str, encoding: str, its_name: str) -> str:
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}: line {line} is not {its_name} text. Save the table as CSV UTF-8.") from error
    except (LookupError, ValueError) as error:
        raise InputError(f'encoding: "{encoding}" is not a known encoding such as cp1250 or gbk.') from error


def _is_damaged_utf8(content: bytes) -> bool:
    """In a code page, only a few pairs of bytes happen to be valid UTF-8."""
    letters = [letter for letter in content.decode(errors="replace") if not letter.isascii()]
    return 3 * letters.count("\ufffd") <= len(letters)


def _local_code_page(table: Table) -> tuple[str, str]:
    """A short table's bytes do not tell its code page, but where its stops lie usually does."""
    for row in table.rows:
        with contextlib.suppress(KeyError, ValueError):
            lat, lon = read_degrees(row.cells["lat"], 90), read_degrees(row.cells["lon"], 180)
            if 5.5 < lat < 20.5 and 97 < lon < 105.7:
                return "cp874", "Thai Windows-874"
            if 24 < lat < 46 and 129.5 < lon < 146:
                return "cp932", "Japanese Shift-JIS"
    return "cp1252", "Western Windows-1252"
