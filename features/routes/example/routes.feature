Feature: Our own checks of stored routes

  Scenario: A route is kept for an hour
    Given the server offers stored routes
    And a finished route
    When the clock advances by 1 hour
    And it is read
    Then the reply is 200
    And the list has an item for it
