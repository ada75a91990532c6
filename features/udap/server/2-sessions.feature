@sessions @writes
Feature: Sessions

  @req:udap.session.shape @req:udap.session.echo @req:udap.api.success-codes @req:udap.api.json
  Scenario Outline: A <client> creates a session
    Given <n> identifiers
    Then a <client> can have a session for <scope>

    @req:udap.session.singleplex
    Examples:
      | client         | n | scope |
      | singleplex TLC | 1 | A     |

    @req:udap.session.multiplex
    Examples:
      | client        | n | scope   |
      | multiplex TLC | 2 | A and B |

    @req:udap.session.broker
    Examples:
      | client | n | scope |
      | Broker | 1 | A     |

    @req:udap.session.monitor
    Examples:
      | client  | n | scope |
      | Monitor | 1 | A     |

  @req:udap.session.unique-token
  Scenario: Each session has a new token
    Given a singleplex TLC is connected for A
    When the TLC says Bye and closes
    And a singleplex TLC is connected for A
    Then the sessions' tokens differ, also from the authorization token

  @req:udap.session.invalid-request
  Scenario Outline: A request with <mistake> is refused
    When a TLC requests a session with <mistake>
    Then the request is refused

    Examples:
      | mistake                  |
      | an unknown type          |
      | an unknown protocol      |
      | an unknown security mode |
      | no identifier            |
      | no details               |
      | JSON that is cut off     |

  @req:udap.access.own-domain
  Scenario: A token creates no session in another domain
    When a TLC requests a session with another domain
    Then the request is refused

  @req:udap.access.own-tlc
  Scenario: A TLC that is not registered gets no session
    When a TLC requests a session with an identifier that is not registered
    Then the request is refused

  @req:udap.access.session-type
  Scenario Outline: A TLC's token creates no <type> session
    When a TLC requests a session with the type <type>
    Then the request is refused

    Examples:
      | type    |
      | Broker  |
      | Monitor |

  Scenario Outline: A connected <first> keeps out a <second> for <scope>
    Given <n> identifiers
    And a <first> is connected for A
    Then a <second> cannot have a session for <scope>

    @req:udap.session.one-per-tlc
    Examples:
      | first          | second         | n | scope               |
      | singleplex TLC | singleplex TLC | 1 | A                   |
      | singleplex TLC | multiplex TLC  | 2 | A and B             |
      | multiplex TLC  | singleplex TLC | 1 | A in the other case |

    @req:udap.session.one-per-broker
    Examples:
      | first  | second | n | scope |
      | Broker | Broker | 1 | A     |

    @req:udap.session.one-per-monitor
    Examples:
      | first   | second  | n | scope |
      | Monitor | Monitor | 1 | A     |

  @req:udap.session.identifier-freed
  Scenario Outline: A TLC that <leaves> can come back
    Given a singleplex TLC is connected for A
    When the TLC <leaves>
    Then a singleplex TLC can have a session for A

    Examples:
      | leaves               |
      | says Bye and closes  |
      | drops its connection |

  @req:udap.session.listed
  Scenario: An active session is listed
    Given a multiplex TLC is connected for A
    Then the TLC's session is listed

  @req:udap.session.read
  Scenario: An active session is read
    Given a multiplex TLC is connected for A
    Then the TLC's session is read with A

  @req:udap.session.ended
  Scenario: An ended session is not active
    Given a singleplex TLC is connected for A
    When the TLC says Bye and closes
    Then the TLC's session is no longer active

  @req:udap.session.update
  Scenario: A scope is changed
    Given 2 identifiers
    And a multiplex TLC is connected for A
    When the TLC asks for the scope A and B
    Then the reply has the scope A and B
    And the TLC's session is read with A and B

  @req:udap.session.update-adds
  Scenario: An added identifier streams at once
    Given 2 identifiers
    And a multiplex TLC is connected for A
    And a Broker is connected for A and B
    And payloads for A flow from the TLC to the Broker
    When the TLC changes its scope to A and B
    Then payloads for B flow from the TLC to the Broker
    And payloads for B flow from the Broker to the TLC

  @req:udap.session.update-removes
  Scenario: A removed identifier stops streaming
    Given 2 identifiers
    And a multiplex TLC is connected for A and B
    And a Broker is connected for A and B
    And payloads for A flow from the Broker to the TLC
    When the TLC changes its scope to A
    Then payloads for B stop between the Broker and the TLC, while those for A go on
    And a singleplex TLC can have a session for B

  @req:udap.session.update-in-use
  Scenario: A scope cannot grow into another session's
    Given 2 identifiers
    And a singleplex TLC is connected for B
    And a multiplex TLC is connected for A
    When the TLC asks for the scope A and B
    Then the request is refused

  @req:udap.session.delete @req:udap.api.success-codes
  Scenario: The administrator ends a session
    Given the administrator has a session
    When the administrator deletes it
    Then the TLC is disconnected
    And it is gone
