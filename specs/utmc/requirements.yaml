# Reading the status

- id: utmc.status.answered
  side: server
  clause: "2.3.1, 3.3.1, 3.3.3"
  level: must
  basis: stated
  summary: A valid status request is answered with 200.

- id: utmc.status.codes
  side: server
  clause: "3.3.3"
  level: must
  basis: stated
  summary: Whatever it names, a status request ends in 200 or a refusal, not in another success code or a server error.

- id: utmc.status.json
  side: server
  clause: "3.1.2, 4"
  level: must
  basis: stated
  summary: A publication is JSON, labelled application/json.

- id: utmc.status.publication
  side: server
  clause: "2.3.4, 3.3.4, 4"
  level: must
  basis: stated
  summary: A publication has its language, time, creator and list of statuses, and every member has its proper type.

- id: utmc.status.entry
  side: server
  clause: "2.3, 4"
  level: must
  basis: stated
  summary: Each status has a wrapped state, a change time with an offset and a strategy; its messages are text.

- id: utmc.status.definition
  side: server
  clause: "2.3, 4"
  level: must
  basis: stated
  summary: Each strategy has an id and a name; its description is text and its coordinates are numbers.

- id: utmc.status.lists-agreed
  side: server
  clause: "2.1.2, 2.3.1"
  level: must
  basis: stated
  summary: The publication lists every strategy that the requester may trigger.

- id: utmc.status.own-only
  side: server
  clause: "2.1.2"
  level: should
  basis: stated
  summary: The publication leaves out the strategies of other requesters.

- id: utmc.status.empty
  side: server
  clause: "3.3.3"
  level: must
  basis: stated
  summary: A requester with no strategies gets 200 and a publication with an empty list.

- id: utmc.status.unknown-requester
  side: server
  clause: "3.3.3, 4"
  level: must
  basis: stated
  summary: A requester that does not exist gets 403 or an empty publication, and never sees a strategy.

- id: utmc.status.refusal-has-no-body
  side: server
  clause: "3.3.4"
  level: must
  basis: stated
  summary: A 403 to a status request has no body.

- id: utmc.status.frequent-polling
  side: server
  clause: "2.3.2"
  level: should
  basis: stated
  summary: The status can be polled often, because polling is the only heartbeat.

- id: utmc.status.reflects-strategy
  side: server
  clause: "2.1.6, 2.3"
  level: must
  basis: stated
  summary: The status says whether the strategy is being applied, not whether its trigger is enabled.

- id: utmc.status.change-time-moves
  side: server
  clause: "2.3"
  level: must
  basis: stated
  summary: When a strategy's status changes, its change time moves forward.

- id: utmc.status.change-time-stays
  side: server
  clause: "2.3"
  level: must
  basis: stated
  summary: While a strategy's status stays the same, so does its change time.

- id: utmc.status.change-time-past
  side: server
  clause: "2.3"
  level: should
  basis: assumed
  summary: No change time lies after the time of the publication that carries it.

- id: utmc.status.identifiable
  side: server
  clause: "2.3, 4"
  level: should
  basis: assumed
  summary: Strategy ids are unique in a publication, and no id or name is blank.

- id: utmc.status.language-and-country
  side: server
  clause: "2.2.3, 2.3.4"
  level: should
  basis: documented
  summary: The language and the creator's country are two-letter codes.
  source: The DATEX II version 3 Common schema, which cites ISO 639-1 and ISO 3166-1.

- id: utmc.status.coordinates
  side: server
  clause: "2.3"
  level: should
  basis: assumed
  summary: Easting and northing come as a pair, in metres on the British National Grid.

# Updating a trigger

- id: utmc.trigger.accepted
  side: server
  clause: "2.1.4, 3.2.1, 3.2.2, 3.2.3"
  level: must
  basis: stated
  summary: A valid update that enables or disables an agreed strategy's trigger is answered with 200.

- id: utmc.trigger.codes
  side: server
  clause: "3.2.3"
  level: must
  basis: stated
  summary: Whatever its body, an update ends in 200 or a refusal, not in another success code or a server error.

- id: utmc.trigger.acceptance-has-no-body
  side: server
  clause: "3.2.4"
  level: must
  basis: stated
  summary: A 200 to an update has no body.

- id: utmc.trigger.extensions
  side: server
  clause: "4"
  level: must
  basis: stated
  summary: An update that carries an extension member is accepted like one without.

- id: utmc.trigger.repeatable
  side: server
  clause: "2.4.1, 3.2"
  level: should
  basis: documented
  summary: Sending the same update again is accepted.
  source: RFC 9110, section 9.2.2, by which PUT is idempotent.

- id: utmc.trigger.drives-status
  side: server
  clause: "2.1.5, 2.1.6"
  level: must
  basis: stated
  summary: >-
    Where it was agreed that the trigger alone drives a strategy, enabling makes it active and disabling inactive.

- id: utmc.trigger.unknown-strategy
  side: server
  clause: "2.4.4, 3.2.3"
  level: must
  basis: stated
  summary: A trigger for a strategy that does not exist is refused with 403 and strategyIdDoesNotExist.

- id: utmc.trigger.foreign-strategy
  side: server
  clause: "2.1.7, 2.4.4, 3.2.3"
  level: must
  basis: stated
  summary: A trigger for another requester's strategy is refused with 403 and accessDenied.

- id: utmc.trigger.unknown-requester
  side: server
  clause: "2.4.4, 3.2.3"
  level: must
  basis: stated
  summary: A trigger from a requester that does not exist is refused with 403 and notAuthenticated.

- id: utmc.trigger.no-state
  side: server
  clause: "3.1.2, 3.2.3, 4"
  level: must
  basis: stated
  summary: An update from which no trigger state can be read is refused.

- id: utmc.trigger.doubtful-update
  side: server
  clause: "3.2.2, 4"
  level: should
  basis: assumed
  summary: An update that is mislabelled, misshapen or at odds with its URL is refused rather than guessed at.

- id: utmc.trigger.refusal-changes-nothing
  side: server
  clause: "3.2.3"
  level: must
  basis: stated
  summary: A refused update leaves the strategy as it was.

- id: utmc.trigger.feedback
  side: server
  clause: "2.4.4, 3.1.2, 3.2.4, 4"
  level: must
  basis: stated
  summary: A 403 to an update has a JSON body that says why, with the error as a wrapped value from the standard's list.

- id: utmc.trigger.other-has-reason
  side: server
  clause: "2.4.4"
  level: should
  basis: stated
  summary: The error "other" comes with a reason in words.

# Security

- id: utmc.auth.status
  side: server
  clause: "3.4.1"
  level: must
  basis: stated
  summary: The status is not given to a caller without the right Basic credentials.

- id: utmc.auth.trigger
  side: server
  clause: "3.4.1"
  level: must
  basis: stated
  summary: A trigger update is not accepted from a caller without the right Basic credentials.

- id: utmc.auth.challenge
  side: server
  clause: "3.4.1"
  level: should
  basis: documented
  summary: A 401 carries a WWW-Authenticate header that offers Basic.
  source: RFC 9110, section 15.5.2, and RFC 7617.

- id: utmc.auth.login-matches-requester
  side: server
  clause: "2.1.2, 3.4.1"
  level: should
  basis: assumed
  summary: One requester's login does not read another requester's strategies.

- id: utmc.transport.https
  side: server
  clause: "3.4.2"
  level: should
  basis: stated
  summary: The interface is served over HTTPS.

# Not observable from outside

- id: utmc.transport.http
  side: server
  clause: "3.1.1"
  level: must
  basis: stated
  summary: The interface speaks HTTP.
  unobservable: A service that does not speak HTTP cannot be told from a wrong address, so the run is inconclusive.

- id: utmc.transport.further-measures
  side: server
  clause: "3.4.3"
  level: should
  basis: stated
  summary: Further protection that the parties agreed on, such as a VPN, is in place.
  unobservable: The measures are a private agreement, outside the interface.

- id: utmc.routing.implementer-name
  side: server
  clause: "3.1.5"
  level: should
  basis: stated
  summary: The implementer's name in the URL is available for routing.
  unobservable: No behaviour is defined for a wrong name, so any answer to one is legal.

- id: utmc.strategy.prior-agreement
  side: server
  clause: "2.1.1, 2.1.3, 2.1.5"
  level: must
  basis: stated
  summary: A trigger leads to whatever traffic management the parties agreed on beforehand.
  unobservable: The action happens on the road. Only its status can be seen, which utmc.trigger.drives-status judges.

# Clients

- id: utmc.client.credentials
  side: client
  clause: "3.4.1"
  level: must
  basis: stated
  summary: The requester logs in with Basic authentication, at once or when challenged.

- id: utmc.client.paths
  side: client
  clause: "3.2.1, 3.3.1"
  level: must
  basis: stated
  summary: >-
    The status is read with GET and a trigger updated with PUT, at paths that name the implementer and then the
    requester or the strategy.

- id: utmc.client.update-body
  side: client
  clause: "2.4.2, 3.2.2, 4"
  level: must
  basis: stated
  summary: An update is JSON with a wrapped trigger state and the requester's id.

- id: utmc.client.media-type
  side: client
  clause: "3.1.2, 4"
  level: must
  basis: stated
  summary: An update is labelled application/json.

- id: utmc.client.status-has-no-body
  side: client
  clause: "3.3.2"
  level: must
  basis: stated
  summary: A status request has no body.

- id: utmc.client.status-refused
  side: client
  clause: "3.3.3, 3.3.4"
  level: must
  basis: stated
  summary: The requester carries on after a status request is refused with 403 and no body.

- id: utmc.client.update-refused
  side: client
  clause: "2.4.4, 3.2.3, 3.2.4"
  level: must
  basis: stated
  summary: The requester carries on after an update is refused with 403 and any valid feedback.

- id: utmc.client.empty-publication
  side: client
  clause: "3.3.3"
  level: must
  basis: stated
  summary: The requester carries on after a publication with no strategies.

- id: utmc.client.extended-values
  side: client
  clause: "4"
  level: must
  basis: stated
  summary: The requester carries on after a status whose value is _extended.

- id: utmc.client.extension-members
  side: client
  clause: "4"
  level: must
  basis: stated
  summary: The requester carries on after a publication with extension members.

- id: utmc.client.keeps-polling
  side: client
  clause: "2.3.2"
  level: must
  basis: stated
  summary: A requester that means to keep polling reads the status again after any valid reply.

- id: utmc.client.https
  side: client
  clause: "3.4.2"
  level: must
  basis: stated
  summary: The requester uses HTTPS.
  unobservable: The harness gives the client its URL, so the choice is not the client's.
