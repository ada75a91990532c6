"""A reference client, with its faults and variations."""

from roadsim.routes.client.faults import DEVIATIONS
from roadsim.routes.client.traveller import Traveller


class RoutesClient(Traveller):
    deviations = DEVIATIONS
