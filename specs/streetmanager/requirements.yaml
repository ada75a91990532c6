# The guide has no numbered clauses, so a clause is the title of its section.

# Replies

- id: streetmanager.reply.schema
  side: server
  clause: Swagger Documentation
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: A success is JSON with the members and types of its schema. New members are allowed.

- id: streetmanager.reply.success-status
  side: server
  clause: Swagger Documentation
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: A success has the status that its operation declares. One that is only inferred warns.

- id: streetmanager.reply.unauthorised-body
  side: server
  clause: "Security: Error responses"
  level: must
  basis: stated
  summary: A 401 says Authentication failed or Access restricted, with error.status 401.

- id: streetmanager.reply.no-server-error
  side: server
  clause: Technical Overview
  level: must
  basis: documented
  source: RFC 9110, 15.5 and 15.6
  summary: No request, however odd, is answered with a server error.

# Logging in

- id: streetmanager.login.tokens
  side: server
  clause: "Security: JWT"
  level: must
  basis: stated
  summary: >-
    A log-in gives an ID token that is a JWT, an access token, a refresh token and the organisation's reference.

- id: streetmanager.login.wrong-credentials
  side: server
  clause: "Security: JWT"
  level: must
  basis: stated
  summary: >-
    An unknown address, one in another case, or a wrong password is refused with 401 and Authentication failed.

- id: streetmanager.login.lock-out
  side: server
  clause: "Security: JWT"
  level: must
  basis: stated
  summary: Five failed log-ins within five minutes lock the account, with 423, for five minutes.

- id: streetmanager.login.suspended
  side: server
  clause: "Security: User accounts and permissions"
  level: must
  basis: stated
  summary: A user of a suspended organisation gets 412 at log-in, and 401 with an earlier token.

- id: streetmanager.login.first
  side: server
  clause: "Security: JWT"
  level: must
  basis: stated
  summary: A temporary password gets 307 to authenticate/initial, whose token sets the first password.

- id: streetmanager.login.reset
  side: server
  clause: "Party API: Forgot Password"
  level: must
  basis: stated
  summary: A forgotten password is reset with the mailed code, and with no other.

- id: streetmanager.token.required
  side: server
  clause: "Security: Authentication and Authorisation"
  level: must
  basis: stated
  summary: A request with no token, or a forged one, is refused with 401 and Authentication failed.

- id: streetmanager.token.expiry
  side: server
  clause: "Security: JWT"
  level: must
  basis: stated
  summary: An ID token lasts one hour, and a refresh token one day.

- id: streetmanager.token.refresh
  side: server
  clause: "Party API: Refresh tokens"
  level: must
  basis: stated
  summary: A refresh token buys an ID token that works.

- id: streetmanager.token.logout
  side: server
  clause: "Party API: Logout"
  level: must
  basis: stated
  summary: Logging out ends all of the user's tokens.

- id: streetmanager.token.second-login
  side: server
  clause: "Security: JWT"
  level: should
  basis: documented
  source: DfT's best practices for API integration
  summary: A second log-in leaves the tokens of the first valid.

# Access

- id: streetmanager.access.roles
  side: server
  clause: Access and Permissions
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: >-
    An operation is refused with 401 and Access restricted to a user who has none of its roles, and changes nothing.

- id: streetmanager.access.membership
  side: server
  clause: "Work API: Create work endpoint"
  level: must
  basis: stated
  summary: Only a work's promoter and its highway authority can act on it.

- id: streetmanager.access.reading
  side: server
  clause: "Reporting API: Organisation specific data"
  level: must
  basis: stated
  summary: Any organisation can read a permit, and lists hold only the caller's own.

- id: streetmanager.access.workstream-levels
  side: server
  clause: Role Based Access - Planner
  level: must
  basis: stated
  summary: >-
    Read-only access to a workstream allows no write. With no access a permit can be read, but not its work, and lists
    leave it out.

- id: streetmanager.access.contractor
  side: server
  clause: Role Based Access - Contractor
  level: must
  basis: stated
  summary: A contractor acts as a planner for a promoter with which it has a contract, and for no other.

- id: streetmanager.access.default-workstream
  side: server
  clause: Default Workstream
  level: must
  basis: stated
  summary: An application in the workstream 000 is a bad request. One that names none goes to another.

# Parties and streets

- id: streetmanager.party.organisations
  side: server
  clause: "Party API: Get organisation"
  level: must
  basis: stated
  summary: Organisations can be listed by type, and read one by one.

- id: streetmanager.party.user
  side: server
  clause: "Party API: Get user"
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: A user is found by the address in base64, with roles and workstreams, and can change their name.

- id: streetmanager.party.workstreams
  side: server
  clause: "Party API: Get workstreams"
  level: must
  basis: stated
  summary: An organisation's planners can list, create and change its workstreams, and others cannot.

- id: streetmanager.lookup.usrn
  side: server
  clause: Street Lookup API
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: A street is found by its USRN. An unknown one gets 404.

- id: streetmanager.lookup.nearby
  side: server
  clause: Street Lookup API
  level: must
  basis: stated
  summary: A search by coordinates finds a street that is within 25 m, and not one that is far beyond.

- id: streetmanager.lookup.by-name
  side: server
  clause: Street Lookup API
  level: must
  basis: stated
  summary: A search by words finds a street by its name.

# Applying

- id: streetmanager.work.created
  side: server
  clause: "Work API: Create work endpoint"
  level: must
  basis: stated
  summary: >-
    An application makes a planned work with a submitted permit that shows its terms, and the street's details from
    the gazetteer.

- id: streetmanager.work.references
  side: server
  clause: "Work API: Create work endpoint"
  level: must
  basis: stated
  summary: >-
    A work's generated reference is the promoter's prefix, the workstream and 8 digits. Its first permit adds -01.

- id: streetmanager.work.own-reference
  side: server
  clause: "Work API: Create work endpoint"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.1
  summary: A reference that the promoter gives is kept, in capitals, and cannot be used twice.

- id: streetmanager.work.validation
  side: server
  clause: Swagger Documentation
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: An application that lacks a required field, or breaks a limit or a condition, is refused.

- id: streetmanager.work.immediate
  side: server
  clause: "Work API: Create work endpoint"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.2 and 3.4.9
  summary: Immediate works begin in progress, as an emergency if there is a risk and otherwise as urgent.

- id: streetmanager.plan.life
  side: server
  clause: Forward Plans
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.3
  summary: A forward plan can be changed or cancelled while it is raised, and a first permit progresses it.

# Time

- id: streetmanager.time.category
  side: server
  clause: Timing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 1.2 and 3.4.3
  summary: >-
    Planned works are minor up to 3 working days and standard up to 10. Longer ones, or any with a traffic order, need
    a PAA.

- id: streetmanager.time.deadline
  side: server
  clause: Timing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.8, and the draft rules v0.1, 1.8 and 1.10
  summary: >-
    The deadline is 16:30 in London at the end of the response period. What comes after 16:30 counts as the next
    working day's.

- id: streetmanager.time.deadline-after-paa
  side: server
  clause: Timing
  level: must
  basis: documented
  source: DfT's changelog, SM-6393
  summary: A permit that follows a PAA takes the later of its own deadline and the PAA's.

- id: streetmanager.time.deeming
  side: server
  clause: Sequencing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.8
  summary: A permit that is not assessed by its deadline is granted and marked as deemed, as of that deadline.

- id: streetmanager.time.no-deeming-when-sent-back
  side: server
  clause: Permit modification requests
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.7
  summary: A permit that awaits modification is not deemed.

- id: streetmanager.time.early-start
  side: server
  clause: Timing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.6
  summary: A permit with less notice than its category needs is accepted, and marked as an early start.

- id: streetmanager.time.early-start-reason
  side: server
  clause: Timing
  level: should
  basis: documented
  source: DfT's business rules v1.35, 3.4.6
  summary: An early start is refused unless it says whether it was approved beforehand.

- id: streetmanager.time.validity
  side: server
  clause: Timing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 6.5
  summary: On a quiet road, a late start within the validity period moves the end, and a later one does not.

# The life of a permit

- id: streetmanager.permit.assessment
  side: server
  clause: "Sequencing: Permits"
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.7 and 3.4.10
  summary: The authority grants or refuses a submitted permit, once.

- id: streetmanager.permit.refusal-reasons
  side: server
  clause: Swagger Documentation
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: A refusal with no reasons is itself refused, and changes nothing.

- id: streetmanager.permit.under-assessment
  side: server
  clause: Mark permit as under assessment endpoint
  level: should
  basis: documented
  source: The reconstruction of V6.0 alone
  summary: A permit that is marked as under assessment shows so, and can still be decided.

- id: streetmanager.permit.modification
  side: server
  clause: Permit modification requests
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.7 and 4.2
  summary: A modification can be requested once. The promoter then changes the permit, and the authority decides.

- id: streetmanager.permit.cancel
  side: server
  clause: Sequencing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.9
  summary: Cancelling a permit cancels its works. Planned works that have started cannot be cancelled.

- id: streetmanager.permit.revoke
  side: server
  clause: Sequencing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 5
  summary: Only a granted permit can be revoked, and its works then cannot start.

- id: streetmanager.permit.start-and-stop
  side: server
  clause: On site (start/stop works)
  level: must
  basis: stated
  summary: A start puts the works in progress. A stop completes them and closes the permit.

- id: streetmanager.permit.actual-dates
  side: server
  clause: On site (start/stop works)
  level: must
  basis: documented
  source: DfT's business rules v1.35, 6.1 and 6.3
  summary: A start or a stop in the future, or a stop before the start, is refused and changes nothing.

- id: streetmanager.permit.reverts
  side: server
  clause: On site (start/stop works)
  level: must
  basis: stated
  summary: Reverting a stop or a start removes its date, and takes the works back a stage.

- id: streetmanager.permit.granted-auto
  side: server
  clause: Stop work endpoint
  level: must
  basis: stated
  summary: >-
    Immediate works that stop before they are assessed are granted automatically, unless marked as under assessment.

- id: streetmanager.permit.on-site
  side: server
  clause: Update permit current traffic management endpoint
  level: must
  basis: documented
  source: DfT's business rules v1.35, 6.7
  summary: >-
    While works are in progress, their traffic management and whether they dug can be updated. Signals need a contact.

- id: streetmanager.permit.further
  side: server
  clause: Create permit endpoint
  level: must
  basis: stated
  summary: A further permit is taken only once the last has ended, and becomes the active one.

- id: streetmanager.permit.paa
  side: server
  clause: Progress a PAA to a Permit
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.5
  summary: >-
    Major works begin with a PAA, under which no works start. The permit that follows is major, and progresses it.

- id: streetmanager.permit.paa-decided-with-permit
  side: server
  clause: Progress a PAA to a Permit
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.7
  summary: A PAA that was never assessed is granted or refused automatically, with the major permit that follows it.

- id: streetmanager.permit.duration-challenge
  side: server
  clause: Duration challenge non acceptance
  level: must
  basis: stated
  summary: The duration of immediate works can be challenged, the challenge disputed, and the period changed.

- id: streetmanager.permit.transitions
  side: server
  clause: Sequencing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.7 to 3.4.11, 5 and 6
  summary: >-
    In any order of events, what the rules allow is done, and what they forbid is refused and changes no status.

# Alterations

- id: streetmanager.alteration.before-assessment
  side: server
  clause: Permit Alterations
  level: must
  basis: documented
  source: DfT's business rules v1.35, 4.2
  summary: A promoter's change to a submitted permit applies at once.

- id: streetmanager.alteration.request
  side: server
  clause: Promoter change request
  level: must
  basis: documented
  source: DfT's business rules v1.35, 4.1 and 4.4
  summary: A change to a granted permit waits for the authority, and applies only if it is granted.

- id: streetmanager.alteration.one-at-a-time
  side: server
  clause: Permit Alterations
  level: must
  basis: documented
  source: DfT's business rules v1.35, 4.3
  summary: A permit has at most one change that awaits assessment.

- id: streetmanager.alteration.limits
  side: server
  clause: Permit Alterations
  level: must
  basis: documented
  source: DfT's business rules v1.35, 4.3
  summary: A PAA or a refused permit cannot be changed, and no change makes small planned works major.

- id: streetmanager.alteration.ends-with-permit
  side: server
  clause: Permit Alterations
  level: must
  basis: documented
  source: DfT's business rules v1.35, 4.6 and 5
  summary: A waiting change is cancelled or revoked with its permit.

- id: streetmanager.alteration.imposed
  side: server
  clause: Impose change endpoint
  level: must
  basis: stated
  summary: The authority can change the conditions of a granted permit, with effect at once.

- id: streetmanager.alteration.extension
  side: server
  clause: Promoter work extension
  level: must
  basis: stated
  summary: >-
    A later end for works in progress is an extension. It can be granted with a challenge, which can be disputed and
    changed.

- id: streetmanager.alteration.deeming
  side: server
  clause: Permit Alterations
  level: must
  basis: documented
  source: DfT's business rules v1.35, 4.5
  summary: A change that is not assessed within two working days is deemed, and applies.

# Records

- id: streetmanager.comment.shared
  side: server
  clause: Sequencing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 7.1
  summary: Both parties see a comment, and only the one that received it can mark it as read.

- id: streetmanager.comment.internal
  side: server
  clause: Sequencing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 7.1.1
  summary: An internal comment is shown to its author's organisation alone.

- id: streetmanager.comment.by-reference
  side: server
  clause: Swagger Documentation
  level: should
  basis: documented
  source: The reconstruction of V6.0 alone
  summary: A comment can be read by its reference, as it was written.

- id: streetmanager.file.kept
  side: server
  clause: File upload
  level: must
  basis: stated
  summary: An uploaded file comes back unchanged, until its own organisation deletes it.

- id: streetmanager.file.linked
  side: server
  clause: File upload
  level: must
  basis: stated
  summary: A file that is attached to a work or a permit shows there, and cannot be deleted.

- id: streetmanager.history.events
  side: server
  clause: History
  level: must
  basis: stated
  summary: A work's history has an event for each step of its permit, with that permit's reference.

- id: streetmanager.history.delegated-user
  side: server
  clause: Delegated Users
  level: must
  basis: stated
  summary: The internal user that a request names is recorded in the history.

# Lists

- id: streetmanager.list.permit-filters
  side: server
  clause: "Reporting API: Get permits"
  level: must
  basis: stated
  summary: Each filter of the list of permits keeps what matches, and drops what does not.

- id: streetmanager.list.others
  side: server
  clause: Reporting API
  level: must
  basis: stated
  summary: Works, alterations and forward plans are listed and filtered too.

- id: streetmanager.list.sorting
  side: server
  clause: "Reporting API: Get permits"
  level: must
  basis: stated
  summary: The list of permits is sorted by the column and in the direction that are asked for.

- id: streetmanager.list.paging
  side: server
  clause: Reporting API
  level: must
  basis: stated
  summary: A page has 25 rows from offset on, and says whether more follow.

- id: streetmanager.list.count-cap
  side: server
  clause: Reporting API
  level: must
  basis: stated
  summary: total_rows stops at 501, and the rows go on.

- id: streetmanager.updates.polling
  side: server
  clause: "Event API: Polling"
  level: must
  basis: stated
  summary: A poll gives the updates of a period, without those of an excluded user.

- id: streetmanager.updates.paging
  side: server
  clause: "Event API: Pagination"
  level: must
  basis: stated
  summary: A poll gives page_size updates, by default 100, and in next_update the id of the next.

- id: streetmanager.updates.permit-search
  side: server
  clause: Swagger Documentation
  level: should
  basis: documented
  source: The reconstruction of V6.0 alone
  summary: A search of the Event API gives the permits of the works that it names.

- id: streetmanager.map.bounding-box
  side: server
  clause: GeoJSON API
  level: must
  basis: stated
  summary: The map of works, or of forward plans, has those inside the box and not those outside.

# What cannot be seen

- id: streetmanager.security.tls
  side: server
  clause: "Security: HTTPS"
  level: must
  basis: stated
  summary: The service speaks TLS 1.2, with a certificate from Amazon's authority.
  unobservable: It describes DfT's own hosting, and no other deployment can meet it.

- id: streetmanager.security.dormant-accounts
  side: server
  clause: "Security: User accounts and permissions"
  level: must
  basis: stated
  summary: An account that has not logged in for 6 months is disabled.
  unobservable: Letting that time pass would disable every other account of the target too.

- id: streetmanager.security.rate-limit
  side: server
  clause: "Security: Rate limiting"
  level: should
  basis: stated
  summary: Too many calls from one address get 429.
  unobservable: No limit is published, and the sandbox forbids load tests.

# Clients

- id: streetmanager.client.token-header
  side: client
  roles: [integrator]
  clause: "Security: Authentication and Authorisation"
  level: must
  basis: stated
  summary: The client sends its ID token, and nothing else, in the header token.

- id: streetmanager.client.token-reuse
  side: client
  roles: [integrator]
  clause: "Security: JWT"
  level: should
  basis: documented
  source: DfT's best practices for API integration
  summary: The client keeps its token, and does not log in for each call.

- id: streetmanager.client.refresh
  side: client
  roles: [integrator]
  clause: "Security: JWT"
  level: should
  basis: stated
  summary: When its ID token has run out, the client gets another with its refresh token.

- id: streetmanager.client.token-bodies
  side: client
  roles: [integrator]
  clause: "Party API: Refresh tokens"
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: The client sends refresh_token to refresh and access_token to log out, in snake case.

- id: streetmanager.client.no-lock-out
  side: client
  roles: [integrator]
  clause: "Security: JWT"
  level: must
  basis: stated
  summary: The client does not try a refused password until the account is locked.

- id: streetmanager.client.backs-off
  side: client
  roles: [integrator]
  clause: "Security: Rate limiting"
  level: must
  basis: stated
  summary: After a 429 the client does not repeat its request without a pause.

- id: streetmanager.client.paths
  side: client
  roles: [integrator]
  clause: Resource Guide
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: The client uses the paths and methods of the interface.

- id: streetmanager.client.user-in-base64
  side: client
  roles: [integrator]
  clause: "Party API: Get user"
  level: must
  basis: stated
  summary: In a path, the client gives a user's address in base64.

- id: streetmanager.client.assessment-path
  side: client
  roles: [integrator]
  clause: Update status endpoint
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: The client sends an authority's decision to /assessment. Only a cancellation goes to /status.

- id: streetmanager.client.valid-bodies
  side: client
  roles: [integrator]
  clause: Swagger Documentation
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: The client's bodies are JSON, with the required fields, within the limits and the conditions.

- id: streetmanager.client.valid-queries
  side: client
  roles: [integrator]
  clause: Swagger Documentation
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6, and the reconstruction of V6.0
  summary: The client's queries have the required parameters, with values of the right type.

- id: streetmanager.client.time-offsets
  side: client
  roles: [integrator]
  clause: Timing
  level: should
  basis: stated
  summary: The client's times have Z or an offset.

- id: streetmanager.client.transitions
  side: client
  roles: [integrator]
  clause: Sequencing
  level: must
  basis: documented
  source: DfT's business rules v1.35, 3.4.7 to 3.4.11, 4.3, 5 and 6
  summary: The client asks only for what the state of a work allows.

- id: streetmanager.client.rights
  side: client
  roles: [integrator]
  clause: Access and Permissions
  level: should
  basis: stated
  summary: The client makes each call as a user whose role, organisation and workstreams allow it.

- id: streetmanager.client.paging
  side: client
  roles: [integrator]
  clause: Reporting API
  level: must
  basis: stated
  summary: A client that wants every row reads on while has_next_page is true.

- id: streetmanager.client.paging-past-the-cap
  side: client
  roles: [integrator]
  clause: Reporting API
  level: must
  basis: stated
  summary: A client that wants every row reads on beyond total_rows when that is 501.

- id: streetmanager.client.polling
  side: client
  roles: [integrator]
  clause: "Event API: Polling"
  level: must
  basis: stated
  summary: A client that polls fetches every update, also when they do not fit on one page.

- id: streetmanager.client.new-fields
  side: client
  roles: [integrator]
  clause: What is a non-breaking change
  level: must
  basis: stated
  summary: The client carries on when a reply has a field that it does not know.

- id: streetmanager.client.upcoming-enum
  side: client
  roles: [integrator]
  clause: Versioning and Release Management
  level: must
  basis: documented
  source: DfT's OpenAPI files, and its changelog, SM-6284
  summary: The client carries on when a reply has upcoming_enum for a value.
