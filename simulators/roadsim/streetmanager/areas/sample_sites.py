"""Invented sequels to the sample works that have stopped: a site, a failed inspection, a penalty and a sample."""

from datetime import datetime, timedelta

from roadsim.streetmanager.areas.sample_works import SampleWorks
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.periods import midnight, quarter_start
from roadsim.streetmanager.service import Area
from roadsim.streetmanager.tables import PERMITS, WORKS
from roadsim.streetmanager.workdays import day_of
from roadwire.streetmanager.site_samples import (
    sample_excavation,
    sample_failure,
    sample_inspection,
    sample_penalty,
    sample_target,
)
from roadwire.times import format_time


class SampleSites(Area):
    def seed(self, call: Call) -> None:
        act = self[SampleWorks].act
        for permit in self.store.find(PERMITS, "permit_status = 'closed'", limit=1):
            moment = datetime.fromisoformat(permit["actual_stop_date"])
            site = act("promoter", "createSite", moment, sample_excavation(permit["works_coordinates"], moment), permit)
            failure = sample_failure("reinstatement_depression", site["site_reference_number"])
            failure |= {"inspection_type": "reinstatement", "reinspection_date": format_time(moment + timedelta(14))}
            act("authority", "createInspection", moment, sample_inspection(moment) | failure, permit)
            act("authority", "createPenalty", moment, sample_penalty(moment), permit)
            target = sample_target(self.store.existing(WORKS, permit[WORKS.key])["promoter_swa_code"])
            act("authority", "createSampleTarget", call.now, target)
            act("authority", "startQuarter", call.now, {"start_date": midnight(quarter_start(day_of(call.now)))})
            act("authority", "generateSamples", call.now, {"sample_inspection_rate": 100})
