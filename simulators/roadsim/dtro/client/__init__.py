"""A reference consumer and publisher, with their faults and variations."""

from collections.abc import Mapping
from typing import ClassVar

from roadsim.dtro.client.faults import DEVIATIONS
from roadsim.dtro.client.roles import Client


class DtroClient(Client):
    deviations = DEVIATIONS
    selftest_settings: ClassVar[Mapping[str, object]] = {"orders": 12}
