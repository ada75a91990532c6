# Data Export: a list is ordered as a CSV, and then fetched.
enums:
  ExportStatus: queued in_progress ready failed
  ExportKind:
    REPORTING_: >-
      ALTERATIONS_CREATED ALTERATION_OUTCOMES FPNS_CREATED INSPECTION_OUTCOMES PBI_PASS_FAIL_RATES PERMITS_CREATED
      PERMITS_DEEMED PERMIT_OUTCOMES
    SECTION_: 58 74 81
    "": >-
      COMMENT EXPIRING_INTERIM_REINSTATEMENT FEE FORWARD_PLAN FPN INSPECTION MATERIAL_CLASSIFICATION NON_COMPLIANCE
      NUMBER_OF_INSPECTION_UNITS ORGANISATION_DATA PBI_SAMPLE_INSPECTIONS_DUE PERMIT PERMIT_ALTERATION
      PRIVATE_STREET_NOTICE REINSPECTION REINSTATEMENT REINSTATEMENTS_DUE SAMPLE_INSPECTIONS_DUE

groups:
  # After a list's filters, it makes them the body of that list's export.
  ExportOptions:
    $without: offset include_total_count sort_column sort_direction
    export_description: text 50
    swa_code: text 4
    street_descriptor usrn: text 100
    geographical_area_reference_number: set text

requests:
  PermitExport:
    $with: PermitFilters ExportOptions
    organisation permit_reference_number work_reference_number: text 100
    csv_export_prefix: {type: string, enum: [PA, PAA, WR]}
  AlterationExport:
    $with: AlterationFilters ExportOptions
    organisation: text 100
    permit_alteration_reference_number: text 105
  PlanExport:
    $with: PlanFilters ExportOptions
    organisation forward_plan_reference_number: text 100
  CommentExport:
    $with: CommentFilters ExportOptions
    organisation work_reference_number author_email_address: text 100

replies:
  ExportOrdered:
    csv_id!: number
  ExportRow:
    csv_export_id!: number
    filename! username! export_description: text
    date_created!: time
    csv_export_status!: ~ExportStatus
    csv_export_type!: ~ExportKind
  ExportPage: {$with: Page, rows!: many ExportRow}

operations:
  exportPermits: {route: POST /export/permits/csv, roles: parties, body: PermitExport, reply: 200 ExportOrdered}
  exportAlterations:
    route: POST /export/alterations/csv
    roles: parties
    body: AlterationExport
    reply: 200 ExportOrdered
  exportPlans: {route: POST /export/forward-plans/csv, roles: parties, body: PlanExport, reply: 200 ExportOrdered}
  exportComments: {route: POST /export/comments/csv, roles: parties, body: CommentExport, reply: 200 ExportOrdered}
  getExport:
    route: GET /export/csv/{csvId}
    roles: parties
    path: {csvId: whole 1..9007199254740992}
    reply: 200 binary
  listExports:
    route: GET /reporting/csv-exports
    roles: staff
    query: {$with: Paged, swa_code: text}
    reply: 200 ExportPage

new_in_v6:
  PermitExport: >-
    export_description organisation permit_reference_number reasonable_period_end_date_from
    reasonable_period_end_date_to street_descriptor usrn work_reference_number
  AlterationExport: export_description organisation permit_alteration_reference_number street_descriptor usrn
  PlanExport: export_description forward_plan_reference_number organisation street_descriptor usrn
  CommentExport: >-
    author_email_address export_description is_incoming is_outgoing organisation street_descriptor usrn
    work_reference_number
  ExportRow: csv_export_type export_description
