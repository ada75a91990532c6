- id: streetmanager.section-58-cancelled-in-force
  clause: Section 58s
  says: A proposed section 58 can be put in force or cancelled. Nothing is said of one that is in force.
  we_do: It can be cancelled (in_force_can_be_cancelled). The suite tries that only to clean up.
  why: No source settles it.
  requirements:
    - streetmanager.section-58.life

- id: streetmanager.sections-known-from-v6
  clause: Section 58s
  says: Only the reconstruction of V6.0 has the limits of a section 58, and what each status of a section 74 needs.
  we_do: The simulator enforces them, and a service that does not is warned.
  why: The guide and the official V3.6 files are silent.
  requirements:
    - streetmanager.section-58.validation
    - streetmanager.section-74.validation

- id: streetmanager.section-74-order
  clause: Section 74s
  says: Each party has six statuses, in no stated order.
  we_do: >-
    The simulator takes any order until the notice is resolved or withdrawn (section_74_keeps_order), but an invoice
    must be issued before it is answered. The suite goes from warning to clear site, draft invoice and resolution.
  why: The guide's own example has the invoice first. No source settles the rest.
  requirements:
    - streetmanager.section-74.statuses

- id: streetmanager.section-74-other-admins
  clause: Role Based Access - StreetWorksAdmin
  says: Every user can read every resource, and a StreetWorksAdmin also sees the money.
  we_do: >-
    The simulator shows it only to those of the work's two parties, and keeps it out of lists, exports and history. No
    service is judged on that.
  why: The guide calls it sensitive.
  requirements:
    - streetmanager.section-74.money

- id: streetmanager.section-74-files-path
  clause: Section 74s - files
  says: The path is /section-74/files.
  we_do: It is /section-74s/files.
  why: V6.0 says so, and every other list of files is under its plural.
  requirements:
    - streetmanager.section-74.warning

- id: streetmanager.section-74-follow-up
  clause: Section 74s
  says: V3.6 and V6.0 have schedule_follow_up_inspection, and do not demand a date with it.
  we_do: It schedules a site occupancy inspection, by default on the next working day. Nobody is judged on it.
  why: No source says what it schedules.
  requirements:
    - streetmanager.section-74.warning

- id: streetmanager.section-81-reissued
  clause: Section 81s
  says: By the business rules, a reassigned section 81 is submitted.
  we_do: It is issued. The simulator also ends its link to a permit.
  why: No such status exists, and a link cannot join two promoters.
  requirements:
    - streetmanager.section-81.reassigned
