"""Faults of tokens, scopes and error replies."""

from roadsim.dtro.accounts import Accounts, Application, Scope
from roadsim.dtro.faults.means import DEVIATIONS, fault
from roadsim.dtro.gateway import Gateway
from roadsim.dtro.refusals import refusal
from roadsim.runtime.deviations import Deviation, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadwire.dtro.api import CORRELATION, SEARCH, TOKEN

DEVIATIONS.add(
    Deviation("plain-http", "fault", "Serves without TLS.", "dtro.transport.https", settings={"https": False})
)


@fault(breaks="dtro.token.shape", on=Replies(TOKEN, 200))
def lifetime_in_words(reply: Reply) -> None:
    """Gives expires_in as "30m"."""
    reply.body["expires_in"] = "30m"


@fault(breaks="dtro.token.credentials", on=Accounts.log_in)
def any_secret_will_do(_: Accounts, log_in: Original, client_id: str, secret: str) -> object:
    """Looks only at the client id."""
    return log_in(client_id, f"{client_id}-secret")


@fault(breaks="dtro.token.needed", on=Gateway.caller)
def search_is_public(gateway: Gateway, caller: Original, request: Request) -> object:
    """Lets anyone search."""
    return gateway.accounts.consumer if request.operation == SEARCH else caller(request)


@fault(breaks="dtro.token.needed", on=Gateway.caller)
def anyone_may_delete(gateway: Gateway, caller: Original, request: Request) -> object:
    """Guards every method but DELETE."""
    return gateway.accounts.publisher if request.method == "DELETE" else caller(request)


@fault(breaks="dtro.token.expires", on=Accounts.has_expired)
def tokens_last_for_ever(_: Accounts, has_expired: Original, token: str) -> bool:
    """Checks a token's signature, and not its age."""
    return False


@fault(breaks="dtro.token.scope", on=Accounts.may)
def consumers_may_publish(_: Accounts, may: Original, application: Application, needed: Scope) -> bool:
    """Does not look at the scope."""
    return True


@fault(breaks="dtro.correlation.echoed", on=Replies())
def correlation_is_dropped(reply: Reply) -> None:
    """Does not echo X-Correlation-ID."""
    reply.headers.pop(CORRELATION, None)


@fault(breaks="dtro.correlation.ignored", on=Gateway.caller)
def app_id_must_match(_: Gateway, caller: Original, request: Request) -> object:
    """Still looks x-app-id up, and refuses one that it does not know."""
    if "x-app-id" in request.headers:
        raise refusal(400, "The application is not known.")
    return caller(request)


@fault(breaks="dtro.replies.orderly", on=Replies(SEARCH))
def odd_queries_crash(reply: Reply) -> None:
    """Answers 500 to a search that is wrong, or finds nothing."""
    if reply.status == 400 or (reply.status == 200 and not reply.body["results"]):
        reply.status, reply.body = 500, {"message": "Internal Server Error", "error": "An unexpected error occurred."}


@fault(breaks="dtro.replies.error-body", on=Replies(status=404))
def errors_are_pages(reply: Reply) -> None:
    """Answers 404 with the web server's page."""
    reply.body, reply.media_type = b"<html><body>Not found</body></html>", "text/html"
