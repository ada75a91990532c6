@fuzz @req:streetmanager.reply.no-server-error
Feature: Generated requests

  Scenario: Any application gets an orderly answer
    When the promoter sends 40 applications, each with one field spoilt
    Then every reply keeps the rules
    And at least one of them succeeded

  Scenario: Any query gets an orderly answer
    When these get 6 generated requests that keep the schema:
      | operation         | from     |
      | calculateCategory | promoter |
      | listPermits       | promoter |
      | listAlterations   | promoter |
      | listComments      | promoter |
      | pollUpdates       | promoter |
      | mapWorks          | promoter |
      | findStreetsNear   | promoter |
    Then every reply keeps the rules
    And at least one of them succeeded

  Scenario Outline: Requests that <verb> the schema get an orderly answer
    Given a minor permit that is submitted
    When these get 5 generated requests that <verb> the schema:
      | operation    | from      |
      | addComment   | promoter  |
      | startWorks   | promoter  |
      | assessPermit | authority |
    Then every reply keeps the rules

    Examples:
      | verb  |
      | keep  |
      | break |
