Feature: Our own checks of an order

  Scenario: An order can still be updated a month later
    Given the publisher has an order
    When the clock advances by 30 days
    And the publisher updates it from a file in gzip, with one provision changed and one left out
    Then it is updated, and reads back as it was sent

  # With a tag, it counts for that requirement instead of being one of its own.
  @req:dtro.refuse.stores-nothing
  Scenario: An update with a broken line changes nothing
    Given the publisher has an order
    When the publisher updates it with a line that is no WKT
    Then the order is refused with 400
    And the order is as it was
