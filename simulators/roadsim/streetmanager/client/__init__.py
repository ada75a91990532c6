"""A reference client, with its faults and variations."""

from roadsim.streetmanager.client.faults import DEVIATIONS
from roadsim.streetmanager.client.integrator import Integrator


class StreetManagerClient(Integrator):
    deviations = DEVIATIONS
