- id: utmc.erratum.requester-member
  clause: "2.4.4, 3.2.2, 4"
  says: >-
    The schema of an update requires triggerRequester and never defines it. The model and the example call the same
    member serviceRequester.
  we_do: The harness sends both members. The simulator takes either, and refuses two that differ.
  why: Implementers who followed the schema and those who followed the example both followed the standard.
  requirements: [utmc.trigger.accepted, utmc.trigger.unknown-requester]

- id: utmc.erratum.strategy-member
  clause: "2.4, 3.2.2, 4"
  says: The schema of an update requires strategyId and never defines it. The example has the id in the URL only.
  we_do: >-
    The harness sends it in both places. The simulator does without it, and refuses one that differs from the URL.
    Accepting such a mismatch earns a warning.
  why: An update may carry extra members, so one body satisfies both readings.
  requirements: [utmc.trigger.accepted, utmc.trigger.doubtful-update]

- id: utmc.erratum.feedback-member
  clause: "2.4.4, 3.2.4, 4"
  says: >-
    The schema of a refusal requires triggerUpdateStatus, which is defined nowhere, and leaves triggerUpdateError
    optional. The example has only the latter.
  we_do: >-
    A refusal with either member is valid. One that names no error earns a warning wherever a particular error is due.
  why: The standard's own example would fail its schema.
  requirements:
    - utmc.trigger.feedback
    - utmc.trigger.unknown-strategy
    - utmc.trigger.foreign-strategy
    - utmc.trigger.unknown-requester

- id: utmc.erratum.version
  clause: "4"
  says: The OpenAPI document inside edition 1.1 gives its version as 1.0.0.
  we_do: The edition is never detected from the target.
  why: That number cannot tell 1.0 from 1.1.

- id: utmc.erratum.wrong-password
  clause: "3.2.3, 3.3.3, 3.4.1"
  says: Only 200 and 403 are listed, yet Basic authentication in HTTP refuses with 401.
  we_do: A missing or wrong login may get either. The simulator answers 403.
  why: Web servers and gateways answer 401 before the application sees the request.
  requirements: [utmc.auth.status, utmc.auth.trigger, utmc.auth.challenge]

- id: utmc.erratum.broken-update
  clause: "3.2.3"
  says: No status is given for a body that cannot be read.
  we_do: >-
    Any 4xx is a refusal, and a 403 needs its feedback. Accepting a body with no readable state fails. Accepting one
    whose intent is plain earns a warning.
  why: The standard is silent, and frameworks answer 400, 415 or 422 by themselves.
  requirements: [utmc.trigger.no-state, utmc.trigger.doubtful-update, utmc.trigger.codes]

- id: utmc.erratum.refusal-bodies
  clause: "3.2.4, 3.3.4"
  says: A refused update must explain itself, while a refused status request may not.
  we_do: Each is checked as written.
  why: The text is plain in both places.
  requirements: [utmc.status.refusal-has-no-body, utmc.trigger.feedback]

- id: utmc.erratum.empty-publication
  clause: "3.3.3, 4"
  says: A query with no results gets an empty publication, but the schema requires four members of every publication.
  we_do: Empty means the usual header members and an empty list.
  why: An empty object fails the published schema.
  requirements: [utmc.status.empty]

- id: utmc.erratum.unknown-requester
  clause: "2.4.4, 3.3.3"
  says: >-
    An unknown requester's status query may be invalid (403) or valid with no results (200). For its update, the
    descriptions of both notAuthenticated and accessDenied hold.
  we_do: Both answers to the query pass. For the update notAuthenticated passes, and accessDenied earns a warning.
  why: The standard gives no order among errors.
  requirements: [utmc.status.unknown-requester, utmc.trigger.unknown-requester]

- id: utmc.erratum.right-to-decline
  clause: "3.2.3, 4"
  says: An implementer may understand an update and still decline it.
  we_do: >-
    A valid update declined with other, accessDenied or an extended error leaves what depends on it not tested, and
    the run inconclusive.
  why: Declining is legal, but shows nothing of how an update is accepted.
  requirements: [utmc.trigger.accepted]

- id: utmc.erratum.extended-values
  clause: "2.3, 2.4, 4"
  says: The schema allows _extended in every enumeration. The model's tables leave it out.
  we_do: It passes in replies. The simulator refuses an extended trigger state with the error other.
  why: Its meaning is a private agreement between the parties.
  requirements: [utmc.status.entry, utmc.trigger.feedback]

- id: utmc.erratum.grid
  clause: "2.3"
  says: Easting and northing have no grid, unit or range, and either may stand alone.
  we_do: We assume EPSG:27700 and only warn.
  why: The interface is written for Great Britain.
  requirements: [utmc.status.coordinates]

- id: utmc.erratum.loose-text
  clause: "3.3.4, 4"
  says: >-
    The schema allows blank or repeated ids and any text as a language or country. The example gives two strategies
    one name.
  we_do: Blank or repeated ids and odd codes earn a warning. Names may repeat.
  why: A requester addresses a strategy by its id alone.
  requirements: [utmc.status.identifiable, utmc.status.language-and-country]

- id: utmc.erratum.multilingual-text
  clause: "4"
  says: The two schemas for multilingual text differ in the case of their names, and the list of values is optional.
  we_do: A feed description with no values is valid.
  why: Schema names never reach the wire.

- id: utmc.erratum.challenge
  clause: "3.3.3, 3.4.1"
  says: Access needs Basic authentication, but the only refusal listed is 403, which carries no challenge.
  we_do: A client's request with no login gets 401 and a challenge, and passes if it is then repeated with one.
  why: Many HTTP libraries log in only when challenged, and Basic authentication allows that.
  requirements: [utmc.client.credentials]

- id: utmc.erratum.reporting-a-refusal
  clause: "3.2.3, 3.3.3"
  says: Nothing says what a requester does about a 403.
  we_do: >-
    A requester that otherwise keeps running fails if it exits. One that ends by itself anyway, and now ends with
    another status, earns a warning.
  why: An exit status is how a command reports a refusal, and from outside it looks like a crash.
  requirements: [utmc.client.status-refused, utmc.client.update-refused]
