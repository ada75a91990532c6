Feature: Our own checks of a strategy

  Scenario: A strategy stays active overnight
    Given the trigger has made the strategy active
    When the clock advances by 12 hours
    Then the strategy stays active

  # With a tag, it counts for that requirement instead of being one of its own.
  @req:utmc.trigger.unknown-strategy
  Scenario: A refusal leaves later updates alone
    When the requester enables a strategy that does not exist
    Then the update is refused as "strategyIdDoesNotExist"
