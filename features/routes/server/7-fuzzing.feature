@fuzz @independent
Feature: Generated requests

  @req:routes.compute.no-crash
  Scenario: Generated valid definitions
    When 30 generated definitions that keep the schema are sent
    Then none of them crashes the server
    And at least one of them is accepted

  @req:routes.compute.invalid
  Scenario: Generated invalid definitions
    When 30 generated definitions that break the schema are sent
    Then each is refused as invalid

  @req:routes.compute.no-crash
  Scenario: Generated route ids
    Given the server offers stored routes
    When 15 generated route ids are read
    Then none of them crashes the server
