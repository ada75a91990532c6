@provocations
Feature: What a client must expect of the service

  @req:dtro.client.expires-in-as-text
  Scenario: The token's lifetime is text
    When the client runs undisturbed
    Then it works with a token whose expires_in is text

  @req:dtro.client.token-renewal
  Scenario: A token expires
    Given the client keeps calling
    When its token expires
    Then the client goes on with a new token

  @req:dtro.client.no-events
  Scenario: No events is 404
    When the client runs undisturbed
    Then it carries on when there are no events

  @req:dtro.client.event-pages
  Scenario: Events come in pages, whatever totalCount says
    When the events come in three pages
    Then the client reads them all

  @req:dtro.client.overflowing-pages
  Scenario: A page has more events than pageSize
    When the events come in three pages that overflow
    Then the client reads them all

  @req:dtro.client.search-pages
  Scenario: Results come in pages
    When the results come in three pages
    Then the client reads them all

  @req:dtro.client.placeholders
  Scenario: An old order was upgraded
    When an order has placeholders from an upgrade
    Then the client carries on

  Scenario Outline: The service answers <status> for a while
    When every call gets <status> for two seconds
    Then the client does not keep repeating itself

    @req:dtro.client.backs-off-on-429
    Examples:
      | status |
      | 429    |

    @req:dtro.client.backs-off-on-5xx
    Examples:
      | status |
      | 500    |
      | 503    |

  @req:dtro.client.recovers
  Scenario Outline: The service answers <status> once
    Given the client keeps calling
    When one call gets <status>
    Then the client calls again

    Examples:
      | status |
      | 429    |
      | 502    |

  @req:dtro.client.no-order-lost
  Scenario: An order does not get through
    When one order gets 503
    Then the client sends it again, or reports that it failed
