@events
Feature: Events

  @req:dtro.events.shape
  Scenario: Events are given
    When the consumer asks events for every order
    Then every reply keeps the rules

  @req:dtro.events.newest-first
  Scenario: The newest event comes first
    When the consumer asks events for every order
    Then they come newest first

  @req:dtro.events.no-match
  Scenario: No event matches
    When the consumer asks events for a name that no order has
    Then the answer is that there are no events

  @req:dtro.events.window
  Scenario: The window selects by time
    When the consumer asks for the events around a known order's creation, and for those after it
    Then only the first has its creation

  @req:dtro.events.window @edition:current
  Scenario: The window has an end
    When the consumer asks for the events around a known order's creation, and for those before it
    Then only the first has its creation

  @req:dtro.events.filters
  Scenario Outline: Events are filtered by <field>
    When the consumer asks events by the <field> of a known order
    Then that order is found, and only such as match, and none for a value that no order has

    Examples:
      | field               |
      | troName             |
      | traCreator          |
      | currentTraOwner     |
      | regulationType      |
      | vehicleType         |
      | orderReportingPoint |

  @req:dtro.events.filters
  Scenario Outline: Events are compared on the <field> by <operator>
    When the consumer asks events for a <field> <operator> a day to either side of a known order's
    Then only the first finds that order

    Examples:
      | field           | operator |
      | regulationStart | >=       |
      | regulationEnd   | <=       |

  @req:dtro.events.by-type
  Scenario Outline: Only events of the type <type> are given
    When the consumer asks for events of the type <type>
    Then all are of that type

    Examples:
      | type   |
      | create |
      | update |
      | delete |

  @req:dtro.events.by-change
  Scenario Outline: Events are limited by <field>
    When the consumer asks for a known order's events, and again with <field> before the service began
    Then only the first finds that order

    Examples:
      | field      |
      | modifiedTo |
      | deletedTo  |

  @req:dtro.events.paging
  Scenario: Pages of events follow on, and end
    When the consumer asks for the first, the second and a far page of old events
    Then the first two hold other events, of one order each, and the far one holds none

  @req:dtro.events.invalid
  Scenario Outline: A request for events with <mistake> is refused
    When the consumer sends events a request with <mistake>
    Then the request is refused as bad

    Examples:
      | mistake              |
      | no page              |
      | no since             |
      | JSON that is cut off |

    @edition:current
    Examples:
      | mistake            |
      | a pageSize of 51   |
      | no to              |
      | a to in the future |
      | a to before since  |
