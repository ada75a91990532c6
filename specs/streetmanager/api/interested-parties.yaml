# Permits on the streets in which an authority has an interest, and which another manages.
groups:
  InterestFilters:
    $with: SearchableList WorkDateFilters
    $without: swa_code organisation
    sort_column: PermitOrder
    permit_reference_number work_reference_number promoter_organisation_name ha_organisation_name: text
    start_date_created end_date_created: time
    work_status: many WorkStatus
    work_category: many WorkCategory
    is_high_impact_traffic_management: flag

requests:
  InterestExport:
    $with: InterestFilters ExportOptions
    permit_reference_number work_reference_number promoter_organisation_name ha_organisation_name: text 100

operations:
  listInterestedPermits:
    route: GET /reporting/interested-party-permits
    roles: authority
    query: {$with: InterestFilters}
    reply: 200? PermitPage
  exportInterestedPermits:
    route: POST /export/interested-party-permits/csv
    roles: authority
    body: InterestExport
    reply: 200? ExportOrdered
