"""Invented notices under sections 58, 74 and 81, and a railway promoter with a consultation."""

from datetime import timedelta

from roadsim.streetmanager.areas.enrolment import Enrolment, sample_address
from roadsim.streetmanager.areas.hs2 import HS2_PROMOTER
from roadsim.streetmanager.areas.sample_works import SampleWorks
from roadsim.streetmanager.areas.streets import Streets
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.service import Area
from roadsim.streetmanager.tables import PERMITS
from roadwire.streetmanager.samples import site_of
from roadwire.streetmanager.section_samples import sample_defective_apparatus, sample_overrun, sample_restriction


class SampleNotices(Area):
    def seed(self, call: Call) -> None:
        samples, street, moment = self[SampleWorks], self[Streets].first(), call.now - timedelta(minutes=5)
        site = site_of({**self[Enrolment].target_keys(), **self[Streets].target_keys()})
        samples.act("authority", "createSection58", moment, sample_restriction(site, moment + timedelta(90)))
        samples.act("authority", "createSection81", moment, sample_defective_apparatus(site, moment))
        for permit in self.store.find(PERMITS, "work_status = 'in_progress'", limit=1):
            samples.act("authority", "createSection74", moment, sample_overrun(permit[PERMITS.key], moment), permit)
        railway = {"organisation_reference": HS2_PROMOTER}
        self[Enrolment].enrol_organisation(railway | {"name": "Sample Rail", "industry_sector": "transport"})
        planner = {"email": sample_address("rail"), "password": "rail-sample", "roles": ["Planner", "API"]}
        self[Enrolment].enrol_user(call, railway | planner | {"last_name": "Rail"})
        terms = samples.application("rail", street, moment + timedelta(30), 1)
        samples.act("rail", "createWork", moment, terms | {"hs2_in_act_limits": True})
