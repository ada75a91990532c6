@status
Feature: Reading the status

  @req:utmc.status.answered @req:utmc.status.json
  @req:utmc.status.publication @req:utmc.status.entry @req:utmc.status.definition
  @req:utmc.status.change-time-past @req:utmc.status.identifiable
  @req:utmc.status.language-and-country @req:utmc.status.coordinates @independent
  Scenario: A requester reads its strategies
    When the requester reads the status
    Then the status is given
    And the reply keeps the rules

  @req:utmc.status.lists-agreed @independent
  Scenario: The agreed strategy is listed
    When the requester reads the status
    Then the agreed strategy is listed

  @req:utmc.status.own-only @needs:foreign_strategy @independent
  Scenario: Another requester's strategy is not listed
    When the requester reads the status
    Then another requester's strategy is not listed

  @req:utmc.status.empty @needs:idle_requester @independent
  Scenario: A requester with no strategies gets an empty publication
    When a requester with no strategies reads the status
    Then the publication is empty

  @req:utmc.status.unknown-requester @req:utmc.status.refusal-has-no-body @independent
  Scenario: An unknown requester sees nothing
    When the status of a requester that does not exist is read
    Then the request is refused, or the publication is empty

  @req:utmc.status.codes @independent
  Scenario Outline: A requester's id with <oddity> does no harm
    When the status is read for an id with <oddity>
    Then the reply keeps the rules

    Examples:
      | oddity               |
      | a space              |
      | letters beyond ASCII |
      | quotes               |
      | a percent sign       |
      | 300 characters       |

  @req:utmc.status.frequent-polling @independent
  Scenario: Polling serves as a heartbeat
    When the requester polls the status 5 times
    Then every poll is answered

  @req:utmc.status.change-time-stays
  Scenario: Reading the status leaves the change time alone
    Given the strategy's change time is noted
    When a moment passes
    Then the change time has stayed the same
