@materials
Feature: What a street is made of

  @req:streetmanager.material.recorded
  Scenario: A sample is classified
    When the promoter classifies a sample as harmless
    Then the classification is non-hazardous
    And the classification's reference is a prefix, 8 digits and -MC

  @req:streetmanager.material.one-point
  Scenario: A sample is taken at one point
    When the promoter tries to classify a sample along a line
    Then it is refused

  @req:streetmanager.material.findings @control
  Scenario Outline: The promoter cannot <act>
    When the promoter tries to <act>
    Then it is refused

    Examples:
      | act                                                      |
      | classify a sample that is yet to be taken                |
      | classify a sample as hazardous without saying why        |
      | classify a sample as another hazard without saying which |

  @req:streetmanager.material.listed
  Scenario: Classifications are listed, exported and mapped
    Given the promoter classifies a sample as harmless
    Then the list and the CSV of classifications have it as non-hazardous, and not as hazardous
    And the map of classifications shows it at its site, and not 500 m away

  @req:streetmanager.material.listed @control
  Scenario: The list names the hazard
    When the promoter classifies a sample as coal tar
    Then its row names coal tar, and describes no other hazard
