"""Legal oddities of a UDAP client, which must fail nothing."""

import asyncio
from contextlib import suppress
from dataclasses import replace
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.udap.client.streamer import EndedError, Streamer, Terms
from roadsim.udap.model import MULTIPLEX

VARIATIONS = Deviations()
variation = VARIATIONS.variation


@variation(on=Streamer.session_request)
def multiplex_in_lower_case(client: Streamer, request: Original) -> Any:
    """Takes all of its TLCs in one multiplex session, spelt in lower case."""
    body, names = request(), client.values["tlc_identifiers"].lower().split(",")
    return body | {
        "protocol": MULTIPLEX,
        "details": {"securityMode": body["details"]["securityMode"], "tlcIdentifiers": names},
    }


@variation(on=Streamer.keep_alive)
async def payloads_keep_it_alive(client: Streamer, keep_alive: Original, terms: Terms) -> None:
    """Sends no KeepAlive while its payloads come often enough."""
    if client.role == "monitor" or terms.payloads_a_second * terms.keep_alive_seconds < 3:
        await keep_alive(terms)


@variation(on=Streamer.milliseconds)
def clock_a_second_behind(_: Streamer, milliseconds: Original) -> Any:
    """Has a clock that is off, but within the limit."""
    return milliseconds() - 1000


@variation(on=Streamer.publish)
def only_listens(_: Streamer, publish: Original, terms: Terms) -> Any:
    """Has nothing to send."""
    return publish(replace(terms, payloads_a_second=1e-4))


@variation(on=Streamer.run)
async def short_lived(client: Streamer, _: Original) -> None:
    """Streams for half a second, says Bye and ends, as a smoke test would."""
    async with client.http_client() as http:
        with suppress(EndedError, OSError):
            streaming = asyncio.create_task(client.stream(await client.create_session(http)))
            done, _pending = await asyncio.wait([streaming], timeout=0.5)
            if done:
                return streaming.result()
            if hasattr(client, "decoder"):
                client.leave("Done")
            streaming.cancel()
    return None
