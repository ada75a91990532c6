@search
Feature: Searching

  @req:dtro.search.shape
  Scenario: A search gives rows
    When the consumer asks search for every order
    Then every reply keeps the rules

  @req:dtro.search.no-match
  Scenario: A search that matches nothing is still answered
    When the consumer asks search for a name that no order has
    Then the result is empty

  @req:dtro.search.filters
  Scenario Outline: A search by <field> finds what matches
    When the consumer asks search by the <field> of a known order
    Then that order is found, and only such as match, and none for a value that no order has

    Examples:
      | field               |
      | troName             |
      | traCreator          |
      | currentTraOwner     |
      | regulationType      |
      | vehicleType         |
      | orderReportingPoint |

    @edition:current
    Examples:
      | field              |
      | regulatedPlaceType |

  @req:dtro.search.publication-time
  Scenario: A publicationTime means at or after
    When the consumer searches from a known order's publication, and from a second later
    Then only the first finds that order

  @req:dtro.search.regulation-times
  Scenario Outline: A search compares the <field> by <operator>
    When the consumer asks search for a <field> <operator> a day to either side of a known order's
    Then only the first finds that order

    Examples:
      | field           | operator |
      | regulationStart | >=       |
      | regulationStart | <        |
      | regulationEnd   | <=       |
      | regulationEnd   | >        |

  @req:dtro.search.geometry
  Scenario: A search by area finds what lies in it
    When the consumer searches an area round a known order, and one far from it
    Then only the first finds that order

  @req:dtro.search.logic
  Scenario: Queries are alternatives, and their fields are conditions
    When the consumer searches with two queries for two known orders, and with one that contradicts itself
    Then the first finds both, and the second neither

  @req:dtro.search.paging
  Scenario: Pages follow on from each other
    When the consumer searches for pages 1 and 2 of one order each, and for a page of two
    Then the two small pages make up the larger

  @req:dtro.search.total-count
  Scenario: Each page counts all the matches
    When the consumer searches for pages 1 and 2 of one order each, and for a page of two
    Then each page gives its number, and the count of all matches

  @req:dtro.search.page-size
  Scenario: A short page says how short it is
    When the consumer searches for a known order's name
    Then the pageSize is the number of rows

  @req:dtro.search.oldest-first
  Scenario: Results come in the order of their creation
    When the consumer asks search for every order
    Then they come oldest first

  @req:dtro.search.invalid
  Scenario Outline: A search with <mistake> is refused
    When the consumer sends search a request with <mistake>
    Then the request is refused as bad

    Examples:
      | mistake              |
      | no page              |
      | no pageSize          |
      | JSON that is cut off |

    @edition:current
    Examples:
      | mistake                  |
      | page 0                   |
      | a pageSize of 0          |
      | a pageSize of 51         |
      | no query                 |
      | a name of 501 characters |
