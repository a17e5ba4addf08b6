"""The instance files of the routing literature: VRPLIB, TSPLIB and Solomon's."""

import re

from data.errors import InputError
from data.instances.common import InstanceError
from data.instances.solomon import read_solomon
from data.instances.tsplib import read_tsplib
from data.json_document import build
from data.scenario import Scenario
from data.text import decode_unicode
from data.validation import validate_scenario

_TSPLIB = re.compile(r"^\s*(DIMENSION[ \t]*[: \t][ \t]*\d+\s*$|(NODE_COORD|EDGE_WEIGHT)_SECTION)", re.I | re.M)
_SOLOMON = re.compile(r"^\s*(VEHICLE\s+)?NUMBER\s+CAPACITY\s*$", re.I | re.M)


def read_instance(content: bytes, name: str) -> Scenario | None:
    """None if the file is not an instance."""
    try:
        text = decode_unicode(content)
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")  # only the name and the comment can be affected
    lines = [line.strip() for line in re.split(r"\r*\n|\r", text)]
    top = "\n".join(lines[:200])
    reader = read_tsplib if _TSPLIB.search(top) else read_solomon if _SOLOMON.search(top) else None
    if reader is None:
        return None
    try:
        scenario = build(Scenario, reader(lines), name)
    except InstanceError as error:
        raise InputError(f"{name}: {error}.") from error
    validate_scenario(scenario, name)
    return scenario
