@section-58
Feature: Section 58, a restriction on works in a street

  @req:streetmanager.section-58.life
  Scenario: A restriction is proposed, and put in force
    When the authority proposes a section 58 of six months
    Then the section 58 is proposed
    When the authority puts the section 58 in force today
    Then the section 58 is in force

  @req:streetmanager.section-58.life
  Scenario: A proposal is cancelled
    Given the authority proposes a section 58 of six months
    When the authority cancels the section 58
    Then the section 58 is cancelled

  @req:streetmanager.section-58.cancelled-stays
  Scenario: A proposal that is cancelled stays so
    Given the authority proposes a section 58 of six months
    And the authority cancels the section 58
    When the authority tries to put the section 58 in force today
    Then it is refused
    And the section 58 is cancelled

  @req:streetmanager.section-58.issuer
  Scenario: Only its own authority acts on a restriction
    Given the authority proposes a section 58 of six months
    When the neighbour tries to cancel the section 58
    Then it is refused
    And the section 58 is proposed

  @req:streetmanager.section-58.validation
  Scenario Outline: The authority cannot <act>
    Given the authority proposes a section 58 of six months
    When the authority tries to <act>
    Then it is refused

    Examples:
      | act                                      |
      | propose a section 58 from last week      |
      | propose a section 58 at a single point   |
      | put the section 58 in force with no date |

  @req:streetmanager.section-58.duration
  Scenario Outline: A restriction of <duration> runs from the day it comes into force
    Given the authority proposes a section 58 of <duration>
    When the authority puts the section 58 in force today
    Then the restriction runs for <duration> from today

    Examples:
      | duration    |
      | six months  |
      | three years |

  @control @req:streetmanager.section-58.closes
  Scenario: A restriction closes by itself
    Given the authority proposes a section 58 of six months
    And the authority puts the section 58 in force today
    When the clock advances by 178 days
    Then the section 58 is in force
    When the clock advances by 9 days
    Then the section 58 is closed

  @req:streetmanager.section-58.lists
  Scenario: Any promoter finds a restriction, but another authority does not
    When the authority proposes a section 58 of six months
    Then the authority's list has the section 58
    And these filters keep or drop the section 58:
      | filter            | keeps it   | drops it   |
      | section_58_status | proposed   | in_force   |
      | start_date_from   | last month | next year  |
      | start_date_to     | next year  | last month |
      | usrn              | its street |            |
    And the section 58 is in the CSV, unless section_58_status is closed
    And the neighbour's list lacks the section 58

  @req:streetmanager.section-58.map
  Scenario: The map shows a restriction until it is cancelled
    When the authority proposes a section 58 of six months
    Then the map shows the section 58
    When the authority cancels the section 58
    Then the map no longer shows the section 58
