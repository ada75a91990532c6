@trigger @refusals @writes
Feature: Refusing an update

  Background:
    Given the target accepts updates

  @req:utmc.trigger.unknown-strategy @req:utmc.trigger.feedback
  Scenario: A trigger for an unknown strategy is refused
    When the requester enables a strategy that does not exist
    Then the update is refused as "strategyIdDoesNotExist"

  @req:utmc.trigger.foreign-strategy @needs:foreign_strategy
  Scenario: A trigger for another requester's strategy is refused
    When the requester disables another requester's strategy
    Then the update is refused as "accessDenied"

  @req:utmc.trigger.unknown-requester @req:utmc.trigger.feedback
  Scenario: A trigger from an unknown requester is refused
    When a requester that does not exist disables the trigger
    Then the update is refused as "notAuthenticated"

  @req:utmc.trigger.no-state @req:utmc.trigger.codes
  Scenario Outline: An update with <mistake> is refused
    When the requester sends an update with <mistake>
    Then the update is refused

    Examples:
      | mistake                            |
      | an empty body                      |
      | JSON that is cut off               |
      | a list for a body                  |
      | no trigger state                   |
      | null for the trigger state         |
      | a trigger state that has no value  |
      | a trigger state that is not listed |

  @req:utmc.trigger.doubtful-update
  Scenario Outline: An update <doubt> is not guessed at
    When the requester sends an update <doubt>
    Then the update is refused

    Examples:
      | doubt                             |
      | with a bare trigger state         |
      | with no requester                 |
      | with another strategy in its body |
      | labelled text/plain               |
