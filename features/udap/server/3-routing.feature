@routing @writes
Feature: Routing

  @req:udap.stream.payload-datagram
  Scenario Outline: Payloads flow from the <sender> to the <receiver>, with a <tlc>
    Given a <tlc> is connected for A
    And a Broker is connected for A
    Then payloads for A flow from the <sender> to the <receiver>

    @req:udap.routing.to-broker
    Examples:
      | tlc            | sender | receiver |
      | singleplex TLC | TLC    | Broker   |
      | multiplex TLC  | TLC    | Broker   |

    @req:udap.routing.to-tlc
    Examples:
      | tlc            | sender | receiver |
      | singleplex TLC | Broker | TLC      |
      | multiplex TLC  | Broker | TLC      |

  @req:udap.routing.every-account
  Scenario Outline: <client>s of two accounts share a TLC
    Given a singleplex TLC is connected for A
    And a <client> is connected for A
    And payloads for A flow from the TLC to the <client>
    Then a foreign <client> is connected for A
    And payloads for A flow from the TLC to the foreign <client>
    And payloads for A flow from the TLC to the <client>

    Examples:
      | client  |
      | Broker  |
      | Monitor |

  @req:udap.routing.receiver-scope
  Scenario Outline: A <client> gets nothing for another identifier
    Given 2 identifiers
    And a <source> is connected for A and B
    And a <client> is connected for A
    And payloads for A flow from the <sender> to the <receiver>
    When the <sender> sends a payload for B
    Then the <receiver> gets the <sender>'s next payload for A, but not that one

    Examples:
      | source        | sender | client         | receiver |
      | multiplex TLC | TLC    | Broker         | Broker   |
      | multiplex TLC | TLC    | Monitor        | Monitor  |
      | Broker        | Broker | singleplex TLC | TLC      |

  @req:udap.routing.sender-scope
  Scenario Outline: A <source> cannot speak for another identifier
    Given 2 identifiers
    And a <source> is connected for A
    And a <client> is connected for A and B
    And payloads for A flow from the <sender> to the <receiver>
    When the <sender> sends a payload for B
    Then the <receiver> gets the <sender>'s next payload for A, but not that one

    Examples:
      | source        | sender | client        | receiver |
      | multiplex TLC | TLC    | Broker        | Broker   |
      | Broker        | Broker | multiplex TLC | TLC      |

  @req:udap.routing.intact
  Scenario Outline: The <receiver> can tell two TLCs' payloads apart
    Given 2 identifiers
    And a multiplex TLC is connected for A and B
    And a <client> is connected for A and B
    And payloads for A flow from the <sender> to the <receiver>
    When the <sender> sends a payload for A
    And the <sender> sends a payload for B
    Then the <receiver> gets them under their own identifiers

    Examples:
      | client  | sender | receiver |
      | Broker  | TLC    | Broker   |
      | Broker  | Broker | TLC      |
      | Monitor | TLC    | Monitor  |

  @req:udap.routing.any-case
  Scenario: Case does not keep sessions apart
    Given a multiplex TLC is connected for A
    And a Broker is connected for A
    And payloads for A flow from the TLC to the Broker
    When the Broker says Bye and closes
    Then a Broker is connected for A in the other case
    And payloads for A flow from the TLC to the Broker
    And payloads for A flow from the Broker to the TLC

  @req:udap.routing.no-echo
  Scenario: A sender does not get its own payload
    Given a singleplex TLC is connected for A
    And a Broker is connected for A
    And payloads for A flow from the TLC to the Broker
    When the Broker sends a payload for A
    And the TLC has received it
    Then the Broker gets the TLC's next payload for A, but not that one

  @req:udap.routing.domains @needs:admin_token @needs:broker_token @needs:other_domain @needs:other_domain_admin_token
  Scenario: A TLC of the same name in another domain is not heard
    Given a TLC called A is registered in this domain and in another
    And a singleplex TLC is connected for A
    And a Broker is connected for A
    And payloads for A flow from the TLC to the Broker
    When a TLC called A in another domain sends a payload and leaves
    Then the Broker gets the TLC's next payload for A, but not that one

  Scenario Outline: A Monitor <does> what the <sender> sends
    Given a singleplex TLC is connected for A
    And a Broker is connected for A
    And a Monitor is connected for A
    Then <outcome>

    @req:udap.monitor.receives
    Examples:
      | does | sender | outcome                                            |
      | gets | TLC    | payloads for A flow from the TLC to the Monitor    |
      | gets | Broker | payloads for A flow from the Broker to the Monitor |

    @req:udap.monitor.encoding
    Examples:
      | does    | sender | outcome                                                 |
      | unwraps | TLC    | the Monitor gets the TLC's payloads wrapped, as 0xF0    |
      | unwraps | Broker | the Monitor gets the Broker's payloads wrapped, as 0xF0 |

  @req:udap.monitor.only-receives
  Scenario: A Monitor cannot publish
    Given a singleplex TLC is connected for A
    And a Broker is connected for A
    And a Monitor is connected for A
    And payloads for A flow from the TLC to the Monitor
    And payloads for A flow from the TLC to the Broker
    When the Monitor sends a payload for A
    And the Monitor says Bye and closes
    Then the Broker gets the TLC's next payload for A, but not that one
    And the TLC gets the Broker's next payload for A, but not that one
