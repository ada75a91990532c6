# These come last, so that what any earlier run showed counts too.
@watch
Feature: What a requester sends

  @req:utmc.client.credentials
  Scenario: It logs in
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:utmc.client.paths
  Scenario: It uses the right paths and methods
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:utmc.client.update-body
  Scenario: Its updates are valid
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:utmc.client.media-type
  Scenario: Its updates are labelled as JSON
    When the client runs undisturbed
    Then its traffic keeps the rule

  @req:utmc.client.status-has-no-body
  Scenario: Its status requests have no body
    When the client runs undisturbed
    Then its traffic keeps the rule
