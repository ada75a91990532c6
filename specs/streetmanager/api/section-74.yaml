# Section 74: a warning that works have overrun, and the charge for it.
enums:
  OverrunStatus: warning_issued warning_disputed charges_ended draft_invoice_issued resolved withdrawn
  OverrunAnswer: >-
    acknowledge_overrun_warning site_visited_and_rectified warning_disputed acknowledge_draft_invoice
    charge_under_review charge_agreed
  OverrunReason:
    missing_: road_markings street_apparatus
    "": >-
      active_traffic_management open_excavation spoil_left_on_site five_or_less_slg_items_left_on_site
      more_than_five_slg_items_left_on_site

types:
  pounds: {type: number, exclusiveMinimum: 0}

groups:
  OverrunFilters:
    $with: SearchableList
    sort_column: {type: string, enum: [date_created]}
    section_74_ha_status: many OverrunStatus
    issue_date_from issue_date_to: time
    section_74_reference_number: text
  OverrunStanding:
    $with: OverrunSummary
    location_description!: text
    promoter_status: ~OverrunAnswer
    latest_ha_response_date: time

requests:
  NewOverrun:
    $with: Delegation
    permit_reference_number!: text
    location_description! overrun_warning_details!: text 500
    location_types!: set LocationType
    overrun_warning_reasons!: set OverrunReason
    officer_name! officer_contact_details!: text 100
    inspection_date! reinspection_date reinspection_date_time: time
    schedule_follow_up_inspection! section_74_evidence!: flag
    file_ids: set whole 0..50
    $if:
      - {section_74_evidence: [true], $need: file_ids}
  OverrunChange:
    $with: Delegation
    status!: OverrunStatus
    site_cleared_date: time
    number_of_days_overrun: whole 1..9007199254740992
    draft_invoice_amount final_agreed_amount: pounds
    draft_invoice_reference invoice_reference: text 100
    additional_details reason_for_dispute: text 500
    $if:
      - {status: [warning_disputed], $need: reason_for_dispute}
      - {status: [charges_ended], $need: site_cleared_date}
      - {status: [draft_invoice_issued], $need: number_of_days_overrun draft_invoice_amount}
      - {status: [resolved], $need: number_of_days_overrun final_agreed_amount}
      - {status: [withdrawn], $need: additional_details}
  OverrunReply:
    $with: Delegation
    status!: OverrunAnswer
    site_visited_date: time
    additional_details reason_for_dispute: text 500
    $if:
      - {status: [site_visited_and_rectified], $need: site_visited_date}
      - {status: [warning_disputed], $need: reason_for_dispute}
  OverrunExport:
    $with: OverrunFilters ExportOptions
    $without: issue_date_from issue_date_to
    date_created_from date_created_to: time
    organisation section_74_reference_number: text 100

replies:
  Work:
    section74s: many OverrunSummary
  OverrunCreated:
    section_74_reference_number!: text
  OverrunSummary:
    section_74_reference_number! permit_reference_number!: text
    date_created!: time
    overrun_warning_reasons!: many ~OverrunReason
    ha_status!: ~OverrunStatus
  Overrun:
    $with: OverrunStanding
    overrun_warning_details! officer_name! officer_contact_details!: text
    location_types!: many ~LocationType
    inspection_date! latest_promoter_response_date site_visited_date site_cleared_date: time
    section_74_evidence!: flag
    files: many FileSummary
    ha_reason_for_dispute promoter_reason_for_dispute: text
    latest_ha_additional_details latest_promoter_additional_details draft_invoice_reference invoice_reference: text
    ha_response_number_of_days_overrun draft_invoice_amount final_agreed_amount: number
  OverrunRow:
    $with: OverrunStanding
    work_reference_number! promoter_organisation_name! ha_organisation_name!: text
  OverrunPage: {$with: Page, rows!: many OverrunRow}

operations:
  createSection74: {route: POST $work/section-74s, roles: authority, body: NewOverrun, reply: 201 OverrunCreated}
  getSection74:
    route: GET $work/section-74s/{section74ReferenceNumber}
    roles: parties
    reply: 200 Overrun
  updateSection74:
    route: PUT $work/section-74s/{section74ReferenceNumber}/highway-authority-status
    roles: authority
    body: OverrunChange
    reply: 204?
  answerSection74:
    route: PUT $work/section-74s/{section74ReferenceNumber}/promoter-status
    roles: promoters
    body: OverrunReply
    reply: 204?
  listSection74s:
    route: GET /reporting/section-74s
    roles: parties
    query: {$with: OverrunFilters}
    reply: 200? OverrunPage
  listSection74Files:
    route: GET /reporting/section-74s/files
    roles: parties
    query: {section_74_reference_number!: text, file_type: many FileType}
    reply: 200? FileList
  exportSection74s:
    route: POST /export/section-74s/csv
    roles: parties
    body: OverrunExport
    reply: 200? ExportOrdered

new_in_v6:
  Work: section74s
