# Street Lookup.
enums:
  ReinstatementTypeCode: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]

requests:
  GridPoint:
    easting! northing!: number
  StreetSearch:
    coordinates!: set GridPoint 1..10

replies:
  StreetLine:
    type!: {type: string, enum: [MultiLineString]}
    coordinates!: many many many number
  StreetSurface:
    reinstatement_type_code!: ~ReinstatementTypeCode
    reinstatement_type_location_text: text
  StreetAuthority:
    swa_code! name! location_description!: text
  StreetDesignation:
    $with: Designation
    street_special_desig_code_string: text
    asd_coordinate_geometry: {type: object}
    whole_road: flag
  Street:
    usrn! road_category!: number
    street_descriptor! area! town! authority! authority_swa_code!: text
    traffic_sensitive!: flag
    reinstatement_types!: many StreetSurface
    primary_notice_authorities! interest_authorities!: many StreetAuthority
    additional_special_designations_response!: many StreetDesignation
    street_line: StreetLine
    street_centre_point: CentrePoint
  StreetSummary:
    usrn!: number
    street_descriptor! area! town! administrative_area!: text
    street_centre_point!: CentrePoint

operations:
  getStreet:
    route: GET /lookup/nsg/streets/{usrn}
    roles: parties
    path: {usrn: whole}
    reply: 200 Street
  findStreetsNear:
    route: POST /lookup/nsg/streets/search
    roles: parties
    body: StreetSearch
    reply: 200? many Street
  findStreetsNamed:
    route: GET /lookup/nsg/search
    roles: parties
    query: {query!: text}
    reply: 200 many StreetSummary

new_in_v6:
  StreetAuthority: swa_code
