@exports
Feature: Data Export

  @req:streetmanager.export.lists
  Scenario: Permits and comments as CSV
    Given a minor permit that is submitted
    And the promoter comments on the work
    Then the CSV of permits has it, unless status is refused
    And the CSV of comments has it, unless topic is FPN

  @req:streetmanager.export.lists
  Scenario: Alterations as CSV
    Given a minor permit that is submitted
    And the promoter changes the description
    Then the CSV of alterations has it, unless alteration_status is refused

  @req:streetmanager.export.lists
  Scenario: Forward plans as CSV
    Given the promoter raises a forward plan
    Then the CSV of forward plans has it, unless forward_plan_status is cancelled

  @req:streetmanager.export.own-organisation
  Scenario: An export holds nothing of another organisation
    Given a minor permit that is submitted
    Then the stranger's CSV of permits lacks it

  @req:streetmanager.export.own-files
  Scenario: Nobody else can fetch an export
    Given a minor permit that is submitted
    And the promoter exports the permit
    When the stranger tries to fetch that export
    Then it is refused

  @req:streetmanager.export.listed
  Scenario: Each user has a list of their own exports
    Given a minor permit that is submitted
    When the promoter exports the permit
    Then that export is among the promoter's, and not among the authority's

  @req:streetmanager.export.formulas
  Scenario: What a spreadsheet would run is quoted
    Given a minor permit that is submitted
    Then comments come out of the CSV like this:
      | written        | quoted |
      | =1+1           | yes    |
      | +1             | yes    |
      | -1             | yes    |
      | @SUM(1)        | yes    |
      | a,=1           | yes    |
      | a;@b           | yes    |
      | a,TABb         | yes    |
      | 1+1, "a" £ b-c | no     |

  @control @req:streetmanager.export.hourly
  Scenario: Open data has each hour's activities
    Given the clock is set to 2025-04-15T11:30:00Z
    When the authority records a skip
    Then the latest hourly export lacks the activity
    When the clock advances by 1 hour
    Then the latest hourly export has the activity
    When the clock advances by 1 hour
    Then the latest hourly export lacks the activity
