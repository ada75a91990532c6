- id: streetmanager.discount.changed
  side: server
  clause: Permit Discount
  level: must
  basis: stated
  summary: After assessment the authority can change the discount, up to 100%, and give a reason.

- id: streetmanager.discount.needs-a-grant
  side: server
  clause: Permit Discount
  level: should
  basis: assumed
  summary: A permit that was refused takes no discount.

- id: streetmanager.lane-rental.assessed
  side: server
  clause: Get permits
  level: must
  basis: documented
  source: The business rules 1.35, 12.2, and DfT's OpenAPI files of V3.6
  summary: >-
    A lane rental assessment shows on the permit and in the filters of its list. A chargeable one says whether it is
    agreed.

- id: streetmanager.fees.matrix
  side: server
  clause: Fee Matrix
  level: must
  basis: stated
  summary: Users of other organisations can read an authority's fee matrix.

- id: streetmanager.fees.transactions
  side: server
  clause: Generate Fees CSV
  level: must
  basis: stated
  summary: The fee report has a row for a grant, a progressed PAA, a granted change and a change of category.

- id: streetmanager.fees.period
  side: server
  clause: Generate Fees CSV
  level: must
  basis: documented
  source: The business rules 1.35, 13
  summary: A fee report has only the transactions of its dates, which span at most 31 days.

- id: streetmanager.fees.formats
  side: server
  clause: Generate Fees CSV
  level: must
  basis: stated
  summary: A fee report can be had for one organisation, or as a ZIP with a CSV for each.
