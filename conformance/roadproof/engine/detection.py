"""Asks a target which edition it speaks."""

from dataclasses import replace
from pkgutil import resolve_name

from roadproof.engine.background import INTERRUPTED, Background, Waiter
from roadproof.engine.checks import ScenarioEnd
from roadproof.engine.http import HttpClient
from roadproof.engine.jobs import Job
from roadwire.errors import InputError, describe_crash


def with_detected_edition(job: Job) -> Job:
    """If it cannot be told, the job carries the reason, and its run is inconclusive."""
    if job.target is None or job.standard.detect_edition is None:
        return job
    http = HttpClient(job.target, Waiter(Background()), read_only=True, rate=job.rate)
    try:
        return replace(job, edition=resolve_name(job.standard.detect_edition)(http, job.target))
    except ScenarioEnd as end:
        return replace(job, obstacle=str(end))
    except KeyboardInterrupt:
        return replace(job, obstacle=INTERRUPTED)
    except InputError:
        raise
    except Exception as error:
        return replace(job, obstacle=describe_crash(error))
    finally:
        http.close()
