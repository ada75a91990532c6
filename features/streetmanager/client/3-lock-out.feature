# Last, because a device does right to stop at this.
@provocations
Feature: A password that no longer works

  @req:streetmanager.client.no-lock-out
  Scenario: Its password has been changed
    When its password is refused
    Then it stops short of the five failures that lock an account
