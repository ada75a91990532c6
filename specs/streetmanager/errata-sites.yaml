- id: streetmanager.site-updates
  clause: "Sequencing: Sites and reinstatements"
  says: A reinstatement needs a permit that is in progress or closed, and V6.0 lets it name its permit.
  we_do: >-
    The simulator takes a site for an earlier permit that has started, whatever the latest one's state. Nobody is judged
    on it.
  why: No source says what else the field is for.
  requirements:
    - streetmanager.site.needs-works

- id: streetmanager.site-references
  clause: "Work API: Get site endpoint"
  says: A site is named by a number in the table of roles, and by a reference number elsewhere.
  we_do: >-
    It is named by site_reference_number, of any form. The simulator's are WORK-SITE-01, and WORK-SITE-01-RE-01 for a
    reinstatement. Under /v5, an empty reply to a further reinstatement only warns.
  why: V3.6 has the number and the empty reply, and V6.0 the references. No source gives their form.
  requirements:
    - streetmanager.site.registered

- id: streetmanager.month-end
  clause: "Work API: Create reinstatement endpoint"
  says: Nothing says what six months after 31 August is.
  we_do: No scenario goes near it. The simulator has the setting month_end_overflows.
  why: A guess would fail somebody.
  requirements:
    - streetmanager.site.guarantee

- id: streetmanager.long-sites
  clause: "Work API: Create site endpoint"
  says: The business rules demand second coordinates of a site over 10 m long or wide. Both interfaces leave them optional.
  we_do: Nobody is judged on it. The simulator has the setting long_site_needs_two_places.
  why: The rules cite the Act for it, and do not say that the service enforces it.
  requirements:
    - streetmanager.site.validation

- id: streetmanager.subsumed-site
  clause: Swagger Documentation
  says: V6.0 can subsume a site, and does not say what follows.
  we_do: The simulator stops sampling it and listing it as expiring. It has the setting subsumed_site_is_closed.
  why: Another site has taken over its guarantee.
  requirements:
    - streetmanager.site.subsumed

- id: streetmanager.units-and-due-dates
  clause: "Work API: Stop work endpoint"
  says: A stop gives inspection units and a date by which to register, and the guide has the formula of neither.
  we_do: >-
    No figure is judged. For an excavation the simulator counts a unit for each 15 working days begun, up to 3, and
    allows 10 working days. The settings are working_days_per_unit and registration_working_days.
  why: The formula changed in April 2023, and we have no source for it.
  requirements:
    - streetmanager.site.inspection-units
    - streetmanager.site.due
    - streetmanager.sampling.annual-units

- id: streetmanager.due-list-offset
  clause: "Reporting API: Permits - Reinstatements Due"
  says: The reply is a page that may have a next one, and neither the guide nor V6.0 gives this list an offset.
  we_do: The simulator takes one. No service is judged on it.
  why: Otherwise a client that follows has_next_page would get the first page for ever.
  requirements:
    - streetmanager.site.due

- id: streetmanager.order-of-a-dispute
  clause: "Work API: Update inspection outcome status endpoint"
  says: V6.0 has six answers to a failure, and no source gives their order, nor says if the ten days are working days.
  we_do: >-
    Only a first answer and the authority's reply to a dispute are judged, and silence after 8 and 22 days. The
    simulator has the settings authority_answers_first, acceptance_is_final and silence_in_working_days.
  why: A guess would fail somebody.
  requirements:
    - streetmanager.inspection.dispute
    - streetmanager.inspection.silence

- id: streetmanager.non-compliance-release
  clause: "Work API: Non-compliance"
  says: Non-compliances are not available until their full release.
  we_do: >-
    Their requirements only warn. In the simulator one is numbered WORK-NC-01. It is withdrawn with its last failure,
    deleted with its last inspection, and issued again if the pass that resolved it is taken back.
  why: Version 5.25.1 may not have them, and no source says what undoing an inspection does to one.
  requirements:
    - streetmanager.non-compliance.opened
    - streetmanager.non-compliance.follow-up
    - streetmanager.non-compliance.withdrawal

- id: streetmanager.penalty-paid
  clause: "Sequencing: Fixed Penalty Notices"
  says: Accepting a penalty is optional, yet the business rules reach paid only from accepted.
  we_do: An issued penalty can be marked as paid. For a disputed one the simulator has the setting disputed_can_be_paid.
  why: The guide lets a promoter pay offline.
  requirements:
    - streetmanager.penalty.statuses

- id: streetmanager.quota-query
  clause: Sampling API
  says: The quota is a GET with a request body, and nothing says how it is rounded.
  we_do: Its terms are in the query. Only whole quotas are judged, and the simulator has the setting quota_rounds_up.
  why: V6.0 has the query.
  requirements:
    - streetmanager.sampling.quota

- id: streetmanager.who-samples
  clause: "Sequencing: Generating Sample Inspections"
  says: Targets are for an authority's Admin, and later for any of its users.
  we_do: They are for the role HighwayAuthority.
  why: The section on the Sampling API is the newer, and an Admin cannot have the API role.
  requirements:
    - streetmanager.sampling.targets

- id: streetmanager.sample-rate
  clause: Sampling API
  says: Nothing says what sample_inspection_rate means. The business rules of 2021 draw samples of category A too.
  we_do: The simulator takes it as the percentage of each open target to draw, for B and C alone. The suite sends 100.
  why: A target of V6.0 counts generated samples only for B and C.
  requirements:
    - streetmanager.sampling.generation

- id: streetmanager.earlier-sample-lists
  clause: "Security: User accounts and permissions"
  says: The table of roles has the lists /sample-inspections and /sample-inspection-targets, and nothing describes them.
  we_do: >-
    They show the same samples and targets as the pbi- lists, in the fields of V3.6. A cap is the target for B and C,
    and 0 for A, which is never drawn. A service without them is only warned.
  why: V3.6 has both, and V6.0 neither.
  requirements:
    - streetmanager.sampling.earlier-lists

- id: streetmanager.earlier-sample-targets
  clause: "Sequencing: Generating Sample Inspections"
  says: Targets are set, changed and closed in the Work API, with agreed counts and caps, and no quarter.
  we_do: Those operations are not served. A target is set in the Sampling API, and closes with its quarter.
  why: Such a target has no rate and no units, and the guide's section on Sampling demands both of every target.
  requirements:
    - streetmanager.sampling.targets
