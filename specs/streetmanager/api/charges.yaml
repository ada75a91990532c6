# What a permit costs: discounts, lane rental, an authority's fees and the report of what is chargeable.
enums:
  FeeReportFormat: all_orgs_one_csv single_org_one_csv all_orgs_multiple_csvs

requests:
  Discount:
    $with: Delegation
    assessment_discount!: whole 0..100
    assessment_discount_reason: text 500
  LaneRentalAssessment:
    $with: Delegation
    outcome!: LaneRentalOutcome
    charge_band: ChargeBand
    chargeable_days: whole 1..10000
    charges_agreed: flag
    additional_details: text 500
    $if:
      - {outcome: [chargeable], $need: charges_agreed}
  FeeExport:
    start_date! end_date!: time
    fee_report_format!: FeeReportFormat
    swa_code swa_code_filter: text 4
    export_description: text
    $if:
      - {fee_report_format: [single_org_one_csv], $need: swa_code_filter}

replies:
  FeeMatrix:
    major_paa_fee_traffic_sensitive! major_paa_fee_non_traffic_sensitive!: number
    major_work_permit_fee_traffic_sensitive! major_work_permit_fee_non_traffic_sensitive!: number
    standard_works_permit_fee_traffic_sensitive! standard_works_permit_fee_non_traffic_sensitive!: number
    minor_works_permit_fee_traffic_sensitive! minor_works_permit_fee_non_traffic_sensitive!: number
    immediate_works_permit_fee_traffic_sensitive! immediate_works_permit_fee_non_traffic_sensitive!: number
    permit_variation_fee_traffic_sensitive! permit_variation_fee_non_traffic_sensitive!: number
    discount_guidance! internal_user_identifier internal_user_name: text

operations:
  updateDiscount: {route: PUT $permit/permit-discount, roles: authority, body: Discount, reply: 204}
  assessLaneRental:
    route: PUT $permit/lane-rental-assessments
    roles: authority
    body: LaneRentalAssessment
    reply: 204
  getFeeMatrix:
    route: GET /work/fee-matrix/{organisationReference}
    roles: staff
    reply: 200? FeeMatrix
  exportFees:
    route: POST /export/fees/csv
    roles: parties
    body: FeeExport
    v5_defaults: {fee_report_format: all_orgs_one_csv}
    reply: 200 ExportOrdered

new_in_v6:
  FeeExport: fee_report_format swa_code_filter export_description
