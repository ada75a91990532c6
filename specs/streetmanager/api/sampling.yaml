# Sampling: how many inspections an authority makes of each promoter in a quarter, and of which works.
enums:
  SamplingJobStatus: queued in_progress complete failed

groups:
  SampleProgress:
    org_ref! organisation_name!: text
    inspection_rate! target_a! target_b! target_c!: number
    completed_a! completed_b! completed_c! generated_b! generated_c!: number
  SampleFilters:
    $with: SearchableList
    sort_column: {type: string, enum: [sample_expiry_date, work_end_date]}
    sample_expiry_date_from sample_expiry_date_to: time
    work_reference_number: text

requests:
  StatedAnnualUnits:
    financial_year_start_date!: time
    annual_inspection_units: whole
    is_auto_calculated!: flag
  SampleTargetTerms:
    $with: Delegation
    inspection_units_baseline: whole
    annual_inspection_units: many StatedAnnualUnits 0..3
    inspection_rate!: whole 20..100
    target_a! target_b! target_c!: whole
  NewSampleTarget:
    $with: SampleTargetTerms
    promoter_org_ref!: text 4
  SampleQuarterStart:
    $with: Delegation
    start_date!: time
  SampleOrder:
    sample_inspection_rate!: {type: number, minimum: 0, maximum: 100}

replies:
  Work:
    pbi_sample_inspections: many SampleSummary
  SampleQuota:
    quota!: number
  AnnualUnits:
    financial_year_start_date!: time
    annual_inspection_units: number
    is_auto_calculated!: flag
  AnnualUnitsList: {annual_inspection_units!: many AnnualUnits}
  SampleTargetCreated:
    sample_inspection_target_reference_number!: text
  SampleTarget:
    $with: SampleTargetCreated SampleProgress
    yearly_inspection_units!: number
  SampleTargetRow:
    pbi_sample_inspection_target_reference_number!: text
    $with: SampleProgress
    inspection_units!: number
    start_date end_date: time
    is_inspection_rate_auto_updated!: flag
  SampleTargetPage: {$with: Page, rows!: many SampleTargetRow}
  SampleSummary:
    pbi_sample_inspection_reference_number!: text
    inspection_category!: ~ShownInspectionCategory
    sample_expiry_date!: time
  SampleRow:
    $with: SampleSummary
    work_reference_number! promoter_organisation! location_description! street! town area: text
    inspection_category!: ~InspectionCategory
  SamplePage: {$with: Page, rows!: many SampleRow}
  SamplingJob:
    username!: text
    date_created!: time
    async_job_status!: ~SamplingJobStatus
  SamplingJobPage: {$with: Page, rows!: many SamplingJob}

operations:
  getAnnualUnits:
    route: GET /sampling/previous-annual-inspection-units
    roles: authority
    query: {promoter_org_ref!: text, financial_year_start_date: time}
    reply: 200? AnnualUnitsList
  calculateQuota:
    route: GET /sampling/sample-inspection-quota
    roles: authority
    query: {inspection_units!: many whole 1..3, inspection_rate!: whole 20..100}
    reply: 200? SampleQuota
  createSampleTarget:
    route: POST /sampling/sample-inspection-targets
    roles: authority
    body: NewSampleTarget
    reply: 201? SampleTargetCreated
  getSampleTarget:
    route: GET /sampling/sample-inspection-targets/{sampleInspectionTargetReferenceNumber}
    roles: authority
    reply: 200? SampleTarget
  updateSampleTarget:
    route: PUT /sampling/sample-inspection-targets/{sampleInspectionTargetReferenceNumber}
    roles: authority
    body: SampleTargetTerms
    reply: 204?
  deleteSampleTarget:
    route: DELETE /sampling/sample-inspection-targets/{sampleInspectionTargetReferenceNumber}
    roles: authority
    reply: 204?
  generateSamples: {route: POST /sampling/sample-inspections, roles: authority, body: SampleOrder, reply: "204?"}
  startQuarter:
    route: POST /sampling/sample-inspections/start-quarter
    roles: authority
    body: SampleQuarterStart
    reply: 204?
  endQuarter: {route: POST /sampling/sample-inspections/end-quarter, roles: authority, reply: "204?"}
  revertEndQuarter: {route: POST /sampling/sample-inspections/revert-end-quarter, roles: authority, reply: "204?"}
  listSampleTargets:
    route: GET /reporting/pbi-sample-inspection-targets
    roles: authority
    query:
      $with: Paged
      quarter_start_date: time
      sort_column: {type: string, enum: [is_inspection_rate_auto_updated]}
      sort_direction: SortDirection
    reply: 200? SampleTargetPage
  listSamples:
    route: GET /reporting/pbi-sample-inspections
    roles: authority
    query: {$with: SampleFilters}
    reply: 200? SamplePage
  listSamplingJobs:
    route: GET /reporting/pbi-sample-generation-jobs
    roles: authority
    query: {$with: Paged}
    reply: 200? SamplingJobPage

new_in_v6:
  Work: pbi_sample_inspections
