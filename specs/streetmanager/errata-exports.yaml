- id: streetmanager.hourly-export-route
  clause: Open Data - Hourly Export
  says: The export is in the Data Export API, and is to be withdrawn. No route is given.
  we_do: It is GET /export/activity-data, for DataExport users, under every version. A service without it is warned.
  why: That is its route in V3.6. V6.0 has none.
  requirements:
    - streetmanager.export.hourly
