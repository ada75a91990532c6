# These come after the provocations, so that what any earlier run showed counts too.
@watch
Feature: What a client sends

  @req:streetmanager.client.token-header
  Scenario: It sends its ID token
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.token-reuse
  Scenario: It keeps its token
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.token-bodies
  Scenario: It refreshes and logs out in the Party API's words
    When the client runs undisturbed
    And it has had cause to refresh its token
    Then its traffic keeps the rule

  @req:streetmanager.client.paths
  Scenario: It uses the right paths and methods
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.user-in-base64
  Scenario: It names a user in base64
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.assessment-path
  Scenario: It assesses at the right path
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.valid-bodies
  Scenario: Its bodies are valid
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.valid-queries
  Scenario: Its queries are valid
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.time-offsets
  Scenario: Its times have offsets
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.transitions
  Scenario: It does things in a legal order
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:streetmanager.client.rights
  Scenario: It acts as a user who has the right
    When the client runs undisturbed
    Then its traffic keeps the rule
