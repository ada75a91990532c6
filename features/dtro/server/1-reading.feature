@reading
Feature: Reading orders

  @req:dtro.token.shape
  Scenario: An application gets a token
    When the application asks for a token
    Then every reply keeps the rules

  @req:dtro.get.found @req:dtro.get.shape @req:dtro.correlation.echoed
  Scenario: An order that a search names can be read
    When the consumer reads the order of a known id
    Then it is the order that the search named

  @req:dtro.get.unknown @req:dtro.replies.error-body
  Scenario: An unknown order is not found
    When the consumer reads the order of an unknown id
    Then the answer is that there is no such thing

  @req:dtro.get.srid
  Scenario: An order can be had in longitude and latitude
    When the consumer reads a known order with the SRID 4326
    Then its geometry is in degrees

  @req:dtro.get.srid
  Scenario: Another SRID is refused
    When the consumer reads a known order with the SRID 3857
    Then the request is refused as bad

  @req:dtro.get.list
  Scenario: An authority's orders are listed
    When the consumer lists a known order's authority around its day
    Then the list has that order, and only that authority's

  @req:dtro.bulk.download
  Scenario: All orders can be downloaded
    When the consumer asks for the link to all orders
    Then the link leads, with no token, to a CSV of orders

  @req:dtro.history.provisions @req:dtro.history.shape @history
  Scenario: An order's provisions are in its history
    Given history is served
    When the consumer reads the source history of a known id
    And the consumer reads the provision history of a known id
    Then each of its provisions is in the history

  @req:dtro.history.unknown @history
  Scenario Outline: An unknown order has no <history>
    Given history is served
    When the consumer reads the <history> of an unknown id
    Then the answer is that there is no such thing

    Examples:
      | history           |
      | source history    |
      | provision history |

  @req:dtro.correlation.ignored
  Scenario Outline: A request with <which> correlation and application ids is served
    When the consumer sends <which> correlation and application ids
    Then the request is answered

    Examples:
      | which   |
      | no      |
      | its own |
