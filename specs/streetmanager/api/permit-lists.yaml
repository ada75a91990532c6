# Permits as the Reporting, Event and GeoJSON APIs show them.
enums:
  PermitOrder: date_created deadline_date status_changed_date start_date end_date

groups:
  PermitRowCore:
    $with: RowPlace
    permit_reference_number! highway_authority!: text
    work_status!: ~WorkStatus
    proposed_start_date! proposed_start_time proposed_end_date! proposed_end_time: time
  LaneRentalRow:
    lane_rental_assessment_outcome: ~LaneRentalOutcome
    lane_rental_charges_not_agreed! lane_rental_charges_potentially_apply!: flag
  PermitTraitFilters:
    $with: SearchableList
    work_status: many WorkStatus
    work_category: many WorkCategory
    start_date_created end_date_created: time
    is_traffic_sensitive is_high_impact_traffic_management is_early_start is_deemed: flag
    lane_rental_assessment_outcome: many LaneRentalOutcome
    lane_rental_charges_not_agreed lane_rental_charges_potentially_apply: flag
  PermitFilters:
    $with: PermitTraitFilters WorkDateFilters
    sort_column: PermitOrder
    status: many PermitStatus
    permit_reference_number work_reference_number: text
    start_date end_date reasonable_period_end_date_from reasonable_period_end_date_to: time
    active_permit_only has_no_final_registration has_excavation: flag
    ever_modification_requested is_duration_challenged: flag
    hs2_works_only consultation_works_only consent_works_only unacknowledged_by_ha_only: flag

requests:
  PermitSearch:
    work_reference_numbers: set text 24 0..1000
    next_cursor: whole
    page_size: whole 100..500

replies:
  FoundPermit:
    $with: PermitRowCore LaneRentalRow
    promoter_swa_code! promoter_organisation! description_of_work!: text
    usrn! road_category!: number
    works_coordinates!: anything
    status!: ~PermitStatus
    assessment_status: ~AssessmentStatus
    work_category!: ~WorkCategory
    activity_type!: ~ActivityType
    traffic_management_type!: ~TrafficManagement
    permit_conditions: many Condition
    date_created! deadline_date! status_changed_date! paa_to_pa_deadline_date actual_start_date actual_end_date: time
    is_active_permit! is_deemed! is_early_start! is_traffic_sensitive! is_high_impact_traffic_management!: flag
    is_lane_rental! excavation_carried_out! has_no_final_reinstatement!: flag
  PermitRow:
    $with: FoundPermit
    reasonable_period_end_date: time
  PermitPage: {$with: Page, rows!: many PermitRow}
  FoundPermits:
    rows!: many FoundPermit
    # Nothing says what it is on the last page.
    next_cursor!: {type: [number, "null"]}
  FoundWork:
    $with: RowPlace
    work_status!: ~WorkStatus
    work_start_date! work_start_time work_end_date! work_end_time: time
  FoundWorks: {rows!: many FoundWork}
  WorkOnMap:
    work_reference_number! permit_reference_number! promoter_organisation! promoter_swa_code! highway_authority!: text
    street! town! area!: text
    usrn!: number
    start_date! end_date! current_traffic_management_update_date: time
    work_category!: ~WorkCategory
    permit_status!: ~PermitStatus
    traffic_management_type! current_traffic_management_type: ~TrafficManagement
    industry_sector: ~IndustrySector
    work_centre_point!: CentrePoint

layers:
  WorkLayer: WorkOnMap

operations:
  listPermits: {route: GET /reporting/permits, roles: parties, query: {$with: PermitFilters}, reply: 200 PermitPage}
  findWorks:
    route: GET /reporting/works
    roles: parties
    query: {work_reference_number swa_code: text}
    reply: 200? FoundWorks
  searchPermits: {route: POST /event/permits/search, roles: parties, body: PermitSearch, reply: "200? FoundPermits"}
  mapWorks:
    route: GET /geojson/works
    roles: parties
    query: {$with: MapWindow, work_reference_number: text}
    reply: 200 WorkLayer

new_in_v6:
  PermitRow: activity_type paa_to_pa_deadline_date reasonable_period_end_date
  WorkOnMap: >-
    street town area usrn highway_authority industry_sector current_traffic_management_type
    current_traffic_management_update_date
