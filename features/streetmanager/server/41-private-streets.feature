@private-streets
Feature: Works on private streets

  @req:streetmanager.private-street.notice
  Scenario: A notice opens a work
    When the promoter gives notice of works on a private street
    Then the private street notice is issued
    And the notice is on a new work, and has that work's reference with -PSN

  @req:streetmanager.private-street.only-private
  Scenario: A public street needs a permit
    When the promoter tries to give a private street notice for a public street
    Then it is refused

  @req:streetmanager.private-street.only-private
  Scenario: Only a part of the street is private
    When the promoter tries to give notice for a partly private street without saying which part
    Then it is refused
    When the promoter gives notice for the private part of a street
    Then the private street notice is issued

  @req:streetmanager.private-street.cancel
  Scenario: A notice is cancelled once
    Given the promoter gives notice of works on a private street
    When the promoter cancels the private street notice
    Then the private street notice is cancelled
    When the promoter tries to cancel the private street notice
    Then it is refused
    And the work has not changed

  @req:streetmanager.private-street.listed
  Scenario: Notices are listed for the two parties, with their files
    Given the promoter uploads a file
    When the promoter gives notice of works on a private street, with that file
    Then the list and the CSV of private street notices have it as issued, and not as cancelled
    And the file is among those of the private street notice
    And the authority finds the private street notice
    And the stranger does not find the private street notice
