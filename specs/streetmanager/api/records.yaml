# Comments and files.
enums:
  CommentTopic: >-
    GENERAL FORWARD_PLAN CHANGE_REQUEST IMPOSED_VARIATION DURATION_CHALLENGE INSPECTION FPN OVERRUN SECTION_74
    SECTION_81 UNATTRIBUTED_WORKS
  # The Work API answers in lower case what it takes in capitals.
  ShownCommentTopic: >-
    general forward_plan change_request imposed_variation duration_challenge inspection fpn overrun section_74
    section_81 unattributed_works
  FileType: images documents

groups:
  CommentFilters:
    $with: OwnList
    topic: many CommentTopic
    date_created_from date_created_to: time
    is_internal is_read is_not_read is_incoming is_outgoing: flag
    work_reference_number author_email_address: text

requests:
  NewComment:
    $with: Delegation
    topic!: CommentTopic
    detail!: text 1500
    is_internal: flag
  FileAttachment:
    $with: Delegation
    file_ids!: set whole 0..50

replies:
  Work:
    latest_comments: many Comment
    files: many WorkFile
  Permit:
    files: many FileSummary
  CommentCreated:
    comment_reference_number!: text
  Comment:
    comment_reference_number detail! author_email_address! author_organisation_ref read_by: text
    comment_topic!: ~ShownCommentTopic
    date_created! read_on: time
    is_read is_internal: flag
  CommentRow:
    $with: CommentCreated
    work_reference_number! detail! author_email_address! author_organisation_reference! read_by: text
    topic!: ~CommentTopic
    date_created! read_on: time
    is_read! is_internal!: flag
  CommentPage: {$with: Page, rows!: many CommentRow}
  FileSummary:
    file_id!: number
    name!: text
  WorkFile:
    $with: FileSummary
    created_date!: time
    user_created_by! swa_code! organisation_name!: text
  FileList: {rows!: many FileSummary}

operations:
  addComment: {route: POST $work/comments, roles: parties, body: NewComment, reply: 201 CommentCreated}
  getComment:
    route: GET $work/comments/{commentReferenceNumber}
    roles: parties
    reply: 200? Comment
  markCommentRead:
    route: PUT $work/comments/{commentReferenceNumber}/read
    roles: parties
    body: DelegationOnly
    reply: 201
  listComments:
    route: GET /reporting/comments
    roles: parties
    query: {$with: CommentFilters}
    reply: 200 CommentPage
  uploadFile:
    route: POST /work/files
    roles: staff
    query: {swaCode: text}
    form: {file!: binary}
    reply: 201 FileSummary
  getFile:
    route: GET /work/files/{fileId}
    roles: staff
    path: {fileId: whole}
    reply: 200 binary
  deleteFile:
    route: DELETE /work/files/{fileId}
    roles: staff
    path: {fileId: whole}
    reply: 204
  attachFiles: {route: POST $work/files, roles: parties, body: FileAttachment, reply: 201}
  listWorkFiles:
    route: GET /reporting/works/files
    roles: parties
    query: {work_reference_number!: text, file_type: many FileType}
    reply: 200? FileList
  listPermitFiles:
    route: GET /reporting/permits/files
    roles: parties
    query: {permit_reference_number!: text, file_type: many FileType}
    reply: 200? FileList

new_in_v6:
  Work: latest_comments
