- id: streetmanager.section-58.life
  side: server
  clause: Section 58s
  level: must
  basis: stated
  summary: A section 58 starts as proposed, and is then put in force or cancelled.

- id: streetmanager.section-58.cancelled-stays
  side: server
  clause: Section 58s
  level: should
  basis: assumed
  summary: A section 58 that is cancelled cannot be put in force.

- id: streetmanager.section-58.issuer
  side: server
  clause: Section 58s
  level: must
  basis: stated
  summary: Only the authority that issued a section 58 can change its status.

- id: streetmanager.section-58.validation
  side: server
  clause: Section 58s
  level: should
  basis: assumed
  summary: A section 58 is a line or a polygon, is not proposed for the past, and needs a date to come into force.

- id: streetmanager.section-58.duration
  side: server
  clause: Section 58s
  level: should
  basis: assumed
  summary: A section 58 ends its duration after the day on which it comes into force.

- id: streetmanager.section-58.closes
  side: server
  clause: Section 58s
  level: should
  basis: assumed
  summary: A section 58 that is in force closes at its end date.

- id: streetmanager.section-58.lists
  side: server
  clause: "Reporting API: Section 58s"
  level: must
  basis: stated
  summary: The list and the CSV of section 58s obey their filters. A promoter gets all, and an authority its own.

- id: streetmanager.section-58.map
  side: server
  clause: Get Section 58s endpoint
  level: must
  basis: stated
  summary: The map has the section 58s that are proposed or in force, and no cancelled one.

- id: streetmanager.section-74.warning
  side: server
  clause: Section 74s
  level: must
  basis: stated
  summary: A new section 74 is a warning that shows on its work, with its evidence.

- id: streetmanager.section-74.one-per-permit
  side: server
  clause: Section 74s
  level: must
  basis: stated
  summary: A permit can have a second section 74 only once the first is withdrawn.

- id: streetmanager.section-74.statuses
  side: server
  clause: Section 74s
  level: must
  basis: stated
  summary: Each party moves its own status of a section 74, and the authority needs no answer to go on.

- id: streetmanager.section-74.parties
  side: server
  clause: Section 74s
  level: must
  basis: stated
  summary: Only the work's own authority and promoter can move a section 74.

- id: streetmanager.section-74.validation
  side: server
  clause: Section 74s
  level: should
  basis: assumed
  summary: A site cannot be cleared in the future, and a draft invoice needs its amount.

- id: streetmanager.section-74.current-fields
  side: server
  clause: Section 74s
  level: must
  basis: stated
  summary: A section 74 shows only the fields of its present statuses.

- id: streetmanager.section-74.money
  side: server
  clause: Section 74s
  level: must
  basis: stated
  summary: The invoices and amounts of a section 74, and the notes on them, are shown to a StreetWorksAdmin alone.

- id: streetmanager.section-74.lists
  side: server
  clause: "Reporting API: Section 74s"
  level: must
  basis: stated
  summary: The list and the CSV of section 74s obey their filters, and keep to the user's organisation.

- id: streetmanager.section-81.issued
  side: server
  clause: Section 81s
  level: must
  basis: documented
  source: The business rules 1.35, 14.1 to 14.4
  summary: >-
    A section 81 opens a works record in the default workstream, named after the authority, that takes no permit.

- id: streetmanager.section-81.unattributed
  side: server
  clause: Section 81s
  level: must
  basis: stated
  summary: A section 81 needs a severity, unless it is of unattributed works, which show none.

- id: streetmanager.section-81.statuses
  side: server
  clause: Section 81s
  level: must
  basis: documented
  source: The business rules 1.35, 14.4 and 14.5
  summary: A section 81 is acknowledged, rejected, accepted and fixed in turn, and stays as it is once resolved.

- id: streetmanager.section-81.parties
  side: server
  clause: Section 81s
  level: must
  basis: documented
  source: The business rules 1.35, 14.5
  summary: Only its promoter answers a section 81, and only its authority ends one.

- id: streetmanager.section-81.reassigned
  side: server
  clause: Section 81s
  level: must
  basis: documented
  source: The business rules 1.35, 14.4
  summary: A section 81 that is rejected or cancelled can go to another promoter. One that awaits its answer cannot.

- id: streetmanager.section-81.linked
  side: server
  clause: Section 81s
  level: must
  basis: documented
  source: The business rules 1.35, 14.4
  summary: A section 81 is linked to one permit at a time, and each shows the other.

- id: streetmanager.section-81.lists
  side: server
  clause: Get section 81s
  level: must
  basis: stated
  summary: The list and the CSV of section 81s obey their filters, and keep to the user's organisation.
