# Forward plans.
enums:
  ForwardPlanStatus: raised progressed cancelled
  ForwardPlanWorkType: planned hs2_highway_works

groups:
  PlanFilters:
    $with: SearchableList WorkDateFilters
    sort_column: {type: string, enum: [start_date, end_date]}
    forward_plan_status: many ForwardPlanStatus
    proposed_start_date proposed_end_date: time
    forward_plan_reference_number: text

requests:
  PlanTerms:
    $with: Delegation
    start_date! end_date!: time
    works_coordinates!: Geometry
    description_of_work! works_location_description! additional_info: text 500
    project_reference_number: text 100
    traffic_management_type: TrafficManagement
    forward_plan_asds: many ChosenDesignation
  NewPlan:
    $with: PlanTerms NewWork
    hs2_work_type: ForwardPlanWorkType
    hs2_in_act_limits: flag
    hs2_highway_exemption: HighwayExemption
    hs2_consultation_requested_response_date: time
    $if:
      - {promoter_swa_code: ["7374"], $need: hs2_work_type hs2_in_act_limits}
      - {hs2_work_type: [hs2_highway_works], hs2_in_act_limits: [true], $need: hs2_highway_exemption}
  PlanCancellation:
    $with: Delegation
    cancelled_reason!: text 500

replies:
  Work:
    forward_plan: PlanSummary
  PlanCreated:
    work_reference_number! forward_plan_reference_number!: text
  PlanSummary:
    $with: PlanCreated
    forward_plan_status!: ~ForwardPlanStatus
    start_date! end_date!: time
  Plan:
    $with: PlanSummary WorkIdentity
    description_of_work! promoter_contact_details! project_reference_number additional_info cancelled_reason: text
    date_created! hs2_consultation_requested_response_date: time
    traffic_management_type: ~TrafficManagement
    forward_plan_asds: many Designation
    hs2_in_act_limits: flag
    hs2_highway_exemption: ~HighwayExemption
    hs2_works_type: ~ForwardPlanWorkType
  PlanRow:
    $with: PlanCreated RowPlace
    promoter_organisation! highway_authority!: text
    forward_plan_status!: ~ForwardPlanStatus
    date_created! proposed_start_date! proposed_end_date!: time
  PlanPage: {$with: Page, rows!: many PlanRow}
  PlanOnMap:
    $with: PlanSummary
    street! area location_description! description_of_work! promoter_organisation!: text
    work_centre_point!: CentrePoint

layers:
  PlanLayer: PlanOnMap

operations:
  createPlan: {route: POST /work/forward-plans, roles: promoters, body: NewPlan, reply: 201 PlanCreated}
  getPlan:
    route: GET $work/forward-plans/{forwardPlanReferenceNumber}
    roles: parties
    reply: 200 Plan
  updatePlan:
    route: PUT $work/forward-plans/{forwardPlanReferenceNumber}
    roles: promoters
    body: PlanTerms
    reply: 204
  cancelPlan:
    route: PUT $work/forward-plans/{forwardPlanReferenceNumber}/cancel
    roles: promoters
    body: PlanCancellation
    reply: 204
  listPlans:
    route: GET /reporting/forward-plans
    roles: parties
    query: {$with: PlanFilters}
    reply: 200 PlanPage
  mapPlans:
    route: GET /geojson/forward-plans
    roles: parties
    query: {$with: MapWindow, forward_plan_reference_number: text}
    reply: 200 PlanLayer
