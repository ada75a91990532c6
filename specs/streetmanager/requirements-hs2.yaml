- id: streetmanager.hs2.consultation
  side: server
  clause: Get permits
  level: must
  basis: documented
  source: The business rules 1.35, 17.2
  summary: >-
    HS2's works within the Act's limits are a consultation, granted at once. Those outside, or under a protective
    provision, await consent.

- id: streetmanager.hs2.acknowledgement
  side: server
  clause: Acknowledge HS2 applications endpoint
  level: must
  basis: documented
  source: The business rules 1.35, 17.3
  summary: The authority can acknowledge a consultation, and no other application.

- id: streetmanager.hs2.exemptions
  side: server
  clause: Permit Alterations
  level: must
  basis: documented
  source: The business rules 1.35, 17.2
  summary: Within the Act's limits the authority can impose no change, discount or lane rental.

- id: streetmanager.hs2.changes
  side: server
  clause: Permit Alterations
  level: must
  basis: documented
  source: The business rules 1.35, 17.4
  summary: A change to HS2's highway works applies without assessment.

- id: streetmanager.hs2.act-limits
  side: server
  clause: Get HS2 Act Limits endpoint
  level: must
  basis: stated
  summary: The layer of the Act's limits keeps to the box that is asked for.
