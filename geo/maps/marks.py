"""What is drawn on a map, as plain data, and how each kind of thing looks."""

from dataclasses import dataclass

Point = tuple[float, float]  # north, east: in degrees, or in metres on a plane

INK = "#1f2937"
# Dark enough to carry white stop numbers; the first few stay apart under common colour blindness.
VEHICLE_COLOURS = (
    "#1d63c9", "#d9590b", "#0b8a6b", "#a23db4", "#8a6d0b", "#c81e5b",
    "#0e87a8", "#5b4bd6", "#5c8a12", "#8a4b2d", "#4a6075", "#b3261e",
)  # fmt: skip


def vehicle_colour(position: int) -> str:
    return VEHICLE_COLOURS[position % len(VEHICLE_COLOURS)]


@dataclass(frozen=True)
class Symbol:
    """A legend entry, and the look of the markers that it stands for."""

    text: str
    shape: str
    colour: str
    label: str = ""


DEPOT = Symbol("Depot", "square", INK, "D")
HUB = Symbol("Docking hub", "diamond", "#475569", "H")
CUSTOMER = Symbol("Customer", "circle", "#0f766e")
NO_DRONE_CUSTOMER = Symbol("Customer, no drone allowed", "circle", "#b45309", "T")
BY_TRUCK = Symbol("Served by truck, in stop order", "circle", "#64748b", "1")
BY_DRONE = Symbol("Served by drone", "triangle", "#64748b")
UNSERVED = Symbol("Not served", "cross", "#dc2626")
TRUCK_ROUTE = Symbol("Truck route, one colour each", "line", "#64748b")
FLIGHT = Symbol("Flight", "dashes", "#64748b")


@dataclass(frozen=True)
class SiteMark:
    id: str
    at: Point
    shape: str
    colour: str
    label: str
    tip: list[str]  # lines of plain text shown on hover; the first is the heading
    vehicles: list[str] | None = None  # shown with any of these vehicles; None: always


@dataclass(frozen=True)
class LineMark:
    points: list[Point]
    colour: str
    flight: bool
    tip: list[str]
    vehicles: list[str]


@dataclass(frozen=True)
class Vehicle:
    id: str
    name: str
    colour: str


@dataclass(frozen=True)
class PlanMarks:
    title: str
    subtitle: str
    vehicles: list[Vehicle]
    lines: list[LineMark]
    sites: list[SiteMark]
