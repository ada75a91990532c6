# Logging in, and the rest of the Party API.
enums:
  Role: Planner HighwayAuthority Contractor DataExport Admin StreetWorksAdmin API UI
  Permission: Permit Compliance Work
  AccessLevel: full_write read_only
  OrganisationType: PROMOTER HA CONTRACTOR
  OrganisationStatus: active suspended disabled
  WorkstreamStatus: active deactivated

groups:
  WorkstreamTerms:
    $with: Delegation
    name!: text 60
    description: text 500
    contact_name: text 50
    contact_number: text 20
    contact_email: text 320
    emergency_contact_name emergency_contact_number: text 100

requests:
  Login:
    emailAddress! password!: text
  Refresh:
    refresh_token!: text
  Logout:
    access_token!: text
  ForgottenPassword:
    email!: text
  PasswordReset:
    email! verification_code! password!: text
  FirstPassword:
    email! password! token!: text
  UserName:
    first_name! last_name!: text 50
  NewWorkstream:
    $with: WorkstreamTerms
    prefix!: prefix
  WorkstreamChange:
    $with: WorkstreamTerms

replies:
  Tokens:
    idToken accessToken refreshToken sessionToken organisationReference: text
  RefreshedTokens:
    id_token! access_token!: text
  OrganisationSummary:
    name! organisation_reference!: text
    organisation_status: ~OrganisationStatus
  Organisation:
    $with: OrganisationSummary
    prefix! address_line_one! address_line_two locality town postcode! phone_number! email: text
    primary_contact_name primary_contact_email primary_contact_number: text
    primary_admin_name primary_admin_email primary_admin_number: text
    organisation_type!: ~OrganisationType
    industry_sector: ~IndustrySector
    is_hs2_applicable!: flag
    contractors: many OrganisationSummary
  WorkstreamAccess:
    workstream_prefix! workstream_name!: text
    access_level!: ~AccessLevel
  RolePermissions:
    role!: ~Role
    permissions!: many ~Permission
  User:
    first_name last_name organisation_name! organisation_reference!: text
    organisation_status: ~OrganisationStatus
    roles: many ~Role
    role_permissions: many RolePermissions
    contracts: many OrganisationSummary
    workstreams: many WorkstreamAccess
  Workstream:
    prefix! name! organisation_reference! description: text
    contact_name contact_number contact_email emergency_contact_name emergency_contact_number: text
    status!: ~WorkstreamStatus
  WorkstreamCreated:
    prefix!: text
  WorkstreamRow:
    prefix! name! swa_code! description: text
    status!: ~WorkstreamStatus
  WorkstreamPage:
    $with: Page
    rows!: many WorkstreamRow

operations:
  authenticate: {route: POST /work/authenticate, body: Login, reply: 200 Tokens}
  authenticateInitial: {route: POST /work/authenticate/initial, body: Login, reply: "200? Tokens", guide_only: true}
  setPassword: {route: POST /party/set-password, body: FirstPassword, reply: "200? Tokens", guide_only: true}
  refresh: {route: POST /party/refresh, body: Refresh, reply: 200 RefreshedTokens}
  logout: {route: POST /party/logout, body: Logout, reply: 204}
  forgotPassword: {route: POST /party/forgot-password, body: ForgottenPassword, reply: 204}
  resetPassword: {route: POST /party/reset-password, body: PasswordReset, reply: 204}
  getUser:
    route: GET /party/users/{email}
    roles: staff
    query: {swaCode: text}
    reply: 200 User
  renameUser:
    route: PUT /party/users/{email}
    roles: staff
    body: UserName
    reply: 204
  listOrganisations:
    route: GET /party/organisations
    roles: staff
    query: {type: many OrganisationType, query: text}
    reply: 200 many OrganisationSummary
  getOrganisation:
    route: GET /party/organisations/{organisationReference}
    roles: staff
    reply: 200 Organisation
  getWorkstreams:
    route: GET /party/organisations/{organisationReference}/workstreams
    roles: promoters Admin
    reply: 200 many Workstream
  createWorkstream:
    route: POST /party/organisations/{organisationReference}/workstreams
    roles: Planner Admin
    body: NewWorkstream
    reply: 201 WorkstreamCreated
  getWorkstream:
    route: GET /party/organisations/{organisationReference}/workstreams/{workstreamPrefix}
    roles: staff
    reply: 200 Workstream
  updateWorkstream:
    route: PUT /party/organisations/{organisationReference}/workstreams/{workstreamPrefix}
    roles: Planner Admin
    body: WorkstreamChange
    reply: 204
  listWorkstreams:
    route: GET /reporting/workstreams
    roles: Admin
    query: {$with: Paged, status: many WorkstreamStatus}
    reply: 200 WorkstreamPage

new_in_v6:
  User: role_permissions
  Organisation: >-
    industry_sector primary_admin_email primary_admin_name primary_admin_number primary_contact_email
    primary_contact_name primary_contact_number
  Workstream: &emergency emergency_contact_name emergency_contact_number
  NewWorkstream: *emergency
  WorkstreamChange: *emergency
