"""Believable mistakes in Sampling."""

from collections.abc import Sequence
from typing import Any

from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.quotas import Quotas
from roadsim.streetmanager.areas.sample_inspections import SampleInspections
from roadsim.streetmanager.areas.sample_targets import SampleTargets
from roadsim.streetmanager.faults import fault


@fault("sampling.quota", Quotas.quota)
def quota_of_the_last_year(_: Quotas, quota: Original, units: Sequence[int], rate: int) -> Any:
    """Takes no mean."""
    return quota(units[-1:], rate)


@fault("sampling.targets", SampleTargets.update)
def target_change_is_lost(*_: Any) -> None:
    """Acknowledges it, and stores nothing."""


@fault("sampling.limits", SampleTargets.check_counts)
def targets_ignore_the_quota(*_: Any) -> None:
    """Takes any number of inspections."""


@fault("sampling.rates", SampleTargets.rates)
def any_inspection_rate(*_: Any) -> Any:
    """Checks only that it is from 20 to 100."""
    return list(range(20, 101))


@fault("sampling.quarters", SampleTargets.check_start)
def quarter_starts_any_day(*_: Any) -> None:
    """Takes any date for the start of a quarter."""


@fault("sampling.carry-over", SampleTargets.carry_over)
def targets_end_with_their_quarter(*_: Any) -> None:
    """Makes the authority set each target again."""


@fault("sampling.generation", SampleInspections.count_in)
def inspection_completes_no_sample(*_: Any) -> None:
    """Leaves a sample due once it has been inspected."""


@fault("sampling.annual-units", Replies("getAnnualUnits", 200))
def newest_year_first(reply: Reply) -> None:
    """Gives the years backwards."""
    reply.body["annual_inspection_units"].reverse()


@fault("sampling.earlier-lists", Replies("listEarlierSamples", 200))
def earlier_list_is_left_empty(reply: Reply) -> None:
    """Keeps the path, and shows its samples only under the new one."""
    reply.body["rows"] = []
