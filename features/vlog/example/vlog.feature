Feature: Our own checks of a controller

  Scenario: A priority call keeps the junction safe
    When the control API gets POST /priority with {"signal_group": 2}
    And the controller is watched
    Then its stream keeps every rule
