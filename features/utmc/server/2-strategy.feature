@strategy @writes @needs:activates
Feature: A strategy follows its trigger

  @req:utmc.trigger.drives-status
  Scenario: The trigger starts and stops the strategy
    When the requester enables the trigger
    Then the strategy becomes active
    When the requester disables the trigger
    Then the strategy becomes inactive
    When the requester enables the trigger again
    Then the strategy becomes active

  @req:utmc.status.change-time-stays
  Scenario: An update that changes no status leaves the change time alone
    Given the trigger has made the strategy active
    When a moment passes
    And the requester enables the trigger again
    Then the change time has stayed the same

  @req:utmc.status.change-time-moves
  Scenario Outline: Becoming <after> moves the change time
    Given the trigger has made the strategy <before>
    When the trigger makes the strategy <after>
    Then the change time has moved forward

    Examples:
      | before   | after    |
      | active   | inactive |
      | inactive | active   |

  @req:utmc.status.reflects-strategy @control
  Scenario: An operator overrides the trigger
    Given the trigger has made the strategy active
    When an operator holds the strategy inactive
    Then the strategy is no longer reported as active

  @req:utmc.trigger.refusal-changes-nothing
  Scenario: Refused updates do not start the strategy
    Given the trigger has made the strategy inactive
    When a requester that does not exist enables the trigger
    And a caller with no login enables the trigger
    Then the strategy stays inactive
