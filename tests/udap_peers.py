"""Plain sockets and bytes laid out from the standard, apart from our codec and suite."""

import socket
import struct
from contextlib import ExitStack

import httpx

from support import control, simulator

PATIENT = {"keep_alive_seconds": 3600, "listener_seconds": 3600, "timestamps_seconds": 36000}


class Broker:
    def __init__(self, stack, **settings):
        self.stack, self.host = stack, stack.enter_context(simulator("udap", **settings))
        self.http = stack.enter_context(httpx.Client(base_url=self.host.target["url"], trust_env=False))
        self.sim = stack.enter_context(control(self.host))

    def call(self, who, method, path, body=None):
        return self.http.request(method, path, json=body, headers={"x-authorization": f"sample-{who}-token"})

    def create(self, who, scope, mode="NONE"):
        is_single = isinstance(scope, str)
        body = {
            "domain": "test",
            "type": {"broker": "Broker", "monitor": "Monitor"}.get(who, "TLC"),
            "protocol": "TCPStreaming_Singleplex" if is_single else "TCPStreaming_Multiplex",
            "details": {"securityMode": mode, "tlcIdentifier" if is_single else "tlcIdentifiers": scope},
        }
        return self.call(who, "POST", "/sessions", body).json()

    def connect(self, who, scope):
        return self.stack.enter_context(Stream(self.create(who, scope)))

    def advance(self, seconds):
        self.sim.post("/clock", json={"advance": f"PT{seconds}S"})

    def end_reason(self, stream, who="admin"):
        return self.call(who, "GET", f"/sessionlogs/{stream.token}").json().get("endReason")


class Stream(ExitStack):
    def __init__(self, session):
        super().__init__()
        listener, self.token = session["details"]["listener"], session["token"]
        self.socket = self.enter_context(socket.create_connection((listener["host"], listener["port"]), timeout=60))
        self.file = self.enter_context(self.socket.makefile("rb"))
        self.socket.sendall(b"\x01")
        self.send(b"\x01" + self.token.encode())
        assert self.file.read(1) == b"\x01"
        self.t0 = self.next(6)[1:]

    def send(self, *datagrams):
        self.socket.sendall(b"".join(struct.pack(">HH", 0xAABB, len(each)) + each for each in datagrams))

    def next(self, *kinds):
        while True:
            prefix, size = struct.unpack(">HH", self.file.read(4))
            assert prefix == 0xAABB
            if (datagram := self.file.read(size))[0] in kinds:
                return datagram

    def is_alive(self):
        self.send(b"\x06" + bytes(8))
        return self.next(7, 2)[0] == 7


def payload(data=b"", identifier=None):
    return (b"\x05" + identifier if identifier else b"\x04") + b"\x01" + bytes(range(8)) + data
