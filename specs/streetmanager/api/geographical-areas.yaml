# An authority's own groups of streets, by which it filters its lists.
groups:
  AreaForm:
    file!: binary
    internalUserIdentifier internalUserName: text

replies:
  GeographicalAreaCreated:
    geographical_area_reference_number!: text
    file_id!: number
  GeographicalArea:
    $with: GeographicalAreaCreated
    area_name!: text
    number_of_usrns!: number
    date_modified!: time

operations:
  createGeographicalArea:
    route: POST /work/geographical-areas
    roles: authority Admin
    form: {$with: AreaForm}
    reply: 201 GeographicalAreaCreated
  updateGeographicalArea:
    route: PUT /work/geographical-areas/{geographicalAreaReferenceNumber}
    roles: authority Admin
    form: {$with: AreaForm, geographicalAreaReferenceNumber: text}
    reply: 204
  listGeographicalAreas:
    route: GET /reporting/geographical-areas
    roles: authority Admin
    reply: 200 many GeographicalArea
