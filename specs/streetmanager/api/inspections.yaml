# Inspections: recorded, scheduled and disputed.
enums:
  InspectionType: live_site reinstatement non_compliance_follow_up section_81 investigatory_works
  InspectionCategory: >-
    a b c routine third_party conditions site_occupancy joint_site_visit follow_up follow_up_completion core_sample
    trial_hole skid_resistance surface_regularity texture_depth
  # The Work API's own two lists are longer. No type of inspection goes with upcoming_enum.
  SentInspectionCategory: >-
    a b c routine third_party conditions site_occupancy joint_site_visit follow_up follow_up_completion core_sample
    trial_hole skid_resistance surface_regularity texture_depth upcoming_enum
  ShownInspectionCategory: >-
    a b c routine third_party conditions site_occupancy joint_site_visit follow_up follow_up_completion core_sample
    trial_hole skid_resistance surface_regularity texture_depth section_81_initial section_81_follow_up
  InspectionOutcome:
    works_: in_progress in_progress_no_carriageway_incursion stopped stopped_apparatus_remaining
    "": >-
      passed failed failed_low failed_high non_compliant_with_conditions agreed_site_compliance
      further_inspections_required unable_to_complete_inspection
  InspectionFailure:
    live_site_: >-
      barriers compaction construction_layers cyclist_provision distance equipment materials operative_qualification
      pedestrian_provision safety_zone signage storage_of_materials traffic_control
    reinstatement_: >-
      acute_angles anti_skid as_laid_profile breaking_out_fretting crowning damage_to_surround_area depression
      edge_depression edge_sealant fixed_features infill_pointing interface_cracking ironwork_apparatus
      materials_damaged materials_incorrect modular over_banding proximity road_markings saw_cutting texture_depth verge
    investigatory_: air_void contamination layer_depth material_type other
  DefectFixedOnSite: no yes_by_inspector yes_by_onsite_members
  InspectionStatus: scheduled recorded withdrawn
  InspectionKind: inspection reinspection
  InspectionWithdrawalReason: incorrect_outcome_recorded outcome_changed wrong_details wrong_works_or_organisation other
  InspectionAnswer:
    inspection_outcome_: accepted disputed promoter_accepts_failed_inspection
    "": joint_site_meeting_needed reviewing_dispute no_agreement
  ShownInspectionAnswer:
    inspection_outcome_: accepted disputed promoter_accepts_failed_inspection
    "": joint_site_meeting_needed reviewing_dispute no_agreement inspection_withdrawn
  PromoterInspectionAnswer: inspection_outcome_accepted inspection_outcome_disputed joint_site_meeting_needed no_response
  AuthorityInspectionAnswer: >-
    inspection_outcome_promoter_accepts_failed_inspection reviewing_dispute no_agreement inspection_withdrawn no_response

groups:
  # Works from before Street Manager, which an inspection or a penalty brings into it.
  HistoricWork:
    $with: NewWork
    $without: work_reference_number workstream_prefix
    historical_permit_reference!: reference
    works_location_description! description_of_work: text 500
    work_start_date work_end_date: time
  InspectionTerms:
    $with: Delegation
    inspection_type! reinspection_type: InspectionType
    inspection_category reinspection_category: SentInspectionCategory
    inspection_outcome!: InspectionOutcome
    inspection_start_date! reinspection_date reinspection_date_time: time
    username! inspector_name call_logged_to call_logged_reference: text 100
    inspection_outcome_details additional_comments call_logged_summary: text 500
    inspection_evidence! was_call_logged made_safe_by_ha: flag
    defect_fixed_on_site: DefectFixedOnSite
    file_ids: set whole 0..50
    $if:
      - {inspection_evidence: [true], $need: file_ids}
      - inspection_outcome: [unable_to_complete_inspection, non_compliant_with_conditions]
        $need: inspection_outcome_details
      - {inspection_type: [live_site], inspection_outcome: [failed_high], $need: was_call_logged defect_fixed_on_site}
      - {was_call_logged: [true], $need: call_logged_to call_logged_reference call_logged_summary}
      - {inspection_type: [section_81], inspection_outcome: [failed_low, failed_high], $need: made_safe_by_ha}
  InspectionStanding:
    inspection_type!: ~InspectionType
    inspection_status!: ~InspectionStatus
    promoter_response_status ha_response_status: ~ShownInspectionAnswer
    auto_acceptance_due_date: time
  InspectionDispute:
    $with: InspectionStanding
    inspection_category: ~ShownInspectionCategory
    promoter_response_details ha_response_details non_compliance_reference_number: text
    promoter_response_status_change_date ha_response_status_change_date reinspection_date_time: time
  ReinspectionFilters:
    $with: SearchableList
    sort_column: {type: string, enum: [reinspection_date]}
    start_date end_date: time
    inspection_type: many InspectionType
    inspection_category: many InspectionCategory
    work_reference_number: text
  InspectionFilters:
    $with: ReinspectionFilters
    sort_column: {type: string, enum: [inspection_date]}
    start_date_created end_date_created: time
    inspection_outcome: many InspectionOutcome
    promoter_outcome_status: many PromoterInspectionAnswer
    ha_outcome_status: many AuthorityInspectionAnswer
    is_auto_accepted: flag

requests:
  FoundDefect:
    failure_reason!: InspectionFailure
    details!: text 500
    site_reference_numbers: many text
  HistoricDefect:
    failure_reason!: InspectionFailure
    details!: text 500
    site_name: text 100
  NewInspection:
    $with: InspectionTerms
    failure_reason_details: many FoundDefect
    non_compliance_reference_number: text 106
  HistoricInspection:
    $with: HistoricWork InspectionTerms
    failure_reason_details: many HistoricDefect
  InspectionResponse:
    $with: Delegation
    inspection_response_type!: InspectionAnswer
    inspection_response_reason: text 500
    $if:
      - inspection_response_type: [inspection_outcome_disputed, inspection_outcome_promoter_accepts_failed_inspection]
        $need: inspection_response_reason
  InspectionWithdrawal:
    $with: Delegation
    reason_for_withdrawal!: InspectionWithdrawalReason
    withdrawal_details!: text 500
  InspectionSchedule:
    $with: Delegation
    scheduled_inspection_type!: InspectionType
    scheduled_inspection_category: SentInspectionCategory
    scheduled_inspection_date! scheduled_inspection_date_time: time

replies:
  Work:
    inspections: many InspectionSummary
  InspectionCreated:
    inspection_reference_number! non_compliance_reference_number: text
  HistoricInspectionCreated:
    $with: InspectionCreated
    work_reference_number!: text
  DefectSite:
    site_description! site_reference_number: text
  Defect:
    failure_reason!: ~InspectionFailure
    details! site_name: text
    sites: many DefectSite
  InspectionSummary:
    $with: InspectionDispute
    inspection_reference_number: text
    inspection_response_type!: ~InspectionKind
    inspection_outcome: ~InspectionOutcome
    inspection_date!: time
    is_auto_accepted: flag
  Inspection:
    $with: InspectionDispute HistoricInspectionCreated
    promoter_organisation! highway_authority! username! inspector_name: text
    inspection_outcome!: ~InspectionOutcome
    failure_reason_details: many Defect
    inspection_outcome_details additional_comments withdrawal_details: text
    call_logged_to call_logged_reference call_logged_summary: text
    inspection_start_date! date_created! date_modified! reinspection_date: time
    is_auto_accepted! was_call_logged made_safe_by_ha: flag
    defect_fixed_on_site: ~DefectFixedOnSite
    inspection_reason_for_withdrawal: ~InspectionWithdrawalReason
    files: many FileSummary
  ReinspectionRow:
    $with: RowPlace
    promoter_organisation! highway_authority!: text
    inspection_type!: ~InspectionType
    inspection_category: ~InspectionCategory
    inspection_date! date_modified!: time
  ReinspectionPage: {$with: Page, rows!: many ReinspectionRow}
  InspectionRow:
    $with: ReinspectionRow InspectionStanding
    inspection_reference_number inspector_name: text
    inspection_outcome: ~InspectionOutcome
    date_created!: time
    is_auto_accepted made_safe_by_ha: flag
  InspectionPage: {$with: Page, rows!: many InspectionRow}

operations:
  createInspection: {route: POST $work/inspections, roles: authority, body: NewInspection, reply: 201 InspectionCreated}
  createHistoricInspection:
    route: POST /work/historic-works/inspections
    roles: authority
    body: HistoricInspection
    reply: 201 HistoricInspectionCreated
  getInspection:
    route: GET $work/inspections/{inspectionReferenceNumber}
    roles: parties
    reply: 200 Inspection
  answerInspection:
    route: PUT $work/inspections/{inspectionReferenceNumber}/status
    roles: parties
    body: InspectionResponse
    reply: 204?
  withdrawInspection:
    route: PUT $work/inspections/{inspectionReferenceNumber}/withdraw
    roles: authority
    body: InspectionWithdrawal
    reply: 204
  deleteInspection:
    route: DELETE $work/inspections/{inspectionReferenceNumber}
    roles: authority
    reply: 204?
  scheduleInspection: {route: POST $work/scheduled-inspections, roles: authority, body: InspectionSchedule, reply: 201}
  cancelScheduledInspection: {route: DELETE $work/scheduled-inspections, roles: authority, reply: 204}
  listInspections:
    route: GET /reporting/inspections
    roles: parties
    query: {$with: InspectionFilters}
    reply: 200 InspectionPage
  listReinspections:
    route: GET /reporting/reinspections
    roles: parties
    query: {$with: ReinspectionFilters}
    reply: 200? ReinspectionPage
  listInspectionFiles:
    route: GET /reporting/inspections/files
    roles: parties
    query: {inspection_reference_number!: text, file_type: many FileType}
    reply: 200? FileList

new_in_v6:
  NewInspection: non_compliance_reference_number
  FoundDefect: site_reference_numbers
  InspectionCreated: non_compliance_reference_number
  HistoricInspectionCreated: non_compliance_reference_number
  Inspection: >-
    auto_acceptance_due_date ha_response_details ha_response_status ha_response_status_change_date is_auto_accepted
    non_compliance_reference_number promoter_response_details promoter_response_status
    promoter_response_status_change_date
  DefectSite: site_reference_number
  InspectionRow: auto_acceptance_due_date ha_response_status inspector_name is_auto_accepted promoter_response_status
  InspectionSummary: >-
    auto_acceptance_due_date ha_response_details ha_response_status ha_response_status_change_date is_auto_accepted
    non_compliance_reference_number promoter_response_details promoter_response_status
    promoter_response_status_change_date
