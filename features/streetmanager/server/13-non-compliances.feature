@non-compliances
Feature: Non-compliances

  Background:
    Given a minor permit that is closed
    And the promoter registers a permanent site
    And the authority fails the reinstatement

  @req:streetmanager.non-compliance.opened
  Scenario: A failed reinstatement opens a non-compliance
    Then a non-compliance is opened
    And the non-compliance is issued
    And the work is in the list of non-compliances
    And the work is in the CSV of non-compliances

  @req:streetmanager.non-compliance.follow-up
  Scenario: Only a passed completion resolves it
    Given a non-compliance is opened
    When the authority passes the follow-up
    Then the non-compliance is issued
    When the authority passes the completed remedy
    Then the non-compliance is resolved
    And the non-compliance has 3 inspections
    When the authority tries to fail the follow-up
    Then it is refused

  @req:streetmanager.non-compliance.follow-up
  Scenario: A further failure starts it afresh, and an inspection given up changes nothing
    Given a non-compliance is opened
    And the promoter reports the remedy ready for inspection
    When the authority gives up on the follow-up
    Then the remedy awaits inspection
    When the authority fails the follow-up
    Then the promoter's answer is cleared
    And the non-compliance has 3 inspections

  @req:streetmanager.non-compliance.parties
  Scenario Outline: The <party> cannot <act>
    Given a non-compliance is opened
    When the <party> tries to <act>
    Then it is refused
    And the work has not changed

    Examples:
      | party     | act                                    |
      | promoter  | withdraw the non-compliance            |
      | authority | report the remedy ready for inspection |
      | authority | declare the remedy passed              |
      | authority | issue the non-compliance again         |

  @req:streetmanager.non-compliance.meeting
  Scenario: The other party will attend a joint site meeting
    Given a non-compliance is opened
    When the promoter suggests a meeting next week
    And the authority agrees to attend
    Then the meeting is agreed
    And it is for the day last suggested

  @req:streetmanager.non-compliance.meeting
  Scenario: The other party suggests another day
    Given a non-compliance is opened
    When the promoter suggests a meeting next week
    And the authority suggests a meeting in a fortnight
    And the promoter accepts that suggestion
    Then the meeting is agreed
    And it is for the day last suggested

  @req:streetmanager.non-compliance.withdrawal
  Scenario: Its inspections are withdrawn with it
    Given a non-compliance is opened
    When the authority withdraws the non-compliance
    Then the non-compliance is withdrawn
    And the inspection is withdrawn

  @req:streetmanager.non-compliance.permit
  Scenario: A permit for the remedy names it
    Given a non-compliance is opened
    When the promoter applies for a permit to remedy it
    Then the non-compliance shows the permit

  @req:streetmanager.non-compliance.permit
  Scenario: A permit is linked to it afterwards
    Given a non-compliance is opened
    And the promoter applies for a further permit
    When the promoter links the permit to the non-compliance
    Then the non-compliance shows the permit
