"""The broker on the console."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import Any

from roadsim.runtime.console.examples import Example, HttpExample, command_example
from roadsim.runtime.console.panels import Action, Code, Look, Panel, Row, Table, Tag, rows_of, shortened, when
from roadsim.runtime.console.view import ConsoleView
from roadsim.udap.model import SINGLEPLEX, Session, Tlc, key_of
from roadsim.udap.samples import sample_tokens
from roadsim.udap.simulator import UdapSimulator

_ENDED_SHOWN = 10
_ROUTINE = ("Payload", "KeepAlive", "Timestamps")


class UdapConsole(ConsoleView[UdapSimulator]):
    def examples(self) -> Sequence[Example]:
        target = self.target
        details = {"securityMode": "NONE", "tlcIdentifier": target["tlc_identifiers"][0]}
        body = {"domain": target["domain"], "type": "TLC", "protocol": SINGLEPLEX, "details": details}
        create = HttpExample("POST", f"{target['url']}/sessions", {"X-Authorization": target["tlc_token"]}, body=body)
        tlcs = HttpExample("GET", f"{target['url']}/tlcs", {"X-Authorization": target["admin_token"]})
        environment = {"URL": target["url"], "DOMAIN": target["domain"], "TLC_TOKEN": target["tlc_token"]}
        environment["TLC_IDENTIFIERS"] = target["tlc_identifiers"][1]
        environment |= {"CA_FILE": target["ca_file"]} if target["url"].startswith("https:") else {}
        return (
            create.titled("Create a session", target),
            tlcs.titled("List the TLCs", target),
            command_example("Stream as a TLC", environment, ("client", "udap", "--role", "tlc")),
        )

    def logins(self) -> Table:
        rows = [Row((Code(secret), role, account, domain)) for secret, domain, account, role in sample_tokens()]
        return Table("Tokens, for X-Authorization", ("Token", "Role", "Account", "Domain"), rows, len(rows))

    def panels(self, look: Look) -> Sequence[Panel]:
        sessions = self.simulator.sessions
        columns = "Session", "Type", "TLCs", "State", "Payloads in", "Since"
        active = rows_of(list(reversed(sessions.active.values())), self._active, look)
        everyone = [Action("Order all to reconnect", "POST", "/reconnect")] * bool(sessions.active)
        ended = [_ended(each) for each in sessions.last_ended(_ENDED_SHOWN)]
        tlcs = rows_of(self.simulator.registry.tlcs.values(), self._tlc, look)
        return (
            Table("Sessions", columns, *active, "None is active. Create one with the request above.", everyone),
            Table(
                "Ended sessions",
                ("Session", "Type", "TLCs", "Why", "Ended"),
                [row for row in ended if row.mentions(look.search)],
                len(sessions.logs) - len(sessions.active),
            ),
            Table("Registered TLCs", ("TLC", "Domain", "Protocol", "State", "Subscribers"), *tlcs),
        )

    def _active(self, session: Session) -> Row:
        state = Tag("connected", "good") if session.connected else Tag("waiting", "warn")
        if session.connected and self.simulator.sessions.needs_tls(session):
            state = Tag("connected, TLS", "good")
        cells = (*_heading(session), state, self._rate(session), when(session.connected or session.created))
        reconnect = Action("Order reconnect", "POST", f"/sessions/{session.token}/reconnect")
        return Row(cells, actions=[reconnect] if session.link else [])

    def _rate(self, session: Session) -> str:
        if session.link is None:
            return ""
        # A window forgets only when something is added to it.
        window, now = session.link.payloads, self.clock.ticks()
        recent = len(window.times) - bisect_right(window.times, now - window.seconds)
        return f"{recent / window.seconds:.1f}/s of {self.simulator.settings.rate_limit * session.share}"

    def _tlc(self, tlc: Tlc) -> Row:
        holders = self.simulator.sessions.holders.get((tlc.domain, key_of(tlc.identifier)), ())
        is_online = any(each.type == "TLC" and each.connected for each in holders)
        subscribers = sum(each.type != "TLC" and each.connected is not None for each in holders)
        state = Tag("online", "good") if is_online else Tag("offline")
        return Row((Code(tlc.identifier), tlc.domain, tlc.type, state, str(subscribers)))

    def routine(self, entry: Mapping[str, Any]) -> str | None:
        name = str(entry.get("datagram", ""))
        payload_type = re.search(r"type 0x..", entry["detail"]) if name.startswith("Payload") else None
        return f"{name} {payload_type[0] if payload_type else ''}" if name.startswith(_ROUTINE) else None


def _heading(session: Session) -> tuple[Code, str, str]:
    protocol = session.protocol.removeprefix("TCPStreaming_").lower().replace("vlog", "V-Log")
    return Code(session.token[:8]), f"{session.type}, {protocol}", shortened(session.identifiers)


def _ended(session: Session) -> Row:
    return Row((*_heading(session), session.end_reason or "", when(session.ended)))
