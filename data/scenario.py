"""A day to plan: the sites, how one travels between them, the fleet, the rules and the objective."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from data.model import Amount, Coordinate, Count, Model, Positive, Price

Objective = Literal["cost", "total_time", "makespan"]
SiteKind = Literal["depot", "hub", "customer"]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Matrix = list[list[Amount | None]]


class Site(Model):
    id: str = Field(min_length=1)
    kind: SiteKind
    name: str | None = None
    address: str | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None
    x: Coordinate | None = None
    y: Coordinate | None = None
    demand_kg: Amount = 0
    service_min: Amount = 0
    earliest_min: Amount = 0
    latest_min: Amount | None = None
    drone_ok: bool = True


class Circle(Model):
    lat: Latitude
    lon: Longitude
    radius_km: Positive


class Box(Model):
    south: Latitude
    west: Longitude
    north: Latitude
    east: Longitude


class Polygon(Model):
    """A GeoJSON geometry, in (lon, lat)."""

    type: Literal["Polygon", "MultiPolygon"]
    coordinates: list[Any]


Area = Circle | Box | Polygon


class StreetsTravel(Model):
    """A street network, from a file or downloaded for a place, a circle, a box or a polygon."""

    kind: Literal["streets"] = "streets"
    file: str | None = None
    file_sha256: str | None = Field(default=None, pattern="^[0-9a-f]{64}$")  # finds an upload in the data folder
    place: str | None = None
    circle: Circle | None = None
    box: Box | None = None
    polygon: Polygon | None = None
    traffic_factor: float = Field(default=1, ge=1, le=20)  # every drive takes this many times as long
    # Where a relative `file` lies. Set by whoever reads the scenario from disk; never saved or taken from a file.
    folder: Path | None = Field(default=None, exclude=True)

    @classmethod
    def over(cls, area: Area) -> "StreetsTravel":
        return cls.model_validate({type(area).__name__.lower(): area})


class PlaneTravel(Model):
    kind: Literal["plane"] = "plane"
    truck_metric: Literal["euclidean", "manhattan"] = "euclidean"
    rounding: Literal["none", "nearest", "tenth_down"] = "none"


class MatrixTravel(Model):
    kind: Literal["matrix"] = "matrix"
    truck_km: Matrix
    truck_min: Matrix | None = None
    drone_km: Matrix | None = None


class Trucks(Model):
    count: Count | None = None
    with_drones: Count | None = None
    capacity_kg: Amount | None = None
    speed_kmh: Positive | None = None
    max_shift_min: Amount | None = None
    fixed_cost: Price = 0
    cost_per_km: Price = 0
    cost_per_hour: Price = 0


class Aircraft(Model):
    """What the trucks' drones and cargo drones have in common."""

    payload_kg: Amount | None = None
    speed_kmh: Positive | None = None
    endurance_min: Amount | None = None
    reserve_percent: float = Field(default=0, ge=0, lt=100)
    max_drops: Count | None = None
    service_min: Amount = 0
    fixed_cost: Price = 0
    cost_per_km: Price = 0

    @property
    def usable_endurance_min(self) -> float | None:
        """The longest flight that leaves the battery's reserve untouched."""
        return None if self.endurance_min is None else self.endurance_min * (1 - self.reserve_percent / 100)


class Drones(Aircraft):
    per_truck: Count = 1
    launch_min: Amount = 0
    recover_min: Amount = 0
    at_depot: Count = 0
    cost_per_flight: Price = 0


class CargoDrones(Aircraft):
    count: Count = 0
    max_trips: Count | None = None
    turnaround_min: Amount = 0


class Rules(Model):
    loops: bool = True
    depot_flights: Literal["none", "one_end", "any"] = "any"
    one_drone_per_stop: bool = False
    hover_drains_battery: bool = True
    hub_flights_per_visit: Count = 5


class Energy(Model):
    """What a km takes and emits. The defaults suit a diesel van, and electricity at 0.4 kg of CO₂ per kWh."""

    truck_kwh_per_km: Price = 1.0
    truck_co2_kg_per_km: Price = 0.27
    drone_kwh_per_km: Price = 0.03
    drone_co2_kg_per_km: Price = 0.012
    cargo_drone_kwh_per_km: Price = 0.15
    cargo_drone_co2_kg_per_km: Price = 0.06


class Display(Model):
    """How the dashboard shows figures. Stored values are always metric."""

    units: Literal["metric", "imperial"] = "metric"
    currency: str = "$"


class Scenario(Model):
    format: Literal["wingvan-scenario"] = "wingvan-scenario"
    version: Literal[1] = 1
    name: str | None = None
    start_time: str = Field(default="08:00", pattern=r"^([01]?\d|2[0-3]):[0-5]\d$")
    travel: StreetsTravel | PlaneTravel | MatrixTravel = Field(discriminator="kind")
    sites: list[Site]
    trucks: Trucks = Trucks()
    drones: Drones = Drones()
    cargo_drones: CargoDrones = CargoDrones()
    rules: Rules = Rules()
    objective: Objective = "cost"
    no_fly_zones: list[dict[str, Any]] = []
    energy: Energy = Energy()
    display: Display = Display()

    @property
    def is_on_earth(self) -> bool:
        """Whether sites and zones are placed by longitude and latitude."""
        if isinstance(self.travel, MatrixTravel):
            return any(site.lat is not None for site in self.sites)
        return isinstance(self.travel, StreetsTravel)

    @property
    def depot(self) -> Site:
        return self.sites_of_kind("depot")[0]

    def sites_of_kind(self, kind: SiteKind) -> list[Site]:
        return [site for site in self.sites if site.kind == kind]
