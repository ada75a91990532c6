"""A TLC as a vendor might write it: threads, blocking sockets, and nothing of Roadproof's. Arguments are mistakes."""

import json
import os
import socket
import ssl
import struct
import sys
import threading
import time
import urllib.request

ENV, MISTAKES = os.environ, sys.argv[1:]


def now():
    return int(time.time() * 1000)


def create_session():
    scope = {"tlcIdentifier": ENV["ROADPROOF_TLC_IDENTIFIERS"].split(",")[0]}
    body = {"domain": ENV["ROADPROOF_DOMAIN"], "type": "TLC", "protocol": "TCPStreaming_Singleplex"}
    body["details"] = {"securityMode": ENV["ROADPROOF_SECURITY_MODE"], **scope}
    headers = {"X-Authorization": ENV["ROADPROOF_TLC_TOKEN"], "Content-Type": "application/json"}
    request = urllib.request.Request(ENV["ROADPROOF_URL"] + "/sessions", json.dumps(body).encode(), headers)
    with urllib.request.urlopen(request, timeout=5) as reply:
        return json.load(reply)


def exactly(connection, size):
    data = b""
    while len(data) < size:
        if not (piece := connection.recv(size - len(data))):
            raise ConnectionError("closed")
        data += piece
    return data


def stream(session):
    details, lock, is_over = session["details"], threading.Lock(), threading.Event()
    listener, timeout = details["listener"], float(details["keepAliveTimeout"][2:-1])
    if {"health-check", "only-http"} & set(MISTAKES):
        # A health check stands for another program on the machine.
        with socket.create_connection((listener["host"], listener["port"]), timeout) as other:
            other.sendall(b"GET /health HTTP/1.1\r\nHost: localhost\r\n\r\n")
            while other.recv(1024):
                pass
        if "only-http" in MISTAKES:
            return
    connection = socket.create_connection((listener["host"], listener["port"]), timeout)
    if details["securityMode"] != "NONE":
        context = ssl.create_default_context(cafile=None if "system-trust" in MISTAKES else ENV["ROADPROOF_CA_FILE"])
        if "no-trust" in MISTAKES:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        connection = context.wrap_socket(connection, server_hostname=listener["host"])

    def send(datagram):
        with lock:
            connection.sendall(struct.pack(">HH", 0xAABB, len(datagram)) + datagram)

    def speak():
        try:
            while not is_over.wait(max(0.2, 1.5 / details["payloadRateLimit"])):
                send(b"\x04\x01" + struct.pack(">Q", now()) + b"invented")
        except OSError:
            pass

    def keep_alive():
        try:
            while not is_over.wait(timeout / 3):
                send(b"\x00")
        except OSError:
            pass

    try:
        connection.sendall(b"\x01")
        if exactly(connection, 1) != b"\x01":
            return
        send(b"\x01" + session["token"].encode())
        for work in (speak, keep_alive):
            threading.Thread(target=work, daemon=True).start()
        while True:
            header = connection.recv(4) if "header-in-one-read" in MISTAKES else exactly(connection, 4)
            if not header:
                return
            prefix, size = struct.unpack(">HH", header)
            if prefix != 0xAABB or (datagram := exactly(connection, size))[0] in (2, 3):
                return
            if datagram[0] == 6:
                send(b"\x07" + datagram[1:] + struct.pack(">QQ", now(), now()))
    finally:
        is_over.set()
        connection.close()


while True:
    try:
        stream(create_session())
    except OSError as error:
        print("Lost:", error)
    time.sleep(0.5)
