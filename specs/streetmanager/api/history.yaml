# What happened to a work, read as its history or polled as updates.
enums:
  Subject: >-
    work application permit paa forward_plan change_request comment site reinstatement inspection scheduled_inspection
    non_compliance fpn section_58 section_74 section_81 activity private_street material_classification
    sample_inspection sample_inspection_target fee_matrix geographical_area event_subscription organisation
    workstream user
  Event:
    permit_: >-
      submitted under_assessment modification_request granted granted_with_duration_challenge deemed refused revoked
      cancelled discount_updated hs2_acknowledged linked_to_non_compliance
    permit_duration_challenge_: accepted not_accepted non_acceptance_response
    paa_: submitted granted deemed refused revoked cancelled discount_updated
    alteration_: submitted applied_auto granted granted_with_duration_challenge deemed refused cancelled
    alteration_duration_challenge_: accepted not_accepted non_acceptance_response
    work_: start_logged start_reverted stop_logged stop_reverted
    forward_plan_: submitted edited cancelled
    comment_: submitted read
    reinstatement_: submitted deleted
    site_: subsumed deleted
    inspection_: >-
      passed failed unable_to_carry_out further_required agreed_site_compliance non_compliant_with_conditions
      withdraw_defect withdrawn deleted auto_accepted linked_to_non_compliance units_logged
    inspection_works_: stopped stopped_apparatus_remaining in_progress in_progress_no_carriageway_incursion
    inspection_outcome_: >-
      accepted disputed promoter_accepts_failed_inspection joint_site_meeting_needed reviewing_dispute no_agreement
    scheduled_inspection_: created cancelled
    non_compliance_: >-
      issued withdrawn resolved accept_suggestion will_attend_joint_site_meeting joint_site_meeting_suggested
      joint_site_meeting_not_needed works_complete_ready_for_inspection works_completed_and_passed
    fpn_: submitted accepted disputed paid withdrawn deleted
    section_58_: created progressed cancelled closed
    section_74_: >-
      warning_issued warning_acknowledged warning_disputed site_visited_and_rectified charges_ended
      draft_invoice_issued draft_invoice_acknowledged charge_under_review charge_agreed resolved withdrawn
    section_81_: >-
      submitted acknowledged accepted accepted_fixed rejected resolved_by_ha cancelled reassigned linked_to_permit
      unlinked_from_permit works_record_created
    activity_: submitted edited cancelled
    private_street_notice_: issued cancelled
    ancillary_info_: added removed
    sample_inspection_: created issued completed expired removed
    sample_inspection_target_: created updated closed deleted
    sample_inspection_quarter_: started ended end_reverted
    geographical_area_: created updated
    event_subscription_: created removed
    organisation_: updated contract_added contract_removed fpn_details_updated
    workstream_: created updated access_updated
    user_: invited removed name_updated roles_updated
    "": >-
      planned_works_record_created in_progress_works_record_created historic_works_record_created
      non_notifiable_works_record_created unattributable_works_record_created internal_comment_submitted file_uploaded
      current_traffic_management_type_updated excavation_carried_out_updated final_reinstatement_updated
      lane_rental_assessed material_classification_submitted fee_matrix_updated historic_action support_desk_action
      upcoming_event

replies:
  Work:
    history!: many HistoryEntry
  HistoryEntry:
    update_id!: number
    action_date!: time
    event!: ~Event
    topic! details! username! object_reference internal_user_identifier internal_user_name: text
  HistoryPage: {$with: Page, rows!: many HistoryEntry}
  Update:
    work_reference_number!: text
    update_id!: number
    update_date_time!: time
    event_type!: ~Event
    object_type!: ~Subject
  Updates:
    rows!: many Update
    next_update: number

operations:
  getHistory: {route: GET $work/history, roles: parties, query: {offset: whole}, reply: 200 HistoryPage}
  pollUpdates:
    route: GET /event/works/updates
    roles: parties
    query:
      start_date end_date: time
      update_id: whole
      page_size: whole 1..250
      workstream_prefix: many text
      swa_code exclude_events_from: text
    reply: 200? Updates
