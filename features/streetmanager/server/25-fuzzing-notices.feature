@fuzz @req:streetmanager.reply.no-server-error
Feature: Generated requests about notices and charges

  Scenario: Any answer to a section 74, and any charge, gets an orderly reply
    Given works that should have ended two days ago
    And the authority issues an overrun warning
    When these get 4 generated requests that keep the schema:
      | operation        | from      |
      | answerSection74  | promoter  |
      | updateSection74  | authority |
      | assessLaneRental | authority |
      | exportFees       | promoter  |
    Then every reply keeps the rules
    And at least one of them succeeded

  Scenario: Any change to a section 58 or 81 gets an orderly reply
    Given the authority proposes a section 58 of six months
    And the authority issues a section 81
    When these get 4 generated requests that keep the schema:
      | operation       | from      |
      | updateSection58 | authority |
      | updateSection81 | promoter  |
      | listSection58s  | promoter  |
    Then every reply keeps the rules
    And at least one of them succeeded
