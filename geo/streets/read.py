"""Tells a street file's format by its content, whatever it is called, and hands it to the right reader."""

import json
import re
from xml.etree import ElementTree

from geo.streets.network import StreetNetwork, UnusableStreetsError
from geo.streets.read_osm import read_osm_xml, read_overpass_json, read_pbf

_ARCHIVE_SIGNATURES = (b"PK\x03\x04", b"\x1f\x8b", b"BZh")
_XML_ROOT = re.compile(r"<(osm|graphml)[\s>/]")


def read_streets(content: bytes) -> StreetNetwork:
    """Raises UnusableStreetsError with the cause."""
    if b"OSMHeader" in content[:32]:
        return read_pbf(content)
    if content.startswith(_ARCHIVE_SIGNATURES):
        raise UnusableStreetsError("it is a compressed archive; unpack it first")
    # Only ASCII tags and numbers are used, so a street name in some legacy code page seldom does harm.
    text = content.decode(json.detect_encoding(content), errors="replace").strip("\ufeff\x1a \t\r\n")
    try:
        return _read_text(text)
    except json.JSONDecodeError as error:
        cause = "is not UTF-8" if "\ufffd" in text.split("\n")[error.lineno - 1] else "is damaged or cut short"
        raise UnusableStreetsError(f"its JSON {cause} at line {error.lineno}") from error
    except ElementTree.ParseError as error:
        raise UnusableStreetsError(f"its XML is damaged or cut short at line {error.position[0]}") from error
    except KeyError as error:
        raise UnusableStreetsError(f"one of its entries lacks {error}") from error
    except (ValueError, OverflowError, TypeError, AttributeError, SyntaxError, RecursionError) as error:
        raise UnusableStreetsError(f"it holds a value that cannot be read ({error})") from error


def _read_text(text: str) -> StreetNetwork:
    if not text:
        raise UnusableStreetsError("it is empty")
    if text.startswith(("{", "[")):
        return read_overpass_json(text)
    root = _XML_ROOT.search(text) if text.startswith("<") else None
    if root is None:
        raise UnusableStreetsError("it is not a .graphml, .osm, .osm.pbf or Overpass .json file")
    if root[1] == "osm":
        return read_osm_xml(text)
    from geo.streets.read_graphml import read_graphml  # only this format needs NetworkX

    return read_graphml(text)
