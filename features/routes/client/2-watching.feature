# These come last, so that what any earlier run showed counts too.
@watch
Feature: What a client sends

  @req:routes.client.definition
  Scenario: Its definitions are valid
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:routes.client.positions
  Scenario: It gives the longitude first
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:routes.client.media-type
  Scenario: It labels its definitions
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:routes.client.parameters
  Scenario: It uses the defined parameters
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:routes.client.declared-values
  Scenario: It chooses among the declared values
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:routes.client.location
  Scenario: It follows Location
    When the client runs undisturbed
    Then its traffic keeps the rule
