Feature: Our own checks of routing

  Scenario: Payloads flow both ways, also a moment later
    Given a singleplex TLC is connected for A
    And a Broker is connected for A
    When we wait for 0.2 seconds
    Then payloads for A flow from the TLC to the Broker
    And payloads for A flow from the Broker to the TLC
