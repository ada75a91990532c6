@notifications @control
Feature: Notifications

  Background:
    Given a newcomer, who is a planner of a new promoter
    And the newcomer subscribes to notifications

  @req:streetmanager.notification.confirmed-first
  Scenario: Nothing is sent until the subscription is confirmed
    Then the endpoint is asked to confirm the subscription
    When the newcomer applies for a permit of their own
    And the newcomer confirms the subscription
    And the newcomer applies for a permit of their own
    Then the endpoint is told of PERMIT_SUBMITTED for that permit
    And it has been told of no other permit

  @req:streetmanager.notification.in-48-hours
  Scenario: A subscription is confirmed too late
    Given the endpoint is asked to confirm the subscription
    And the clock advances by 49 hours
    When the newcomer tries to confirm the subscription
    Then it is refused

  @req:streetmanager.notification.one-subscription
  Scenario: An organisation has one subscription at a time
    Given the newcomer confirms the subscription
    When the newcomer tries to subscribe to notifications
    Then it is refused

  @req:streetmanager.notification.unsubscribe
  Scenario: An organisation moves to another endpoint
    Given the newcomer confirms the subscription
    When the newcomer unsubscribes
    Then it is accepted
    When the newcomer subscribes to notifications
    Then the endpoint is asked to confirm the subscription

  @req:streetmanager.notification.own-works
  Scenario: An organisation hears of its own works
    Given the newcomer confirms the subscription
    And a minor permit that is submitted
    When the newcomer applies for a permit of their own
    Then the endpoint is told of PERMIT_SUBMITTED for that permit
    And it has been told of no other permit

  @req:streetmanager.notification.event-types
  Scenario: Each step of a permit has its notification
    Given the newcomer confirms the subscription
    And the newcomer applies for a permit of their own
    When the authority grants the permit
    Then the endpoint is told of PERMIT_GRANTED for that permit
    When the newcomer starts the works
    Then the endpoint is told of WORK_START for that permit
    When the newcomer stops the works
    Then the endpoint is told of WORK_STOP for that permit

  @req:streetmanager.notification.signed
  Scenario: Messages are signed
    Given the newcomer confirms the subscription
    When the newcomer applies for a permit of their own
    Then the request for confirmation and the notification bear the signature of the certificate that they name
