# The CSVs of reinstatements, inspections, penalties and samples.
groups:
  SiteExportOptions:
    $with: ExportOptions
    $without: work_reference_number_exact
    organisation work_reference_number: text 100

requests:
  ReinstatementExport: {$with: ReinstatementFilters SiteExportOptions}
  ExpiringInterimExport: {$with: ReinstatementSearch SiteExportOptions}
  RegistrationDueExport: {$with: RegistrationDueFilters SiteExportOptions}
  InspectionExport: {$with: InspectionFilters SiteExportOptions}
  ReinspectionExport: {$with: ReinspectionFilters SiteExportOptions, start_date_created end_date_created: time}
  PenaltyExport: {$with: PenaltyFilters SiteExportOptions}
  SampleExport: {$with: SampleFilters SiteExportOptions}
  NonComplianceExport:
    $with: NonComplianceFilters ExportOptions
    organisation: text 100
    non_compliance_reference_number: text 106
  SampleTargetExport:
    date_from! date_to!: time

operations:
  exportReinstatements:
    route: POST /export/reinstatements/csv
    roles: parties
    body: ReinstatementExport
    reply: 200 ExportOrdered
  exportExpiringInterims:
    route: POST /export/reinstatements/expiring-interims/csv
    roles: parties
    body: ExpiringInterimExport
    reply: 200? ExportOrdered
  exportRegistrationsDue:
    route: POST /export/permits/reinstatements-due/csv
    roles: parties
    body: RegistrationDueExport
    reply: 200? ExportOrdered
  exportInspections:
    route: POST /export/inspections/csv
    roles: parties
    body: InspectionExport
    reply: 200 ExportOrdered
  exportReinspections:
    route: POST /export/reinspections/csv
    roles: parties
    body: ReinspectionExport
    reply: 200? ExportOrdered
  exportNonCompliances:
    route: POST /export/non-compliances/csv
    roles: parties
    body: NonComplianceExport
    reply: 200? ExportOrdered
  exportPenalties:
    route: POST /export/fixed-penalty-notices/csv
    roles: parties
    body: PenaltyExport
    reply: 200 ExportOrdered
  exportSamples:
    route: POST /export/pbi-sample-inspections-due/csv
    roles: authority
    body: SampleExport
    reply: 200? ExportOrdered
  exportSampleTargets:
    route: POST /export/pbi-sample-inspection-targets/csv
    roles: Admin StreetWorksAdmin
    body: SampleTargetExport
    reply: 200? ExportOrdered

new_in_v6:
  ReinstatementExport: export_description organisation street_descriptor usrn work_reference_number
  InspectionExport: >-
    export_description ha_outcome_status inspection_category is_auto_accepted organisation promoter_outcome_status
    street_descriptor usrn work_reference_number
  PenaltyExport: export_description organisation street_descriptor usrn work_reference_number
