# What the eight APIs share. docs/streetmanager-areas.md explains the notation.
role_sets:
  promoters: Planner Contractor
  authority: HighwayAuthority
  parties: Planner Contractor HighwayAuthority
  staff: Planner Contractor HighwayAuthority Admin

enums:
  WorkStatus: planned in_progress completed cancelled unattributable historical non_notifiable section_81
  WorkType: planned immediate hs2_highway_works
  WorkCategory: minor standard major paa immediate_urgent immediate_emergency hs2_highway
  PermitStatus: >-
    submitted under_assessment permit_modification_request granted refused revoked cancelled closed progressed
  AssessmentStatus: granted granted_auto refused refused_auto permit_modification_request revoked
  TrafficManagement: >-
    road_closure contra_flow lane_closure convoy_workings multi_way_signals two_way_signals stop_go_boards
    priority_working give_and_take some_carriageway_incursion no_carriageway_incursion temp_obstruction_15_minute_delay
  ActivityType:
    highway_: improvement_works repair_and_maintenance_works
    utility_: asset_works repair_and_maintenance_works
    works_for_: rail_purposes road_purposes
    section_: 50 58
    "": >-
      core_sampling disconnection_or_alteration_of_supply diversionary_works new_service_connection
      optional_permit_no_fee permanent_reinstatement remedial_works statutory_infrastructure_works
  ConditionCode:
    NCT: 01a 01b 02a 02b 03 04a 04b 05a 06a 07a 08a 08b 09a 09b 09c 09d 10a 11a 11b 12a
  DesignationCode: [1, 2, 3, 6, 8, 9, 10, 12, 13, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30]
  PeriodicityCode: [1, 2, 3, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
  HighwayExemption: >-
    none_applicable works_to_a_bridge alteration_or_disturbance_to_apparatus depositing_soil_or_materials
    erection_of_scaffolding
  LaneRentalOutcome: chargeable potentially_chargeable charges_waived exempt charges_not_applicable
  IndustrySector: electric gas water telecoms transport highway_authority other
  GeometryType: Point LineString Polygon MultiLineString
  SortDirection: asc desc

types:
  usrn: {type: integer, minimum: 100001, maximum: 99999999}
  prefix: {type: string, pattern: "^[0-9]{3}$"}
  reference: {type: string, pattern: "^[A-Za-z0-9_-]+$", maxLength: 24}
  email: {type: string, pattern: "^[^@ ]+@[^@ ]+$", maxLength: 100}
  anything: {}

schemas:
  GridPosition:
    description: Easting and northing on the British National Grid, and perhaps a height.
    type: array
    minItems: 2
    maxItems: 3
    items: {type: number}
    prefixItems: [{type: number, minimum: 0, maximum: 700000}, {type: number, minimum: 0, maximum: 1300000}]
  Geometry:
    description: Where works are, as GeoJSON on the British National Grid.
    type: [object, "null"]
    required: [type, coordinates]
    properties:
      type: {enum: [Point, LineString, Polygon]}
      coordinates: {type: array}
    allOf:
      - if: {properties: {type: {const: Point}}}
        then: {properties: {coordinates: {$ref: "#/components/schemas/GridPosition"}}}
      - if: {properties: {type: {const: LineString}}}
        then: {properties: {coordinates: {minItems: 2, items: {$ref: "#/components/schemas/GridPosition"}}}}
      - if: {properties: {type: {const: Polygon}}}
        then:
          properties:
            coordinates:
              minItems: 1
              items: {type: array, minItems: 4, items: {$ref: "#/components/schemas/GridPosition"}}
  Error:
    description: The envelope of a refusal.
    type: object
    required: [message, error]
    properties:
      message: {type: string}
      error: {type: object, required: [status], properties: {status: {type: number}}}

groups:
  Delegation:
    internal_user_identifier internal_user_name: text 100
  NewWork:
    promoter_swa_code! highway_authority_swa_code!: text 4
    work_reference_number: reference
    workstream_prefix: prefix
    usrn!: usrn
    street_name town area_name: text 100
    road_category: whole 0..10
    works_coordinates!: Geometry
  DesignationTimes:
    special_desig_location_text special_desig_description: text
    special_desig_start_date special_desig_end_date: time
    special_desig_start_time special_desig_end_time: number
  WorkIdentity:
    work_reference_number! workstream_prefix! promoter_swa_code! promoter_organisation!: text
    highway_authority_swa_code! highway_authority! street_name! town area_name works_location_description!: text
    usrn! road_category!: number
    works_coordinates!: anything
  RowPlace:
    work_reference_number! location_description! street! town! area!: text
  Paged:
    offset: whole
    include_total_count: flag
  OwnList:
    $with: Paged
    swa_code: text
    geographical_area_reference_number: many text
  SearchableList:
    $with: OwnList
    sort_direction: SortDirection
    organisation street_descriptor usrn: text
  WorkDateFilters:
    work_start_date_from work_start_date_to work_end_date_from work_end_date_to: time
  MapWindow:
    minEasting! minNorthing! maxEasting! maxNorthing!: number
    start_date end_date: time
  Page:
    pagination!: Pagination

requests:
  DelegationOnly:
    $with: Delegation
  ChosenDesignation:
    $with: DesignationTimes
    street_special_desig_code!: DesignationCode
    special_desig_periodicity_code: PeriodicityCode
  ChosenCondition:
    condition!: ConditionCode
    comment: text

replies:
  Pagination:
    total_rows!: number
    has_next_page!: flag
  Designation:
    $with: DesignationTimes
    street_special_desig_code!: ~DesignationCode
    special_desig_periodicity_code: ~PeriodicityCode
  Condition:
    condition!: ~ConditionCode
    comment: text
  Shape:
    type!: ~GeometryType
    coordinates!: many anything
  CentrePoint:
    type!: {type: string, enum: [Point]}
    coordinates!: many number
