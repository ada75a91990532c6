- id: dtro.error-member
  clause: "ICD 10.1"
  says: An error has a list, errors.
  we_do: A list or the text error will do. In icd-2.3 the simulator sends both.
  why: The service sent error as text, even at the document's date.
  requirements: [dtro.replies.error-body]

- id: dtro.correlation-optional
  clause: "ICD 10.1"
  says: X-Correlation-ID is mandatory.
  we_do: A client must send it. A server may serve a request without it, as the simulator does.
  why: The service invented one when it was absent, and dropped the header in March 2025.
  requirements: [dtro.correlation.echoed, dtro.client.correlation]

- id: dtro.no-401
  clause: "ICD 10"
  says: Authentication is by OAuth 2.0. It gives no token endpoint, and its lists of statuses have no 401.
  we_do: Both editions use /oauth-generator. Any 4xx but 404 turns a caller away, with any body.
  why: That is the service's endpoint, and no source gives the bodies of its 401 and 403.
  requirements: [dtro.token.needed, dtro.token.credentials, dtro.token.expires, dtro.token.scope]

- id: dtro.https
  clause: "ICD 10"
  says: The protocol must be HTTPS.
  we_do: Plain HTTP only warns.
  why: A gateway ends TLS, so a service under test is often reached behind it.
  requirements: [dtro.transport.https]

- id: dtro.least-body
  clause: "ICD 10.2"
  says: A query has at least 1 KB, and at least one filter besides the mandatory fields.
  we_do: The suite always sends a filter. Nobody is held to either rule.
  why: The document's own samples are shorter, and the service never asked for either.
  requirements: [dtro.search.invalid, dtro.events.invalid, dtro.client.queries]

- id: dtro.history-rows
  clause: "ICD 10.1 D7, D8"
  says: A history holds whole sources and whole provisions.
  we_do: In icd-2.3 those will do, and so will the rows that the simulator sends.
  why: The service sent rows with times and a schema version.
  requirements: [dtro.history.shape, dtro.history.newest-first]

- id: dtro.history-served
  clause: "history"
  says: DfT's API documentation of August 2026 has no history endpoints, and no list of orders.
  we_do: In the current edition, a service that does not serve them is not applicable.
  why: No source says whether they were withdrawn.
  requirements: [dtro.history.provisions, dtro.history.unknown, dtro.get.list]

- id: dtro.no-events
  clause: "ICD 10.2 ES1"
  says: Its 404 and its table of outputs are those of creating an order. It does not say what no match gives.
  we_do: The simulator gives 404. In icd-2.3 a server may also give an empty list.
  why: The service has always given 404.
  requirements: [dtro.events.no-match, dtro.client.no-events]

- id: dtro.event-window
  clause: "ICD 10.2 ES1"
  says: since selects events, and totalCount counts them.
  we_do: >-
    A server is held only to what is true whether the window selects by creation or by any change, and whether it
    pages by event or by order. Its totalCount is not judged.
  why: The service has done each in turn. Today it selects by creation, pages by order and always counts -1.
  requirements: [dtro.events.window, dtro.events.paging, dtro.events.changes, dtro.client.event-pages]

- id: dtro.event-window-end
  clause: "ICD 10.2 ES1"
  says: A request for events has since, and no to.
  we_do: In icd-2.3 the suite and the reference client send no to. The simulator takes it from any client.
  why: The service has demanded it since March 2025, and its earlier OpenAPI allows no other members.
  requirements: [dtro.events.window, dtro.events.invalid]

- id: dtro.summary-times
  clause: "ICD 10, note 1"
  says: Times are local, but for eventTime and publicationTime. Its samples give regulation times the offset +00:00.
  we_do: The simulator takes an order's times and a filter's for UTC. The suite compares them a day apart.
  why: The service does the same, and its summaries were an hour out in summer.
  requirements: [dtro.search.regulation-times, dtro.events.filters]

- id: dtro.geometry-match
  clause: "search"
  says: One of DfT's sources says that an order must lie within a search's geometry, and another that it must meet it.
  we_do: The suite asks only what holds for both. The simulator has a setting.
  why: Which is true today is not established.
  requirements: [dtro.search.geometry]

- id: dtro.template-ids
  clause: "ICD 10.3 R4, 10.4 S4"
  says: Rules and schemas can be read by id, and a template of rules is a list.
  we_do: The simulator adds an id to its replies. Without one the look-up is not applicable. The list may come as text.
  why: No reply in the document has an id, and the service sent the list as text.
  requirements: [dtro.schemas.by-id, dtro.rules.by-id, dtro.rules.shape]

- id: dtro.formats
  clause: "data model"
  says: The schemas give times the format date-time, which demands an offset.
  we_do: No format is asserted. A time that cannot be read fails, and one with an offset warns.
  why: Times in an order are local and have no offset, so every one of DfT's examples would fail.
  requirements: [dtro.order.dates, dtro.order.local-time]

- id: dtro.empty-schemas
  clause: "data model"
  says: The schemas of 3.2.3 to 3.3.1 demand a member Source, and describe one called source.
  we_do: Ours judges 3.2.4, even when the official file is given. The others are inconclusive.
  why: They let anything through.
  requirements: [dtro.order.schema]

- id: dtro.usrn-floor
  clause: "V4 5"
  says: A USRN is from 0 to 99999999. The service's code refuses 0, and the schema of 5.0.0 starts at 200001.
  we_do: 0 warns, and each version's schema sets its own floor.
  why: The service itself writes 0 into upgraded orders.
  requirements: [dtro.order.usrn]

- id: dtro.rules-switched-off
  clause: "V3 57-71"
  says: The rules of dimension, year and time order are switched off. V4 says that they apply from 3.5.1.
  we_do: They fail an order of 3.5.1 or later, or of 3.2.4, and only warn from 3.4.0 to 3.5.0.
  why: V4 is the later source. Three of DfT's own examples of 3.5.1 break the rule for periods of the day.
  requirements: [dtro.order.dimensions, dtro.order.registration-year, dtro.order.validity-order, dtro.order.hours-order]
