# Fixed penalty notices.
enums:
  OffenceCode:
    offence_code_: 05 06 08 09
  PenaltyStatus: issued accepted disputed paid paid_discounted withdrawn
  PenaltyPayment: bank_transfer card_payment cash cheque

groups:
  PenaltyTerms:
    $with: Delegation
    offence_code!: OffenceCode
    offence_date!: time
    authorised_officer! officer_contact_details! representations_contact!: text 100
    offence_details! officer_address! representations_contact_address!: text 500
    payment_methods!: many PenaltyPayment
    fpn_evidence!: flag
    file_ids: set whole 0..50
    $if:
      - {fpn_evidence: [true], $need: file_ids}
  PenaltyFilters:
    $with: SearchableList
    sort_column: {type: string, enum: [issue_date_time, status_changed_date]}
    status: many PenaltyStatus
    offence_code: many OffenceCode
    start_date end_date status_changed_date_from status_changed_date_to: time
    work_reference_number: text

requests:
  NewPenalty:
    $with: PenaltyTerms
    permit_reference_number: text
  HistoricPenalty:
    $with: HistoricWork PenaltyTerms
  PenaltyStatusChange:
    $with: Delegation
    fpn_status!: PenaltyStatus
    status_reason: text 500
    $if:
      - {fpn_status: [disputed, withdrawn], $need: status_reason}

replies:
  Work:
    fpns: many PenaltySummary
  PenaltyCreated:
    fpn_reference_number!: text
  HistoricPenaltyCreated:
    work_reference_number! fpn_reference_number!: text
  PenaltySummary:
    $with: PenaltyCreated
    fpn_offence_type!: ~OffenceCode
    fpn_status!: ~PenaltyStatus
    issue_date_time! status_changed_date!: time
  Penalty:
    $with: PenaltySummary
    work_reference_number! permit_reference_number promoter_organisation! ha_organisation! location!: text
    offence_date!: time
    offence_details! authorised_officer! officer_contact_details! officer_address: text
    representations_contact representations_contact_address: text
    payment_methods: many ~PenaltyPayment
    files: many FileSummary
  PenaltyRow:
    $with: HistoricPenaltyCreated
    promoter! highway_authority! street_name!: text
    offence_code!: ~OffenceCode
    status!: ~PenaltyStatus
    issue_date! status_changed_date!: time
  PenaltyPage: {$with: Page, rows!: many PenaltyRow}

operations:
  createPenalty: {route: POST $work/fixed-penalty-notices, roles: authority, body: NewPenalty, reply: 201 PenaltyCreated}
  createHistoricPenalty:
    route: POST /work/historic-works/fixed-penalty-notices
    roles: authority
    body: HistoricPenalty
    reply: 201 HistoricPenaltyCreated
  getPenalty:
    route: GET $work/fixed-penalty-notices/{fpnReferenceNumber}
    roles: parties
    reply: 200 Penalty
  updatePenalty:
    route: PUT $work/fixed-penalty-notices/{fpnReferenceNumber}/status
    roles: parties
    body: PenaltyStatusChange
    reply: 204
  deletePenalty:
    route: DELETE $work/fixed-penalty-notices/{fpnReferenceNumber}
    roles: authority
    reply: 204?
  listPenalties:
    route: GET /reporting/fixed-penalty-notices
    roles: parties
    query: {$with: PenaltyFilters}
    reply: 200 PenaltyPage
  listPenaltyFiles:
    route: GET /reporting/fixed-penalty-notices/files
    roles: parties
    query: {fpn_reference_number!: text, file_type: many FileType}
    reply: 200? FileList
