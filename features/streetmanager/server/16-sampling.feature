@sampling
Feature: Sampling
  Unless a scenario says otherwise, a target is of 10 inspections in each category: 30% of 400 units, over four quarters.

  @req:streetmanager.sampling.quota
  Scenario: The quota is the rate's share of the mean year, by the quarter
    Then the quarterly quotas are:
      | yearly units  | rate | quota |
      | 400, 400, 400 | 30   | 30    |
      | 200, 600      | 50   | 50    |
      | 80            | 100  | 20    |

  @control
  Rule: An authority's own targets

    Background:
      Given the clock is set to 2025-05-06T09:00:00Z
      And the authority is a new one, which has never sampled

    @req:streetmanager.sampling.targets
    Scenario: A promoter has one target, which can be changed and deleted
      When the authority sets a target
      Then the target has target_b 10
      When the authority tries to set a target
      Then it is refused
      When the authority changes it to a target at 50%
      Then the target has inspection_rate 50
      And the authority lists that target
      When the authority deletes the target
      Then the authority lists no target

    @req:streetmanager.sampling.limits
    Scenario Outline: The authority cannot set <target>
      When the authority tries to set <target>
      Then it is refused

      Examples:
        | target                                         |
        | a target above the quota                       |
        | a target with a category under 5% of the quota |
        | a target with no estimate of units             |

    @req:streetmanager.sampling.rates
    Scenario: A rate starts at 30 or 50, and rises by 5 a quarter at most
      When the authority tries to set a target at 40%
      Then it is refused
      Given the authority sets a target
      And the authority starts a quarter from April
      And the authority ends the quarter
      And the next quarter's target is in hand
      When the authority tries to change it to a target at 40%
      Then it is refused
      When the authority changes it to a target at 35%
      Then the target has inspection_rate 35
      When the authority changes it to a target at 20%
      Then the target has inspection_rate 20

    @req:streetmanager.sampling.quarters
    Scenario: A quarter starts on its first day, once that has come
      Given the authority sets a target
      When the authority tries to start a quarter from mid-April
      Then it is refused
      When the authority tries to start a quarter from July
      Then it is refused
      When the authority tries to end the quarter
      Then it is refused
      When the authority starts a quarter from April
      And the authority tries to start a quarter from April
      Then it is refused

    @req:streetmanager.sampling.carry-over
    Scenario: Ending a quarter copies its targets to the next, until that is reverted
      Given the authority sets a target
      And the authority starts a quarter from April
      When the authority ends the quarter
      Then the authority lists another target
      When the authority reverts the end of the quarter
      Then the authority lists that target

    @req:streetmanager.sampling.generation
    Scenario: A fresh reinstatement is drawn as a sample, and inspected
      Given a minor permit that is closed
      And the promoter registers a permanent site
      And the authority sets a target
      And the authority starts a quarter from April
      When the authority generates samples
      Then the work is in the list of samples
      And the work is in the CSV of samples
      And the authority lists a job of generation
      When the authority passes the reinstatement in category B
      Then the work is outside the list of samples
      And the target has completed_b 1
      And the CSV of this year's targets names the promoter
      When the authority tries to delete the target
      Then it is refused

    @req:streetmanager.sampling.earlier-lists
    Scenario: The lists have their earlier names too
      Given a minor permit that is closed
      And the promoter registers a permanent site
      And the authority sets a target
      And the authority starts a quarter from April
      When the authority generates samples
      Then the earlier lists have the target and the work

    @req:streetmanager.sampling.annual-units
    Scenario: Works that stop count towards their financial year
      Given a minor permit that is closed
      Then the promoter's units are given for the three years to 2025, and counted for the last
