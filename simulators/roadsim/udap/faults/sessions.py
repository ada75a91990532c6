"""Mistakes in the life of a session, and in its log."""

from datetime import datetime
from typing import Any

from roadsim.runtime.deviations import Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadsim.udap.interface import Interface
from roadsim.udap.links import Link
from roadsim.udap.model import MULTIPLEX, SINGLEPLEX, Authorization, RefusedError, Session
from roadsim.udap.sessions import Sessions
from roadsim.udap.streams import Streams
from roadsim.udap.views import Views
from roadwire.jsontext import member

FAULTS = Deviations()
fault = FAULTS.fault
NEW_SESSIONS = Replies("createSession", 200)


@fault(breaks="udap.api.success-codes", on=NEW_SESSIONS)
def creation_is_201(reply: Reply) -> None:
    """Answers Created, as REST habit has it."""
    reply.status = 201


@fault(breaks="udap.api.success-codes", on=Replies(status=204))
def deletion_is_200(reply: Reply) -> None:
    """Answers a DELETE as it answers everything."""
    reply.status = 200


@fault(breaks="udap.api.json", on=Replies(status=200))
def json_is_text_plain(reply: Reply) -> None:
    """Writes the JSON by hand and leaves the default media type."""
    reply.media_type = "text/plain"


@fault(breaks="udap.session.shape", on=NEW_SESSIONS)
def durations_are_numbers(reply: Reply) -> None:
    """Gives the keep-alive timeout in milliseconds."""
    reply.body["details"]["keepAliveTimeout"] = 5000


@fault(breaks="udap.session.echo", on=NEW_SESSIONS)
def domain_is_internal_id(reply: Reply) -> None:
    """Answers with the domain's key in its database."""
    reply.body["domain"] = "7"


def _refuse_if(is_refused: bool) -> None:
    if is_refused:
        raise RefusedError(400, "Not supported.")


@fault(breaks="udap.session.singleplex", on=Sessions.create)
def only_multiplex(_: Sessions, create: Original, caller: Authorization, body: Any, names: Any) -> Any:
    """Has dropped the singleplex protocol."""
    _refuse_if(body["protocol"] == SINGLEPLEX)
    return create(caller, body, names)


@fault(breaks="udap.session.multiplex", on=Sessions.create)
def one_identifier_only(_: Sessions, create: Original, caller: Authorization, body: Any, names: Any) -> Any:
    """Takes no more than one identifier in a session."""
    _refuse_if(len(names) > 1)
    return create(caller, body, names)


@fault(breaks="udap.session.broker", on=Sessions.create)
def no_broker_sessions(_: Sessions, create: Original, caller: Authorization, body: Any, names: Any) -> Any:
    """Wants another protocol name for a Broker."""
    _refuse_if(body["type"] == "Broker")
    return create(caller, body, names)


@fault(breaks="udap.session.monitor", on=Sessions.create)
def no_monitor_sessions(_: Sessions, create: Original, caller: Authorization, body: Any, names: Any) -> Any:
    """Does not know the Monitor type."""
    _refuse_if(body["type"] == "Monitor")
    return create(caller, body, names)


@fault(breaks="udap.session.unique-token", on=Sessions.create)
def token_from_identifier(sessions: Sessions, create: Original, caller: Authorization, body: Any, names: Any) -> Any:
    """Derives the token from the identifier, so that it comes back."""
    new_token, sessions.new_token = sessions.new_token, lambda: f"session-of-{body['type']}-{names[0]}"
    try:
        return create(caller, body, names)
    finally:
        sessions.new_token = new_token


@fault(breaks="udap.session.invalid-request", on=Interface.require_valid)
def unknown_mode_means_none(_: Interface, require_valid: Original, request: Request) -> None:
    """Falls back on no security when it does not know the mode."""
    if "securityMode" in (request.mistake or "") and isinstance(member(request.json, "details", "securityMode"), str):
        request.json["details"]["securityMode"] = "NONE"
    else:
        require_valid(request)


@fault(breaks="udap.session.listed", on=Replies("listSessions", 200))
def lists_only_singleplex(reply: Reply) -> None:
    """Looks in only one of its two tables of sessions."""
    reply.body = [each for each in reply.body if each["protocol"] != MULTIPLEX]


@fault(breaks="udap.session.read", on=Interface.read_session)
def session_cannot_be_read(*_: Any) -> None:
    """Looks the session up by another key than its token."""
    raise RefusedError(404, "Not found.")


@fault(breaks="udap.session.ended", on=Sessions.retire)
def ended_sessions_stay_listed(sessions: Sessions, retire: Original, session: Session) -> None:
    """Never takes a session off its list."""
    retire(session)
    sessions.active[session.token] = session


@fault(breaks="udap.session.one-per-tlc", on=Sessions.excludes)
def one_session_for_each_protocol(_: Sessions, excludes: Original, holder: Session, session: Session) -> Any:
    """Checks singleplex and multiplex sessions apart."""
    return excludes(holder, session) and holder.protocol == session.protocol


@fault(breaks="udap.session.one-per-tlc", on=Sessions.require_free)
def in_use_minds_case(sessions: Sessions, require_free: Original, session: Session, identifier: bytes) -> None:
    """Takes another spelling for another TLC."""
    if any(identifier in each.scope.values() for each in sessions.active.values()):
        require_free(session, identifier)


@fault(breaks="udap.session.one-per-broker", on=Sessions.excludes)
def many_broker_sessions(_: Sessions, excludes: Original, holder: Session, session: Session) -> Any:
    """Lets a Broker account subscribe twice."""
    return session.type != "Broker" and excludes(holder, session)


@fault(breaks="udap.session.one-per-monitor", on=Sessions.excludes)
def many_monitor_sessions(_: Sessions, excludes: Original, holder: Session, session: Session) -> Any:
    """Lets a Monitor account subscribe twice."""
    return session.type != "Monitor" and excludes(holder, session)


@fault(breaks="udap.session.identifier-freed", on=Streams.lose)
def freed_only_by_bye(streams: Streams, lose: Original, link: Link, reason: str) -> None:
    """Does not notice a connection that just closes."""
    if link.session and link.is_open:
        link.session.link, link.session = None, None
    lose(link, reason)


@fault(breaks="udap.session.update", on=Sessions.update)
def update_does_nothing(*_: Any) -> None:
    """Answers a PUT with the session as it was."""


@fault(breaks="udap.session.update-adds", on=Sessions.hold)
def routes_are_fixed_at_connect(_: Sessions, hold: Original, session: Session, key: bytes) -> None:
    """Stores a new identifier, but does not tell the streaming node."""
    if not session.connected:
        hold(session, key)


@fault(breaks="udap.session.update-removes", on=Sessions.update)
def removed_identifiers_stream_on(sessions: Sessions, update: Original, session: Session, details: Any) -> None:
    """Subscribes to new identifiers, and never unsubscribes from old ones."""
    before = set(session.scope)
    update(session, details)
    for key in before - set(session.scope):
        sessions.hold(session, key)


@fault(breaks="udap.session.update-in-use", on=Sessions.require_free)
def update_skips_in_use_check(_: Sessions, require_free: Original, session: Session, identifier: bytes) -> None:
    """Checks for other sessions only at creation."""
    if not session.scope:
        require_free(session, identifier)


@fault(breaks="udap.session.delete", on=Sessions.delete)
def delete_leaves_connection(_: Sessions, delete: Original, session: Session) -> None:
    """Removes the record, and leaves the socket open."""
    session.link = None
    delete(session)


@fault(breaks="udap.listener.open", on=Sessions.await_connection)
def listener_expires_early(_: Sessions, wait: Original, session: Session, seconds: float) -> None:
    """Closes the listener long before the time that it announced."""
    wait(session, seconds / 8)


@fault(breaks="udap.listener.expires", on=Sessions.expire)
def listener_never_expires(*_: Any) -> None:
    """Announces an expiration, and keeps no timer."""


@fault(breaks="udap.listener.expiry-frees", on=Sessions.release)
def expired_session_keeps_identifier(_: Sessions, release: Original, session: Session, key: bytes) -> None:
    """Frees an identifier only when a connection ends."""
    if session.connected:
        release(session, key)


@fault(breaks="udap.log.shape", on=Views.log)
def log_times_are_milliseconds(_: Views, log: Original, session: Session) -> Any:
    """Gives a time as a number, as a later edition does."""
    return log(session) | {"created": int(session.created.timestamp() * 1000)}


@fault(breaks="udap.log.life", on=Replies("readLog", 200))
def log_has_no_end_reason(reply: Reply) -> None:
    """Does not record why a session ended."""
    reply.body.pop("endReason", None)


@fault(breaks="udap.log.listed", on=Sessions.logs_between)
def lists_only_live_logs(_: Sessions, between: Original, start: datetime, end: datetime) -> Any:
    """Searches the active sessions, not the archive."""
    return [session for session in between(start, end) if not session.ended]


@fault(breaks="udap.log.time-filter", on=Sessions.logs_between)
def log_range_has_no_start(_: Sessions, between: Original, start: datetime, end: datetime) -> Any:
    """Applies until and forgets from."""
    return between(start.replace(year=1971, day=1), end)


@fault(breaks="udap.log.range-required", on=Interface.require_valid)
def log_range_is_optional(_: Interface, require_valid: Original, request: Request) -> None:
    """Gives every log when no range is named."""
    if request.operation == "listLogs":
        request.parameters = {"from": "1971-01-01T00:00:00Z", "until": "3000-01-01T00:00:00Z"} | request.parameters
    else:
        require_valid(request)


@fault(breaks="udap.log.scope-history", on=Sessions.note)
def history_has_no_removals(_: Sessions, note: Original, session: Session, change: str, identifier: bytes) -> None:
    """Records only what was added."""
    if change == "ADDED":
        note(session, change, identifier)
