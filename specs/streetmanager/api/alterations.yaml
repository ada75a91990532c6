# Changes to a permit, and challenges to its duration.
enums:
  AlterationStatus: submitted auto_applied granted granted_with_duration_challenge deemed refused cancelled revoked
  AlterationType:
    PROMOTER_: IMPOSED_CHANGE CHANGE_REQUEST
    HA_: IMPOSED_CHANGE CHANGE_REQUEST
    "": MODIFIED_PERMIT WORK_EXTENSION DURATION_CHALLENGE
  ReviewStatus:
    duration_challenge_: accepted not_accepted
  ResponseStatus:
    reasonable_period_end_date_: changed not_changed
  ReviewFilter: no_response duration_challenge_accepted duration_challenge_not_accepted
  ResponseFilter: no_response reasonable_period_end_date_changed reasonable_period_end_date_not_changed
  AlterationOrder: date_created status_changed_date proposed_start_date proposed_end_date

groups:
  AlterationFilters:
    $with: PermitTraitFilters
    sort_column: AlterationOrder
    alteration_status: many AlterationStatus
    alteration_type: many AlterationType
    status_update_date_from status_update_date_to: time
    is_duration_extension: flag
    permit_alteration_reference_number: text
  ChallengeProgress:
    duration_challenge_review_status: ~ReviewStatus
    duration_challenge_non_acceptance_response_status: ~ResponseStatus
    duration_challenge_review_update_date duration_challenge_non_acceptance_response_update_date: time
    duration_challenge_follow_up_review_complete: flag
  Challenge:
    $with: ChallengeProgress
    duration_challenge_reason_for_non_acceptance duration_challenge_non_acceptance_response_details: text
    duration_challenge_non_acceptance_response_old_reasonable_period_end_date: time
    duration_challenge_non_acceptance_response_new_reasonable_period_end_date: time
  ChallengeRow:
    $with: PermitRowCore ChallengeProgress
    duration_challenge_review_status: ~ReviewFilter
    duration_challenge_non_acceptance_response_status: ~ResponseFilter
    promoter_swa_code! promoter_organisation!: text
    usrn!: number
    actual_start_date actual_end_date reasonable_period_end_date!: time
  ChallengeFilters:
    $with: SearchableList
    work_status: many WorkStatus
    duration_challenge_review_status: many ReviewFilter
    duration_challenge_non_acceptance_response_status: many ResponseFilter

requests:
  ChangeRequest:
    $with: PermitTerms
    permit_alteration_reason!: text 500
    $if:
      - {work_type: [immediate], $need: proposed_start_time}
  ImposedChange:
    $with: Delegation
    permit_conditions: set ChosenCondition
    permit_alteration_reason!: text 500
  AlterationAssessment:
    $with: Delegation
    alteration_status!: AlterationStatus
    assessment_comments: text 1500
    assessment_discount: whole 0..100
    reasonable_period_end_date: time
    $if:
      - {alteration_status: [granted], $need: assessment_discount}
      - {alteration_status: [refused, granted_with_duration_challenge], $need: assessment_comments}
      - {alteration_status: [granted_with_duration_challenge], $need: reasonable_period_end_date}
  ChallengeReview:
    $with: Delegation
    review_status!: ReviewStatus
    reason_for_non_acceptance: text 500
    $if:
      - {review_status: [duration_challenge_not_accepted], $need: reason_for_non_acceptance}
  ChallengeResponse:
    $with: Delegation
    non_acceptance_response_status!: ResponseStatus
    non_acceptance_response_details!: text 500
    new_reasonable_period_end_date: time
    $if:
      - {non_acceptance_response_status: [reasonable_period_end_date_changed], $need: new_reasonable_period_end_date}

replies:
  Permit:
    $with: Challenge
    permit_alterations: many AlterationSummary
  AlterationCreated:
    permit_alteration_reference_number!: text
  AlterationSummary:
    $with: AlterationCreated
    alteration_status!: ~AlterationStatus
    alteration_type!: ~AlterationType
    date_created! deadline_date!: time
  Alteration:
    $with: AlterationSummary Challenge
    permit_alteration_reason! assessment_comments: text
    assessment_discount: number
    permit_status: ~PermitStatus
    original! proposed!: Permit
  AlterationRow:
    $with: PermitRowCore LaneRentalRow
    alteration_reference_number! promoter!: text
    work_category!: ~WorkCategory
    alteration_status!: ~AlterationStatus
    alteration_type!: ~AlterationType
    date_created! deadline_date! status_changed_date!: time
  PermitChallengeRow:
    $with: ChallengeRow
    assessment_status_changed_date!: time
  AlterationChallengeRow:
    $with: ChallengeRow
    alteration_reference_number!: text
    status_changed_date!: time
  AlterationPage: {$with: Page, rows!: many AlterationRow}
  PermitChallengePage: {$with: Page, rows!: many PermitChallengeRow}
  AlterationChallengePage: {$with: Page, rows!: many AlterationChallengeRow}

operations:
  requestChange: {route: POST $permit/alterations, roles: promoters, body: ChangeRequest, reply: 201 AlterationCreated}
  imposeChange:
    route: POST $permit/alterations/impose
    roles: authority
    body: ImposedChange
    reply: 201? AlterationCreated
  getAlteration: {route: GET $alteration, roles: parties, reply: 200 Alteration}
  assessAlteration: {route: PUT $alteration/status, roles: authority, body: AlterationAssessment, reply: 204}
  reviewPermitChallenge:
    {route: PUT $permit/duration-challenge-review, roles: promoters, body: ChallengeReview, reply: "204?"}
  reviewAlterationChallenge:
    {route: PUT $alteration/duration-challenge-review, roles: promoters, body: ChallengeReview, reply: "204?"}
  answerPermitReview:
    route: PUT $permit/duration-challenge-non-acceptance-response
    roles: authority
    body: ChallengeResponse
    reply: 204?
  answerAlterationReview:
    route: PUT $alteration/duration-challenge-non-acceptance-response
    roles: authority
    body: ChallengeResponse
    reply: 204?
  listAlterations:
    route: GET /reporting/alterations
    roles: parties
    query: {$with: AlterationFilters}
    reply: 200 AlterationPage
  listPermitChallenges:
    route: GET /reporting/permits/duration-challenges
    roles: parties
    query:
      $with: ChallengeFilters
      sort_column: {type: string, enum: [assessment_status_changed_date]}
      permit_reference_number: text
    reply: 200? PermitChallengePage
  listAlterationChallenges:
    route: GET /reporting/alterations/duration-challenges
    roles: parties
    query:
      $with: ChallengeFilters
      sort_column: {type: string, enum: [status_changed_date]}
      permit_alteration_reference_number: text
    reply: 200? AlterationChallengePage

new_in_v6:
  ChangeRequest: close_footpath emergency_contact_name emergency_contact_number
  Alteration: &challenge >-
    duration_challenge_review_status duration_challenge_review_update_date duration_challenge_reason_for_non_acceptance
    duration_challenge_non_acceptance_response_status duration_challenge_non_acceptance_response_details
    duration_challenge_non_acceptance_response_update_date duration_challenge_follow_up_review_complete
    duration_challenge_non_acceptance_response_new_reasonable_period_end_date
    duration_challenge_non_acceptance_response_old_reasonable_period_end_date
  Permit: *challenge
