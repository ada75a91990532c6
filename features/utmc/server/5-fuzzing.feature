@fuzz
Feature: Generated requests

  @req:utmc.status.codes
  Scenario: Any requester's id gets an orderly answer
    When the status is read for 25 generated requesters
    Then every reply keeps the rules
    And at least one of them succeeded

  @req:utmc.trigger.codes @writes
  Scenario: Any valid update gets an orderly answer
    Given the target accepts updates
    When the requester sends 25 generated updates that keep the schema
    Then every reply keeps the rules
    And at least one of them succeeded

  @req:utmc.trigger.codes @req:utmc.trigger.no-state @writes
  Scenario: Any invalid update gets an orderly answer
    Given the target accepts updates
    When the requester sends 40 generated updates that break the schema
    Then every reply keeps the rules
    And those with no trigger state are refused
