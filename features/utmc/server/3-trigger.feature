@trigger @writes
Feature: Updating a trigger

  @req:utmc.trigger.accepted @req:utmc.trigger.acceptance-has-no-body
  Scenario Outline: The requester <sets> the trigger
    When the requester <sets> the trigger
    Then the update is accepted

    Examples:
      | sets     |
      | enables  |
      | disables |

  @req:utmc.trigger.repeatable
  Scenario Outline: A trigger that is already <state> can be <state> again
    Given the requester has <other> the trigger
    And the requester has <state> the trigger
    When the requester <sets> the trigger again
    Then that update is accepted too

    Examples:
      | other    | state    | sets     |
      | disabled | enabled  | enables  |
      | enabled  | disabled | disables |

  @req:utmc.trigger.extensions
  Scenario: An update may carry an extension
    Given the target accepts updates
    When the requester sends an update with an extension member
    Then that update is accepted too

  @req:utmc.trigger.codes @req:utmc.trigger.other-has-reason
  Scenario: An extended trigger state does no harm
    Given the target accepts updates
    When the requester sends an update with an extended trigger state
    Then the reply keeps the rules
