@refusals @writes @needs:tra_code
Feature: Orders that are refused

  Scenario Outline: An order with <mistake> is refused
    Given the service takes a valid order
    When the publisher creates an order with <mistake>
    Then the order is refused with <status>

    @req:dtro.refuse.schema
    Examples:
      | mistake                     | status |
      | no section                  | 400    |
      | an unlisted regulation type | 400    |
      | an unknown member           | 400    |

    @req:dtro.refuse.rules
    Examples:
      | mistake             | status |
      | a line off the grid | 400    |

    @req:dtro.refuse.rules @edition:current
    Examples:
      | mistake                                   | status |
      | a line that is no WKT                     | 400    |
      | two provisions with one reference         | 400    |
      | a gazetteer update in the future          | 400    |
      | a madeDate after it came into force       | 400    |
      | an end before its start                   | 400    |
      | an affected authority that does not exist | 400    |

    @req:dtro.refuse.unknown-version
    Examples:
      | mistake                       | status |
      | a version that does not exist | 404    |

  @req:dtro.refuse.numbered-errors
  Scenario Outline: The refusal of <mistake> says what is wrong
    Given the service takes a valid order
    When the publisher creates an order with <mistake>
    Then the refusal has numbered errors, each with <members>

    Examples:
      | mistake             | members                      |
      | an unknown member   | message, path and errorType  |
      | a line off the grid | name, message, path and rule |

  @req:dtro.refuse.unreadable
  Scenario Outline: The service refuses <what>
    Given the service takes a valid order
    When the publisher sends <what>
    Then the order is refused with 400

    Examples:
      | what                     |
      | an empty file            |
      | an order that is cut off |

  @req:dtro.refuse.other-authority @needs:foreign_tra_code
  Scenario: An order of another authority is refused
    Given the service takes a valid order
    When the publisher creates an order for another authority
    Then the order is refused

  @req:dtro.refuse.inactive-version
  Scenario: An order of an inactive version is refused
    Given the service takes a valid order
    When the publisher creates an order of an inactive version
    Then the order is refused with 400

  @req:dtro.refuse.older-version
  Scenario: An order cannot go back to an older version
    Given the publisher has an order of the newer of two active versions
    When the publisher updates it to the older version
    Then the order is refused

  @req:dtro.refuse.duplicate
  Scenario Outline: It is a conflict if the publisher <acts>
    Given the publisher has an order
    When the publisher <acts>
    Then the order is refused with 409

    Examples:
      | acts                                  |
      | creates it again                      |
      | gives a second order the same content |

  @req:dtro.refuse.stores-nothing
  Scenario: A refused order is not stored
    Given the service takes a valid order
    When the publisher creates an order with a line off the grid
    And that is refused
    Then no order has its name

  @req:dtro.refuse.stores-nothing
  Scenario: A refused update changes nothing
    Given the publisher has an order
    When the publisher updates it with a line off the grid
    And that is refused
    Then the order is as it was
