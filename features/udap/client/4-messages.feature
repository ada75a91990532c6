@watch @messages
Feature: The MAPs and SPATs that a TLC sends

  @req:udap.client.message.decodes
  Scenario: Its messages decode
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.exact
  Scenario: Nothing follows a message
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.lane-ids
  Scenario: Its lanes have their own ids
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.connections
  Scenario: Its connections lead to lanes
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.node-form
  Scenario: Its nodes have the smallest form
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.time-stamp
  Scenario: Its time stamps are within the minute
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.end-times
  Scenario: Its end times are in order
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.groups-once
  Scenario: It gives each signal group once
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.revision
  Scenario: Its SPATs have the MAP's revision
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule

  @req:udap.client.message.enabled-lanes
  Scenario: It enables only revocable lanes
    When the client runs undisturbed
    Then its MAPs and SPATs keep the rule
