@fuzz
Feature: Generated requests

  @req:dtro.replies.orderly
  Scenario Outline: Any valid request to <endpoint> gets an orderly answer
    When the consumer sends <endpoint> 15 generated requests that keep the schema
    Then every reply keeps the rules
    And at least one of them was answered

    Examples:
      | endpoint |
      | search   |
      | events   |

  Scenario Outline: An invalid request to <endpoint> is refused
    When the consumer sends <endpoint> 15 generated requests that break the schema
    Then every reply keeps the rules
    And those with no page of 1 to 50 are refused

    @req:dtro.search.invalid
    Examples:
      | endpoint |
      | search   |

    @req:dtro.events.invalid
    Examples:
      | endpoint |
      | events   |

  @req:dtro.refuse.schema @writes @needs:tra_code
  Scenario: Data that is no order is refused
    Given the service takes a valid order
    When the publisher creates 10 orders of generated data
    Then each is refused
