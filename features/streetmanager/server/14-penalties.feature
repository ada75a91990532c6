@penalties
Feature: Fixed penalty notices, and historic works

  @req:streetmanager.penalty.issued
  Scenario: A penalty can be issued as soon as there is a work
    Given a minor permit that is submitted
    When the authority issues a penalty
    Then the penalty is numbered -FPN-01 after the work
    And the penalty is issued
    And the work shows that penalty
    When the authority tries to issue a penalty for an offence next week
    Then it is refused

  @req:streetmanager.penalty.statuses
  Scenario: A penalty is disputed, accepted after all, and paid
    Given a minor permit that is submitted
    And the authority issues a penalty
    When the promoter tries to dispute the penalty without a reason
    Then it is refused
    When the promoter disputes the penalty
    Then the penalty is disputed
    When the promoter accepts the penalty
    Then the penalty is accepted
    When the authority marks the penalty as paid with a discount
    Then the penalty is paid with a discount

  @req:streetmanager.penalty.statuses
  Scenario: A dispute ends in withdrawal
    Given a minor permit that is submitted
    And the authority issues a penalty
    And the promoter disputes the penalty
    When the authority withdraws the penalty
    Then the penalty is withdrawn

  @req:streetmanager.penalty.statuses
  Scenario Outline: A penalty that is <status> is at its end
    Given a minor permit that is submitted
    And the authority issues a penalty
    When the authority <ends it>
    Then the penalty is <status>
    When the promoter tries to dispute the penalty
    Then it is refused

    Examples:
      | ends it                   | status    |
      | marks the penalty as paid | paid      |
      | withdraws the penalty     | withdrawn |

  @req:streetmanager.penalty.parties
  Scenario Outline: The <party> cannot <act>
    Given a minor permit that is submitted
    And the authority issues a penalty
    When the <party> tries to <act>
    Then it is refused
    And the work has not changed

    Examples:
      | party     | act                      |
      | promoter  | withdraw the penalty     |
      | promoter  | mark the penalty as paid |
      | authority | accept the penalty       |
      | neighbour | issue a penalty          |

  @req:streetmanager.penalty.deletion
  Scenario: A penalty is deleted with its evidence
    Given a minor permit that is submitted
    And the authority uploads a file
    And the authority gives that file as evidence for a new penalty
    When the authority deletes the penalty
    Then the penalty is gone, and the history tells of its deletion
    And that evidence is gone too

  @req:streetmanager.historic.record
  Scenario Outline: Historic works get a record with their first <thing>
    When the authority <acts on> works from before Street Manager
    Then the works are historical
    And the record is held in the default workstream
    And the work's reference ends in that reference, in capitals
    And the work shows that <thing>
    When the authority tries to inspect works from before Street Manager
    Then it is refused

    Examples:
      | acts on   | thing      |
      | penalises | penalty    |
      | inspects  | inspection |

  @req:streetmanager.historic.first-permit
  Scenario: Historic works leave the default workstream with their first permit
    Given the authority inspects works from before Street Manager
    When the promoter applies for their first permit, in its own workstream
    Then the works are planned
    And the record has moved to that workstream
