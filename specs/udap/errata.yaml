- id: udap.erratum.protocol-names
  clause: "part 2, 2.2.1.1, 3.3.4.5"
  says: The protocols also appear as TCPStreaming_TLC_Singleplex, TCPStreaming_TLC_Multiplex and TCPStreaming_Broker.
  we_do: Both sides use the names of the JSON examples.
  why: Those are the only names shown on the wire.
  requirements: [udap.session.singleplex, udap.session.multiplex]

- id: udap.erratum.broker-sessions
  clause: "part 2, 2.2.1.1, 3.3.3"
  says: Broker and Monitor sessions are described, but not how to create one.
  we_do: They have type Broker or Monitor, the multiplex protocol and its details. Their roles span the domain.
  why: The operator's later description of the API says so.
  requirements: [udap.session.broker, udap.session.monitor]

- id: udap.erratum.token-role
  clause: "part 2, 2.1; part 3, 2.1, 2.3"
  says: Part 2 demands a TLC_SYSTEM token and part 3 a TLC_ADMIN token, while the access table allows more.
  we_do: We follow the table.
  why: It is the only place that covers every operation and role.
  requirements: [udap.access.system, udap.access.analyst]

- id: udap.erratum.refusals
  clause: "part 3, 2.3"
  says: No status or body is given for any error.
  we_do: >-
    Any 4xx is a refusal, with any body. A server error is not one. The simulator answers 400, 401, 403 or 404 with
    status and message.
  why: Those are the operator's later choices, but the standard binds nobody to them.
  requirements:
    - udap.auth.required
    - udap.session.invalid-request
    - udap.session.one-per-tlc
    - udap.tlc.invalid
    - udap.api.no-server-error

- id: udap.erratum.no-access
  clause: "part 3, 2.3"
  says: A role's access to a list can be NONE.
  we_do: A refusal passes. A list that shows nothing earns a warning.
  why: NONE can be read as a scope that is empty.
  requirements: [udap.access.system-denied, udap.access.analyst-denied]

- id: udap.erratum.authorization-scope
  clause: "part 3, 2.2.2, 2.3"
  says: The scope AUTHORIZATION may mean the sessions that an authorization made, or those of its TLCs.
  we_do: Only cases in which both readings agree are judged. The simulator goes by the TLCs.
  why: The table of roles speaks of a set of TLCs.
  requirements: [udap.access.system-scope]

- id: udap.erratum.creation-status
  clause: "part 2, 2.2.1.1"
  says: Creation is answered with 200. A later OpenAPI file of the operator has 201.
  we_do: The simulator answers 200, and 201 fails.
  why: Every example has 200, and one of the operator's own example clients refuses 201.
  requirements: [udap.api.success-codes]

- id: udap.erratum.update-bodies
  clause: "part 2, 2.2.2.2"
  says: >-
    No request body is defined for PUT on a session. The reply is called its details, but the example is a whole
    session.
  we_do: >-
    We send securityMode and tlcIdentifiers, and accept either reply. The simulator gives the whole session, and
    refuses a singleplex session or another securityMode.
  why: Both replies follow the standard.
  requirements: [udap.session.update]

- id: udap.erratum.identifier-case
  clause: "part 3, 2.3.3.1"
  says: Identifiers are without case, but nothing says how they are spelt in a reply or in a datagram.
  we_do: We compare without case everywhere. The simulator gives each session its own spelling.
  why: Either spelling names the same TLC.
  requirements: [udap.routing.any-case, udap.routing.intact, udap.session.echo, udap.session.one-per-tlc]

- id: udap.erratum.frame-size
  clause: "part 2, 3.3.2"
  says: A frame holds 63 KB, but its size field reaches 65535. The sample frame is too short for its datagram.
  we_do: >-
    We read 1 to 65535 bytes, and demand only that 63000 are relayed. The simulator drops a payload that no longer
    fits once its header has grown.
  why: 63000 is within every reading.
  requirements: [udap.stream.largest-frame, udap.stream.framing]

- id: udap.erratum.version-byte
  clause: "part 2, 3.2"
  says: It does not say who sends the version byte.
  we_do: Both sides do. The harness sends its byte and its token without waiting, and the simulator speaks first.
  why: The operator's example clients wait for the service's byte.
  requirements: [udap.stream.version]

- id: udap.erratum.undefined-datagrams
  clause: "part 2, 3.3.4"
  says: >-
    Nothing is said of 0x05 on a singleplex session, unknown datagrams, empty frames, reserved payload types from a
    client, or a timestamps request that gets no response.
  we_do: >-
    How a service takes them earns no verdict. The simulator ends the session for 0x05 and for an empty frame, and
    ignores the rest. An unknown datagram from a service earns a warning.
  why: Any reaction follows the standard.
  requirements: [udap.stream.plain-on-multiplex, udap.stream.datagrams]

- id: udap.erratum.bad-token
  clause: "part 2, 3.3.4.2"
  says: It does not say what follows a bad token.
  we_do: >-
    A closed connection passes, and one that stays open but mute earns a warning. The simulator closes without Bye.
  why: The operator's later description closes it.
  requirements: [udap.stream.token-required, udap.stream.token-once, udap.listener.expires]

- id: udap.erratum.bye-optional
  clause: "part 2, 3.3.4.3"
  says: Either party can send Bye before it closes.
  we_do: A close without Bye passes. The simulator always gives a reason.
  why: Nothing obliges it.
  requirements: [udap.stream.bye-is-last, udap.session.delete]

- id: udap.erratum.origin
  clause: "part 2, 3.3.4.5"
  says: The origin timestamp is the time of transmission. Whether the service keeps it or sets its own is not said.
  we_do: The simulator keeps it, and a change earns a warning.
  why: Its name points to the first sender.
  requirements: [udap.routing.origin]

- id: udap.erratum.payload-types
  clause: "part 2, 3.3.4.5"
  says: No payload type below 0xF0 is given a meaning.
  we_do: The service is expected to relay them all.
  why: Sessions are promised all payloads.
  requirements: [udap.routing.intact]

- id: udap.erratum.monitor-datagram
  clause: "part 2, 3.3.3.4, 3.3.4.5"
  says: No datagram is named for Monitors.
  we_do: They get 0x05 with type 0xF0, which wraps the original payload type.
  why: Only 0x05 can say which TLC a payload concerns.
  requirements: [udap.monitor.encoding, udap.monitor.receives]

- id: udap.erratum.service-keep-alive
  clause: "part 2, 2.2.1.1, 3.3.4.1"
  says: A client must hang up on a silent service, but the service is never told to speak.
  we_do: A silence longer than keepAliveTimeout fails.
  why: Otherwise no idle client could stay connected.
  requirements: [udap.keep-alive.sent]

- id: udap.erratum.example-limits
  clause: "part 2, 2.2.1.1, 2.2.2.2"
  says: The examples' limits are 15 for one TLC, 45 for three, and 1200 and 120 elsewhere.
  we_do: The harness reads every timer and limit from the session. The simulator gives 15 for each identifier.
  why: They are values of a session, not of the standard.
  requirements: [udap.rate.limit, udap.rate.within, udap.throughput.limit, udap.throughput.within]

- id: udap.erratum.kilobyte
  clause: "part 2, 2.2.1.1"
  says: A KB may be 1000 or 1024 bytes, and may or may not count headers.
  we_do: >-
    The harness stays below the strictest reading, or goes beyond the mildest. The simulator counts payload bytes,
    1024 to the KB unless set.
  why: Either is in common use.
  requirements: [udap.throughput.limit, udap.throughput.within]

- id: udap.erratum.averages
  clause: "part 2, 2.2.1.1, 3.3.4.6"
  says: It gives no formula for the clock difference, and does not say how an average's window moves.
  we_do: >-
    A client at twice a limit must be gone within two windows. The simulator slides its windows, lets exactly the
    limit pass, and averages the absolute NTP offset once a whole window has gone by.
  why: Fixed and sliding windows both give an average over the duration.
  requirements: [udap.clock.limit, udap.clock.within, udap.rate.limit, udap.throughput.limit]

- id: udap.erratum.log-range
  clause: "part 3, 2.3.2.1"
  says: It does not say whether a range selects sessions that began in it or that ran in it.
  we_do: Only cases in which both agree are judged. The simulator takes those that ran in it.
  why: The example fits both.
  requirements: [udap.log.listed, udap.log.time-filter]

- id: udap.erratum.log-form
  clause: "part 3, 2.3.2"
  says: Logs are defined only by an example. The operator's later edition has other times and end reasons.
  we_do: Times are ISO 8601, and an end reason is any text. What has not happened yet may be absent or null.
  why: The example is all that the standard gives.
  requirements: [udap.log.shape, udap.log.life]

- id: udap.erratum.examples
  clause: "part 2, 2.2.1.1; part 3, 2.3"
  says: Several examples are not valid JSON, and some show the authorization token as the session's token.
  we_do: They are read for their members only. A session's token must be new.
  why: The prose calls it unique.
  requirements: [udap.session.unique-token, udap.session.shape]

- id: udap.erratum.client-origin
  clause: "part 2, 3.3.4.5"
  says: The origin timestamp is the time of transmission. The operator's later edition has the time of creation.
  we_do: One that is over a minute off fails. One that is off by more than clockDiffLimit earns a warning.
  why: A payload may be a little older than its sending, but a minute means a wrong unit, zone or clock.
  requirements: [udap.client.origin]

- id: udap.erratum.client-frame-size
  clause: "part 2, 3.3.2"
  says: A frame holds 63 KB, but its size field reaches 65535.
  we_do: A client must read 63000 bytes. One that cannot read 65535 earns a warning.
  why: 63000 is within every reading.
  requirements: [udap.client.largest-frame]

- id: udap.erratum.after-bye
  clause: "part 2, 3.3.4.3"
  says: Nothing tells a client to come back after Bye.
  we_do: That is demanded only with --does stay-connected. The old token is never allowed.
  why: A client may be meant to stop.
  requirements: [udap.client.comes-back, udap.client.token-once]

- id: udap.erratum.itf-schema
  clause: "part 1, 2.2.1.1"
  says: An ITF must follow the 2.1 schema, which was not available.
  we_do: >-
    Our test junction follows real files. If a service refuses it, the conversion is not tested. Variants follow the
    1.2 schema, and can only warn.
  why: The mistake could be ours.
  requirements: [udap.vlog.session, udap.vlog.bad-itf, udap.spat.variants]

- id: udap.erratum.check-message
  clause: "part 1, 3.3.2"
  says: A check message triggers a SPAT, but its layout is in the V-Log specification, and no real sample shows it.
  we_do: If a service sends a MAP and then no SPAT at all, the conversion is not tested.
  why: The mistake could be ours.
  requirements: [udap.spat.trigger, udap.spat.identity]

- id: udap.erratum.vlog-time-zone
  clause: "part 1, 3.3.1"
  says: A time reference must be within 3 seconds, but V-Log names no time zone.
  we_do: >-
    Both sides use Europe/Amsterdam unless timezone is set. If a service ends the session at a true time, the
    conversion is not tested.
  why: Controllers and their readers use Dutch local time.
  requirements: [udap.vlog.clock, udap.spat.time]

- id: udap.erratum.payload-type-bytes
  clause: "part 1, 3.2, 3.3"
  says: No payload type is given for MAP or SPAT.
  we_do: The harness tells them apart by the message header. The simulator uses 0 and 1 unless set.
  why: No source assigns them.
  requirements: [udap.map.sent, udap.spat.identity]

- id: udap.erratum.node-projection
  clause: "part 1, 3.2.1"
  says: No projection, rounding or size of offset is named.
  we_do: A node may be off by 5 cm and half a percent of its distance, in any size of offset.
  why: A sphere and the ellipsoid differ by a third of a percent.
  requirements: [udap.map.nodes]

- id: udap.erratum.program-status
  clause: "part 1, 3.3.3, 3.3.5"
  says: >-
    The conditions for failureFlash and standbyOperation have no brackets, and the program's codes are not given.
    Before any program status the default is controlling, yet the SPAT is marked as not valid.
  we_do: >-
    Flashing from process control or the autonomous guard is a failure, and other flashing is standby. Before any
    status, trafficDependentOperation may be set or not. Codes follow the controller interface.
  why: That is the one reading in which the two bits exclude each other.
  requirements: [udap.spat.status, udap.spat.program-state, udap.spat.register]

- id: udap.erratum.confidence
  clause: "part 1, 3.3.4.2"
  says: The row for 99 to 100 percent has lost its class.
  we_do: It is 15.
  why: That is the only class left.
  requirements: [udap.spat.confidence]

- id: udap.erratum.time-origin
  clause: "part 1, 3.3.5"
  says: It does not say from when a phase timing counts.
  we_do: From its own message's time. The scenarios give it and the check message the same time.
  why: Real logs show it.
  requirements: [udap.spat.time-marks]

- id: udap.erratum.client-messages
  clause: "part 2, 3.3.4.5"
  says: The service does not look into a payload, and no payload type is given for MAP or SPAT.
  we_do: >-
    A TLC's payload that has the header of a MAPEM or a SPATEM is held to ETSI's rules. Any other is not judged. End
    times pass if they are in order by the next hour or by the nearest.
  why: Receivers do look into it.
  requirements: [udap.client.message.decodes, udap.client.message.end-times]
