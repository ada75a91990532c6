@charges
Feature: Discounts, lane rental and fees

  @req:streetmanager.discount.changed
  Scenario: The authority changes a discount after it has granted the permit
    Given a minor permit that is granted
    When the authority raises the discount to 30%
    Then the discount is 30%
    And the permit shows the reason for the discount
    When the authority tries to raise the discount to 101%
    Then it is refused
    And the work has not changed

  @req:streetmanager.discount.needs-a-grant
  Scenario: A refused permit has no fee to discount
    Given a minor permit that is refused
    When the authority tries to raise the discount to 30%
    Then it is refused

  @req:streetmanager.lane-rental.assessed
  Scenario: Lane rental is assessed, and later agreed
    Given a minor permit that is submitted
    When the authority tries to charge lane rental without saying if it is agreed
    Then it is refused
    When the authority assesses lane rental as chargeable for 3 days
    Then lane rental is chargeable
    And it is charged for 3 days
    And it is listed among the lane rental charges that are not agreed
    When the authority records that the lane rental is agreed
    Then it is not listed among the lane rental charges that are not agreed

  @req:streetmanager.fees.matrix
  Scenario: An authority's fees are open to all
    Then the promoter reads the same fees as the authority does

  # The works are ended first, because an early draft of the rules reports no others.
  # 13 days always hold 4 to 10 working days, and so are standard works. A service may refuse a change to major ones.
  @req:streetmanager.fees.transactions
  Scenario: An extension into another category makes three chargeable transactions
    Given a minor permit that is in progress
    And the promoter extends the works to 13 days
    And the authority grants the change
    When the promoter stops the works
    Then the promoter's fee report has 3 rows for the permit
    And the authority's fee report has 3 rows for the permit

  @req:streetmanager.fees.transactions
  Scenario: A PAA is chargeable as soon as its permit is applied for
    Given a PAA that is granted
    And the promoter applies for major works on the same record
    When the promoter cancels the permit
    Then the promoter's fee report has 1 row for the PAA

  @req:streetmanager.fees.period
  Scenario: A fee report keeps to its dates, which span a month at most
    Given a minor permit that is closed
    Then the fee report of last week lacks the permit
    When the promoter orders a fee report of four weeks
    Then it is accepted
    When the promoter orders a fee report of five weeks
    Then it is refused

  @req:streetmanager.fees.formats
  Scenario: A fee report for one promoter, or a file for each
    Given a minor permit that is closed
    Then the authority's fee report for the promoter alone has the permit
    And the authority's fee report comes as a ZIP too, with the permit in one of its CSVs
    And the authority's fee report for the stranger alone lacks the permit
