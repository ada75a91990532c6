# What an authority licenses or knows of on its streets: skips, scaffolding, events.
enums:
  ActivityKind: skips scaffolding hoarding crane_mobile_platform event section50 section58 compound other

groups:
  ActivityCore:
    activity_reference_number! activity_name! activity_location_description!: text
    activity_type_details cancelled_reason: text
    usrn!: number
    activity_coordinates!: anything
    activity_activity_type!: ~ActivityKind
    start_date! start_time end_date! end_time: time
    traffic_management_type!: ~TrafficManagement
    collaborative_working! cancelled!: flag

requests:
  ActivityTerms:
    $with: Delegation
    activity_name! activity_type_details contact_name contact_details: text 100
    activity_activity_type!: ActivityKind
    start_date! start_time end_date! end_time: time
    location_types!: set LocationType
    activity_location_description! additional_info: text 500
    traffic_management_type!: TrafficManagement
    collaborative_working!: flag
    $if:
      - {activity_activity_type: [other], $need: activity_type_details}
  NewActivity:
    $with: ActivityTerms
    usrn!: usrn
    street_name town area_name: text 100
    road_category: whole 0..10
    activity_coordinates!: Geometry
  ActivityCancellation:
    $with: Delegation
    cancellation_reason: text 500

replies:
  ActivityCreated:
    activity_reference_number!: text
  Activity:
    $with: ActivityCore
    highway_authority_swa_code! street_name town area_name contact_name contact_details additional_info: text
    road_category: number
    location_types!: many ~LocationType
  ActivityRow:
    $with: ActivityCore
    ha_organisation_name! street_name! town! area_name! contact_name! contact_details! additional_info!: text
    road_category!: number
    traffic_management_required!: flag
    date_created!: time
  ActivityPage: {$with: Page, rows!: many ActivityRow}
  ActivityOnMap:
    activity_reference_number! activity_name! activity_location_description! street_name! area_name!: text
    activity_type!: ~ActivityKind
    start_date! end_date!: time
    cancelled!: flag
    activity_centre_point!: CentrePoint

layers:
  ActivityLayer: ActivityOnMap

operations:
  createActivity: {route: POST /work/activity, roles: authority, body: NewActivity, reply: 201 ActivityCreated}
  getActivity:
    route: GET /work/activity/{activityReferenceNumber}
    roles: parties
    reply: 200 Activity
  updateActivity:
    route: PUT /work/activity/{activityReferenceNumber}
    roles: authority
    body: ActivityTerms
    reply: 204
  cancelActivity:
    route: PUT /work/activity/{activityReferenceNumber}/cancel
    roles: authority
    body: ActivityCancellation
    reply: 204
  listActivities:
    route: GET /reporting/activities
    roles: parties
    query:
      $with: OwnList
      $without: swa_code
      ha_organisation_name query: text
      activity_activity_type: many ActivityKind
      sort_column: {type: string, enum: [date_created]}
      sort_direction: SortDirection
    reply: 200? ActivityPage
  mapActivities: {route: GET /geojson/activities, roles: parties, query: {$with: MapWindow}, reply: 200 ActivityLayer}
