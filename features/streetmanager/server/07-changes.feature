@changes
Feature: Changing a permit

  @req:streetmanager.alteration.before-assessment
  Scenario: A change before assessment applies at once
    Given a standard permit that is submitted
    When the promoter changes the description
    Then it is a promoter's imposed change
    And the change needs no assessment
    And the permit has the new description

  @req:streetmanager.alteration.request
  Scenario Outline: The authority <decides> that a promoter requests
    Given a standard permit that is granted
    When the promoter changes the description
    Then it is a change request
    And the change's reference is the permit's with -CR-01
    And the change is submitted
    And the change proposes the new description
    And the permit has its old description
    When the authority <decides>
    Then the change is <status>
    And the permit has <description>
    And the permit is granted

    Examples:
      | decides            | status  | description         |
      | grants the change  | granted | the new description |
      | refuses the change | refused | its old description |

  @req:streetmanager.alteration.one-at-a-time
  Scenario: Only one change awaits assessment
    Given a standard permit that is granted
    And the promoter changes the description
    When the promoter tries to change the description
    Then it is refused
    And the work has not changed

  @req:streetmanager.alteration.limits
  Scenario Outline: <permit> cannot be changed so
    Given <permit> that is <state>
    When the promoter tries to <change>
    Then it is refused

    Examples:
      | permit            | state     | change                 |
      | a standard permit | submitted | ask for 30 more days   |
      | a PAA             | submitted | change the description |
      | a minor permit    | refused   | change the description |

  @req:streetmanager.alteration.ends-with-permit
  Scenario Outline: A waiting change is <status> with its permit
    Given a standard permit that is granted
    And the promoter changes the description
    When the <party> <ends it>
    Then the change is <status>

    Examples:
      | party     | ends it            | status    |
      | promoter  | cancels the permit | cancelled |
      | authority | revokes the permit | revoked   |

  @req:streetmanager.alteration.imposed
  Scenario: The authority imposes a condition on a granted permit
    Given a standard permit that is submitted
    When the authority tries to impose a condition
    Then it is refused
    When the authority grants the permit
    And the authority imposes a condition
    Then it is the authority's imposed change
    And the change needs no assessment
    And the permit has that condition

  @req:streetmanager.alteration.extension
  Scenario: An extension is granted with a challenge, disputed and reconsidered
    Given a minor permit that is in progress
    When the promoter asks for 4 more days
    Then it is a work extension
    When the authority grants it with only 1 more day
    Then the permit's reasonable period ends then
    When the promoter disputes the challenge to the extension
    Then the change shows the dispute
    When the authority allows the extension a day more
    Then the permit's reasonable period ends then
    And the promoter finds it among the challenged alterations

  @req:streetmanager.permit.duration-challenge
  Scenario: The duration of immediate works is challenged, disputed and reconsidered
    Given an urgent permit that is submitted
    When the authority grants the permit with 4 days fewer
    Then the permit's reasonable period ends then
    When the promoter disputes the challenge to the permit
    Then the permit shows the dispute
    When the authority allows the permit a day more
    Then the permit's reasonable period ends then
    And the promoter finds it among the challenged permits
