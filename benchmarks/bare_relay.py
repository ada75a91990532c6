"""The peer of udap_relay.py: copies whatever arrives to the first connection, and parses nothing."""

import asyncio
from typing import cast

import uvloop

from roadsim.runtime.sockets import allow_many_connections


class Relay(asyncio.Protocol):
    sink: asyncio.Transport | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        Relay.sink = Relay.sink or cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        if Relay.sink and not Relay.sink.is_closing():
            Relay.sink.write(data)


async def main() -> None:
    server = await asyncio.get_running_loop().create_server(Relay, "127.0.0.1", 0, backlog=2048)
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    allow_many_connections()
    uvloop.run(main())
