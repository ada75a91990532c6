# What a sample of a street's surface turned out to hold.
enums:
  MaterialClass: hazardous non_hazardous
  HazardousMaterial: coal_tar total_petroleum_hydrocarbons ph heavy_metal asbestos other
  LayerAffected: surface_course sub_base

schemas:
  PointGeometry:
    description: One place, as GeoJSON on the British National Grid.
    type: [object, "null"]
    required: [type, coordinates]
    properties:
      type: {enum: [Point]}
      coordinates: {$ref: "#/components/schemas/GridPosition"}

requests:
  NewMaterial:
    $with: Delegation
    highway_authority_swa_code!: text 4
    material_classification_coordinates!: PointGeometry
    usrn!: usrn
    street_name town area_name: text 100
    location_description!: text
    location_types!: set LocationType
    file_id: whole
    material_classification_classification!: MaterialClass
    hazardous_material_type: many HazardousMaterial
    hazardous_material_type_other_description: text 500
    layer_affected!: many LayerAffected
    sample_date!: time
    $if:
      - {material_classification_classification: [hazardous], $need: hazardous_material_type}
  MaterialExport:
    material_classification_classification!: MaterialClass
    material_classification_reference_number export_description: text 50
    street_descriptor usrn: text 100
    sample_date_from sample_date_to date_created_from date_created_to: time

replies:
  MaterialCreated:
    material_classification_reference_number!: text
  Material:
    $with: MaterialCreated
    material_classification_coordinates!: anything
    material_classification_classification!: ~MaterialClass
    hazardous_material_type: many ~HazardousMaterial
    layer_affected!: many ~LayerAffected
    location_types!: many ~LocationType
    sample_date! date_created!: time
    usrn!: number
    street_name! town area_name location_description! hazardous_material_type_other_description: text
    ha_swa_code! ha_organisation_name! raised_by_swa_code! raised_by_organisation_name!: text
    file: FileSummary
  MaterialRow:
    $with: MaterialCreated
    street! town! area! hazardous_material_type_other_description: text
    usrn!: number
    sample_date! date_created!: time
    material_classification_classification!: MaterialClass
    hazardous_material_types: many HazardousMaterial
  MaterialPage: {$with: Page, rows!: many MaterialRow}
  MaterialOnMap:
    $with: MaterialCreated
    material_classification_classification!: ~MaterialClass
    material_type: many ~HazardousMaterial
    sample_date!: time
    recorded_by_swa_code! recorded_by_organisation_name!: text
    usrn!: number
    material_classification_centre_point!: CentrePoint

layers:
  MaterialLayer: MaterialOnMap

operations:
  createMaterial:
    route: POST /work/material-classifications
    roles: parties
    body: NewMaterial
    reply: 201? MaterialCreated
  getMaterial:
    route: GET /work/material-classifications/{materialClassificationReferenceNumber}
    roles: parties
    reply: 200? Material
  listMaterials:
    route: GET /reporting/material-classifications
    roles: parties
    query:
      $with: Paged
      sort_direction: SortDirection
      material_classification_classification: MaterialClass
      material_classification_reference_number street_descriptor usrn: text
      date_sample_taken_from date_sample_taken_to date_created_from date_created_to: time
    reply: 200? MaterialPage
  mapMaterials:
    route: GET /geojson/material-classifications
    roles: parties
    query:
      minEasting minNorthing maxEasting maxNorthing: number
      sample_date_from sample_date_to: time
      usrn: whole
      classification: MaterialClass
    reply: 200? MaterialLayer
  exportMaterials:
    route: POST /export/material-classifications/csv
    roles: parties
    body: MaterialExport
    reply: 200? ExportOrdered
