# Section 81: apparatus that is defective, or works that nobody has claimed.
enums:
  ApparatusStatus: issued acknowledged accepted accepted_fixed rejected resolved_by_ha cancelled
  ApparatusSeverity: high low
  ApparatusKind:
    unattributed_works_: live_site completed
    "": >-
      cabinet marker_post pole_post tee_valve_access_covers overhead_cables_broken_low_encroaching_onto_highway other
  ApparatusRemedy: permit_works non_notifiable_works

groups:
  ApparatusFilters:
    $with: SearchableList
    sort_column: {type: string, enum: [status_changed_date]}
    section_81_status: many ApparatusStatus
    section_81_severity: many ApparatusSeverity
    section_81_type: many ApparatusKind
    issue_date_from issue_date_to status_changed_date_from status_changed_date_to: time
    section_81_reference_number: text
  ApparatusCore:
    section_81_reference_number! location_description!: text
    section_81_status!: ~ApparatusStatus
    section_81_severity: ~ApparatusSeverity
  ApparatusStanding:
    $with: ApparatusCore
    section_81_type!: ~ApparatusKind
    work_reference_number! promoter_organisation! highway_authority! town area: text
    status_changed_date!: time
    made_safe_by_ha: flag

requests:
  NewApparatusNotice:
    $with: Delegation NewWork
    $without: work_reference_number workstream_prefix
    location_description! additional_details!: text 500
    location_types!: set LocationType
    section_81_type!: ApparatusKind
    section_81_severity: ApparatusSeverity
    inspector_name inspector_contact_number other_type_details: text 100
    inspection_date! reinspection_date reinspection_date_time: time
    made_safe_by_ha section_81_evidence!: flag
    file_ids: set whole 0..50
    $if:
      - section_81_type:
          [cabinet, marker_post, pole_post, tee_valve_access_covers, other,
           overhead_cables_broken_low_encroaching_onto_highway]
        $need: section_81_severity made_safe_by_ha
      - {section_81_evidence: [true], $need: file_ids}
  ApparatusChange:
    $with: Delegation
    section_81_status!: ApparatusStatus
    status_reason: text 500
    work_type: ApparatusRemedy
    $if:
      - {section_81_status: [rejected, accepted_fixed, resolved_by_ha, cancelled], $need: status_reason}
      - {section_81_status: [accepted], $need: work_type}
  ApparatusReassignment:
    $with: Delegation
    new_organisation_reference!: text 4
  ApparatusLink:
    $with: Delegation
    section_81_reference_number!: text 28
  ApparatusUnlink:
    $with: ApparatusLink
    unlink_reason!: text 500
  ApparatusExport:
    $with: ApparatusFilters ExportOptions
    $without: section_81_status section_81_severity section_81_type
    status: many ApparatusStatus
    severity: many ApparatusSeverity
    type: many ApparatusKind
    organisation section_81_reference_number: text 100

replies:
  Work:
    section_81: ApparatusSummary
  Permit:
    linked_section_81: ApparatusNames
  ApparatusNames:
    work_reference_number! section_81_reference_number!: text
  ApparatusLinked:
    section_81_work_reference_number! section_81_reference_number!: text
  ApparatusSummary:
    $with: ApparatusCore
    section_81_type: ~ApparatusKind
    date_created!: time
  ApparatusNotice:
    $with: ApparatusStanding
    promoter_swa_code! highway_authority_swa_code! workstream_prefix! street_name!: text
    usrn! road_category!: number
    works_coordinates!: anything
    location_types!: many ~LocationType
    date_created! inspection_date! promoter_status_changed_date: time
    additional_details! other_type_details inspector_name inspector_contact_number promoter_response: text
    promoter_status: ~ApparatusStatus
    section_81_work_type: ~ApparatusRemedy
    linked_permit: WorkCreated
    files: many FileSummary
  ApparatusRow:
    $with: ApparatusStanding
    street!: text
    issue_date!: time
  ApparatusPage: {$with: Page, rows!: many ApparatusRow}

operations:
  createSection81:
    route: POST /work/section-81-works/section-81s
    roles: authority
    body: NewApparatusNotice
    reply: 201 ApparatusNames
  getSection81:
    route: GET $work/section-81s/{section81ReferenceNumber}
    roles: parties
    reply: 200 ApparatusNotice
  updateSection81:
    route: PUT $work/section-81s/{section81ReferenceNumber}/status
    roles: parties
    body: ApparatusChange
    reply: 204
  reassignSection81:
    route: PUT $work/section-81s/{section81ReferenceNumber}/reassign-section-81
    roles: authority
    body: ApparatusReassignment
    reply: 204
  linkSection81: {route: POST $permit/link-section-81, roles: promoters, body: ApparatusLink, reply: 201 ApparatusLinked}
  unlinkSection81: {route: POST $permit/unlink-section-81, roles: promoters, body: ApparatusUnlink, reply: 204}
  listSection81s:
    route: GET /reporting/section-81s
    roles: parties
    query: {$with: ApparatusFilters}
    reply: 200 ApparatusPage
  listSection81Files:
    route: GET /reporting/section-81s/files
    roles: parties
    query: {section_81_reference_number!: text, file_type: many FileType}
    reply: 200? FileList
  exportSection81s: {route: POST /export/section-81s/csv, roles: parties, body: ApparatusExport, reply: 200 ExportOrdered}

new_in_v6:
  ApparatusRow: section_81_type
  ApparatusSummary: section_81_type
  ApparatusExport: >-
    export_description issue_date_from issue_date_to organisation section_81_reference_number status_changed_date_from
    status_changed_date_to street_descriptor type usrn
