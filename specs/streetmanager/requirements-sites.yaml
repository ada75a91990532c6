# Sites and reinstatements

- id: streetmanager.site.registered
  side: server
  clause: "Work API: Reinstatements (Promoter)"
  level: must
  basis: stated
  summary: >-
    A site shows on its work, even after the stop. It has its latest reinstatement's terms, and its first one's type.

- id: streetmanager.site.needs-works
  side: server
  clause: "Sequencing: Sites and reinstatements"
  level: must
  basis: stated
  summary: An excavation site needs works that have started, under a permit that asked for an excavation.

- id: streetmanager.site.parties
  side: server
  clause: "Work API: Create work endpoint"
  level: must
  basis: stated
  summary: Another promoter cannot register a site on a work, nor delete a reinstatement.

- id: streetmanager.site.validation
  side: server
  clause: "Work API: Create site endpoint"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 8.2 and 8.3, and its OpenAPI files
  summary: A reinstatement has the measures of its type, and a date from the start of the works to today.

- id: streetmanager.site.guarantee
  side: server
  clause: "Work API: Create reinstatement endpoint"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 8.5
  summary: An interim reinstatement ends after 6 months, and a permanent one after 2 years, or 3 if deeper than 1.5 m.

- id: streetmanager.site.remedial
  side: server
  clause: "Work API: Create reinstatement endpoint"
  level: must
  basis: stated
  summary: >-
    A second permanent reinstatement keeps the end date if it is said to be no remedy, or to spare the base courses.

- id: streetmanager.site.interim-needs-permit
  side: server
  clause: "Work API: Create reinstatement endpoint"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 8.4
  summary: An interim site is made permanent only under a new permit.

- id: streetmanager.site.deletion
  side: server
  clause: "Work API: Delete reinstatement endpoint"
  level: must
  basis: stated
  summary: Any reinstatement can be deleted, and the site shows the latest left. The last takes the site, and is audited.

- id: streetmanager.site.final
  side: server
  clause: "Work API: Final reinstatement endpoint"
  level: must
  basis: stated
  summary: The final site can be declared with a site, or afterwards if the work has an excavation site.

- id: streetmanager.site.binds-the-work
  side: server
  clause: "Work API: Revert start work endpoint"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.9, 6.2 and 6.7
  summary: Once an excavation is reinstated, it cannot be denied, nor the start reverted, nor the permit cancelled.

- id: streetmanager.site.subsumed
  side: server
  clause: Swagger Documentation
  level: should
  basis: documented
  source: The reconstruction of V6.0 alone
  summary: A site that is subsumed shows so.

- id: streetmanager.site.non-notifiable
  side: server
  clause: "Sequencing: Sites and reinstatements"
  level: must
  basis: stated
  summary: A reinstatement that needed no permit opens a non-notifiable work.

- id: streetmanager.site.inspection-units
  side: server
  clause: "Work API: Revert stop work endpoint"
  level: must
  basis: stated
  summary: Reverting a stop puts the work's inspection units back as they were.

- id: streetmanager.site.due
  side: server
  clause: "Reporting API: Permits - Reinstatements Due"
  level: must
  basis: stated
  summary: A stopped excavation is listed as due until its reinstatement is registered. The list needs a due date.

- id: streetmanager.site.expiring
  side: server
  clause: "Reporting API: Get expiring interim reinstatements"
  level: must
  basis: stated
  summary: An interim reinstatement is in the list and the CSV of expiring ones by the next day.

# Inspections

- id: streetmanager.inspection.recorded
  side: server
  clause: "Work API: Inspections (HA)"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 10.1
  summary: An inspection shows on its work with its outcome, and is numbered -INSP-01 and so on.

- id: streetmanager.inspection.parties
  side: server
  clause: "Work API: Create work endpoint"
  level: must
  basis: stated
  summary: Another authority cannot inspect a work, nor delete an inspection.

- id: streetmanager.inspection.validation
  side: server
  clause: "Work API: Create inspection endpoint"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 10.2 and 10.3, and its OpenAPI files
  summary: >-
    An inspection is in the past, with a category and an outcome that fit its type, and the details that they need.

- id: streetmanager.inspection.scheduled
  side: server
  clause: "Sequencing: Inspections"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 10.4
  summary: An inspection can be scheduled from today on. It stands until it is cancelled or any inspection is recorded.

- id: streetmanager.inspection.dispute
  side: server
  clause: "Work API: Update inspection outcome status endpoint"
  level: must
  basis: stated
  summary: The promoter can accept or dispute a failed inspection, and the authority can settle a dispute.

- id: streetmanager.inspection.silence
  side: server
  clause: "Work API: Update inspection outcome status endpoint"
  level: should
  basis: documented
  source: DfT's business rules v2.00
  summary: A failure that the promoter does not answer for ten days is accepted.

- id: streetmanager.inspection.withdrawal
  side: server
  clause: Swagger Documentation
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: An inspection that is withdrawn stays on its work, and shows so.

- id: streetmanager.inspection.deletion
  side: server
  clause: "Work API: Delete inspection endpoint"
  level: must
  basis: stated
  summary: An inspection is deleted with its files, and the history says so.

# Non-compliances. The guide describes them as yet to be released, so none is a must.

- id: streetmanager.non-compliance.opened
  side: server
  clause: "Work API: Non-compliance"
  level: should
  basis: stated
  summary: A failed inspection of a reinstatement opens a non-compliance, which is listed and exported.

- id: streetmanager.non-compliance.follow-up
  side: server
  clause: "Work API: Non-compliance"
  level: should
  basis: stated
  summary: >-
    A further failure resets a non-compliance, a passed completion resolves it, and no other inspection changes it.

- id: streetmanager.non-compliance.parties
  side: server
  clause: "Work API: Non-compliance"
  level: should
  basis: stated
  summary: Only the authority withdraws, only the promoter reports a remedy, and nobody sends issued or passed.

- id: streetmanager.non-compliance.meeting
  side: server
  clause: "Work API: Non-compliance"
  level: should
  basis: stated
  summary: A joint site meeting is agreed, for the date last suggested, when the other party confirms it.

- id: streetmanager.non-compliance.withdrawal
  side: server
  clause: "Work API: Non-compliance"
  level: should
  basis: stated
  summary: Withdrawing a non-compliance withdraws its inspections.

- id: streetmanager.non-compliance.permit
  side: server
  clause: "Work API: Non-compliance"
  level: should
  basis: documented
  source: The guide for a new permit, and the reconstruction of V6.0 for one that is linked later
  summary: A permit that names a non-compliance is linked to it.

# Fixed penalty notices and historic works

- id: streetmanager.penalty.issued
  side: server
  clause: "Work API: Fixed Penalty Notices (HA)"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 11.1, and its OpenAPI files
  summary: A penalty for a past offence can be issued on any work, and is numbered -FPN-01 and so on.

- id: streetmanager.penalty.statuses
  side: server
  clause: "Sequencing: Fixed Penalty Notices"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 11.2, and its OpenAPI files
  summary: A penalty can be disputed with a reason, and accepted. It ends when it is paid or withdrawn.

- id: streetmanager.penalty.parties
  side: server
  clause: "Work API: Update FPN status endpoint"
  level: must
  basis: stated
  summary: >-
    Only the promoter accepts or disputes a penalty. Only the work's authority issues, withdraws or marks one paid.

- id: streetmanager.penalty.deletion
  side: server
  clause: "Work API: Delete FPN endpoint"
  level: must
  basis: stated
  summary: A penalty is deleted with its files, and the history says so.

- id: streetmanager.historic.record
  side: server
  clause: Default Workstream
  level: must
  basis: documented
  source: DfT's business rules v1.35, 15.1
  summary: >-
    A historic inspection or penalty opens a historical work in the workstream 000, under a reference not yet taken.

- id: streetmanager.historic.first-permit
  side: server
  clause: Default Workstream
  level: must
  basis: stated
  summary: The first permit of a historical work moves it to the workstream that the promoter names.

# Their files, lists and CSVs

- id: streetmanager.file.evidence
  side: server
  clause: "Work API: File upload"
  level: must
  basis: stated
  summary: A file that is given as evidence is listed for its reinstatement, inspection or penalty.

- id: streetmanager.list.after-works
  side: server
  clause: Reporting API
  level: must
  basis: stated
  summary: The lists of reinstatements, inspections, reinspections and penalties obey their filters.

- id: streetmanager.export.after-works
  side: server
  clause: Data Export API
  level: should
  basis: documented
  source: The guide for the CSVs, and the reconstruction of V6.0 for their filters
  summary: Reinstatements, those due, inspections, reinspections and penalties can each be had as a filtered CSV.

# Sampling

- id: streetmanager.sampling.quota
  side: server
  clause: Sampling API
  level: should
  basis: documented
  source: The guide for the formula, and the reconstruction of V6.0 for the query
  summary: The quota is the mean of the yearly units, times the rate, over four quarters.

- id: streetmanager.sampling.targets
  side: server
  clause: Sampling API
  level: must
  basis: stated
  summary: A promoter has one target at a time, which can be read, changed and deleted.

- id: streetmanager.sampling.limits
  side: server
  clause: Sampling API
  level: must
  basis: stated
  summary: A target needs known or estimated units. Its categories keep within the quota, each with at least 5% of it.

- id: streetmanager.sampling.rates
  side: server
  clause: Sampling API
  level: must
  basis: stated
  summary: A first rate is 30 or 50. A later one rises by at most 5, and may be changed downwards in steps of 5.

- id: streetmanager.sampling.quarters
  side: server
  clause: Sampling API
  level: must
  basis: stated
  summary: One quarter runs at a time, from the first day of a financial quarter that has begun.

- id: streetmanager.sampling.carry-over
  side: server
  clause: Sampling API
  level: must
  basis: stated
  summary: Ending a quarter copies its targets to the next. Reverting that deletes the copies, and resumes the old ones.

- id: streetmanager.sampling.generation
  side: server
  clause: Sampling API
  level: must
  basis: documented
  source: DfT's business rules v1.35, 18.2 to 18.5
  summary: A recent reinstatement is drawn for category B. Inspecting it completes the sample, and fixes the target.

- id: streetmanager.sampling.earlier-lists
  side: server
  clause: "Security: User accounts and permissions"
  level: should
  basis: assumed
  summary: An authority's samples and targets are listed under their earlier paths too.

- id: streetmanager.sampling.annual-units
  side: server
  clause: Sampling API
  level: must
  basis: stated
  summary: >-
    A promoter's inspection units are given for three financial years, oldest first, and say if they were counted.
