# Notices of works on private streets, which need no permit.
enums:
  PrivateStreetStatus: issued cancelled

groups:
  PrivateStreetFilters:
    $with: SearchableList
    sort_column: {type: string, enum: [date_created, start_date, end_date]}
    private_street_reference_number: text
    private_street_status: many PrivateStreetStatus
    start_date_from start_date_to end_date_from end_date_to date_created_from date_created_to: time
  PrivateStreetContacts:
    secondary_contact! secondary_contact_number! secondary_contact_email: text
    additional_contact additional_contact_number additional_contact_email: text
    emergency_contact_name emergency_contact_number: text

requests:
  NewPrivateStreetNotice:
    $with: Delegation NewWork PrivateStreetContacts
    proposed_start_date! proposed_start_time proposed_end_date! proposed_end_time: time
    description_of_work! works_location_description! project_reference_number: text
    excavation! traffic_management_plan!: flag
    traffic_management_type!: TrafficManagement
    location_types!: many LocationType
    close_footway!: CloseFootway
    close_footpath!: CloseFootpath
    file_ids: set whole 0..50
  PrivateStreetCancellation:
    $with: Delegation
    cancellation_reason!: text
  PrivateStreetExport:
    $with: PrivateStreetFilters ExportOptions
    organisation private_street_reference_number: text 100

replies:
  Work:
    private_street_notice: PrivateStreetSummary
  PrivateStreetNoticeCreated:
    work_reference_number! private_street_reference_number!: text
  PrivateStreetSummary:
    private_street_reference_number!: text
    private_street_status!: ~PrivateStreetStatus
    proposed_start_date! proposed_start_time proposed_end_date! proposed_end_time: time
  PrivateStreetNotice:
    $with: PrivateStreetSummary WorkIdentity PrivateStreetContacts
    # Text here, and a number everywhere else.
    usrn!: text
    description_of_work! project_reference_number: text
    calendar_day_duration! working_day_duration!: number
    excavation!: flag
    date_created! date_modified!: time
    work_status!: ~WorkStatus
    traffic_management_type!: ~TrafficManagement
    location_types!: many ~LocationType
    close_footway!: ~CloseFootway
    close_footpath!: ~CloseFootpath
    files: many FileSummary
    street_line: anything
  PrivateStreetRow:
    $with: PrivateStreetNoticeCreated
    works_location_description! promoter_organisation! ha_organisation!: text
    start_date! start_time end_date! end_time date_created!: time
    status!: ~PrivateStreetStatus
  PrivateStreetPage: {$with: Page, rows!: many PrivateStreetRow}

operations:
  createPrivateStreetNotice:
    route: POST /work/private-street-notices
    roles: promoters
    body: NewPrivateStreetNotice
    reply: 201? PrivateStreetNoticeCreated
  getPrivateStreetNotice:
    route: GET $work/private-street-notices/{privateStreetReferenceNumber}
    roles: parties
    reply: 200? PrivateStreetNotice
  cancelPrivateStreetNotice:
    route: PUT $work/private-street-notices/{privateStreetReferenceNumber}/cancel
    roles: parties
    body: PrivateStreetCancellation
    reply: 204?
  listPrivateStreetNotices:
    route: GET /reporting/private-street-notices
    roles: parties
    query: {$with: PrivateStreetFilters}
    reply: 200? PrivateStreetPage
  listPrivateStreetFiles:
    route: GET /reporting/private-street-notices/files
    roles: parties
    query: {private_street_reference_number!: text, file_type: many FileType}
    reply: 200? FileList
  exportPrivateStreetNotices:
    route: POST /export/private-street-notices/csv
    roles: parties
    body: PrivateStreetExport
    reply: 200? ExportOrdered

new_in_v6:
  Work: private_street_notice
