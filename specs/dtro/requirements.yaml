# Clauses that start with ICD are those of the consumer interface control document 2.3. V3 and V4 are DfT's
# validation rules for data models 3.5.1 and 4.0.0, by their numbers. The others name an endpoint or a topic.

# The service: access

- id: dtro.transport.https
  side: server
  clause: "ICD 10"
  level: should
  basis: stated
  summary: The interface is served over HTTPS.

- id: dtro.token.shape
  side: server
  clause: "oauth-generator"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: Client credentials get an access_token, with its token_type and expires_in.

- id: dtro.token.credentials
  side: server
  clause: "ICD 10"
  level: must
  basis: stated
  summary: A wrong client id or secret gets no token.

- id: dtro.token.needed
  side: server
  clause: "ICD 10"
  level: must
  basis: stated
  summary: A request with no valid token is turned away.

- id: dtro.token.expires
  side: server
  clause: "oauth-generator"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A token is refused once its time is up.

- id: dtro.token.scope
  side: server
  clause: "scopes"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A consumer's token cannot publish.

- id: dtro.correlation.echoed
  side: server
  editions: [icd-2.3]
  clause: "ICD 10"
  level: should
  basis: documented
  source: The service's published source code, November 2024 and April 2025.
  summary: A reply has its request's X-Correlation-ID.

- id: dtro.correlation.ignored
  side: server
  editions: [current]
  clause: "release 3.4.0"
  level: must
  basis: documented
  source: DfT's release notes for data model 3.4.0.
  summary: X-Correlation-ID and x-app-id are not needed, and do no harm.

- id: dtro.replies.orderly
  side: server
  clause: "ICD 10"
  level: should
  basis: assumed
  summary: No request, however wrong, gets a server error.

- id: dtro.replies.error-body
  side: server
  clause: "ICD 10.1, 10.2"
  level: should
  basis: stated
  summary: A 400, 404 or 409 says why, in one of the known shapes of JSON.

- id: dtro.limits.rate
  side: server
  clause: "ICD 8.2"
  level: must
  basis: stated
  summary: Requests beyond the quota get 429.
  unobservable: It would take a flood of requests, and the quota is DfT's to change.

- id: dtro.limits.size
  side: server
  clause: "ICD 10.2"
  level: must
  basis: stated
  summary: A request may have 10 MB.
  unobservable: What a larger one gets is not established.

# The service: reading

- id: dtro.get.shape
  side: server
  clause: "ICD 10.1 D5"
  level: must
  basis: stated
  summary: An order comes as JSON, with its schemaVersion and data.

- id: dtro.get.found
  side: server
  clause: "ICD 10.1 D5"
  level: must
  basis: stated
  summary: An order that a search names can be read by its id.

- id: dtro.get.unknown
  side: server
  clause: "ICD 10.1 D5"
  level: must
  basis: stated
  summary: An id that no order has is 404.

- id: dtro.get.srid
  side: server
  editions: [current]
  clause: "dtros/{id}"
  level: should
  basis: documented
  source: DfT's release notes for API 1.7.0.
  summary: With srid=4326 the geometry is in degrees, and an SRID other than that and 27700 is refused.

- id: dtro.get.list
  side: server
  editions: [current]
  clause: "dtros"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: If it is served, the list has the orders of one authority between two dates.

- id: dtro.bulk.download
  side: server
  editions: [current]
  clause: "dtros/all"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A signed link leads to a CSV of all orders, with five known columns.

- id: dtro.history.shape
  side: server
  clause: "ICD 10.1 D7, D8"
  level: must
  basis: stated
  summary: A history is a list, and each entry has its action and reference.

- id: dtro.history.provisions
  side: server
  clause: "ICD 10.1 D8"
  level: must
  basis: stated
  summary: The history of an order's provisions has each of them.

- id: dtro.history.unknown
  side: server
  clause: "ICD 10.1 D7, D8"
  level: must
  basis: documented
  source: The service's published source code, April 2025.
  summary: The history of an id that no order has is 404.

- id: dtro.history.newest-first
  side: server
  clause: "ICD 10.1 D7, D8"
  level: must
  basis: stated
  summary: An amendment is in both histories, before what it amended.

- id: dtro.history.only-changes
  side: server
  editions: [current]
  clause: "history"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: An entry with the action noChange is left out.

- id: dtro.history.deleted
  side: server
  editions: [current]
  clause: "history"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: A deleted order's history is 404.

- id: dtro.schemas.shape
  side: server
  clause: "ICD 10.4"
  level: must
  basis: stated
  summary: A schema comes with its version, its template and whether it is active.

- id: dtro.schemas.listed
  side: server
  clause: "ICD 10.4 S1, S2"
  level: must
  basis: stated
  summary: The list of versions and the list of schemas agree.

- id: dtro.schemas.by-version
  side: server
  clause: "ICD 10.4 S3"
  level: must
  basis: stated
  summary: A schema can be read by its version.

- id: dtro.schemas.by-id
  side: server
  editions: [icd-2.3]
  clause: "ICD 10.4 S4"
  level: must
  basis: stated
  summary: A schema can be read by its id, if any reply gives that.

- id: dtro.schemas.unknown
  side: server
  clause: "ICD 10.4 S3"
  level: must
  basis: documented
  source: The service's published source code, April 2025. DfT's API documentation, August 2026.
  summary: The schema of an unknown version is 404.

- id: dtro.rules.shape
  side: server
  editions: [icd-2.3]
  clause: "ICD 10.3"
  level: must
  basis: stated
  summary: Rules come with their version, and each has a name, a message, a path and its logic.

- id: dtro.rules.listed
  side: server
  editions: [icd-2.3]
  clause: "ICD 10.3 R1, R2"
  level: must
  basis: stated
  summary: The list of versions and the list of rules agree.

- id: dtro.rules.by-version
  side: server
  editions: [icd-2.3]
  clause: "ICD 10.3 R3"
  level: must
  basis: stated
  summary: Rules can be read by their version.

- id: dtro.rules.by-id
  side: server
  editions: [icd-2.3]
  clause: "ICD 10.3 R4"
  level: must
  basis: stated
  summary: Rules can be read by their id, if any reply gives that.

- id: dtro.rules.unknown
  side: server
  editions: [icd-2.3]
  clause: "ICD 10.3 R3"
  level: should
  basis: assumed
  summary: The rules of an unknown version are 404.

# The service: search

- id: dtro.search.shape
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: stated
  summary: A search gives results, page, pageSize and totalCount, and each row has an id and a publicationTime.

- id: dtro.search.no-match
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: stated
  summary: A search that matches nothing is 200, with no results and a pageSize of 0.

- id: dtro.search.filters
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: stated
  summary: A filter on name, authority or type gives the orders that match, and no others.

- id: dtro.search.publication-time
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: documented
  source: The service's published source code, April 2025.
  summary: publicationTime selects the orders that were created at or after it.

- id: dtro.search.modification-time
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: documented
  source: The service's published source code, April 2025.
  summary: modificationTime selects the orders that were changed at or after it.

- id: dtro.search.deleted
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: documented
  source: The service's published source code, April 2025.
  summary: A deleted order matches only a query with deletionTime.

- id: dtro.search.expired
  side: server
  editions: [current]
  clause: "release 1.7.0"
  level: should
  basis: documented
  source: DfT's release notes for API 1.7.0.
  summary: With includeExpired=false, a search leaves out an order that has ended.

- id: dtro.search.regulation-times
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: stated
  summary: regulationStart and regulationEnd compare an order's times by their operator.

- id: dtro.search.geometry
  side: server
  editions: [current]
  clause: "search"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A geometry finds an order that lies inside it, and not one that lies apart.

- id: dtro.search.logic
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: documented
  source: The service's published source code, April 2025.
  summary: An order must meet all the fields of a query, and any one of the queries.

- id: dtro.search.paging
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: stated
  summary: A page has at most pageSize rows, and the next goes on from it.

- id: dtro.search.total-count
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: stated
  summary: Each page gives its number, and counts the matches on all pages.

- id: dtro.search.page-size
  side: server
  editions: [current]
  clause: "search"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: The reply's pageSize is the number of rows in it.

- id: dtro.search.oldest-first
  side: server
  editions: [current]
  clause: "search"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: Results come in the order of their creation.

- id: dtro.search.invalid
  side: server
  clause: "ICD 10.2 ES2"
  level: must
  basis: stated
  summary: A search with no page or pageSize, or with a field out of range, is 400.

# The service: events

- id: dtro.events.shape
  side: server
  clause: "ICD 10.2 ES1"
  level: must
  basis: stated
  summary: Events come with page, pageSize and totalCount, and each has its type, its time and its order.

- id: dtro.events.no-match
  side: server
  clause: "ICD 10.2 ES1"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: No matching event is 404. In ICD 2.3 an empty list will do too.

- id: dtro.events.window
  side: server
  clause: "ICD 10.2 ES1"
  level: must
  basis: stated
  summary: An order's creation is an event of the window that holds it, and of no other.

- id: dtro.events.changes
  side: server
  clause: "ICD 10.2 ES1"
  level: must
  basis: stated
  summary: Creation, update and deletion each make an event.

- id: dtro.events.filters
  side: server
  clause: "ICD 10.2 ES1"
  level: must
  basis: stated
  summary: A filter on name, authority, type or regulation time gives the events that match, and no others.

- id: dtro.events.by-type
  side: server
  editions: [current]
  clause: "events"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: eventType selects the events of one type.

- id: dtro.events.by-change
  side: server
  editions: [current]
  clause: "events"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: The modified and deleted filters select by those times.

- id: dtro.events.newest-first
  side: server
  editions: [current]
  clause: "events"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: Within a page, the newest event comes first.

- id: dtro.events.paging
  side: server
  clause: "ICD 10.2 ES1"
  level: must
  basis: stated
  summary: Pages of events do not repeat each other, and end with 404 or an empty one.

- id: dtro.events.invalid
  side: server
  clause: "ICD 10.2 ES1"
  level: must
  basis: stated
  summary: A request that lacks a mandatory field, or has one out of range, is 400.

# The service: publishing

- id: dtro.publish.shape
  side: server
  clause: "createFromBody"
  level: must
  basis: documented
  source: DfT's interface control document for publishers, 2.4, and its API documentation.
  summary: A write is answered with the id of what it wrote.

- id: dtro.publish.create
  side: server
  clause: "createFromBody, createFromFile"
  level: must
  basis: documented
  source: DfT's interface control document for publishers, 2.4, and its API documentation.
  summary: A valid order is created with 201, and can then be read.

- id: dtro.publish.gzip
  side: server
  editions: [current]
  clause: "createFromFile"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A file may be in gzip.

- id: dtro.publish.location
  side: server
  editions: [current]
  clause: "createFromBody"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: A 201 has a Location that names the order.

- id: dtro.publish.update
  side: server
  clause: "updateFromBody, updateFromFile"
  level: must
  basis: documented
  source: DfT's interface control document for publishers, 2.4, and its API documentation.
  summary: An update replaces the whole order.

- id: dtro.publish.update-unknown
  side: server
  clause: "updateFromBody"
  level: must
  basis: documented
  source: DfT's interface control document for publishers, 2.4, and its API documentation.
  summary: A valid update of an id that no order has is 404.

- id: dtro.publish.delete
  side: server
  clause: "dtros/{id}"
  level: must
  basis: documented
  source: DfT's interface control document for publishers, 2.4, and its API documentation.
  summary: A deletion is 204. After it the order is 404, to read and to delete.

- id: dtro.publish.repeat
  side: server
  editions: [current]
  clause: "release 1.7.0"
  level: should
  basis: documented
  source: DfT's release notes for API 1.7.0.
  summary: An order is no duplicate of itself, nor of a deleted one.

- id: dtro.publish.ownership
  side: server
  clause: "ownership"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: An operator can hand an order to another authority.
  unobservable: Only DfT has an operator's credentials.

- id: dtro.provisions.add
  side: server
  editions: [current]
  clause: "provisions"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A provision can be added to an order.

- id: dtro.provisions.change
  side: server
  editions: [current]
  clause: "provisions"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A provision that was added can be replaced and removed by its id.

- id: dtro.refuse.schema
  side: server
  editions: [current]
  clause: "validation"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: An order that breaks its schema is 400.

- id: dtro.refuse.rules
  side: server
  clause: "validation"
  level: must
  basis: documented
  source: >-
    DfT's validation rules for data models 3.5.1 and 4.0.0. The service's published source code, November 2024 and
    April 2025.
  summary: An order that breaks a semantic rule is 400.

- id: dtro.refuse.numbered-errors
  side: server
  editions: [current]
  clause: "validation"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: A refusal lists its errors as ruleError_0 and on, each with its message and path.

- id: dtro.refuse.unreadable
  side: server
  clause: "createFromBody, createFromFile"
  level: must
  basis: documented
  source: The service's published source code, November 2024 and April 2025.
  summary: An empty file, or a body that is not JSON, is 400.

- id: dtro.refuse.other-authority
  side: server
  editions: [current]
  clause: "V3 section 8"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: An order whose creator and owner are not the caller's authority is refused.

- id: dtro.refuse.unknown-version
  side: server
  clause: "createFromBody"
  level: must
  basis: documented
  source: DfT's interface control document for publishers, 2.4, and its API documentation.
  summary: An order of a version that the service does not know is 404.

- id: dtro.refuse.inactive-version
  side: server
  editions: [current]
  clause: "createFromBody"
  level: must
  basis: documented
  source: The service's published source code, April 2025.
  summary: An order of an inactive version is 400.

- id: dtro.refuse.older-version
  side: server
  editions: [current]
  clause: "updateFromBody"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: An update cannot move an order to an older version.

- id: dtro.refuse.duplicate
  side: server
  editions: [current]
  clause: "release 1.7.0"
  level: must
  basis: documented
  source: DfT's release notes for API 1.7.0.
  summary: An order with the content of another live one is 409.

- id: dtro.refuse.stores-nothing
  side: server
  clause: "validation"
  level: must
  basis: documented
  source: DfT's interface control document for publishers, 2.4, and its API documentation.
  summary: A refused order is not stored, and a refused update changes nothing.

# Clients

- id: dtro.client.token-request
  side: client
  clause: "oauth-generator"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: The client asks for a token with its id and secret as a Basic login, and grant_type in a form.

- id: dtro.client.bearer
  side: client
  clause: "ICD 10"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: Each call has the token after "Bearer", although the reply calls its type BearerToken.

- id: dtro.client.expires-in-as-text
  side: client
  clause: "oauth-generator"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: The client takes a token's expires_in as text.

- id: dtro.client.token-renewal
  side: client
  clause: "oauth-generator"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A client that keeps calling gets a new token when the old one expires.

- id: dtro.client.token-reuse
  side: client
  clause: "ICD 8.2"
  level: should
  basis: assumed
  summary: The client does not get a new token for every call.

- id: dtro.client.paths
  side: client
  clause: "ICD 9"
  level: should
  basis: stated
  summary: The client calls only the endpoints of its edition.

- id: dtro.client.correlation
  side: client
  editions: [icd-2.3]
  clause: "ICD 10, note 2"
  level: must
  basis: stated
  summary: Each call has a UUID in X-Correlation-ID.

- id: dtro.client.correlation-unique
  side: client
  editions: [icd-2.3]
  clause: "ICD 10"
  level: should
  basis: stated
  summary: No two different requests share a correlation id.

- id: dtro.client.backs-off-on-429
  side: client
  clause: "ICD 8.2 C01"
  level: must
  basis: stated
  summary: A client that gets 429 pauses, or gives up.

- id: dtro.client.backs-off-on-5xx
  side: client
  clause: "ICD 7.2 DP02"
  level: must
  basis: stated
  summary: A client that gets 5xx pauses, or gives up.

- id: dtro.client.recovers
  side: client
  clause: "ICD 7.2 DP02"
  level: must
  basis: stated
  summary: A client that keeps calling outlives a 429 or a 5xx, and calls again.

- id: dtro.client.queries
  side: client
  roles: [consumer]
  clause: "ICD 10.2"
  level: must
  basis: stated
  summary: Its searches and requests for events are valid.

- id: dtro.client.no-events
  side: client
  roles: [consumer]
  clause: "ICD 10.2 ES1"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026. The service's published source code, November 2024 and April 2025.
  summary: The client takes a 404 from events to mean that there are none.

- id: dtro.client.event-pages
  side: client
  roles: [consumer]
  clause: "ICD 10.2 ES1"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A client that reads all events pages to the end, even when totalCount is -1.

- id: dtro.client.overflowing-pages
  side: client
  editions: [current]
  roles: [consumer]
  clause: "events"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A page with more events than pageSize does not end the paging, or make it skip.

- id: dtro.client.search-pages
  side: client
  roles: [consumer]
  clause: "ICD 10.2 ES2"
  level: must
  basis: stated
  summary: A client that reads all results pages to the end.

- id: dtro.client.placeholders
  side: client
  editions: [current]
  roles: [consumer]
  clause: "upversioning"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: The client takes an upgraded order, with **NOT PROVIDED**, **DEPRECATED** and USRN 0.

- id: dtro.client.valid-orders
  side: client
  roles: [publisher]
  clause: "validation"
  level: must
  basis: documented
  source: DfT's validation rules for data models 3.5.1 and 4.0.0.
  summary: Each order that it sends keeps the schema and the rules.

- id: dtro.client.own-authority
  side: client
  roles: [publisher]
  clause: "V3 section 8"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: Each order's creator and owner are the publisher's authority.

- id: dtro.client.no-order-lost
  side: client
  roles: [publisher]
  clause: "ICD 7.2 DP01"
  level: should
  basis: assumed
  summary: An order that meets a 503 is sent again, or the failure is reported.

- id: dtro.client.secure-credentials
  side: client
  clause: "ICD 8.4 D02"
  level: must
  basis: stated
  summary: The client keeps its credentials safe.
  unobservable: How it stores them cannot be seen from outside.

# Orders

- id: dtro.order.json
  side: document
  clause: "ICD 10"
  level: must
  basis: stated
  summary: An order is JSON.

- id: dtro.order.envelope
  side: document
  clause: "createFromBody"
  level: must
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: The envelope has a schemaVersion of three numbers, and the order as its data.

- id: dtro.order.size
  side: document
  clause: "limits"
  level: should
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: An order is at most 25 MB, the most that an upload in gzip may unpack to.

- id: dtro.order.schema
  side: document
  clause: "data model"
  level: must
  basis: documented
  source: DfT's JSON Schema of each data model.
  summary: The data keeps the schema of its version.

- id: dtro.order.known-authorities
  side: document
  clause: "V4 1-3"
  level: must
  basis: documented
  source: DfT's validation rules for data model 4.0.0.
  summary: The creator, the owner and each affected authority have a code that the service knows.
  unobservable: Only the service has the list of codes.

- id: dtro.order.own-authority
  side: document
  clause: "V3 section 8"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: The creator and the owner are the authority of whoever uploads the order.
  unobservable: Only the service knows who uploads it.

- id: dtro.order.one-authority
  side: document
  clause: "V3 section 8"
  level: should
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: The creator is the owner, since an uploader must be both. Only an order that DfT handed over has two.

- id: dtro.order.unique-references
  side: document
  clause: "V3 11"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: Each provision of an order has a reference of its own.

- id: dtro.order.not-mixed
  side: document
  clause: "release 5.0.0"
  level: must
  basis: documented
  source: DfT's release notes for data model 5.0.0.
  summary: Proposals and on-road statuses are not in one order with provisions that are made.

- id: dtro.order.regulation-kind
  side: document
  clause: "V3 29"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: "A regulation is of exactly one kind: general, off the list, a speed value or a speed profile."

- id: dtro.order.speed
  side: document
  clause: "V3 35"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: A speed limit is from 10 to 70 mph, in tens.

- id: dtro.order.dimensions
  side: document
  clause: "V4 6-10"
  level: must
  basis: documented
  source: DfT's validation rules for data model 4.0.0.
  summary: A limit is above 0, and at most 6 m in height or width, 40 m in length and 50 t in weight.

- id: dtro.order.registration-year
  side: document
  clause: "V4 11"
  level: must
  basis: documented
  source: DfT's validation rules for data model 4.0.0.
  summary: A year of first registration lies between 1901 and this year.

- id: dtro.order.geometry
  side: document
  clause: "V3 15, 17, 21-23"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: Geometry is WKT after SRID=27700;, of the kind that its member holds, with enough points.

- id: dtro.order.grid
  side: document
  clause: "geometry"
  level: must
  basis: documented
  source: The service's published source code, April 2025.
  summary: Geometry lies on the British National Grid.

- id: dtro.order.geometry-version
  side: document
  clause: "V3 14"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: A geometry's version is a whole number other than 0.

- id: dtro.order.usrn
  side: document
  clause: "V4 5"
  level: must
  basis: documented
  source: DfT's validation rules for data model 4.0.0.
  summary: A USRN has at most 8 digits.

- id: dtro.order.usrn-once
  side: document
  clause: "geometry"
  level: should
  basis: documented
  source: The service's published source code, April 2025.
  summary: A list of streets has each USRN once.

- id: dtro.order.dates
  side: document
  clause: "ICD 10, note 1"
  level: must
  basis: stated
  summary: Dates and times are real ones, in ISO 8601.

- id: dtro.order.local-time
  side: document
  clause: "ICD 10, note 1"
  level: should
  basis: documented
  source: DfT's API documentation, August 2026.
  summary: A time is London's, with no offset, and a date has no time.

- id: dtro.order.not-future
  side: document
  clause: "V4 4"
  level: must
  basis: documented
  source: DfT's validation rules for data model 4.0.0. The service's published source code, April 2025.
  summary: >-
    The gazetteer's last update, an actual start or stop and a cessation are not in the future, by London's clock.

- id: dtro.order.made-before-force
  side: document
  clause: "source"
  level: must
  basis: documented
  source: The service's published source code, April 2025.
  summary: An order is not made after it comes into force.

- id: dtro.order.consultation-order
  side: document
  clause: "V4 14"
  level: must
  basis: documented
  source: DfT's validation rules for data model 4.0.0.
  summary: A consultation's end is no earlier than its start.

- id: dtro.order.validity-order
  side: document
  clause: "V4 12"
  level: must
  basis: documented
  source: DfT's validation rules for data model 4.0.0.
  summary: A time of validity ends after it starts.

- id: dtro.order.hours-order
  side: document
  clause: "V4 13"
  level: must
  basis: documented
  source: DfT's validation rules for data model 4.0.0.
  summary: A period of the day ends after it starts, so one that passes midnight is split.

- id: dtro.order.rate-sequence
  side: document
  clause: "V3 45, 52"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: Rate lines, and their collections, are in the order of their sequence numbers.

- id: dtro.order.rate-range
  side: document
  clause: "V3 54"
  level: must
  basis: documented
  source: DfT's validation rules for data model 3.5.1.
  summary: A rate line's maximum is above its minimum.

- id: dtro.order.rate-duration
  side: document
  clause: "release 4.0.0"
  level: must
  basis: documented
  source: DfT's release notes for data model 4.0.0.
  summary: A rate line's duration ends after it starts.

- id: dtro.order.links
  side: document
  clause: "data model"
  level: should
  basis: documented
  source: DfT's JSON Schema of each data model.
  summary: A link is an absolute URL, and a contact is an email address.
