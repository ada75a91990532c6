# The lists of Sampling under their earlier names. The guide gives their roles, V3.6 their fields, and V6.0 lacks them.
replies:
  EarlierSampleRow:
    sample_inspection_reference_number! work_reference_number! promoter_organisation!: text
    location_description! street! town area: text
    inspection_category!: ~InspectionCategory
    expiry_date!: time
  EarlierSamplePage: {$with: Page, rows!: many EarlierSampleRow}
  EarlierTargetRow:
    sample_inspection_target_reference_number! promoter_name! promoter_org_ref!: text
    agreed_category_a! agreed_category_b! agreed_category_c!: number
    cap_category_a! cap_category_b! cap_category_c!: number
    actual_category_a! actual_category_b! actual_category_c!: number
  EarlierTargetPage: {$with: Page, rows!: many EarlierTargetRow}

operations:
  listEarlierSamples:
    route: GET /reporting/sample-inspections
    roles: authority
    query:
      $with: Paged
      geographical_area_reference_number: many text
      swa_code query: text
      sort_direction: SortDirection
    reply: 200? EarlierSamplePage
    guide_only: true
  listEarlierTargets:
    route: GET /reporting/sample-inspection-targets
    roles: HighwayAuthority Admin
    query: {$with: Paged}
    reply: 200? EarlierTargetPage
    guide_only: true
