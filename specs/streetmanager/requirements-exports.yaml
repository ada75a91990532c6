- id: streetmanager.export.lists
  side: server
  clause: Data Export API
  level: must
  basis: stated
  summary: Permits, alterations, forward plans and comments can each be had as a filtered CSV.

- id: streetmanager.export.own-organisation
  side: server
  clause: Data Export API
  level: must
  basis: stated
  summary: A CSV holds only the works of the user's organisation.

- id: streetmanager.export.own-files
  side: server
  clause: "Data Export API: Get Generated CSV"
  level: should
  basis: assumed
  summary: A user of another organisation cannot fetch an export.

- id: streetmanager.export.listed
  side: server
  clause: "Reporting API: CSV Exports"
  level: must
  basis: stated
  summary: The list of exports has those of the user, and nobody else's.

- id: streetmanager.export.formulas
  side: server
  clause: "Data Export API: Get Generated CSV"
  level: must
  basis: stated
  summary: A value that a spreadsheet could take for a formula has a single quote before it.

- id: streetmanager.export.hourly
  side: server
  clause: Open Data - Hourly Export
  level: should
  basis: assumed
  summary: The export of an hour has the activities that changed in it, and no others.
