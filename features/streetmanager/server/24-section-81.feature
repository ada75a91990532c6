@section-81
Feature: Section 81, a notice of defective apparatus

  @req:streetmanager.section-81.issued
  Scenario: A notice gets a works record of its own
    Given the authority uploads a file
    When the authority issues a section 81 with that file
    Then the section 81 is issued
    And it has a section 81 works record
    And that record is in the default workstream
    And its work's reference is the authority's prefix, S81 and 8 digits, and its own adds -S81
    And the section 81 has that file as its evidence
    And the work shows the section 81, and its history has submitted
    When the promoter tries to apply for a further permit
    Then it is refused

  @req:streetmanager.section-81.unattributed
  Scenario: Only unattributed works go without a severity
    When the authority tries to issue a section 81 with no severity
    Then it is refused
    When the authority reports unattributed works
    Then the section 81 is issued
    And the notice has no severity

  @req:streetmanager.section-81.statuses
  Scenario: The promoter rejects a notice, thinks again and mends the apparatus
    Given the authority issues a section 81
    When the promoter acknowledges the section 81
    Then the section 81 is acknowledged
    When the promoter rejects the section 81
    Then the section 81 is rejected
    When the promoter tries to report the apparatus as fixed
    Then it is refused
    When the promoter accepts the section 81
    Then the section 81 is accepted
    When the promoter rejects the section 81
    Then the section 81 is rejected
    When the promoter accepts the section 81
    And the promoter reports the apparatus as fixed
    Then the section 81 is fixed
    When the authority resolves the section 81
    Then the section 81 is resolved
    When the authority tries to cancel the section 81
    Then it is refused
    And the work has not changed

  @req:streetmanager.section-81.parties
  Scenario Outline: The <party> cannot <act>
    Given the authority issues a section 81
    When the <party> tries to <act>
    Then it is refused
    And the section 81 is issued

    Examples:
      | party     | act                   |
      | promoter  | cancel the section 81 |
      | authority | accept the section 81 |
      | stranger  | accept the section 81 |

  @req:streetmanager.section-81.reassigned
  Scenario: A rejected notice goes to another promoter
    Given the authority issues a section 81
    When the authority tries to reassign the section 81 to the stranger
    Then it is refused
    When the promoter rejects the section 81
    And the authority reassigns the section 81 to the stranger
    Then the section 81 is issued
    And the section 81 is now the stranger's
    And the stranger's list has the section 81
    And the promoter's list lacks the section 81

  @req:streetmanager.section-81.reassigned
  Scenario: So does a cancelled one
    Given the authority issues a section 81
    And the authority cancels the section 81
    When the authority reassigns the section 81 to the stranger
    Then the section 81 is issued

  @req:streetmanager.section-81.linked
  Scenario: A permit for the repair is linked to the notice
    Given the authority issues a section 81
    And a minor permit that is submitted
    When the promoter links the permit to the section 81
    Then the permit and the section 81 show each other
    When the promoter unlinks the permit from the section 81
    Then the permit and the section 81 do not show each other
    When the promoter links the permit to the section 81
    And the promoter applies for a minor permit
    And the promoter tries to link the permit to the section 81
    Then it is refused

  @req:streetmanager.section-81.lists
  Scenario: Both parties find the notice, and nobody else
    When the authority issues a section 81
    Then the authority's list has the section 81
    And these filters keep or drop the section 81:
      | filter              | keeps it | drops it    |
      | section_81_status   | issued   | accepted    |
      | section_81_severity | low      | high        |
      | section_81_type     | cabinet  | marker_post |
    And the section 81 is in the CSV, unless severity is high
    And the stranger's list lacks the section 81
