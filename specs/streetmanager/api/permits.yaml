# Works, and the life of their permits.
enums:
  ApplicationType: permit notice
  CollaborationType: trench_sharing_primary_promoter trench_sharing_secondary_promoter sharing_traffic_management_only other
  LocationType: >-
    carriageway footway footpath cycleway verge parking_place bus_stop_or_stand cycle_hire_docking_station taxi_rank
  CloseFootway: no yes_provide_pedestrian_walkway yes_provide_alternative_route
  CloseFootpath: no yes_discussed_with_ha
  RefusalReason:
    RC: 10 11 12 20 21 22 23 30 31 32 33 40 41 42 43 44 50
  CancellationReason: >-
    admin_error clash_of_works_on_site customer_reasons further_action_required higher_priority_works
    no_staff_or_resource parking_issues private_works requested_by_highway_authority traffic_management_issues
    weather other
  ChargeBand:
    charge_band_: 1 2 3 4 5

groups:
  PermitTerms:
    $with: Delegation
    work_type!: WorkType
    activity_type!: ActivityType
    application_type!: ApplicationType
    is_ttro_required immediate_risk excavation! traffic_management_plan! lane_rental_applicable!: flag
    proposed_start_date! proposed_start_time proposed_end_date! proposed_end_time: time
    description_of_work! works_location_description! additional_info: text 500
    project_reference_number: text 100
    works_coordinates: Geometry
    location_types!: set LocationType
    traffic_management_type!: TrafficManagement
    close_footway!: CloseFootway
    close_footpath!: CloseFootpath
    permit_conditions: set ChosenCondition
    permit_asds: many ChosenDesignation
    file_ids: set whole 0..50
    secondary_contact! secondary_contact_number! secondary_contact_email: text 100
    additional_contact additional_contact_number additional_contact_email: text 100
    emergency_contact_name emergency_contact_number: text 100
    collaborative_working!: flag
    collaboration_type: CollaborationType
    collaboration_details collaborative_works: text 500
    early_start_pre_approval: flag
    pre_approval_authoriser: text 100
    pre_approval_details early_start_reason: text 500
    hs2_consultation_requested_response_date: time
    hs2_highway_emails: many email 0..2
    $if:
      - {work_type: [planned], $need: is_ttro_required}
      - {work_type: [immediate], $need: immediate_risk}
      - {collaborative_working: [true], $need: collaboration_type collaboration_details}
      - {early_start_pre_approval: [true], $need: pre_approval_authoriser pre_approval_details}
      - {early_start_pre_approval: [false], $need: early_start_reason}
      - traffic_management_type: [multi_way_signals, two_way_signals]
        $need: emergency_contact_name emergency_contact_number
  RailTerms:
    hs2_in_act_limits: flag
    hs2_highway_exemption: HighwayExemption
    hs2_additional_usrns: many usrn 0..10
    $if:
      - {work_type: [hs2_highway_works], hs2_in_act_limits: [true], $need: hs2_highway_exemption}

requests:
  WorkApplication:
    $with: PermitTerms RailTerms NewWork
    $if:
      - {promoter_swa_code: ["7374"], $need: hs2_in_act_limits}
  FurtherApplication:
    $with: PermitTerms RailTerms
    workstream_prefix: prefix
    non_compliance_reference_number: text 106
    $if:
      - {work_type: [immediate], $need: proposed_start_time}
  Assessment:
    $with: Delegation
    assessment_status!: AssessmentStatus
    assessment_discount: whole 0..100
    additional_comments: text 1500
    reasons_for_refusal: set RefusalReason 1..5
    revoke_reason pending_change_details: text 500
    is_duration_challenged: flag
    reasonable_period_end_date: time
    $if:
      - {assessment_status: [refused], $need: reasons_for_refusal additional_comments}
      - {assessment_status: [revoked], $need: revoke_reason}
      - {assessment_status: [permit_modification_request], $need: pending_change_details}
      - {is_duration_challenged: [true], $need: reasonable_period_end_date additional_comments}
  PermitStatusChange:
    $with: Delegation
    permit_status!: PermitStatus
    additional_comments: text 500
    permit_cancellation_reason: CancellationReason
    permit_cancellation_reason_other: text
    $if:
      - {permit_status: [refused], $need: additional_comments}
      - {permit_cancellation_reason: [other], $need: permit_cancellation_reason_other}
  WorksStart:
    $with: Delegation
    actual_start_date!: time
  WorksStop:
    $with: Delegation
    actual_stop_date!: time
  Reversal:
    $with: Delegation
    revert_reason!: text 500
  TrafficManagementChange:
    $with: Delegation
    current_traffic_management_type!: TrafficManagement
    current_traffic_management_emergency_contact_name current_traffic_management_emergency_contact_number: text 100
    $if:
      - current_traffic_management_type: [multi_way_signals, two_way_signals]
        $need: current_traffic_management_emergency_contact_name current_traffic_management_emergency_contact_number
  ExcavationChange:
    $with: Delegation
    excavation_carried_out!: flag

replies:
  PermitCreated:
    permit_reference_number!: text
  WorkCreated:
    work_reference_number! permit_reference_number!: text
  Duration:
    calendar_days! working_days!: number
  Categorisation:
    work_category!: ~WorkCategory
    duration!: Duration
    validity_period_end_date!: time
    is_early_start!: flag
  InterestedParty:
    name! swa_code!: text
  PermitSummary:
    permit_reference_number!: text
    permit_status!: ~PermitStatus
    work_category!: ~WorkCategory
    proposed_start_date! proposed_end_date! actual_start_date actual_stop_date: time
  Permit:
    $with: PermitSummary WorkIdentity
    work_status!: ~WorkStatus
    work_type!: ~WorkType
    activity_type!: ~ActivityType
    application_type!: ~ApplicationType
    description_of_work! project_reference_number additional_info: text
    is_ttro_required immediate_risk is_covid_19_response: flag
    excavation! excavation_carried_out! final_reinstatement! usrn_contains_hazardous_material: flag
    # Times
    date_created! date_modified! deadline_date! proposed_start_time proposed_end_time: time
    reasonable_period_end_date! validity_period_end_date! reinstatement_registration_due_date: time
    calendar_day_duration! working_day_duration!: number
    sliding_end_date_candidate! is_early_start! early_start_pre_approval: flag
    pre_approval_authoriser pre_approval_details early_start_reason: text
    # The street and its traffic
    street_line: anything
    location_types!: many ~LocationType
    permit_asds! permit_not_selected_asds!: many Designation
    permit_conditions: many Condition
    traffic_management_plan!: flag
    traffic_management_type! current_traffic_management_type: ~TrafficManagement
    current_traffic_management_update_date: time
    current_traffic_management_emergency_contact_name current_traffic_management_emergency_contact_number: text
    close_footway!: ~CloseFootway
    close_footpath!: ~CloseFootpath
    # People
    promoter_contact_details! primary_contact primary_contact_number primary_contact_email: text
    secondary_contact! secondary_contact_number! secondary_contact_email: text
    additional_contact additional_contact_number additional_contact_email: text
    emergency_contact_name emergency_contact_number collaboration_details collaborative_works: text
    collaborative_working!: flag
    collaboration_type: ~CollaborationType
    interested_parties: many InterestedParty
    # Decisions
    assessment_status: ~AssessmentStatus
    assessment_discount: number
    assessment_discount_reason assessment_comments revoke_reason pending_change_details: text
    reasons_for_refusal: many ~RefusalReason
    is_deemed! ever_modification_requested! is_duration_challenged: flag
    permit_cancellation_reason: ~CancellationReason
    permit_cancellation_reason_other: text
    # Lane rental
    lane_rental_applicable! is_lane_rental! lane_rental_assessment_charges_agreed: flag
    lane_rental_assessment_outcome: ~LaneRentalOutcome
    lane_rental_assessment_charge_band: ~ChargeBand
    lane_rental_assessment_chargeable_days: number
    lane_rental_assessment_additional_details: text
    # HS2
    hs2_in_act_limits hs2_is_consultation hs2_is_consent hs2_acknowledged: flag
    hs2_consultation_requested_response_date hs2_acknowledged_date_time: time
    hs2_highway_exemption: ~HighwayExemption
    hs2_highway_emails: many text
    hs2_additional_usrns: many number
  Work:
    $with: WorkIdentity
    work_status!: ~WorkStatus
    promoter_organisation_industry_type: ~IndustrySector
    description_of_work: text
    work_start_date work_start_time work_end_date work_end_time: time
    inspection_units number_of_sites: number
    street_line: anything
    active_permit: Permit
    permits: many PermitSummary

operations:
  calculateDuration:
    route: GET /work/duration
    roles: parties
    query: {startDate endDate: time}
    reply: 200 Duration
  calculateCategory:
    route: GET /work/permits/category
    roles: parties
    query:
      work_type!: WorkType
      activity_type: ActivityType
      proposed_start_date proposed_end_date: time
      is_ttro_required immediate_risk: flag
      work_reference_number: text
    reply: 200 Categorisation
  createWork: {route: POST /work/works, roles: promoters, body: WorkApplication, reply: 201 WorkCreated}
  getWork: {route: GET $work, roles: parties, reply: 200 Work}
  createPermit: {route: POST $work/permits, roles: promoters, body: FurtherApplication, reply: 201 PermitCreated}
  getPermit: {route: GET $permit, roles: parties, reply: 200 Permit}
  getEarliestPermit: {route: GET $work/earliest-permit, roles: parties, reply: "200? PermitSummary"}
  markUnderAssessment: {route: PUT $permit/under-assessment, roles: authority, body: DelegationOnly, reply: "204?"}
  assessPermit: {route: PUT $permit/assessment, roles: authority, body: Assessment, reply: 204}
  cancelPermit: {route: PUT $permit/status, roles: promoters, body: PermitStatusChange, reply: 204}
  startWorks: {route: PUT $work/start, roles: promoters, body: WorksStart, reply: 204}
  stopWorks: {route: PUT $work/stop, roles: parties, body: WorksStop, reply: 204}
  revertStart: {route: PUT $work/revert-start, roles: promoters, body: Reversal, reply: 204}
  revertStop: {route: PUT $work/revert-stop, roles: promoters, body: Reversal, reply: 204}
  updateExcavation: {route: PUT $work/excavation-carried-out, roles: promoters, body: ExcavationChange, reply: 204}
  updateTrafficManagement:
    route: PUT $permit/current-traffic-management-type
    roles: promoters
    body: TrafficManagementChange
    reply: 204?

new_in_v6:
  WorkApplication: close_footpath emergency_contact_name emergency_contact_number
  FurtherApplication: close_footpath emergency_contact_name emergency_contact_number non_compliance_reference_number
  PermitStatusChange: permit_cancellation_reason permit_cancellation_reason_other
  Work: promoter_organisation_industry_type
  Permit: >-
    close_footpath emergency_contact_name emergency_contact_number primary_contact primary_contact_email
    primary_contact_number current_traffic_management_type current_traffic_management_update_date
    current_traffic_management_emergency_contact_name current_traffic_management_emergency_contact_number
    interested_parties permit_cancellation_reason permit_cancellation_reason_other reinstatement_registration_due_date
    usrn_contains_hazardous_material
