# Sites and their reinstatements, on works with a permit and on non-notifiable ones.
enums:
  ReinstatementType: excavation bar_holes core_holes pole_testing
  ReinstatementStatus: interim permanent

types:
  site_breadth: {type: number, minimum: 0, maximum: 99.99}
  site_length: {type: number, minimum: 0, maximum: 9999.99}

groups:
  ReinstatementCore:
    $with: Delegation
    reinstatement_status!: ReinstatementStatus
    reinstatement_date!: time
    reinstatement_coordinates! secondary_reinstatement_coordinates: Geometry
    location_description!: text 500
    location_types!: set LocationType
    number_of_holes: whole 0..100
    reinstatement_evidence!: flag
    file_ids: set whole 0..50
    $if:
      - {reinstatement_evidence: [true], $need: file_ids}
  ReinstatementTerms:
    $with: ReinstatementCore
    depth width: site_breadth
    length: site_length
    final_reinstatement: flag
    permit_reference_number: text 100
  ReinstatementFacts:
    reinstatement_reference_number! permit_reference_number: text
    depth length width number_of_holes: number
    end_date: time
    response_to_remedial_works base_courses_affected: flag
  ReinstatementSearch:
    $with: SearchableList
    sort_column: {type: string, enum: [end_date]}
    registration_date_from registration_date_to end_date_from end_date_to: time
    work_reference_number work_reference_number_exact: text
  ReinstatementFilters:
    $with: ReinstatementSearch
    status: many ReinstatementStatus
    latest_reinstatements_only: flag
  RegistrationDueFilters:
    include_total_count: flag
    swa_code organisation street_descriptor usrn work_reference_number: text
    geographical_area_reference_number: many text
    work_end_date_from work_end_date_to registration_due_date_from registration_due_date_to: time

requests:
  NewSite:
    $with: ReinstatementTerms
    reinstatement_type!: ReinstatementType
    $if:
      - {reinstatement_type: [excavation], $need: depth length width final_reinstatement}
      - {reinstatement_type: [bar_holes, core_holes, pole_testing], $need: number_of_holes}
  NewReinstatement:
    $with: ReinstatementTerms
    response_to_remedial_works base_courses_affected: flag
    $if:
      - {response_to_remedial_works: [true, false], $need: base_courses_affected}
      - {base_courses_affected: [true, false], $need: response_to_remedial_works}
  NonNotifiableSite:
    $with: NewWork ReinstatementCore
    reinstatement_type!: ReinstatementType
    number_of_holes!: whole 0..100
  SiteSubsumption:
    $with: Delegation
    subsume_reason!: text 500
  FinalRegistration:
    $with: Delegation
    final_reinstatement!: flag

replies:
  Work:
    sites: many SiteSummary
  ReinstatementCreated:
    reinstatement_reference_number!: text
  SiteCreated:
    site_reference_number! reinstatement_reference_number!: text
  NonNotifiableSiteCreated:
    $with: SiteCreated
    work_reference_number!: text
  Reinstatement:
    $with: ReinstatementFacts
    reinstatement_status!: ~ReinstatementStatus
    reinstatement_date date_created! date_modified!: time
    reinstatement_coordinates! secondary_reinstatement_coordinates: anything
    location_description!: text
    location_types!: many ~LocationType
    is_active_reinstatement! reinstatement_evidence!: flag
    files: many FileSummary
  SiteSummary:
    $with: ReinstatementFacts
    site_reference_number! site_description! subsume_reason: text
    site_status!: ~ReinstatementStatus
    reinstatement_type!: ~ReinstatementType
    completed_date: time
    is_subsumed!: flag
  Site:
    $with: SiteSummary
    site_coordinates!: anything
    location_types!: many ~LocationType
    reinstatements!: many Reinstatement
  ReinstatementRow:
    $with: NonNotifiableSiteCreated
    promoter_organisation! highway_authority! street_name! town area_name location_description!: text
    reinstatement_type!: ~ReinstatementType
    reinstatement_status!: ~ReinstatementStatus
    registration_date! reinstatement_date end_date: time
    is_active_reinstatement! is_subsumed!: flag
  ReinstatementPage: {$with: Page, rows!: many ReinstatementRow}
  RegistrationDueRow:
    work_reference_number! permit_reference_number! organisation_name! street! town! area!: text
    work_stopped_date! registration_due_date!: time
  RegistrationDuePage: {$with: Page, rows!: many RegistrationDueRow}

operations:
  createSite: {route: POST $work/sites, roles: promoters, body: NewSite, reply: 201 SiteCreated}
  createNonNotifiableSite:
    route: POST /work/non-notifiable-works/sites
    roles: promoters
    body: NonNotifiableSite
    reply: 201 NonNotifiableSiteCreated
  getSite:
    route: GET $work/sites/{siteReferenceNumber}
    roles: parties
    reply: 200 Site
  subsumeSite:
    route: PUT $work/sites/{siteReferenceNumber}/subsume
    roles: promoters
    body: SiteSubsumption
    reply: 204?
  createReinstatement:
    route: POST $work/sites/{siteReferenceNumber}/reinstatements
    roles: promoters
    body: NewReinstatement
    reply: 201 ReinstatementCreated
  deleteReinstatement:
    route: DELETE $work/sites/{siteReferenceNumber}/reinstatements/{reinstatementReferenceNumber}
    roles: promoters
    reply: 204?
  registerFinalSite: {route: PUT $work/final-reinstatement, roles: promoters, body: FinalRegistration, reply: 204}
  listReinstatements:
    route: GET /reporting/reinstatements
    roles: parties
    query: {$with: ReinstatementFilters}
    reply: 200 ReinstatementPage
  listExpiringInterims:
    route: GET /reporting/reinstatements/expiring-interims
    roles: parties
    query: {$with: ReinstatementSearch}
    reply: 200? ReinstatementPage
  listReinstatementFiles:
    route: GET /reporting/reinstatements/files
    roles: parties
    query: {reinstatement_reference_number!: text, file_type: many FileType}
    reply: 200? FileList
  listRegistrationsDue:
    route: GET /reporting/permits/reinstatements-due
    roles: parties
    query: {$with: RegistrationDueFilters Paged}
    reply: 200? RegistrationDuePage

new_in_v6:
  SiteSummary: >-
    base_courses_affected is_subsumed reinstatement_reference_number response_to_remedial_works site_reference_number
    subsume_reason
  NewSite: permit_reference_number
  SiteCreated: reinstatement_reference_number site_reference_number
  NonNotifiableSiteCreated: reinstatement_reference_number site_reference_number
  Site: >-
    base_courses_affected is_subsumed reinstatement_reference_number response_to_remedial_works site_reference_number
    subsume_reason
  Reinstatement: base_courses_affected is_active_reinstatement reinstatement_reference_number response_to_remedial_works
  NewReinstatement: base_courses_affected permit_reference_number response_to_remedial_works
  ReinstatementRow: is_active_reinstatement is_subsumed reinstatement_reference_number site_reference_number
  ReinstatementCreated: reinstatement_reference_number
