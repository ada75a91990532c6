Feature: How we work with our highway authority

  Scenario: A permit that is sent back is changed, and then granted
    Given a standard permit that is submitted
    When the authority requests a modification
    And the promoter changes the description
    And the authority grants the permit
    Then the permit is granted
    And the permit has the new description

  Scenario: A permit that nobody looks at is deemed
    Given a standard permit that is submitted
    When the clock advances by 14 days
    Then the permit has deemed
