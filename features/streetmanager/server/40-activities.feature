@activities
Feature: Skips, scaffolding and events

  @req:streetmanager.activity.life
  Scenario: An activity is recorded, changed and cancelled
    When the authority records a skip
    Then the activity is a skip
    And the activity stands
    When the authority changes the skip to scaffolding
    Then the activity is scaffolding
    And the activity has its new name
    When the authority cancels the activity
    Then the activity is cancelled
    And the activity shows why it was cancelled

  @req:streetmanager.activity.reference
  Scenario: An activity has a reference
    When the authority records a skip
    Then the activity's reference is ARN, the authority's SWA code and a number

  @req:streetmanager.activity.valid
  Scenario Outline: The authority cannot <act>
    When the authority tries to <act>
    Then it is refused

    Examples:
      | act                                                  |
      | record a skip from last week                         |
      | record a skip that goes before it comes              |
      | record another kind of activity without saying which |

  @req:streetmanager.activity.own
  Scenario: Only the authority that recorded an activity cancels it
    Given the authority records a skip
    When the neighbour tries to cancel the activity
    Then it is refused
    And the activity stands

  @req:streetmanager.activity.cancelled-stays
  Scenario: A cancelled activity is over
    Given the authority records a skip
    And the authority cancels the activity
    When the authority tries to change the skip to scaffolding
    Then it is refused

  @req:streetmanager.activity.listed
  Scenario: A promoter sees every authority's activities, and an authority its own
    Given the authority records a skip
    Then the authority finds the activity in the list
    And the promoter finds the activity in the list
    And the list of activities can be narrowed by type, and by authority for a promoter alone
    And the neighbour does not find the activity in the list

  @req:streetmanager.activity.mapped
  Scenario: Activities are on the map
    Given the authority records a skip
    Then the map of activities shows it at its site, and not 500 m away
