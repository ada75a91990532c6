- id: streetmanager.hourly-export-route
  clause: Open Data - Hourly Export
  says: The export is in the Data Export API, and is to be withdrawn. No route is given.
  we_do: It is GET /export/activity-data, for DataExport users, under every version. A service without it is warned.
  why: That is its route in V3.6. V6.0 has none.
  requirements:
    - streetmanager.export.hourly

- id: streetmanager.export-queue
  clause: Data Export API
  says: The business rules refuse an export while another of that user is queued. No source gives the code.
  we_do: >-
    After any refusal the suite waits for the user's queue to empty, and orders once more. The simulator queues for
    export_queue_seconds, and answers 412.
  why: The queue may hold an export that the suite never fetched, or did not order.
  requirements:
    - streetmanager.export.lists
    - streetmanager.fees.period

- id: streetmanager.export-filters
  clause: Data Export API
  says: The guide names no filter of any CSV but the fee report.
  we_do: Under /v5, a CSV that V3.6 lacks only warns if it ignores a filter.
  why: Its filters are known from the reconstruction of V6.0 alone.
  requirements:
    - streetmanager.section-58.lists
    - streetmanager.section-74.lists
    - streetmanager.private-street.listed
    - streetmanager.material.listed
