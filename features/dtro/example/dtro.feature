Feature: Our own checks of an order's life

  Scenario: An order can still be deleted ten minutes after it was amended
    Given the publisher has an order
    And the publisher has amended it
    When the clock advances by 10 minutes
    And the publisher deletes it
    Then it is gone, and cannot be deleted again
