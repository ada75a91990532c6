- id: streetmanager.interface-version
  clause: Swagger Documentation
  says: The guide describes 5.25.1, and its files as Swagger 2.
  we_do: >-
    Our OpenAPI has the facts of V6.0. Under /v5, a mistake in a field or an operation that the official V3.6 files
    lack only warns, and so does any success code that is inferred.
  why: No file of version 5 was to be had. V3.6 and V6.0 bracket it, and are OpenAPI 3.
  requirements:
    - streetmanager.reply.schema
    - streetmanager.reply.success-status
    - streetmanager.client.valid-bodies

- id: streetmanager.close-footpath
  clause: "Work API: Create work endpoint"
  says: V6.0 requires close_footpath, which V3.6 lacks. The guide does not say.
  we_do: >-
    The suite sends it. Under /v5 the simulator does without it (v5_needs_close_footpath), and a client that omits it
    is warned.
  why: It is the one required field of an application that came between the two.
  requirements:
    - streetmanager.client.valid-bodies

- id: streetmanager.status-method
  clause: Update status endpoint
  says: A permit's /status is a POST in two places, and a PUT in the others.
  we_do: It is a PUT, answered with 204.
  why: Both sets of OpenAPI files say so.
  requirements:
    - streetmanager.permit.cancel
    - streetmanager.client.paths

- id: streetmanager.assessment-path
  clause: "Sequencing: Permits"
  says: The authority grants or refuses through /status.
  we_do: It sends assessment_status to /assessment. /status is the promoter's, and only cancels.
  why: Both sets of OpenAPI files say so, and give /status to planners and contractors alone.
  requirements:
    - streetmanager.permit.assessment
    - streetmanager.client.assessment-path

- id: streetmanager.total-rows
  clause: Reporting API
  says: The example has total_rows as text.
  we_do: It is a number. Text breaks the schema, and is not held against paging as well.
  why: Every OpenAPI file has a number.
  requirements:
    - streetmanager.list.paging
    - streetmanager.list.count-cap
    - streetmanager.reply.schema

- id: streetmanager.restricted-is-401
  clause: "Security: Error responses"
  says: A valid token without permission gets 401, where HTTP has 403.
  we_do: We expect 401 and Access restricted.
  why: Nothing contradicts the guide. The OpenAPI files declare neither code.
  requirements:
    - streetmanager.access.roles
    - streetmanager.access.membership

- id: streetmanager.refusal-codes
  clause: "Security: Error responses"
  says: Only the two bodies of 401 are given. Most refusals have no stated code.
  we_do: >-
    Any 4xx passes, with any body. The simulator answers 400 for a field, 409 for a duplicate and 412 for a state, in
    the envelope of 401.
  why: The changelog says that errors have one format, and names 412 for two such cases.
  requirements:
    - streetmanager.work.validation
    - streetmanager.permit.transitions

- id: streetmanager.first-login
  clause: "Security: JWT"
  says: There are /authenticate/initial and /set-password.
  we_do: >-
    Both are served, with the fields that the guide describes: email, password and token. Their replies' shapes only
    warn.
  why: Neither set of OpenAPI files has them, so the names of the fields are ours.
  requirements:
    - streetmanager.login.first

- id: streetmanager.admin-and-api
  clause: Role Based Access
  says: Admin and API exclude each other, yet several operations are for an Admin.
  we_do: An Admin can log in. Any other user with the UI role cannot.
  why: Otherwise nobody could call those operations.
  requirements:
    - streetmanager.access.roles

- id: streetmanager.user-in-path
  clause: "Party API: Get user"
  says: The paths have {username} in base64, and {workstreamId}.
  we_do: The address is in base64, and the workstream is named by its prefix.
  why: V6.0 calls them email and workstreamPrefix, and does not take back the encoding.
  requirements:
    - streetmanager.party.user
    - streetmanager.client.user-in-base64

- id: streetmanager.permit-in-progress
  clause: On site (start/stop works)
  says: A start makes the permit in-progress, and reverting it makes it proposed.
  we_do: The work's status changes, and the permit's stays.
  why: No list of permit statuses has either value.
  requirements:
    - streetmanager.permit.start-and-stop
    - streetmanager.permit.reverts

- id: streetmanager.under-assessment
  clause: Understanding the status of a work
  says: A permit has one of eight statuses.
  we_do: There is a ninth, under_assessment.
  why: V6.0 has it, and the guide has the operation that sets it.
  requirements:
    - streetmanager.permit.under-assessment

- id: streetmanager.plan-is-progressed
  clause: Progress a forward plan to a PAA or Permit
  says: A forward plan that has its permit is closed.
  we_do: The simulator says progressed. Either passes, and under /v5 a filter for closed only warns.
  why: The business rules and V6.0 have progressed, and no closed.
  requirements:
    - streetmanager.client.valid-queries
    - streetmanager.plan.life

- id: streetmanager.applied-at-once
  clause: Impose change endpoint
  says: A change that applies at once stays submitted.
  we_do: Either submitted or auto_applied passes. The simulator has the setting applied_change_stays_submitted.
  why: V6.0 has auto_applied, and the business rules have it both ways.
  requirements:
    - streetmanager.alteration.imposed
    - streetmanager.alteration.before-assessment

- id: streetmanager.modification
  clause: Permit modification requests
  says: The authority assesses the promoter's modification, which is later called an imposed change.
  we_do: >-
    The simulator applies it at once, as MODIFIED_PERMIT, and the permit is submitted again. The suite takes either
    way.
  why: The business rules say that only the permit is assessed, within two working days.
  requirements:
    - streetmanager.permit.modification

- id: streetmanager.proposed-stop-date
  clause: Promoter work extension
  says: An extension changes proposed_stop_date.
  we_do: It changes proposed_end_date.
  why: No OpenAPI file has the first.
  requirements:
    - streetmanager.alteration.extension

- id: streetmanager.extension-to-major
  clause: Promoter work extension
  says: >-
    The business rules forbid a change from standard to major, and give an extension that makes one as an example.
  we_do: It is refused before the works start, and allowed after. Only the first is judged.
  why: That is the one reading by which both hold.
  requirements:
    - streetmanager.alteration.limits

- id: streetmanager.start-when-sent-back
  clause: Permit modification requests
  says: Works cannot start while a modification request stands.
  we_do: Nobody is judged on it. The simulator has the setting start_during_changes.
  why: The business rules allow the start.
  requirements:
    - streetmanager.permit.transitions
    - streetmanager.client.transitions

- id: streetmanager.after-revocation
  clause: Create permit endpoint
  says: A new permit may follow a revoked one.
  we_do: Nobody is judged on it. The simulator has the setting revoked_can_be_followed.
  why: The business rules want the revoked one cancelled first.
  requirements:
    - streetmanager.permit.further
    - streetmanager.permit.transitions
    - streetmanager.client.transitions

- id: streetmanager.cancel-when-refused
  clause: Sequencing
  says: The business rules let a refused permit be cancelled, and their diagram does not.
  we_do: Nobody is judged on it. The simulator has the setting refused_can_be_cancelled.
  why: Neither outranks the other.
  requirements:
    - streetmanager.permit.cancel
    - streetmanager.permit.transitions
    - streetmanager.client.transitions

- id: streetmanager.category-of-a-later-permit
  clause: Progress a PAA to a Permit
  says: >-
    The diagram of categories makes any permit after a PAA major, and waives the PAA after any earlier permit. The guide
    goes by duration, and the rules' text counts no permit that was cancelled, refused or revoked.
  we_do: The simulator goes by the guide and the text. Only what the diagram agrees with is judged.
  why: The diagram is from 2020, and older than both.
  requirements:
    - streetmanager.permit.paa

- id: streetmanager.start-before-grant
  clause: On site (start/stop works)
  says: Works can start once their permit is submitted. V3.6 wants it granted, and its diagram closes no undecided one.
  we_do: Works can start and stop under a permit that is undecided, and it then closes.
  why: The guide and the business rules' text agree on that, and V6.0 drops the condition.
  requirements:
    - streetmanager.permit.transitions

- id: streetmanager.order-of-a-clients-calls
  clause: Sequencing
  says: >-
    No source gives the order of many calls, such as the answers to an inspection, or says whether a change can be
    imposed while another waits. The guide allows a new permit while refused or revoked works are still in progress.
  we_do: The simulator refuses what seems unsound, and a client that tries it is only warned.
  why: A guess would fail somebody.
  requirements:
    - streetmanager.client.transitions

- id: streetmanager.authority-stops
  clause: On site (start/stop works)
  says: The promoter stops the works.
  we_do: The authority may too.
  why: Both sets of OpenAPI files give it that role.
  requirements:
    - streetmanager.permit.start-and-stop
    - streetmanager.access.roles

- id: streetmanager.next-update
  clause: "Event API: Pagination"
  says: next_update is the id of the next row, yet update_id gives only the ids above it.
  we_do: >-
    Either reading passes. The simulator includes update_id itself, unless update_id_is_included is off. A client is
    safe with the last id that it has had, and check-client then gives it only later ones.
  why: Read to the letter, following next_update would skip a row on each page.
  requirements:
    - streetmanager.updates.paging
    - streetmanager.client.polling

- id: streetmanager.response-period
  clause: Timing
  says: The business rules can be read as counting the day of the application.
  we_do: The period starts on the day after.
  why: The draft rules say so, and rows of the real sandbox agree.
  requirements:
    - streetmanager.time.deadline

- id: streetmanager.boundaries
  clause: Timing
  says: Nothing says whether exactly 16:30:00 is late, nor whether the day of the start counts as notice.
  we_do: No scenario goes near either. The simulator has the settings cut_off_is_late and start_day_is_notice.
  why: A guess would fail somebody.
  requirements:
    - streetmanager.time.deadline
    - streetmanager.time.early-start

- id: streetmanager.lowest-usrn
  clause: "Work API: Create work endpoint"
  says: The lowest USRN is 100001 in the business rules, and 1000001 in V6.0.
  we_do: We take the lower.
  why: It refuses no real street.
  requirements:
    - streetmanager.work.validation
    - streetmanager.client.valid-bodies

- id: streetmanager.names-of-later-paths
  clause: Resource Guide
  says: >-
    There are /material-classification and /sample-inspection-target, and sample targets are in the Work API, with
    /close.
  we_do: "We go by V6.0: the names are plural, the targets are in the Sampling API, and nothing closes one."
  why: The guide's own later sections agree with V6.0.

- id: streetmanager.inspection-units
  clause: On site (start/stop works)
  says: The promoter provides inspection units.
  we_do: No operation takes them.
  why: That operation is in V3.6 and gone in V6.0, and the guide has them calculated at the stop.

- id: streetmanager.inspection-stage
  clause: "Sequencing: Inspections"
  says: An inspection needs works that have started.
  we_do: Nobody is judged on it.
  why: The business rules allow one at any stage.

- id: streetmanager.section-74-words
  clause: Section 74s
  says: A Section 74 can be charges_agreed, or cancelled.
  we_do: "We go by V6.0: charge_agreed, and withdrawn."
  why: The guide's own lists of statuses agree with V6.0.
