@section-74
Feature: Section 74, the charge for works that overrun

  Background:
    Given works that should have ended two days ago

  @req:streetmanager.section-74.warning
  Scenario: The authority warns of an overrun, with a photograph
    Given the authority uploads a file
    When the authority issues an overrun warning with that file
    Then the authority has the section 74 as "warning issued"
    And the section 74 has that file as its evidence
    And the work shows the section 74, and its history has warning issued

  @req:streetmanager.section-74.one-per-permit
  Scenario: A permit has one section 74, unless that is withdrawn
    Given the authority issues an overrun warning
    When the authority tries to issue an overrun warning
    Then it is refused
    And the work has not changed
    When the authority withdraws the overrun warning
    And the authority issues an overrun warning
    Then the authority has the section 74 as "warning issued"

  @req:streetmanager.section-74.statuses
  Scenario: The authority needs no answer to go on
    Given the authority issues an overrun warning
    When the authority records that the site is clear
    Then the authority has the section 74 as "charges ended"
    When the authority_finance issues a draft invoice
    Then the authority has the section 74 as "draft invoice issued"
    When the authority_finance resolves the overrun charge
    Then the authority has the section 74 as "resolved"
    And the work shows the section 74, and its history has charges ended, draft invoice issued and resolved

  @req:streetmanager.section-74.statuses
  Scenario: The promoter answers, and the authority's status stays
    Given the authority issues an overrun warning
    When the promoter acknowledges the overrun warning
    Then the promoter has the section 74 as "acknowledge overrun warning"
    When the promoter reports that the site is put right
    Then the promoter has the section 74 as "site visited and rectified"
    And the authority has the section 74 as "warning issued"
    When the authority records that the site is clear
    And the authority_finance issues a draft invoice
    And the promoter_finance acknowledges the draft invoice
    Then the promoter has the section 74 as "acknowledge draft invoice"
    When the promoter_finance reviews the overrun charge
    Then the promoter has the section 74 as "charge under review"
    When the promoter_finance agrees the overrun charge
    Then the promoter has the section 74 as "charge agreed"
    And the authority has the section 74 as "draft invoice issued"

  @req:streetmanager.section-74.parties
  Scenario: Nobody else has a say
    Given the authority issues an overrun warning
    When the stranger tries to acknowledge the overrun warning
    Then it is refused
    When the neighbour tries to withdraw the overrun warning
    Then it is refused
    And the authority has the section 74 as "warning issued"

  @req:streetmanager.section-74.validation
  Scenario: Each status needs its particulars
    Given the authority issues an overrun warning
    When the authority tries to record that the site is clear next week
    Then it is refused
    When the authority records that the site is clear
    And the authority_finance tries to issue a draft invoice with no amount
    Then it is refused
    And the work has not changed

  @req:streetmanager.section-74.current-fields
  Scenario: Only what belongs to the present status is shown
    Given the authority issues an overrun warning
    When the promoter disputes the overrun warning
    Then the promoter has the section 74 as "warning disputed"
    And the section 74 shows why it is disputed
    When the authority records that the site is clear
    And the authority_finance issues a draft invoice
    And the promoter_finance acknowledges the draft invoice
    Then the section 74 shows no dispute

  @req:streetmanager.section-74.money
  Scenario: Only a street works admin sees the money
    Given the authority issues an overrun warning
    And the authority records that the site is clear
    When the authority_finance issues a draft invoice
    And the promoter_finance agrees the overrun charge
    Then the promoter_finance is shown the draft invoice
    And the authority_finance is shown the promoter's note on the charge
    And the promoter is not shown the draft invoice
    And the authority is not shown the draft invoice
    And the authority is not shown the promoter's note on the charge
    When the authority_finance resolves the overrun charge
    Then the authority_finance is shown the final charge
    And the promoter is not shown the final charge

  @req:streetmanager.section-74.lists
  Scenario: Both parties find the warning, and nobody else
    When the authority issues an overrun warning
    Then the authority's list has the section 74
    And these filters keep or drop the section 74:
      | filter               | keeps it       | drops it   |
      | section_74_ha_status | warning_issued | resolved   |
      | issue_date_from      | last month     | next year  |
      | issue_date_to        | next year      | last month |
    And the section 74 is in the CSV, unless section_74_ha_status is withdrawn
    And the stranger's list lacks the section 74
