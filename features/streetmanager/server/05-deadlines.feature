@deadlines @control
Feature: Deadlines, deeming and validity
  Times are UTC. The cut-off is 16:30 in London, which is 15:30 UTC in summer.

  @req:streetmanager.time.deadline
  Scenario Outline: The deadline for <permit> sent at <sent>
    Given the clock is set to <sent>
    When the promoter applies for <permit>
    Then its deadline is <deadline>

    Examples:
      | sent                 | permit            | deadline             | because              |
      | 2025-06-03T15:29:00Z | a minor permit    | 2025-06-05T15:30:00Z | just in time         |
      | 2025-06-03T15:31:00Z | a minor permit    | 2025-06-06T15:30:00Z | just too late        |
      | 2025-06-07T09:00:00Z | a minor permit    | 2025-06-11T15:30:00Z | a Saturday           |
      | 2025-04-16T09:00:00Z | a standard permit | 2025-04-25T15:30:00Z | Easter               |
      | 2025-10-23T09:00:00Z | a minor permit    | 2025-10-27T16:30:00Z | the clocks go back   |
      | 2025-12-23T10:00:00Z | a minor permit    | 2025-12-29T16:30:00Z | Christmas            |
      | 2025-06-03T13:00:00Z | a PAA             | 2025-07-01T15:30:00Z | 28 calendar days     |
      | 2025-06-03T15:31:00Z | a PAA             | 2025-07-02T15:30:00Z | counted from the 4th |

  @req:streetmanager.time.deadline-after-paa
  Scenario: A permit does not cut short its PAA's response period
    Given the clock is set to 2025-06-03T13:00:00Z
    And a PAA that is submitted
    When the promoter applies for major works on the same record
    Then its deadline is 2025-07-01T15:30Z

  @req:streetmanager.time.deeming
  Scenario: A permit that nobody assesses is deemed
    Given the clock is set to 2025-06-03T09:00:00Z
    And a minor permit that is submitted
    When the clock is set to 2025-06-05T15:25:00Z
    Then the permit is submitted
    When the clock is set to 2025-06-06T09:00:00Z
    Then the permit is granted
    And the permit has deemed
    And the list shows that its status changed at 2025-06-05T15:30Z
    When the authority tries to refuse the permit
    Then it is refused

  @req:streetmanager.time.no-deeming-when-sent-back
  Scenario: A permit that awaits modification is not deemed
    Given the clock is set to 2025-06-03T09:00:00Z
    And a standard permit that is sent back
    When the clock advances by 14 days
    Then the permit awaits modification

  @req:streetmanager.alteration.deeming
  Scenario: A change that nobody assesses is deemed after two working days
    Given the clock is set to 2025-06-03T09:00:00Z
    And a standard permit that is granted
    And the promoter changes the description
    When the clock is set to 2025-06-05T15:25:00Z
    Then the change is submitted
    When the clock is set to 2025-06-06T09:00:00Z
    Then the change is deemed
    And the permit has the new description

  @req:streetmanager.time.validity
  Scenario Outline: Minor works that start late, at <start>
    Given the clock is set to 2025-05-20T09:00:00Z
    And a granted permit from 2025-06-04 to 2025-06-06, on a quiet road
    When the clock is set to <start>
    And the promoter starts the works
    Then the works are to end on <end>

    Examples:
      | start                | end        | because                    |
      | 2025-06-05T09:00:00Z | 2025-06-09 | within the validity period |
      | 2025-06-06T09:00:00Z | 2025-06-06 | after it                   |
