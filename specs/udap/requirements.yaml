# The REST API as a whole

- id: udap.api.success-codes
  side: server
  clause: "part 3, 2.3"
  level: must
  basis: stated
  summary: A request that succeeds is answered with 200, or with 204 for a DELETE.

- id: udap.api.json
  side: server
  clause: "part 3, 2.3"
  level: must
  basis: stated
  summary: A reply with 200 has a JSON body, labelled application/json.

- id: udap.api.no-server-error
  side: server
  clause: "part 3, 2.3"
  level: should
  basis: assumed
  summary: No request, however wrong, ends in a server error.

- id: udap.api.consistent
  side: server
  clause: "part 3, 2.3"
  level: must
  basis: stated
  summary: >-
    After any chain of creating, updating and deleting, a read gives what was last written, and nothing that was
    deleted.

# Authentication, roles and scopes

- id: udap.auth.required
  side: server
  clause: "part 2, 2.1; part 3, 2.1"
  level: must
  basis: stated
  summary: No session, TLC, authorization or token is created, read or changed without a known token in X-Authorization.

- id: udap.auth.lists
  side: server
  clause: "part 2, 2.1; part 3, 2.1"
  level: must
  basis: stated
  summary: No list is given without a known token in X-Authorization.

- id: udap.access.admin-lists
  side: server
  clause: "part 3, 2.3"
  level: must
  basis: stated
  summary: TLC_ADMIN gets each of the five lists, as a JSON array.

- id: udap.auth.deleted-token
  side: server
  clause: "part 3, 2.2.1, 2.3.5.5"
  level: must
  basis: stated
  summary: A deleted token stops working.

- id: udap.auth.deleted-authorization
  side: server
  clause: "part 3, 2.2.1, 2.3.4.5"
  level: must
  basis: stated
  summary: The tokens of a deleted authorization stop working.

- id: udap.access.system
  side: server
  clause: "part 3, 2.2.2, 2.3"
  level: must
  basis: stated
  summary: TLC_SYSTEM may create, list, read and update sessions.

- id: udap.access.system-denied
  side: server
  clause: "part 3, 2.3"
  level: must
  basis: stated
  summary: TLC_SYSTEM may not delete a session, nor use logs, TLCs, authorizations or tokens.

- id: udap.access.system-scope
  side: server
  clause: "part 3, 2.2.2, 2.3"
  level: must
  basis: stated
  summary: TLC_SYSTEM reaches only the sessions of the TLCs in its authorization.

- id: udap.access.analyst
  side: server
  clause: "part 3, 2.2.2, 2.3"
  level: must
  basis: stated
  summary: TLC_ANALYST may list and read logs and TLCs.

- id: udap.access.analyst-denied
  side: server
  clause: "part 3, 2.3"
  level: must
  basis: stated
  summary: TLC_ANALYST may not change a TLC, nor use sessions, authorizations or tokens.

- id: udap.access.analyst-scope
  side: server
  clause: "part 3, 2.2.2, 2.3"
  level: must
  basis: stated
  summary: TLC_ANALYST sees only the logs and registrations of the TLCs in its authorization.

- id: udap.access.unscoped
  side: server
  clause: "part 3, 2.3.4.1"
  level: must
  basis: stated
  summary: An authorization that names no TLCs holds for all of its account's.

- id: udap.access.own-account
  side: server
  clause: "part 3, 2.2.2, 2.3"
  level: must
  basis: stated
  summary: An administrator neither sees nor changes what belongs to another account.

- id: udap.access.own-domain
  side: server
  clause: "part 3, 2.2.1, 2.2.2"
  level: must
  basis: stated
  summary: An authorization holds only in its own domain.

- id: udap.access.own-tlc
  side: server
  clause: "part 3, 2.2.2, 2.3.4.1"
  level: must
  basis: stated
  summary: A TLC session is only for TLCs that the account has registered.

- id: udap.access.session-type
  side: server
  clause: "part 2, 2.2.1.1; part 3, 2.2.2"
  level: must
  basis: stated
  summary: A TLC's token creates only sessions of type TLC.

# Sessions

- id: udap.session.singleplex
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A singleplex session is created for one TLC.

- id: udap.session.multiplex
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A multiplex session is created for one or more TLCs.

- id: udap.session.broker
  side: server
  clause: "part 2, 3.3.3.3"
  level: must
  basis: documented
  source: Monotch's 2025 description of the same API (subject-interface-v1)
  summary: A Broker session is created with type Broker and the multiplex protocol.

- id: udap.session.monitor
  side: server
  clause: "part 2, 3.3.3.4"
  level: must
  basis: documented
  source: Monotch's 2025 description of the same API (subject-interface-v1)
  summary: A Monitor session is created with type Monitor and the multiplex protocol.

- id: udap.session.shape
  side: server
  clause: "part 2, 2.2.1.1; part 3, 2.3.1"
  level: must
  basis: stated
  summary: A session has its token, domain, type, protocol, listener, timers and limits, each of the proper type.

- id: udap.session.echo
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A new session repeats the domain, type, protocol, security mode and identifiers of its request.

- id: udap.session.unique-token
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: Each session gets a token of its own.

- id: udap.session.invalid-request
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A request with an unknown type, protocol or security mode, or without its identifier, is refused.

- id: udap.session.listed
  side: server
  clause: "part 3, 2.3.1.2"
  level: must
  basis: stated
  summary: The list of sessions has every active one.

- id: udap.session.read
  side: server
  clause: "part 3, 2.3.1.3"
  level: must
  basis: stated
  summary: An active session is read by its token.

- id: udap.session.ended
  side: server
  clause: "part 3, 2.3.1.2, 2.3.1.3"
  level: must
  basis: stated
  summary: A session that has ended is no longer listed or read as active.

- id: udap.session.one-per-tlc
  side: server
  clause: "part 2, 3.3.3.1, 3.3.3.2"
  level: must
  basis: stated
  summary: An identifier has one TLC session, whatever its case and whichever the protocol.

- id: udap.session.one-per-broker
  side: server
  clause: "part 2, 3.3.3.3"
  level: must
  basis: stated
  summary: An identifier has one Broker session for each account.

- id: udap.session.one-per-monitor
  side: server
  clause: "part 2, 3.3.3.4"
  level: must
  basis: stated
  summary: An identifier has one Monitor session for each account.

- id: udap.session.identifier-freed
  side: server
  clause: "part 2, 2.2.1.1, 3.3.4.3"
  level: must
  basis: stated
  summary: When a connection ends, with Bye or without, a new session can take its identifier.

- id: udap.session.update
  side: server
  clause: "part 2, 2.2.2.2"
  level: must
  basis: stated
  summary: PUT gives a multiplex session new identifiers, and answers with them.

- id: udap.session.update-adds
  side: server
  clause: "part 2, 2.2.2.2"
  level: must
  basis: stated
  summary: Payloads flow for an identifier that PUT added, on the same connection.

- id: udap.session.update-removes
  side: server
  clause: "part 2, 2.2.2.2, 3.3.4.5"
  level: must
  basis: stated
  summary: Payloads stop for an identifier that PUT removed, and another session can take it.

- id: udap.session.update-in-use
  side: server
  clause: "part 2, 2.2.2.2, 3.3.3.1"
  level: must
  basis: stated
  summary: PUT cannot add an identifier that another TLC session has.

- id: udap.session.delete
  side: server
  clause: "part 3, 2.3.1.5"
  level: must
  basis: stated
  summary: DELETE ends a session and closes its connection.

- id: udap.listener.open
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A listener takes its connection at any time before its expiration.

- id: udap.listener.expires
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: After its expiration a listener takes no connection.

- id: udap.listener.expiry-frees
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A session that was never connected gives up its identifier when its listener expires.

- id: udap.listener.default-expiry
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: By default a listener expires five seconds after it was created.
  unobservable: The five seconds are a default, and a platform that sets another cannot be told from one that errs.

# The stream

- id: udap.stream.version
  side: server
  clause: "part 2, 3.2"
  level: must
  basis: documented
  source: Monotch's 2025 description of the same API (subject-interface-v1)
  summary: The service's first byte is the protocol version, 0x01.

- id: udap.stream.unknown-version
  side: server
  clause: "part 2, 3.2"
  level: should
  basis: stated
  summary: A connection that starts with an unknown version is closed.

- id: udap.stream.framing
  side: server
  clause: "part 2, 3.3.1, 3.3.2"
  level: must
  basis: stated
  summary: Each frame of the service has the prefix AA BB and a big-endian size above 0.

- id: udap.stream.datagrams
  side: server
  clause: "part 2, 3.3.4"
  level: must
  basis: stated
  summary: Each datagram of the service has the length of its type, and its text is ASCII.

- id: udap.stream.payload-datagram
  side: server
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: A singleplex session gets payloads as 0x04, and a multiplex session as 0x05.

- id: udap.stream.bye-is-last
  side: server
  clause: "part 2, 3.3.4.3"
  level: must
  basis: stated
  summary: The service sends nothing after Bye.

- id: udap.stream.any-split
  side: server
  clause: "part 2, 3.3.2"
  level: must
  basis: stated
  summary: Frames are read however TCP splits or joins them.

- id: udap.stream.largest-frame
  side: server
  clause: "part 2, 3.3.2"
  level: must
  basis: stated
  summary: A frame of 63 KB is relayed.

- id: udap.stream.bad-prefix
  side: server
  clause: "part 2, 3.3.2"
  level: should
  basis: stated
  summary: A frame with a wrong prefix ends the connection.

- id: udap.stream.plain-on-multiplex
  side: server
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: Datagram 0x04 ends a multiplex session.

- id: udap.stream.token-required
  side: server
  clause: "part 2, 3.3.4.2"
  level: must
  basis: stated
  summary: A connection with an unknown token gets no stream.

- id: udap.stream.token-once
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A session's token opens one connection, and no second during it or after it.

- id: udap.stream.reconnect
  side: server
  clause: "part 2, 3.3.4.4"
  level: must
  basis: stated
  summary: The order to reconnect is datagram 0x03, and a new session can then be created.

- id: udap.stream.garbage
  side: server
  clause: "part 2, 3.3.2, 3.3.3"
  level: must
  basis: stated
  summary: Garbage on one connection disturbs no other.

- id: udap.stream.stalled-reader
  side: server
  clause: "part 2, 3.3.3"
  level: must
  basis: stated
  summary: A client that stops reading does not hold up the payloads of others.
  unobservable: Filling a reader's buffers takes megabytes, which a session's throughput limit forbids.

# Routing

- id: udap.routing.to-broker
  side: server
  clause: "part 2, 2.2.1.1, 3.3.3.3"
  level: must
  basis: stated
  summary: A TLC's payloads reach a Broker that has its identifier.

- id: udap.routing.to-tlc
  side: server
  clause: "part 2, 3.3.3.1, 3.3.3.2"
  level: must
  basis: stated
  summary: A Broker's payloads reach the TLC session that has their identifier.

- id: udap.routing.every-account
  side: server
  clause: "part 2, 3.3.3.3, 3.3.3.4"
  level: must
  basis: stated
  summary: Brokers and Monitors of different accounts each get a TLC's payloads.

- id: udap.routing.intact
  side: server
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: A payload arrives with its identifier, type and bytes unchanged.

- id: udap.routing.once
  side: server
  clause: "part 2, 3.3.4.5"
  level: should
  basis: assumed
  summary: A payload reaches a connected session only once.

- id: udap.routing.origin
  side: server
  clause: "part 2, 3.3.4.5"
  level: should
  basis: assumed
  summary: A payload keeps its origin timestamp.

- id: udap.routing.order
  side: server
  clause: "part 2, 3"
  level: should
  basis: assumed
  summary: One session's payloads for one identifier arrive in the order sent.

- id: udap.routing.receiver-scope
  side: server
  clause: "part 2, 2.2.1.1, 3.3.3"
  level: must
  basis: stated
  summary: A session gets no payload for an identifier outside its scope.

- id: udap.routing.sender-scope
  side: server
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: A payload for an identifier outside the sender's scope is dropped, and the session goes on.

- id: udap.routing.any-case
  side: server
  clause: "part 3, 2.3.3.1"
  level: must
  basis: stated
  summary: Sessions meet whichever case each gives an identifier.

- id: udap.routing.no-echo
  side: server
  clause: "part 2, 3.3.3"
  level: should
  basis: assumed
  summary: A payload does not come back to its sender.

- id: udap.routing.domains
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: No payload crosses from one domain to another.

- id: udap.monitor.receives
  side: server
  clause: "part 2, 3.3.3.4"
  level: must
  basis: stated
  summary: A Monitor gets the payloads of TLCs and of Brokers.

- id: udap.monitor.encoding
  side: server
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: A Monitor gets type 0xF0, wrapping the publisher's session token, two timestamps, the type and the payload.

- id: udap.monitor.only-receives
  side: server
  clause: "part 2, 3.3.3.4"
  level: must
  basis: stated
  summary: What a Monitor sends reaches nobody.

- id: udap.monitor.resent
  side: server
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: A payload that was resent, not published, has an empty publisher token.
  unobservable: The standard does not say when a payload is resent, so no test can cause it.

# Timers and limits

- id: udap.keep-alive.timeout
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A connection that is silent for keepAliveTimeout is closed.

- id: udap.keep-alive.holds
  side: server
  clause: "part 2, 2.2.1.1, 3.3.4.1"
  level: must
  basis: stated
  summary: A KeepAlive within each keepAliveTimeout keeps a connection open.

- id: udap.keep-alive.any-data
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: Payloads keep a connection open without any KeepAlive.

- id: udap.keep-alive.sent
  side: server
  clause: "part 2, 2.2.1.1, 3.3.4.1"
  level: must
  basis: stated
  summary: The service is never silent for keepAliveTimeout, since a client must then hang up.

- id: udap.timestamps.interval
  side: server
  clause: "part 2, 3.3.4.6"
  level: must
  basis: stated
  summary: The service sends a timestamps request every 15 seconds, or every timestamps_seconds.

- id: udap.timestamps.utc
  side: server
  clause: "part 2, 3.3.4.6"
  level: must
  basis: stated
  summary: The t0 of a timestamps request is the time of sending, in UTC milliseconds.

- id: udap.timestamps.answered
  side: server
  clause: "part 2, 3.3.4.6"
  level: should
  basis: assumed
  summary: The service answers a client's timestamps request, and repeats its t0.

- id: udap.timestamps.latency
  side: server
  clause: "part 2, 3.3.4.6"
  level: must
  basis: stated
  summary: The service weighs a clock difference by the latency of the connection.
  unobservable: The standard names no effect that the latency has.

- id: udap.clock.limit
  side: server
  clause: "part 2, 2.2.1.1, 3.3.4.6"
  level: must
  basis: stated
  summary: A client whose clock is beyond clockDiffLimit on average, ahead or behind, is disconnected.

- id: udap.clock.within
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A client whose clock is within clockDiffLimit on average stays connected.

- id: udap.rate.limit
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A session above payloadRateLimit on average is disconnected.

- id: udap.rate.within
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A session within payloadRateLimit on average stays connected, in bursts too and whatever else it sends.

- id: udap.throughput.limit
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A session above payloadThroughputLimit on average is disconnected.

- id: udap.throughput.within
  side: server
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A session within payloadThroughputLimit on average stays connected, in bursts too.

# TLS

- id: udap.tls.offered
  side: server
  clause: "part 2, 2.2.1.1, 3.1"
  level: must
  basis: stated
  summary: >-
    A TLSv1.2 session streams over TLS 1.2 with TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, with no client certificate.

- id: udap.tls.only-suite
  side: server
  clause: "part 2, 3.1"
  level: must
  basis: stated
  summary: No other cipher suite or version of TLS is accepted.

- id: udap.tls.required
  side: server
  clause: "part 2, 2.2.1.1, 3.1"
  level: must
  basis: stated
  summary: A TLSv1.2 session does not stream in the clear.

# Session logs

- id: udap.log.shape
  side: server
  clause: "part 3, 2.3.2"
  level: must
  basis: stated
  summary: A log has its token, domain, account, type, protocol, times and scope history, each of the proper type.

- id: udap.log.life
  side: server
  clause: "part 3, 2.3.2.2"
  level: must
  basis: stated
  summary: The log of an ended session says when it was created, connected and ended, from where, and why it ended.

- id: udap.log.listed
  side: server
  clause: "part 3, 2.3.2.1"
  level: must
  basis: stated
  summary: The logs of a time range include a session that ran within it.

- id: udap.log.time-filter
  side: server
  clause: "part 3, 2.3.2.1"
  level: must
  basis: stated
  summary: The logs of a time range leave out a session that ran before it or after it.

- id: udap.log.range-required
  side: server
  clause: "part 3, 2.3.2.1"
  level: should
  basis: assumed
  summary: A request for logs without a time range is refused.

- id: udap.log.scope-history
  side: server
  clause: "part 3, 2.3.2"
  level: must
  basis: stated
  summary: A log shows each identifier that was added to the session or removed from it.

# TLC registrations

- id: udap.tlc.shape
  side: server
  clause: "part 3, 2.3.3"
  level: must
  basis: stated
  summary: A TLC has its uuid, identifier, type, domain and account, each of the proper type.

- id: udap.tlc.create
  side: server
  clause: "part 3, 2.3.3.1"
  level: must
  basis: stated
  summary: A TLC is registered as asked, in the caller's domain.

- id: udap.tlc.default-type
  side: server
  clause: "part 3, 2.3.3.1"
  level: must
  basis: stated
  summary: A TLC registered without a type is TCPStreaming.

- id: udap.tlc.invalid
  side: server
  clause: "part 3, 2.3.3.1"
  level: must
  basis: stated
  summary: An identifier that has not exactly 8 characters, or an unknown type, is refused.

- id: udap.tlc.unique
  side: server
  clause: "part 3, 2.3.3.1"
  level: must
  basis: stated
  summary: An identifier is registered once in a domain, whatever its case and whichever the account.

- id: udap.tlc.vlog-details
  side: server
  clause: "part 3, 2.3.3.1"
  level: must
  basis: stated
  summary: A VLOG TLC without autoConnect needs no ITF or authorization, and keeps its details.

- id: udap.tlc.auto-connect
  side: server
  clause: "part 3, 2.3.3.1"
  level: must
  basis: stated
  summary: >-
    autoConnect needs an ITF or its synchronisation, and an authorization that has a token and may create the session.

- id: udap.tlc.read
  side: server
  clause: "part 3, 2.3.3.2, 2.3.3.3"
  level: must
  basis: stated
  summary: A registered TLC is listed, and read by its uuid.

- id: udap.tlc.update
  side: server
  clause: "part 3, 2.3.3.4"
  level: must
  basis: stated
  summary: PUT changes a TLC's type and details.

- id: udap.tlc.identifier-stays
  side: server
  clause: "part 3, 2.3.3.4"
  level: must
  basis: stated
  summary: PUT does not change a TLC's identifier.

- id: udap.tlc.delete
  side: server
  clause: "part 3, 2.3.3.5"
  level: must
  basis: stated
  summary: A deleted TLC is gone.

# Authorizations and their tokens

- id: udap.authorization.shape
  side: server
  clause: "part 3, 2.3.4"
  level: must
  basis: stated
  summary: An authorization has its uuid, domain, account and role, each of the proper type.

- id: udap.authorization.create
  side: server
  clause: "part 3, 2.3.4.1"
  level: must
  basis: stated
  summary: An authorization is created with the role and the TLCs asked for, in the caller's domain.

- id: udap.authorization.roles
  side: server
  clause: "part 3, 2.3.4.1"
  level: must
  basis: stated
  summary: A TLC administrator grants no role but TLC_SYSTEM and TLC_ANALYST.

- id: udap.authorization.read
  side: server
  clause: "part 3, 2.3.4.2, 2.3.4.3"
  level: must
  basis: stated
  summary: An authorization is listed, and read by its uuid.

- id: udap.authorization.update
  side: server
  clause: "part 3, 2.3.4.4"
  level: must
  basis: stated
  summary: PUT changes an authorization, and its tokens follow.

- id: udap.authorization.stays-own
  side: server
  clause: "part 3, 2.2.2, 2.3.4.4"
  level: must
  basis: stated
  summary: PUT does not move an authorization to another domain or account.

- id: udap.authorization.delete
  side: server
  clause: "part 3, 2.3.4.5"
  level: must
  basis: stated
  summary: A deleted authorization is gone.

- id: udap.token.shape
  side: server
  clause: "part 3, 2.3.5"
  level: must
  basis: stated
  summary: An authorization token has its uuid, its token and its authorization, as text.

- id: udap.token.create
  side: server
  clause: "part 3, 2.3.5.1"
  level: must
  basis: stated
  summary: A token is created for the authorization asked for.

- id: udap.token.several
  side: server
  clause: "part 3, 2.2.1, 2.3.5.1"
  level: must
  basis: stated
  summary: An authorization can have several tokens, which differ and all work.

- id: udap.token.own-authorization
  side: server
  clause: "part 3, 2.2.2, 2.3.5.1"
  level: must
  basis: stated
  summary: No token is given to an authorization that does not exist or is another account's.

- id: udap.token.read
  side: server
  clause: "part 3, 2.3.5.2, 2.3.5.3"
  level: must
  basis: stated
  summary: A token is listed, and read by its uuid.

- id: udap.token.update
  side: server
  clause: "part 3, 2.3.5.4"
  level: must
  basis: stated
  summary: PUT moves a token to another authorization, whose rights it then has.

- id: udap.token.delete
  side: server
  clause: "part 3, 2.3.5.5"
  level: must
  basis: stated
  summary: A deleted token is gone.

# V-Log sessions

- id: udap.vlog.session
  side: server
  clause: "part 1, 2.2.1.1"
  level: must
  basis: stated
  summary: A VLOG session has its device's host and port, an expiration, the ITF and its limits.

- id: udap.vlog.bad-itf
  side: server
  clause: "part 1, 2.2.1.1"
  level: must
  basis: stated
  summary: An ITF that is not valid XML, has no signal group or is no valid MAP is refused.

- id: udap.vlog.connect-expiry
  side: server
  clause: "part 1, 2.2.1.1"
  level: must
  basis: stated
  summary: A session whose device cannot be reached ends at remote.expiration.

- id: udap.vlog.auto-connect
  side: server
  clause: "part 3, 2.3.3.1"
  level: must
  basis: assumed
  summary: A TLC with autoConnect is dialled unasked. No time is given for that, so we wait three times settle_seconds.

- id: udap.vlog.sends-nothing
  side: server
  clause: "part 1, 3.1"
  level: must
  basis: stated
  summary: The service sends the device nothing, not even a Broker's payloads.

- id: udap.vlog.clock
  side: server
  clause: "part 1, 3.3.1"
  level: must
  basis: stated
  summary: A time reference over 3 seconds off, ahead or behind, ends the session.

- id: udap.map.sent
  side: server
  clause: "part 1, 3.2"
  level: must
  basis: stated
  summary: Once the device is connected, Brokers get a MAPEM that can be decoded.

- id: udap.map.header
  side: server
  clause: "part 1, 3.2.1"
  level: must
  basis: stated
  summary: A MAPEM has version 1, and as station id the region times 65536 plus the id with its last digit 0.

- id: udap.map.fields
  side: server
  clause: "part 1, 3.2.1"
  level: must
  basis: stated
  summary: A MAP repeats the ITF's intersection, lanes, connections, restrictions and origin.

- id: udap.map.nodes
  side: server
  clause: "part 1, 3.2.1"
  level: must
  basis: stated
  summary: A lane's first node is an offset from the reference point, and each later one from the node before.

- id: udap.map.ignored
  side: server
  clause: "part 1, 3.2.1"
  level: must
  basis: stated
  summary: A MAP leaves out nominalSpeed, yield, elevation and the members that the standard marks as empty.

- id: udap.spat.trigger
  side: server
  clause: "part 1, 3.3.2"
  level: must
  basis: stated
  summary: Only a check message brings a SPAT, and only after a time reference.

- id: udap.spat.identity
  side: server
  clause: "part 1, 3.3.4, 3.3.5"
  level: must
  basis: stated
  summary: >-
    A SPATEM can be decoded, and has the MAP's station, name, id and revision, and every signal group with its alias.

- id: udap.spat.time
  side: server
  clause: "part 1, 3.3.5"
  level: must
  basis: stated
  summary: moy and timeStamp give the time reference plus the check message's delta, in UTC.

- id: udap.spat.program-state
  side: server
  clause: "part 1, 3.3.4.1"
  level: must
  basis: stated
  summary: A signal group with no phase timing shows the program's state, with no times.

- id: udap.spat.status
  side: server
  clause: "part 1, 3.3.5"
  level: must
  basis: stated
  summary: The status bits follow the program's status and source, and say when none has come yet.

- id: udap.spat.phase-states
  side: server
  clause: "part 1, 3.3.4.2"
  level: must
  basis: stated
  summary: Each event of a phase timing becomes an event with the state of the table, in the same order.

- id: udap.spat.time-marks
  side: server
  clause: "part 1, 3.3.5"
  level: must
  basis: stated
  summary: Minimum, maximum, likely and next become TimeMarks. Unknown ones are left out, and with the minimum all.

- id: udap.spat.confidence
  side: server
  clause: "part 1, 3.3.4.2"
  level: must
  basis: stated
  summary: A percentage of confidence becomes the class of the table.

- id: udap.spat.reason
  side: server
  clause: "part 1, 3.3.4.3, 3.3.5"
  level: must
  basis: stated
  summary: A signal group's first event gives the weightiest of its wait reasons.

- id: udap.spat.register
  side: server
  clause: "part 1, 3.3.3"
  level: must
  basis: stated
  summary: Another program status clears the phase timings and wait reasons, and the same one does not.

- id: udap.spat.variants
  side: server
  clause: "part 1, 3.3.5"
  level: should
  basis: assumed
  summary: enabledLanes are those of the variant whose indicator matches, or else of the one in its period.

- id: udap.spat.merging
  side: server
  clause: "part 1, 3.3.6"
  level: must
  basis: stated
  summary: SPATs are merged to at most ten a second, and the last one has the newest state.

# Clients

- id: udap.client.login
  side: client
  clause: "part 2, 2.1"
  level: must
  basis: stated
  summary: Each request to the API has the authorization token in X-Authorization.

- id: udap.client.session-request
  side: client
  clause: "part 2, 2.2.1.1, 2.2.2.2"
  level: must
  basis: stated
  summary: A session is requested at /sessions with its domain, type, protocol, security mode and identifiers.

- id: udap.client.media-type
  side: client
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A request's body is labelled application/json.

- id: udap.client.connects-in-time
  side: client
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: The client connects to the listener before its expiration.

- id: udap.client.version
  side: client
  clause: "part 2, 3.2"
  level: must
  basis: stated
  summary: The client's first byte is the protocol version, 0x01.

- id: udap.client.token-first
  side: client
  clause: "part 2, 3.3.4.2"
  level: must
  basis: stated
  summary: The client's first datagram is Token, with its session's token.

- id: udap.client.token-once
  side: client
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: A session's token is used for one connection, and never again.

- id: udap.client.framing
  side: client
  clause: "part 2, 3.3.1, 3.3.2"
  level: must
  basis: stated
  summary: Each frame of the client has the prefix AA BB and a big-endian size above 0.

- id: udap.client.datagrams
  side: client
  clause: "part 2, 3.3.4"
  level: must
  basis: stated
  summary: Each datagram of the client has a known type and that type's length, and its text is ASCII.

- id: udap.client.payload-datagram
  side: client
  roles: [tlc, broker]
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: Payloads go as 0x04 in a singleplex session, and as 0x05 in a multiplex one.

- id: udap.client.scope
  side: client
  roles: [broker, tlc]
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: Each payload is for an identifier of the session.

- id: udap.client.payload-type
  side: client
  roles: [tlc, broker]
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: No payload has a reserved type, 0xF0 to 0xFF.

- id: udap.client.origin
  side: client
  roles: [tlc, broker]
  clause: "part 2, 3.3.4.5"
  level: must
  basis: stated
  summary: A payload's origin timestamp is its time of sending, in UTC milliseconds.

- id: udap.client.monitor-only-receives
  side: client
  roles: [monitor]
  clause: "part 2, 3.3.3.4"
  level: must
  basis: stated
  summary: A Monitor sends only control datagrams.

- id: udap.client.keep-alive
  side: client
  clause: "part 2, 2.2.1.1, 3.3.4.1"
  level: must
  basis: stated
  summary: The client is never silent for as long as keepAliveTimeout.

- id: udap.client.rate
  side: client
  roles: [tlc, broker]
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: The client stays within payloadRateLimit.

- id: udap.client.throughput
  side: client
  roles: [tlc, broker]
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: The client stays within payloadThroughputLimit.

- id: udap.client.bye-is-last
  side: client
  clause: "part 2, 3.3.4.3"
  level: must
  basis: stated
  summary: The client sends nothing after its Bye.

- id: udap.client.timestamps
  side: client
  clause: "part 2, 3.3.4.6"
  level: must
  basis: stated
  summary: A timestamps request is answered with 0x07, which repeats its t0.

- id: udap.client.timestamps-prompt
  side: client
  clause: "part 2, 3.3.4.6"
  level: should
  basis: stated
  summary: A timestamps request is answered at once.

- id: udap.client.clock
  side: client
  clause: "part 2, 2.2.1.1, 3.3.4.6"
  level: must
  basis: stated
  summary: t1 and t2 are UTC milliseconds, in that order, from a clock within clockDiffLimit.

- id: udap.client.hangs-up
  side: client
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: The client closes a connection on which nothing has come for keepAliveTimeout.

- id: udap.client.announced-timers
  side: client
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: The client keeps the keepAliveTimeout of its session, whatever the examples say.

- id: udap.client.announced-limits
  side: client
  roles: [tlc, broker]
  clause: "part 2, 2.2.1.1"
  level: must
  basis: stated
  summary: The client keeps the limits of its session, whatever the examples say.

- id: udap.client.bad-prefix
  side: client
  clause: "part 2, 3.3.2"
  level: should
  basis: stated
  summary: The client closes the connection at a frame with a wrong prefix.

- id: udap.client.unknown-version
  side: client
  clause: "part 2, 3.2"
  level: should
  basis: stated
  summary: The client closes a connection that starts with a version it does not know.

- id: udap.client.split-header
  side: client
  clause: "part 2, 3.3.2"
  level: must
  basis: stated
  summary: The client reads a frame whose header comes in pieces.

- id: udap.client.split-data
  side: client
  clause: "part 2, 3.3.2"
  level: must
  basis: stated
  summary: The client reads a frame whose data comes in pieces.

- id: udap.client.joined-frames
  side: client
  clause: "part 2, 3.3.2"
  level: must
  basis: stated
  summary: The client reads every frame when many come at once.

- id: udap.client.takes-payloads
  side: client
  clause: "part 2, 3.3.3, 3.3.4.5"
  level: must
  basis: stated
  summary: The client carries on when it is sent a payload.

- id: udap.client.largest-frame
  side: client
  clause: "part 2, 3.3.2"
  level: must
  basis: stated
  summary: The client reads a frame of 63 KB.

- id: udap.client.reconnect
  side: client
  clause: "part 2, 3.3.4.4"
  level: must
  basis: stated
  summary: At Reconnect the client creates a new session through the API, and connects to it.

- id: udap.client.comes-back
  side: client
  clause: "part 2, 2.2.1.1, 3.3.4.3"
  level: must
  basis: stated
  summary: After Bye, a client that means to stay connected creates a new session and connects to it.

- id: udap.client.backs-off
  side: client
  clause: "part 2, 2.2.1.1"
  level: should
  basis: assumed
  summary: A client that is refused, or finds the API unavailable, pauses before it tries again.

- id: udap.client.tls
  side: client
  clause: "part 2, 3.1"
  level: must
  basis: stated
  summary: A client that asks for TLSv1.2 connects with TLS 1.2 and the one cipher suite.

- id: udap.client.tls-authority
  side: client
  clause: "part 2, 3.1"
  level: must
  basis: stated
  summary: The client gives no token to a listener whose certificate it has no reason to trust.

- id: udap.client.tls-name
  side: client
  clause: "part 2, 3.1"
  level: should
  basis: assumed
  summary: The client gives no token to a listener whose certificate is for another name.

- id: udap.client.timestamps-exact
  side: client
  clause: "part 2, 3.3.4.6"
  level: must
  basis: stated
  summary: t1 is taken as early as possible and t2 as late as possible, from the clock of the origin timestamps.
  unobservable: When a client reads its clock cannot be told from the delay on the way.

- id: udap.client.message.decodes
  side: client
  roles: [tlc]
  clause: "part 1, 3.2.1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A MAPEM or a SPATEM decodes as UPER, with every value in its range.

- id: udap.client.message.exact
  side: client
  roles: [tlc]
  clause: "part 1, 3.2.1, 3.3.5"
  level: should
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: No bytes follow the message.

- id: udap.client.message.lane-ids
  side: client
  roles: [tlc]
  clause: "part 1, 3.2.1"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: No two lanes of a MAP's intersection share an id.

- id: udap.client.message.connections
  side: client
  roles: [tlc]
  clause: "part 1, 3.2.1"
  level: should
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: In a MAP that is no fragment, each connection leads to a lane that it has.

- id: udap.client.message.node-form
  side: client
  roles: [tlc]
  clause: "part 1, 3.2.1"
  level: should
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A node's offset has the smallest form that holds it.

- id: udap.client.message.time-stamp
  side: client
  roles: [tlc]
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A SPAT's timeStamp is milliseconds within the minute, and no reserved value.

- id: udap.client.message.end-times
  side: client
  roles: [tlc]
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: An event's minEndTime is at most its likelyTime, and that is at most its maxEndTime.

- id: udap.client.message.groups-once
  side: client
  roles: [tlc]
  clause: "part 1, 3.3.4"
  level: should
  basis: assumed
  summary: A SPAT gives each signal group of an intersection once.

- id: udap.client.message.revision
  side: client
  roles: [tlc]
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A SPAT has the revision of its intersection's MAP.

- id: udap.client.message.enabled-lanes
  side: client
  roles: [tlc]
  clause: "part 1, 3.3.5"
  level: should
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A SPAT enables only lanes that its MAP marks as revocable.
