"""A reference client for each role, with its faults and variations."""

from collections.abc import Mapping
from typing import ClassVar

from roadsim.junctions.faults import message_deviations
from roadsim.runtime.deviations import Deviations
from roadsim.udap.client.faults import FAULTS
from roadsim.udap.client.streamer import Streamer
from roadsim.udap.client.variations import VARIATIONS


class UdapClient(Streamer):
    deviations = Deviations([*FAULTS, *VARIATIONS, *message_deviations("udap.client.message.")])
    selftest_settings: ClassVar[Mapping[str, object]] = {"keep_alive_seconds": 2, "listener_seconds": 2}
