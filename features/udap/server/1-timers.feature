# These come first, longest first, so that their waits overlap with everything else.
@timers @overlaps @writes
Feature: Timers and limits

  @req:udap.clock.within
  Scenario: A clock that is within the limit on average is tolerated
    Given a singleplex TLC whose clock is within the limit, but for one response, is connected
    Then the TLC stays connected for a whole clock window

  @req:udap.clock.limit
  Scenario Outline: A clock that is far <off> ends the session
    Given a singleplex TLC whose clock is far <off> is connected
    Then the TLC is disconnected for its clock

    Examples:
      | off    |
      | ahead  |
      | behind |

  @req:udap.timestamps.interval @req:udap.timestamps.utc
  Scenario: The service asks for the time regularly
    Given a singleplex TLC is connected for A
    Then the TLC gets timestamps requests at the stated interval

  @req:udap.keep-alive.sent
  Scenario: The service keeps an idle connection alive
    Given a singleplex TLC is connected for A
    Then the service is never silent towards the TLC for a keep-alive timeout

  @req:udap.keep-alive.holds
  Scenario: KeepAlives that come late, but in time, are enough
    Given a singleplex TLC is connected for A
    When the TLC sends only KeepAlives, shortly before each timeout
    Then the TLC is still connected

  @req:udap.keep-alive.any-data
  Scenario: Payloads are as good as KeepAlives
    Given a singleplex TLC is connected for A
    When the TLC sends only payloads for longer than the timeout
    Then the TLC is still connected

  @req:udap.keep-alive.timeout @req:udap.stream.bye-is-last
  Scenario: A silent client is disconnected
    Given a singleplex TLC is connected for A
    When the TLC falls silent
    Then the TLC is disconnected at its keep-alive timeout

  @req:udap.rate.within
  Scenario: Bursts within the average rate are tolerated
    Given a singleplex TLC is connected for A
    When the TLC uses most of its rate at once, in two windows running
    Then the TLC is still connected

  @req:udap.throughput.within
  Scenario: Bursts within the average throughput are tolerated
    Given a singleplex TLC is connected for A
    When the TLC uses most of its throughput at once, in two windows running
    Then the TLC is still connected

  @req:udap.rate.limit
  Scenario: Too many payloads end the session
    Given a singleplex TLC is connected for A
    When the TLC keeps sending at twice its rate limit
    Then the TLC has been disconnected

  @req:udap.throughput.limit
  Scenario: Too many bytes end the session
    Given a singleplex TLC is connected for A
    When the TLC keeps sending at twice its throughput limit
    Then the TLC has been disconnected

  @req:udap.listener.open
  Scenario: A client may take its time to connect
    Given a singleplex TLC has a session for A
    When the TLC connects shortly before the listener expires
    Then that connection streams

  @req:udap.listener.expires
  Scenario: An expired listener takes no connection
    Given a singleplex TLC has a session for A
    When the listener expires
    And someone connects with the TLC's token
    Then that connection gets no stream

  @req:udap.listener.expiry-frees
  Scenario: An expired session holds no identifier
    Given a singleplex TLC has a session for A
    When the listener expires
    Then a singleplex TLC can have a session for A
