@fuzz @writes
Feature: Generated traffic

  Scenario Outline: Generated payloads from the <sender> arrive <how>
    Given a singleplex TLC is connected for A
    And a Broker is connected for A
    And payloads for A flow from the <sender> to the <receiver>
    When the <sender> sends 20 generated payloads, cut at generated places
    Then the <receiver> gets them <how>

    @req:udap.routing.intact
    Examples:
      | sender | receiver | how       |
      | TLC    | Broker   | unchanged |
      | Broker | TLC      | unchanged |

    @req:udap.routing.once
    Examples:
      | sender | receiver | how       |
      | TLC    | Broker   | only once |

    @req:udap.routing.origin
    Examples:
      | sender | receiver | how                          |
      | TLC    | Broker   | with their origin timestamps |

    @req:udap.routing.order
    Examples:
      | sender | receiver | how      |
      | TLC    | Broker   | in order |

  @req:udap.stream.garbage
  Scenario: Garbage ends only its own connection
    Given 2 identifiers
    And a singleplex TLC is connected for A
    And a Broker is connected for A
    And payloads for A flow from the TLC to the Broker
    When 8 sessions for B send generated garbage
    Then payloads for A flow from the TLC to the Broker

  @req:udap.api.consistent @needs:admin_token
  Scenario: Generated chains of requests leave what they wrote
    When the administrator follows the API's links in 12 generated chains
    Then what was written is read back, and what was deleted is gone

  @req:udap.api.no-server-error @needs:admin_token
  Scenario Outline: Generated requests that break the schema of a <thing> get orderly answers
    Given the administrator has a <thing>
    When the administrator creates and updates it with 8 generated invalid bodies
    And the administrator reads it under odd names
    Then every reply keeps the rules

    Examples:
      | thing                |
      | session              |
      | TLC                  |
      | system authorization |
      | token                |
