"""Sends a recording's requests and streams to a target, in their order, and gathers the differences."""

import itertools
import json
import re
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from urllib.parse import urlsplit

from roadproof.engine.background import INTERRUPTED, Background, Waiter
from roadproof.engine.checks import Halt, ScenarioEnd
from roadproof.engine.exchange import Exchange
from roadproof.engine.http import HttpClient
from roadproof.engine.redaction import MAX_REASON, Redactor
from roadproof.engine.target import origin_of
from roadproof.recording.carrying import Carrier, Prepared
from roadproof.recording.comparing import Comparer
from roadproof.recording.dialect import NOTHING, StandIns, scheme_of
from roadproof.recording.masking import PLACEHOLDER
from roadproof.recording.model import Call, Difference, Event, Recording
from roadproof.recording.paths import below, identify, origin_text
from roadproof.recording.players import Rehearsal
from roadproof.recording.proxy import HOP_HEADERS
from roadproof.recording.recorder import Recorder
from roadproof.recording.streams import Dialler
from roadproof.recording.timeline import Timeline
from roadsim.runtime.control import CONTROL_PATH
from roadwire.errors import InputError, describe_crash
from roadwire.hosts import is_loopback
from roadwire.openapi import JSON
from roadwire.times import format_time

DEFAULT_SETTLE_SECONDS = 2
_SLIP_SECONDS = 0.05
_NOTICED_SECONDS = 3600
_UNSENT_HEADERS = re.compile(r"origin|referer|sec-.*|priority|if-modified-since|x-forwarded-.*")
_SENDABLE_HEADER = re.compile(r"[\w!#$%&'*+.^`|~-]+:[^\x00-\x08\x0a-\x1f\ud800-\udfff]*", re.ASCII)


@dataclass(frozen=True)
class Wishes:
    speed: float = 1.0
    read_only: bool = False
    may_leave_loopback: bool = False
    swaps: Mapping[str, str] = field(default_factory=dict)
    ignored: Sequence[str] = ()


@dataclass
class Outcome:
    requests: int = 0
    streams: int = 0
    differences: list[Difference] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    """How many requests were not sent, for each reason."""
    notices: list[str] = field(default_factory=list)
    cause: str | None = None
    """Why it was not replayed in full."""


def name_of(call: Call) -> str:
    parts = urlsplit(call.exchange.url)
    which = f"request {call.number}" if call.number else "the login"
    return f"{which}, {call.exchange.method} {parts.path}{'?' * bool(parts.query)}{parts.query}"


class Replay:
    def __init__(self, recording: Recording, recorder: Recorder, wishes: Wishes) -> None:
        """The recorder's target is replayed to, and it saves the new traffic."""
        self._recording, self._recorder, self._wishes = recording, recorder, wishes
        self._target, self._dialect = recorder.session.target, recorder.dialect
        self._outcome, background = Outcome(), Background()
        self._waiter = Waiter(background)
        self._http = HttpClient(self._target, self._waiter)
        self._sets_clock = self._dialect.sets_clock and bool(self._target.get("control_url")) and not wishes.read_only
        self._carrier = Carrier(recording.calls, self._stand_ins())
        self._timeline = Timeline(NOTHING if self._sets_clock else self._dialect.moving_times)
        self._comparer = Comparer(self._carrier, self._dialect.volatile, wishes.ignored)
        dialler = Dialler(self._target, may_leave_loopback=wishes.may_leave_loopback)
        rehearsal = Rehearsal(recording, self._target, wishes.speed, self._carrier, recorder, background, dialler)
        self._player = self._dialect.player(rehearsal)
        self._polls = self._runs_of_polls()
        self._clock: tuple[datetime, float] | None = None
        """What the target's clock was last set to, and when."""
        self._last_write: tuple[float, float] | None = None
        """When it was in the recording, and when now."""
        self._proven_logins: set[str] = set()
        self._keeps_logins = recording.is_own or any(scheme_of(each.exchange) for each in recording.calls)

    def _stand_ins(self) -> StandIns:
        keys = {f"hidden-{name}-secret": each for name, each in self._target.values.items() if isinstance(each, str)}
        secrets = {name: each for name, each in keys.items() if each in self._target.secrets}
        for old, new in self._wishes.swaps.items():
            if PLACEHOLDER.fullmatch(old):
                self._recorder.masker.hide(new, is_password=True)
        return {**self._dialect.stand_ins(self._recording, self._target), **secrets, **self._wishes.swaps}

    def run(self, advance: Callable[[], None]) -> Outcome:
        outcome = self._outcome
        try:
            self._play(advance)
        except ScenarioEnd as end:
            outcome.cause = str(end)
        except KeyboardInterrupt:
            outcome.cause = INTERRUPTED
        except InputError:
            raise
        except Exception as error:
            outcome.cause = describe_crash(error)
        finally:
            self._close()
        if self._timeline.greatest_move > _NOTICED_SECONDS:
            outcome.notices.append("The times in its requests were moved on by the age of the recording.")
        if not (outcome.cause or outcome.requests or outcome.streams):
            reasons = [*outcome.skipped, *outcome.notices, "it holds no traffic"]
            outcome.cause = f"Nothing was sent: {reasons[0].rstrip('.')}."
        return self._fit_to_show(outcome)

    def _play(self, advance: Callable[[], None]) -> None:
        events, speed = self._recording.events, self._wishes.speed
        for first in self._recording.calls[:1]:
            self._keep_time(first)
        for login in self._dialect.prelude(self._recording, self._target):
            self._send(Call(login, events[0].at, has_whole_reply=False))
        self._outcome.requests, started = 0, time.monotonic()
        for event in events:
            early = started + (event.at - events[0].at) / speed - time.monotonic()
            if early > 0:
                # In pieces, because Windows cannot interrupt a long wait.
                for _ in range(int(early)):
                    time.sleep(1)
                time.sleep(early % 1)
            elif early < -_SLIP_SECONDS:
                # Catching up would send a burst that the recording never had.
                started -= early
            if self._recorder.trouble.done():
                raise Halt(self._recorder.trouble.result())
            self._take(event)
            advance()

    def _take(self, event: Event) -> None:
        if isinstance(event, Call):
            if reason := self._send(event):
                self._outcome.skipped[reason] += 1
        elif self._player:
            self._waiter.run(self._player.play(event))

    def _close(self) -> None:
        outcome = self._outcome
        if self._player:
            differences = self._waiter.run(self._player.finish())
            # A stream that we broke off lacks what was still to come.
            outcome.differences += [] if outcome.cause else differences
            outcome.notices += self._player.skipped
            outcome.streams = self._player.streams
        self._http.close()
        self._waiter.loop.call_soon_threadsafe(self._waiter.loop.stop)

    def _send(self, call: Call) -> str | None:
        """Returns why it was not sent, if it was not."""
        recorded, base = call.exchange, self._recording.url
        is_reading = self._dialect.is_reading(recorded)
        if (order := below(recorded.url, origin_text(base) + CONTROL_PATH)) is not None:
            return self._steer(recorded, order)
        if (rest := below(recorded.url, base)) is None or {".", ".."} & set(rest.partition("?")[0].split("/")):
            return "it is not for the interface"
        if not call.is_answered or recorded.method == "OPTIONS":
            return "it was a preflight, or the server itself did not answer it"
        self._carrier.present = call.at
        self._timeline.reach(call.at, time.time())
        values = identify(self._dialect.api, base, recorded.method, recorded.url)[1]
        lacks_login = "authorization" not in recorded.request_headers and not (self._keeps_logins and call.number)
        login = self._dialect.login(recorded, self._target) if lacks_login and recorded.status != 401 else None
        headers = {**recorded.request_headers, **({"authorization": login} if login else {})}
        request = self._carrier.prepare(
            replace(self._dialect.adapted(recorded, self._target), request_headers=headers),
            rest,
            values,
            is_reading=is_reading,
            timeline=self._timeline,
        )
        if reason := self._hindrance(call, request, is_reading=is_reading):
            self._comparer.learn(call, None, is_write=not is_reading, is_own=request.has_issued)
            return reason
        self._keep_time(call)
        time.sleep(max(0.0, self._timeline.not_before - time.time()))
        sent = time.time()
        self._outcome.differences += self._exchange(call, request, is_reading=is_reading)
        self._timeline.mark(sent, time.time())
        self._outcome.requests += 1
        return None

    def _hindrance(self, call: Call, request: Prepared, *, is_reading: bool) -> str | None:
        if not call.has_whole_request:
            self._outcome.cause = self._outcome.cause or f"The file lacks the body of {name_of(call)}."
            return "the file lacks its body"
        if self._wishes.read_only and not is_reading:
            return "it is a write, and the replay is read-only"
        if number := self._carrier.needs_lost(call.exchange):
            return f"it needs what request {number} did not give"
        if call.exchange.method == "DELETE" and not (request.has_issued or is_loopback(origin_of(self._target.url)[1])):
            return "it deletes something that the replay did not create"
        return None

    def _exchange(self, call: Call, request: Prepared, *, is_reading: bool) -> list[Difference]:
        """A read that differs is repeated, for as long after the last write as in the recording and a little more."""
        deadline = 0.0
        if is_reading and self._last_write:
            settle = self._target.get("settle_seconds", DEFAULT_SETTLE_SECONDS)
            waited = min(call.at - self._last_write[0], self._target.timeout_seconds)
            deadline = self._last_write[1] + waited + settle
        for attempt in itertools.count():
            is_last = time.monotonic() >= deadline
            reply = self._ask(call, request)
            if is_last or reply.status == call.exchange.status:
                self._comparer.learn(call, reply, is_write=not is_reading, is_own=request.has_issued)
            found = self._differences(call, request, reply, is_own=request.has_issued or not is_reading)
            if is_last or not any(each.matters for each in found):
                break
            time.sleep(min(0.05 * 2**attempt, 1.0))
        if not is_reading and reply.is_success:
            self._last_write = call.at, time.monotonic()
        if self._player:
            self._player.learn(call, reply)
        return found

    def _ask(self, call: Call, request: Prepared) -> Exchange:
        recorded, at = call.exchange, self._recorder.now()
        was_refused = recorded.status in (401, 403)
        sent = {
            name: value.strip()
            for name, value in request.headers.items()
            if not (
                HOP_HEADERS.fullmatch(name)
                or name in self._target.get("headers", {})
                or _UNSENT_HEADERS.fullmatch(name)
            )
            and _SENDABLE_HEADER.fullmatch(f"{name}:{value}")
            # A login that was refused stays wrong. One for which the target has nothing is left out.
            and (was_refused or not PLACEHOLDER.search(value))
        }
        url = self._target.url + request.path
        reply = self._http.send(recorded.method, url, sent, request.body, recorded.operation)
        self._recorder.take(Call(reply, at))
        self._check_login(call, request, reply)
        # Later text may quote a token before the recorder's thread has seen it.
        self._recorder.masker.exchange(reply, {})
        return reply

    def _check_login(self, call: Call, request: Prepared, reply: Exchange) -> None:
        """A login that is refused at its first use is a mistake in the target file, and no difference."""
        recorded = call.exchange
        shown = " ".join([*recorded.request_headers.values(), recorded.request_body.decode(errors="replace")])
        logins = {"", *(each[0] for each in PLACEHOLDER.finditer(shown) if not self._carrier.was_given(each[0]))}
        if recorded.is_success and reply.status in (401, 403) and logins - self._proven_logins:
            lacking = [*request.lacks, *(each[0] for each in PLACEHOLDER.finditer(" ".join(request.headers.values())))]
            cure = f"Give --swap {lacking[0]}=VALUE." if lacking else "Check the logins of the target file."
            # A write may be forbidden to a login that is right.
            if reply.status == 401 or lacking or self._dialect.is_reading(recorded):
                raise Halt(f"The login was refused: {name_of(call)} got {reply.status}. {cure}")
        if reply.is_success:
            self._proven_logins |= logins

    def _differences(self, call: Call, request: Prepared, reply: Exchange, *, is_own: bool) -> list[Difference]:
        """Amid a run of polls, the state may be that of its start or of its end."""
        if self._dialect.is_empty_window(call.exchange) and reply.is_success:
            return [Difference(name_of(call), "status", call.exchange.summary, reply.summary, matters=False)]
        found: list[list[Difference]] = []
        for each in (call, *self._polls.get(call.number, ())):
            in_full = not (request.has_borrowed or self._dialect.is_unfinished(each.exchange))
            found.append(self._comparer.differences(name_of(call), each, reply, is_own=is_own, in_full=in_full))
            if not any(difference.matters for difference in found[-1]):
                return found[-1]
        return found[0]

    def _runs_of_polls(self) -> dict[int, tuple[Call, Call]]:
        """For each read that is repeated before the next write, the first and the last of its run."""
        found: dict[int, tuple[Call, Call]] = {}
        calls = (each for each in self._recording.calls if each.is_answered)
        for is_reading, stretch in itertools.groupby(calls, lambda each: self._dialect.is_reading(each.exchange)):
            runs: dict[object, list[Call]] = {}
            for call in stretch if is_reading else ():
                exchange = call.exchange
                runs.setdefault((exchange.method, exchange.url, exchange.request_body, exchange.status), []).append(
                    call
                )
            found |= {each.number: (run[0], run[-1]) for run in runs.values() for each in run[:-1]}
        return found

    def _keep_time(self, call: Call) -> None:
        """Puts the target's clock where the recorded server's was, so that deadlines fall as they did."""
        if not (self._sets_clock and call.moment and call.number):
            return
        # A Date header is rounded down, and a time in the request must not seem to lie ahead.
        moment = call.moment + timedelta(seconds=1)
        if self._clock is None:
            self._outcome.notices.append("The target's clock was set to the time of the recording, and runs on.")
        elif self._clock[0] <= moment <= self._clock[0] + timedelta(seconds=time.monotonic() - self._clock[1]):
            return
        self._control("POST", "/clock", json.dumps({"now": format_time(moment)}).encode())
        self._clock = moment, time.monotonic()

    def _steer(self, recorded: Exchange, order: str) -> str | None:
        """A tester may have moved a simulator's clock as a part of the journey."""
        if not recorded.is_success or self._dialect.is_reading(recorded) or ".." in order or "/faults" in order:
            return "it is not for the interface"
        if self._wishes.read_only or not self._target.get("control_url"):
            return "it steers a simulator, which needs control_url and leave to write"
        self._control(recorded.method, self._carrier.value("", order), recorded.request_body)
        return None

    def _control(self, method: str, path: str, body: bytes) -> None:
        token = self._target.get("control_token")
        headers = {"content-type": JSON, "authorization": token and f"Bearer {token}"}
        if not (reply := self._http.send(method, self._target["control_url"] + path, headers, body)).is_success:
            raise Halt(f"The control API answered {method} {path} with {reply.summary}. Check control_url.")

    def _fit_to_show(self, outcome: Outcome) -> Outcome:
        def line(text: str) -> str:
            return Redactor().line(self._recorder.masker.text(text), MAX_REASON)

        differences = [
            Difference(line(each.subject), line(each.place), line(each.recorded), line(each.replayed), each.matters)
            for each in outcome.differences
        ]
        cause, notices = outcome.cause and line(outcome.cause), list(map(line, outcome.notices))
        return replace(outcome, differences=differences, cause=cause, notices=notices)
