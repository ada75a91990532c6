# Ancillary information: the signals, compounds and cabins that go with a permit.
enums:
  AncillaryType: >-
    portable_traffic_signals_or_other_traffic_controls site_welfare_facilities site_compound_or_material_storage
    site_compound_for_works
  AncillaryStatus: added removed

groups:
  AncillaryCore:
    ancillary_info_reference_number!: text
    ancillary_info_type!: ~AncillaryType
    ancillary_info_status!: ~AncillaryStatus
    ancillary_info_coordinates!: many anything
    usrns!: many number
    date_created!: time

requests:
  NewAncillary:
    $with: Delegation
    ancillary_info_type!: AncillaryType
    ancillary_info_description! location_description: text 500
    ancillary_info_coordinates!: set PointGeometry 1..10
    usrns!: set usrn 1..25
    $if:
      - ancillary_info_type: [site_welfare_facilities, site_compound_or_material_storage, site_compound_for_works]
        $need: location_description
  AncillaryRemoval:
    $with: Delegation
    ancillary_info_removal_reason!: text 500

replies:
  Permit:
    ancillary_informations: many Ancillary
  AncillaryReference:
    ancillary_info_reference_number!: text
  Ancillary:
    $with: AncillaryCore
    ancillary_info_description! location_description ancillary_info_removal_reason: text
    date_removed: time
  AncillaryOnMap:
    $with: AncillaryCore
    location_description! promoter_organisation! work_reference_number permit_reference_number: text
    ancillary_info_centre_point!: CentrePoint

layers:
  AncillaryLayer: AncillaryOnMap

operations:
  addAncillary:
    route: POST $permit/ancillary-informations
    roles: promoters
    body: NewAncillary
    reply: 201? AncillaryReference
  getAncillary:
    route: GET $permit/ancillary-informations/{ancillaryInformationReferenceNumber}
    roles: parties
    reply: 200? Ancillary
  removeAncillary:
    route: PUT $permit/ancillary-informations/{ancillaryInformationReferenceNumber}/remove
    roles: promoters
    body: AncillaryRemoval
    reply: 200? AncillaryReference
  mapAncillaries:
    route: GET /geojson/ancillary-informations
    roles: parties
    query: {$with: MapWindow, ancillary_info_reference_number: text}
    reply: 200? AncillaryLayer

new_in_v6:
  Permit: ancillary_informations
