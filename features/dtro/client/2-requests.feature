# These come last, so that what any earlier run showed counts too.
@watch
Feature: What a client sends

  @req:dtro.client.token-request
  Scenario: It asks for a token with its credentials
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:dtro.client.bearer
  Scenario: It sends its token
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:dtro.client.token-reuse
  Scenario: It keeps its token
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:dtro.client.paths
  Scenario: It uses the edition's endpoints
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:dtro.client.queries
  Scenario: Its queries are valid
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:dtro.client.correlation
  Scenario: Its requests have a correlation id
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:dtro.client.correlation-unique
  Scenario: Each request has its own correlation id
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:dtro.client.valid-orders
  Scenario: Its orders are valid
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:dtro.client.own-authority
  Scenario: Its orders are its own authority's
    When the client runs undisturbed
    Then its traffic keeps the rule
