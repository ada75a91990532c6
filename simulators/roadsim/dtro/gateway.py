"""What stands before the service: tokens, scopes, limits and the correlation id."""

import gzip
import re
import sqlite3
import uuid
from collections import defaultdict, deque
from collections.abc import Callable
from urllib.parse import parse_qsl

from roadsim.dtro.accounts import Accounts, Application, Scope, stable_id
from roadsim.dtro.publishing import Publishing
from roadsim.dtro.reading import DOWNLOAD_PATH, Reading
from roadsim.dtro.refusals import RefusalError, bad_field, gateway_fault, refusal
from roadsim.dtro.settings import DtroSettings
from roadsim.runtime.messages import Reply, Request
from roadwire.dtro.api import CORRELATION, TOKEN, WRITES
from roadwire.dtro.order import MAX_REQUEST_BYTES
from roadwire.openapi import media_type

_PRODUCTS = {"dc": "consumer", "dsp": "publisher", "cso": "operator"}
OUTAGES = (
    (502, "The service closed the connection.", "messaging.adaptors.http.flow.UnexpectedEOFAtTarget"),
    (503, "The service is unavailable.", "messaging.adaptors.http.flow.ServiceUnavailable"),
    (504, "The service did not answer in time.", "messaging.adaptors.http.flow.GatewayTimeout"),
)
_FIELD = re.compile(r'invalid: (?:([\w.\[\]]+): )?(?:"(\w+)" is a required)?')


class Gateway:
    def __init__(self, accounts: Accounts, reading: Reading, publishing: Publishing, settings: DtroSettings) -> None:
        self.accounts = accounts
        self._reading, self._publishing, self._settings = reading, publishing, settings
        self._calls: dict[str, deque[float]] = defaultdict(deque)
        self._count = 0

    def reset(self) -> None:
        self._calls.clear()
        self._count = 0

    def handle(self, request: Request) -> Reply:
        return self._answer(request, lambda: self._carried(request, self._routed(request)))

    def unrouted(self, request: Request, methods: list[str]) -> Reply:
        if request.method == "GET" and request.path == DOWNLOAD_PATH and self._reading.is_current:
            return self._answer(request, lambda: self._reading.download(request))
        error = refusal(405, f"This path takes {', '.join(methods)}.") if methods else refusal(404, "No such path.")
        allowed = {"allow": ", ".join(methods)} if methods else {}
        return self._answer(request, lambda: Reply(error.status, error.body, allowed))

    def _answer(self, request: Request, answer: Callable[[], Reply]) -> Reply:
        try:
            reply = answer()
        except RefusalError as refused:
            reply = Reply(refused.status, refused.body, {"www-authenticate": "Bearer"} if refused.status == 401 else {})
        except sqlite3.OperationalError as error:
            reply = Reply(500, {"message": "Internal Server Error", "error": f"The state cannot be used: {error}."})
        if not self._reading.is_current:
            given = request.headers.get(CORRELATION, "")
            reply.headers[CORRELATION] = given if given and given.isprintable() else str(uuid.uuid4())
            # The document shows a list, and the service sent text, so a client of either finds its member.
            if reply.status >= 400 and isinstance(reply.body, dict) and "message" in reply.body:
                reply.body["errors"] = [reply.body["error"]]
        return reply

    def _routed(self, request: Request) -> Reply:
        self._count += 1
        if (every := self._settings.gateway_error_every) and self._count % every == 0:
            raise gateway_fault(*OUTAGES[(self._count // every - 1) % len(OUTAGES)])
        if len(request.body) > MAX_REQUEST_BYTES:
            words = f"A request may have {MAX_REQUEST_BYTES // 2**20} MB."
            raise gateway_fault(self._settings.oversize_status, words, "protocol.http.TooBigBody")
        if request.operation == TOKEN:
            return self.token(request)
        caller = self.caller(request)
        self._limit(caller)
        scope: Scope = "cso" if request.operation == "assignOwner" else "dsp" if request.operation in WRITES else "dc"
        if not self.accounts.may(caller, scope):
            raise self._denial(403, f"This needs the scope {scope}.", "steps.oauth.v2.InsufficientScope")
        if request.mistake:
            named = _FIELD.search(request.mistake)
            raise bad_field(".".join(filter(None, named.groups())) if named else "", f"{request.mistake}.")
        name = re.sub("[A-Z]", lambda letter: f"_{letter[0].lower()}", request.operation or "")
        reply: Reply = (
            getattr(self._reading, name)(request) if scope == "dc" else getattr(self._publishing, name)(request, caller)
        )
        return reply

    def _carried(self, request: Request, reply: Reply) -> Reply:
        asked, wanted = request.headers.get("x-compress"), self._settings.compress_value
        is_packed = asked is not None and wanted.lower() in ("", asked.lower()) and self._reading.is_current
        content = reply.content()
        if is_packed and content:
            content = gzip.compress(content, 6)
            reply = Reply(reply.status, content, reply.headers | {"content-encoding": "gzip"})
        # A write that was stored is always acknowledged.
        if len(content) > self._settings.max_reply_bytes and request.operation not in (TOKEN, *WRITES):
            raise gateway_fault(502, "The reply is too large for the gateway.", "protocol.http.TooBigBody")
        return reply

    def token(self, request: Request) -> Reply:
        if not ((login := request.basic_login()) and (application := self.accounts.log_in(*login))):
            raise self._denial(401, "The client id or secret is wrong.", "oauth.v2.InvalidClientIdentifier")
        is_form = media_type(request.headers.get("content-type")) == "application/x-www-form-urlencoded"
        if not is_form or ("grant_type", "client_credentials") not in parse_qsl(request.body.decode("latin-1")):
            raise gateway_fault(400, "The form needs grant_type=client_credentials.", "oauth.v2.InvalidRequest")
        product = f"sample-{_PRODUCTS[application.scope]}-product"
        body = {
            "access_token": self.accounts.issue(application),
            "token_type": "BearerToken",
            "expires_in": str(self.accounts.lifetime - 1),
            "issued_at": str(int(1000 * self.accounts.clock.seconds())),
            "scope": application.scope,
            "client_id": application.client_id,
            "application_name": stable_id("application", application.client_id),
            "status": "approved",
            "organization_name": "sample-organisation",
            "developer.email": f"{application.client_id}@council.example",
            "api_product_list": f"[{product}]",
            "api_product_list_json": [product],
            "refresh_count": "0",
            "refresh_token_expires_in": "0",
        }
        return Reply(200, body)

    def caller(self, request: Request) -> Application:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or (application := self.accounts.holder(token.strip())) is None:
            raise self._denial(401, "The access token is missing or invalid.", "oauth.v2.InvalidAccessToken")
        if self.accounts.has_expired(token):
            raise self.expiry()
        return application

    def expiry(self) -> RefusalError:
        return self._denial(401, "The access token has expired.", "keymanagement.service.access_token_expired")

    def _limit(self, caller: Application) -> None:
        if not (most := self._settings.rate_limit):
            return
        calls, now = self._calls[caller.client_id], self.accounts.clock.ticks()
        while calls and calls[0] <= now - 60:
            calls.popleft()
        if len(calls) >= most:
            raise spike_arrest(most)
        calls.append(now)

    def _denial(self, status: int, words: str, code: str) -> RefusalError:
        if self._settings.refusal_body == "gateway":
            return gateway_fault(status, words, code)
        return refusal(status, words) if self._settings.refusal_body == "message" else RefusalError(status, None)


def spike_arrest(most: int) -> RefusalError:
    return gateway_fault(429, f"The limit is {most} requests a minute.", "policies.ratelimit.SpikeArrestViolation")
