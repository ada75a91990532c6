# These come last, so that what any earlier run showed counts too.
@watch
Feature: What a client sends

  @req:udap.client.login
  Scenario: It logs in
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.session-request
  Scenario: It requests a valid session
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.media-type
  Scenario: It labels its requests as JSON
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.connects-in-time
  Scenario: It connects in time
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.version
  Scenario: It starts with the version byte
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.token-first
  Scenario: It sends its token first
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.framing
  Scenario: It frames its datagrams
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.datagrams
  Scenario: Its datagrams are well-formed
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.payload-datagram
  Scenario: It uses the payload datagram of its mode
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.scope
  Scenario: It keeps to its identifiers
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.payload-type
  Scenario: It uses no reserved payload type
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.origin
  Scenario: Its origin timestamps are true
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.monitor-only-receives
  Scenario: A Monitor sends no payload
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.keep-alive
  Scenario: It keeps its connection alive
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.rate
  Scenario: It keeps to the rate limit
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:udap.client.throughput
  Scenario: It keeps to the throughput limit
    When the client runs undisturbed
    Then its traffic keeps the rule
