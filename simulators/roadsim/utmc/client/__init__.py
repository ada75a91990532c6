"""A reference requester, with its faults and variations."""

from roadsim.utmc.client.faults import DEVIATIONS
from roadsim.utmc.client.requester import Requester


class UtmcClient(Requester):
    deviations = DEVIATIONS
