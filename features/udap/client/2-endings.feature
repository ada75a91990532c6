@provocations @endings
Feature: When things go wrong

  @req:udap.client.reconnect
  Scenario: The service orders a reconnect
    Given the client is streaming
    When the service sends Reconnect
    Then the client connects with a new session, as ordered

  @req:udap.client.bye-is-last
  Scenario: The client takes its leave
    Given the client is streaming
    When the service sends Reconnect
    And the client has had a moment to leave
    Then this run keeps the rule

  @req:udap.client.token-once
  Scenario: The old token is not tried after Bye
    Given the client is streaming
    When the service says Bye and closes
    And the client has come back, or ended
    Then this run keeps the rule

  @req:udap.client.comes-back
  Scenario: The client comes back after Bye
    Given the client is declared to stay-connected
    And the client is streaming
    When the service says Bye and closes
    Then the client connects with a new session

  @req:udap.client.hangs-up
  Scenario: The service falls silent
    Given the client is streaming
    When the service falls silent
    Then the client hangs up at the keep-alive timeout

  @req:udap.client.bad-prefix
  Scenario: A frame has a wrong prefix
    Given the client is streaming
    When the service sends a frame with a wrong prefix
    Then the client closes the connection

  @req:udap.client.unknown-version
  Scenario: The service speaks an unknown version
    When the client connects to a service that speaks version 0x7F
    Then the client closes the connection

  @req:udap.client.announced-timers
  Scenario: A session has a shorter keep-alive timeout
    When the client gets a session with a shorter keep-alive timeout
    Then the client keeps that connection alive
    When the service falls silent
    Then the client does not wait for the usual timeout to hang up

  @req:udap.client.announced-limits
  Scenario: A session has lower limits
    When the client gets a session with limits below what it usually sends
    Then the client stays within those limits

  @req:udap.client.backs-off
  Scenario Outline: The API answers <status>
    When the API answers every session request with <status>
    Then the client pauses between its attempts

    Examples:
      | status |
      | 403    |
      | 503    |

  @req:udap.client.tls @tls
  Scenario: The listener has a good certificate
    When the client is given TLSv1.2 and a certificate that is good
    Then the client streams over TLS

  @tls
  Scenario Outline: The listener's certificate is <flaw>
    Given the client can stream over TLS
    When the client is given TLSv1.2 and a certificate that is <flaw>
    Then the client keeps its token to itself

    @req:udap.client.tls-authority
    Examples:
      | flaw                      |
      | from an unknown authority |

    @req:udap.client.tls-name
    Examples:
      | flaw             |
      | for another name |
