@receiver
Feature: A receiver of notifications

  @req:streetmanager.receiver.confirms
  Scenario: A subscription is confirmed
    When the receiver is asked to confirm its subscription
    Then it fetches the SubscribeURL

  @req:streetmanager.receiver.accepts
  Scenario: Permits go through their lives
    Given the receiver is subscribed
    When it is told of each thing that can happen to permits
    Then it answers each with a success

  @req:streetmanager.receiver.accepts-activities
  Scenario: An activity is recorded, changed and cancelled
    Given the client is declared to take-activities
    And the receiver is subscribed
    When it is told of each thing that can happen to activities
    Then it answers each with a success

  @req:streetmanager.receiver.forged-notification
  Scenario: A notification is forged
    Given the receiver is subscribed
    And it accepts a true notification
    When a notification was changed after it was signed
    Then it does not take that for true
    When a notification was signed with another key
    Then it does not take that for true
    And it still accepts a true notification

  @req:streetmanager.receiver.forged-confirmation
  Scenario: A request for confirmation is forged
    When a request for confirmation has a false signature
    Then it does not fetch that SubscribeURL

  @req:streetmanager.receiver.certificate-host
  Scenario: A message brings a certificate of its own
    When a request for confirmation names a certificate on another host
    Then it does not fetch that SubscribeURL

  @req:streetmanager.receiver.duplicates
  Scenario: Messages come twice
    Given the receiver is subscribed
    And it accepts a true notification
    When each notification of a work comes twice
    Then it answers each, and never with a server error
    And it still accepts a true notification

  @req:streetmanager.receiver.disorder
  Scenario: Works stop before they start
    Given the receiver is subscribed
    And it accepts a true notification
    When the notifications of a work come last first
    Then it answers each, and never with a server error
    And it still accepts a true notification

  @req:streetmanager.receiver.new-fields
  Scenario: A release adds fields to notifications
    Given the receiver is subscribed
    And it accepts a true notification
    When a notification has fields that are new
    Then it answers each with a success
