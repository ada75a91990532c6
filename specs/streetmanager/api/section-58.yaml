# Section 58: a street is closed to further works for a time.
enums:
  RestrictionStatus: proposed in_force cancelled closed
  RestrictionDuration: six_months one_year two_years three_years
  RestrictionExtent: whole_road part_of_the_road

groups:
  RestrictionFilters:
    $with: Paged
    sort_column: {type: string, enum: [date_created]}
    sort_direction: SortDirection
    section_58_status: many RestrictionStatus
    start_date_from start_date_to: time
    section_58_reference_number ha_organisation_name street_descriptor usrn: text
    geographical_area_reference_number: many text
  RestrictionCore:
    section_58_reference_number!: text
    section_58_status!: ~RestrictionStatus
    start_date! end_date!: time
    restriction_duration!: ~RestrictionDuration
  RestrictionReach:
    $with: RestrictionCore
    street_name! area_name: text
    restriction_extent!: ~RestrictionExtent
    location_types!: many ~LocationType

requests:
  NewRestriction:
    $with: Delegation
    highway_authority_swa_code!: text 4
    usrn!: usrn
    street_name town area_name contact_organisation contact_details: text 100
    section_58_coordinates!: Geometry
    start_date!: time
    restriction_duration!: RestrictionDuration
    restriction_extent!: RestrictionExtent
    location_types!: set LocationType
    additional_information: text 500
  RestrictionChange:
    $with: Delegation
    status!: RestrictionStatus
    start_date: time
    cancellation_reason: text 500
    $if:
      - {status: [in_force], $need: start_date}
  RestrictionExport:
    $with: RestrictionFilters ExportOptions
    section_58_reference_number: text 100

replies:
  RestrictionCreated:
    section_58_reference_number!: text
  Restriction:
    $with: RestrictionReach
    highway_authority_swa_code! town contact_organisation contact_details: text
    additional_information cancellation_reason: text
    usrn!: number
    section_58_coordinates!: anything
    status_change_date!: time
  RestrictionRow:
    $with: RestrictionCore
    ha_organisation_name! street! town area: text
    usrn!: number
    date_created!: time
  RestrictionPage: {$with: Page, rows!: many RestrictionRow}
  RestrictionOnMap:
    $with: RestrictionReach
    organisation_name!: text
    section_58_centre_point!: CentrePoint

layers:
  RestrictionLayer: RestrictionOnMap

operations:
  createSection58:
    route: POST /work/section-58s
    roles: authority
    body: NewRestriction
    reply: 201? RestrictionCreated
  getSection58:
    route: GET /work/section-58s/{section58ReferenceNumber}
    roles: parties
    reply: 200? Restriction
  updateSection58:
    route: PUT /work/section-58s/{section58ReferenceNumber}/status
    roles: authority
    body: RestrictionChange
    reply: 204?
  listSection58s:
    route: GET /reporting/section-58s
    roles: parties
    query: {$with: RestrictionFilters}
    reply: 200? RestrictionPage
  mapSection58s:
    route: GET /geojson/section-58s
    roles: parties
    query: {$with: MapWindow, section_58_reference_number: text}
    reply: 200? RestrictionLayer
  exportSection58s:
    route: POST /export/section-58s/csv
    roles: parties
    body: RestrictionExport
    reply: 200? ExportOrdered
