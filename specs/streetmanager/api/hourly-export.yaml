# Open data by the hour. The guide describes it, V3.6 gives its route, and V6.0 no longer has it.
operations:
  getHourlyExport:
    route: GET /export/activity-data
    roles: DataExport
    query: {csvExportDate: time}
    reply: 200? binary
    guide_only: true
