@geographical-areas
Feature: An authority's geographical areas

  @req:streetmanager.area.uploaded @control
  Scenario: An area is a CSV of streets
    Given a newcomer, who is the administrator of a new authority
    When the newcomer uploads an area of 10,000 streets
    Then the newcomer has an area that is named after the file, with 10000 USRNs
    When the newcomer replaces the area with the street alone
    Then the newcomer has an area that is named after the file, with 1 USRNs

  @req:streetmanager.area.filters-lists
  Scenario: A list is kept to an area
    Given a minor permit that is submitted
    And the authority has a geographical area of the street
    Then the authority's permits in that area include it
    When the authority has a geographical area of the private street
    Then the authority's permits in that area do not include it

  @req:streetmanager.area.valid-file
  Scenario Outline: An area cannot be <file>
    Given the authority has a geographical area of the street
    When the authority_administrator tries to replace the area with <file>
    Then it is refused

    Examples:
      | file                                          |
      | a file that has a heading                     |
      | a file that has two columns                   |
      | a file that has a street twice                |
      | a file that has a number too short for a USRN |
      | a PDF                                         |

  @req:streetmanager.area.own
  Scenario: Nobody replaces another authority's area
    Given the authority has a geographical area of the street
    When the neighbour tries to replace the area with the street alone
    Then it is refused

  @req:streetmanager.area.most-usrns @control
  Scenario: An area has at most 10,000 streets
    Given a newcomer, who is the administrator of a new authority
    When the newcomer tries to upload an area of 10,001 streets
    Then it is refused

  @req:streetmanager.area.most-areas @control
  Scenario: An authority has at most 100 areas
    Given a newcomer, who is the administrator of a new authority
    When the newcomer uploads 100 areas
    Then it is accepted
    When the newcomer tries to upload an area of the street
    Then it is refused
