@provocations
Feature: What a client must expect of the service

  @req:streetmanager.client.refresh
  Scenario: An hour has passed
    When its ID token runs out
    Then it refreshes the token

  @req:streetmanager.client.backs-off
  Scenario: It calls too often
    When its calls get 429 for a while
    Then it waits between attempts, or gives up

  @req:streetmanager.client.paging
  Scenario: There is more than one page of permits
    Given the client is declared to read-all-permits
    When the promoter has 40 more permits
    Then it reads past row 25, to the end

  @req:streetmanager.client.paging-past-the-cap
  Scenario: There are more permits than the service counts
    Given the client is declared to read-all-permits
    When the promoter has 520 more permits
    Then it reads past row 501, to the end

  @req:streetmanager.client.polling
  Scenario: Much has happened since it last polled
    Given the client is declared to poll-updates
    When more updates are waiting than fit on any page
    Then it fetches every one of them

  @req:streetmanager.client.new-fields
  Scenario: A release adds fields
    When its replies have fields that are new
    Then the client carries on

  @req:streetmanager.client.upcoming-enum
  Scenario: A release adds values
    When its replies have upcoming_enum for values that are new
    Then the client carries on
