"""A reference client for each role, with its faults and variations."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from roadsim.runtime.deviations import Deviations
from roadsim.streetmanager.client.faults import DEVIATIONS
from roadsim.streetmanager.client.integrator import Integrator
from roadsim.streetmanager.client.receiver import Receiver
from roadsim.streetmanager.client.receiver_faults import RECEIVER_FAULTS


class StreetManagerClient(Integrator):
    deviations = Deviations([*DEVIATIONS, *RECEIVER_FAULTS])

    @cached_property
    def receiver(self) -> Receiver:
        return Receiver(self.values, self.sessions)

    def parts(self) -> Sequence[object]:
        return *super().parts(), self.receiver

    def needed_keys(self) -> Iterable[str]:
        return ("promoter_email", "promoter_password") if self.role == "receiver" else super().needed_keys()

    async def run(self) -> None:
        if self.role != "receiver":
            return await super().run()
        self.receiver.say = self.say
        self.sessions.logins["promoter"] = self.values["promoter_email"], self.values["promoter_password"]
        async with self.http_client() as self.sessions.http:
            return await self.receiver.run()
