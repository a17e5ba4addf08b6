"""The street network that a scenario's travel names."""

from data.errors import InputError
from data.scenario import StreetsTravel
from geo.streets.download import area_network
from geo.streets.files import file_network
from geo.streets.network import StreetNetwork


def load_network(travel: StreetsTravel) -> StreetNetwork:
    if travel.file or travel.file_sha256:
        return file_network(travel)
    area = travel.circle or travel.box
    if area is None:
        raise InputError("travel: streets need a file, a circle or a box.")
    return area_network(area)
