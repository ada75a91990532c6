@parties
Feature: Organisations, users and streets

  @req:streetmanager.party.organisations @req:streetmanager.reply.schema
  Scenario: Organisations are listed by type
    When the promoter lists the highway authorities
    Then the authority is among them, and the promoter only if it is an authority

  @req:streetmanager.party.user
  Scenario: A user is found by the address in base64
    When the promoter reads their own details
    Then they show a planner of the promoter, who can write in the workstream

  @req:streetmanager.party.user @control
  Scenario: A user changes their name
    Given a newcomer, who is a planner of a new promoter
    When the newcomer changes their name to Sample Renamed
    Then it is accepted
    When the newcomer reads their own details
    Then its last name is "Renamed"

  @req:streetmanager.party.workstreams
  Scenario: An organisation has its workstreams
    When the promoter reads the promoter's workstreams
    Then they include the default workstream and the promoter's own

  @req:streetmanager.party.workstreams @control
  Scenario: A planner makes a workstream, and renames it
    Given a newcomer, who is a planner of a new promoter
    When the newcomer creates a workstream
    Then it is accepted
    When the newcomer renames that workstream
    Then it is accepted
    When the newcomer reads that workstream
    Then its name is "Sewers"
    When the promoter tries to rename that workstream
    Then it is refused with "Access restricted"

  @req:streetmanager.lookup.usrn
  Scenario: A street is looked up by its USRN
    When the promoter looks up the street
    Then the answer is that street
    When the promoter looks up a USRN that no street has
    Then it is refused as not found

  @req:streetmanager.lookup.nearby
  Scenario: Streets are found near a point
    When the promoter searches near the site
    Then the street is among the answers
    When the promoter searches 20 m east of the street's line
    Then the street is among the answers
    When the promoter searches 200 m east of the street's line
    Then the street is not among the answers

  @req:streetmanager.lookup.by-name
  Scenario: Streets are found by name
    When the promoter searches for the street by name
    Then the street is among the answers
