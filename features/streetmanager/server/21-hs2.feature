@hs2
Feature: High Speed 2

  @control @req:streetmanager.hs2.consultation
  Scenario Outline: HS2 applies for <works>
    Given a newcomer, who is a planner of HS2
    When the newcomer applies for HS2 <works>
    Then it is <kind>
    And the permit is <status>

    Examples:
      | works                                             | kind                  | status    |
      | street works within the Act's limits              | a consultation        | granted   |
      | highway works within the Act's limits             | a consultation        | granted   |
      | highway works to a bridge within the Act's limits | a request for consent | submitted |
      | street works outside the Act's limits             | a request for consent | submitted |
      | highway works outside the Act's limits            | a request for consent | submitted |

  @control @req:streetmanager.hs2.acknowledgement
  Scenario: The authority acknowledges a consultation, and nothing else
    Given a newcomer, who is a planner of HS2
    When the newcomer applies for HS2 highway works within the Act's limits
    Then it is accepted
    And it is listed as unacknowledged
    When the authority acknowledges the consultation
    Then the consultation is acknowledged
    And it is not listed as unacknowledged
    When the newcomer applies for HS2 highway works outside the Act's limits
    And the authority tries to acknowledge the consultation
    Then it is refused

  @control @req:streetmanager.hs2.exemptions
  Scenario Outline: Within the Act's limits the authority cannot <act>
    Given a newcomer, who is a planner of HS2
    And the newcomer applies for HS2 street works within the Act's limits
    When the authority tries to <act>
    Then it is refused
    And the work has not changed

    Examples:
      | act                                         |
      | impose a condition                          |
      | raise the discount to 30%                   |
      | assess lane rental as chargeable for 3 days |

  @control @req:streetmanager.hs2.changes
  Scenario: A change to highway works applies at once
    Given a newcomer, who is a planner of HS2
    And the newcomer applies for HS2 highway works outside the Act's limits
    And the authority grants the permit
    When the newcomer changes the description
    Then the permit has the new description

  @req:streetmanager.hs2.act-limits
  Scenario: The Act's limits are on the map
    Then the map of the Act's limits can be had at the site, and is empty far out at sea
