@stream @writes
Feature: The stream

  @req:udap.stream.version @req:udap.stream.framing @req:udap.stream.datagrams
  Scenario: The service speaks version 1
    Given a singleplex TLC is connected for A
    When the service has spoken to the TLC
    Then the stream keeps the rules

  @req:udap.stream.unknown-version
  Scenario: An unknown version is turned away
    Given a singleplex TLC has a session for A
    When someone connects with the TLC's token and version 0x7F
    Then that connection gets no stream

  @req:udap.stream.token-required
  Scenario Outline: A connection with <wrong> is turned away
    Given a singleplex TLC has a session for A
    When someone connects with <wrong>
    Then that connection gets no stream

    Examples:
      | wrong            |
      | an unknown token |
      | an empty token   |

  @req:udap.stream.token-once
  Scenario: A token in use opens no second connection
    Given a singleplex TLC is connected for A
    And the service has spoken to the TLC
    When someone connects with the TLC's token
    Then that connection gets no stream

  @req:udap.stream.token-once
  Scenario: A used token opens no later connection
    Given a singleplex TLC is connected for A
    When the TLC drops its connection
    And someone connects with the TLC's token
    Then that connection gets no stream

  @req:udap.stream.bad-prefix
  Scenario Outline: A frame that starts with <prefix> ends the session
    Given a singleplex TLC is connected for A
    When the TLC sends a KeepAlive with the prefix <prefix>
    Then the TLC is disconnected

    Examples:
      | prefix |
      | AB BB  |
      | AA BA  |

  @req:udap.stream.plain-on-multiplex @req:udap.stream.bye-is-last
  Scenario: A payload without an identifier ends a multiplex session
    Given a multiplex TLC is connected for A
    When the TLC sends a payload as datagram 0x04
    Then the TLC is disconnected

  Scenario Outline: Payloads arrive that are sent <how>
    Given a singleplex TLC is connected for A
    And a Broker is connected for A
    And payloads for A flow from the TLC to the Broker
    When the TLC sends payloads <how>
    Then the Broker gets them all

    @req:udap.stream.any-split
    Examples:
      | how               |
      | byte by byte      |
      | many in one write |

    @req:udap.stream.largest-frame
    Examples:
      | how                  |
      | in the largest frame |

  @req:udap.timestamps.answered
  Scenario: A client may ask for the time too
    Given a singleplex TLC is connected for A
    Then the TLC's timestamps request is answered

  @req:udap.stream.reconnect @control
  Scenario: The service orders a reconnect
    Given a singleplex TLC is connected for A
    And the service has spoken to the TLC
    When the operator orders the TLC to reconnect
    Then the TLC gets Reconnect
    When the TLC says Bye and closes
    Then a singleplex TLC can have a session for A

  @req:udap.tls.offered @tls
  Scenario: A session streams over TLS
    Then a secure TLC can have a session for A
    When the TLC connects with TLS 1.2 and the named cipher suite
    Then that connection streams

  @req:udap.tls.only-suite @tls
  Scenario Outline: A client that offers <offer> is turned away
    Given a secure TLC has a session for A
    Then a handshake with <offer> fails

    Examples:
      | offer                    |
      | every other cipher suite |
      | only TLS 1.3             |

  @req:udap.tls.required @tls
  Scenario: A secure session does not stream in the clear
    Given a secure TLC has a session for A
    When someone connects with the TLC's token and no TLS
    Then that connection gets no stream
