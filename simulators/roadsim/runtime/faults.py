"""The faults that every HTTP simulator has."""

from roadsim.runtime.deviations import Deviations, Original
from roadsim.runtime.http import HttpService
from roadsim.runtime.messages import Reply, Request

HTTP_FAULTS = Deviations()
disturbance = HTTP_FAULTS.disturbance(on=HttpService.respond)


def _is_hit(service: HttpService) -> bool:
    return service.requests_seen % service.settings.disturb_every == 0


def _come_back_later(service: HttpService, status: int) -> Reply:
    return Reply(status, headers={"retry-after": str(service.settings.retry_after_seconds)})


@disturbance
def delay(service: HttpService, respond: Original, request: Request) -> Reply:
    """Answers late, by the setting delay_seconds."""
    reply: Reply = respond(request)
    if _is_hit(service):
        reply.delay_seconds = service.settings.delay_seconds
    return reply


@disturbance
def http_429(service: HttpService, respond: Original, request: Request) -> Reply:
    """Answers 429 with Retry-After, and does nothing."""
    return _come_back_later(service, 429) if _is_hit(service) else respond(request)


@disturbance
def http_503(service: HttpService, respond: Original, request: Request) -> Reply:
    """Answers 503 with Retry-After, and does nothing."""
    return _come_back_later(service, 503) if _is_hit(service) else respond(request)


@disturbance
def dropped_connection(service: HttpService, respond: Original, request: Request) -> Reply:
    """Closes the connection without an answer, and does nothing."""
    return Reply(0, dropped=True) if _is_hit(service) else respond(request)
