@inspections
Feature: Inspections

  Background:
    Given a minor permit that is in progress

  @req:streetmanager.inspection.recorded
  Scenario: Inspections are numbered in turn
    When the authority passes the live site
    Then the inspection is numbered -INSP-01 after the work
    And the inspection is recorded
    And the inspection has passed
    And the work shows that inspection
    When the authority fails the live site
    Then the inspection is numbered -INSP-02 after the work
    And the inspection has failed

  @req:streetmanager.inspection.parties
  Scenario: A work is inspected by its own authority alone
    Given the authority passes the live site
    When the neighbour tries to pass the live site
    Then it is refused
    When the neighbour tries to delete the inspection
    Then it is refused
    And the work has not changed

  @req:streetmanager.inspection.validation
  Scenario Outline: The authority cannot <act>
    When the authority tries to <act>
    Then it is refused
    And the work has not changed

    Examples:
      | act                                         |
      | inspect the live site in category C         |
      | pass the live site for occupancy            |
      | fail the live site without naming a defect  |
      | give up on an inspection without saying why |
      | record an inspection for next week          |

  @req:streetmanager.inspection.scheduled
  Scenario: Each inspection clears what was scheduled, and may schedule the next
    When the authority schedules an inspection for next week
    Then that inspection is scheduled
    When the authority fails the live site with a date to return
    Then that inspection is scheduled
    When the authority passes the live site
    Then no inspection is scheduled

  @req:streetmanager.inspection.scheduled
  Scenario: A scheduled inspection lies ahead, and can be cancelled
    When the authority tries to schedule an inspection for last week
    Then it is refused
    When the authority schedules an inspection for next week
    And the authority cancels the scheduled inspection
    Then no inspection is scheduled

  @req:streetmanager.inspection.dispute
  Scenario: The promoter accepts a failure
    Given the authority fails the live site
    When the promoter accepts the outcome
    Then the outcome is accepted

  @req:streetmanager.inspection.dispute
  Scenario: The promoter disputes a failure, and the authority settles it
    Given the authority fails the live site
    When the promoter disputes the outcome
    Then the outcome is disputed
    When the authority records that the promoter gave way
    Then the dispute is settled

  @req:streetmanager.inspection.silence @control
  Scenario: A failure that nobody answers is accepted
    Given the authority fails the live site
    When the clock advances by 8 days
    Then silence has not accepted the outcome
    When the clock advances by 14 days
    Then silence has accepted the outcome

  @req:streetmanager.inspection.withdrawal
  Scenario: A withdrawn inspection stays on the record
    Given the authority fails the live site
    When the authority withdraws the inspection
    Then the inspection is withdrawn
    And the work shows that inspection

  @req:streetmanager.inspection.deletion
  Scenario: An inspection is deleted with its evidence
    Given the authority uploads a file
    And the authority gives that file as evidence for a new inspection
    When the authority deletes the inspection
    Then the inspection is gone, and the history tells of its deletion
    And that evidence is gone too
