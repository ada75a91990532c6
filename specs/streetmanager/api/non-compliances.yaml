# Non-compliances, which failed inspections open, and their joint site meetings.
enums:
  NonComplianceStatus: issued resolved withdrawn
  JointMeetingStatus: awaiting_agreement date_and_time_agreed jsm_not_needed
  NonComplianceAnswer:
    joint_site_meeting_: suggested not_needed
    works_: complete_ready_for_inspection completed_and_passed
    "": issued withdrawn will_attend_joint_site_meeting accept_suggestion
  SoughtNonComplianceAnswer:
    joint_site_meeting_: suggested not_needed
    works_: complete_ready_for_inspection completed_and_passed
    "": issued withdrawn will_attend_joint_site_meeting accept_suggestion no_response

groups:
  NonComplianceCore:
    non_compliance_reference_number!: text
    non_compliance_status!: ~NonComplianceStatus
  NonComplianceFilters:
    $with: SearchableList
    sort_column: {type: string, enum: [date_created]}
    non_compliance_reference_number: text
    non_compliance_status: many NonComplianceStatus
    non_compliance_date_created_from non_compliance_date_created_to: time
    ha_response_status promoter_response_status: many SoughtNonComplianceAnswer
    most_recent_inspection_type: many InspectionType
    most_recent_inspection_outcome: many InspectionOutcome
    most_recent_inspection_promoter_response_status: many PromoterInspectionAnswer
    most_recent_inspection_ha_response_status: many AuthorityInspectionAnswer

requests:
  NonComplianceResponse:
    $with: Delegation
    non_compliance_response_status!: NonComplianceAnswer
    response_details: text 500
    jsm_suggested_date: time
    $if:
      - {non_compliance_response_status: [withdrawn, joint_site_meeting_not_needed], $need: response_details}
      - {non_compliance_response_status: [joint_site_meeting_suggested], $need: jsm_suggested_date}
  NonComplianceLink:
    non_compliance_reference_number!: text

replies:
  Work:
    non_compliances: many NonComplianceSummary
  NonComplianceSummary:
    $with: NonComplianceCore
    non_compliance_date!: time
  NonCompliance:
    $with: NonComplianceCore
    work_reference_number! jsm_requested_by: text
    date_created! jsm_suggested_time: time
    jsm_status: ~JointMeetingStatus
    ha_response_status! promoter_response_status: ~NonComplianceAnswer
    ha_response_update_date promoter_response_update_date ha_response_jsm_date promoter_response_jsm_date: time
    ha_response_additional_details promoter_response_additional_details: text
    latest_inspection!: Inspection
    linked_inspections!: many InspectionSummary
    linked_permits: many PermitSummary
  NonComplianceRow:
    $with: NonComplianceCore
    work_reference_number! promoter_organisation! ha_organisation! street! town! area!: text
    date_created! latest_ha_response_date! latest_promoter_response_date: time
    latest_ha_response_status! latest_promoter_response_status: ~NonComplianceAnswer
    associated_inspections!: number
    most_recent_inspection_type!: ~InspectionType
    most_recent_inspection_outcome!: ~InspectionOutcome
    most_recent_inspection_promoter_response_status most_recent_inspection_ha_response_status: ~ShownInspectionAnswer
  NonCompliancePage: {$with: Page, rows!: many NonComplianceRow}

operations:
  getNonCompliance:
    route: GET $work/non-compliances/{nonComplianceReferenceNumber}
    roles: parties
    reply: 200? NonCompliance
  answerNonCompliance:
    route: PUT $work/non-compliances/{nonComplianceReferenceNumber}/status
    roles: parties
    body: NonComplianceResponse
    reply: 204?
  linkNonCompliance: {route: PUT $permit/link-non-compliance, roles: promoters, body: NonComplianceLink, reply: "204?"}
  listNonCompliances:
    route: GET /reporting/non-compliances
    roles: parties
    query: {$with: NonComplianceFilters}
    reply: 200? NonCompliancePage

new_in_v6:
  Work: non_compliances
