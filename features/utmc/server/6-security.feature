# These come last, because a target may lock a login after wrong passwords.
@security
Feature: Security

  @req:utmc.transport.https
  Scenario: The interface is served over HTTPS
    When the requester reads the status
    Then the connection was encrypted

  @req:utmc.auth.login-matches-requester @needs:foreign_requester
  Scenario: A login reads only its own requester's strategies
    When the requester reads another requester's status
    Then no strategy is shown

  @req:utmc.auth.trigger @writes
  Scenario Outline: A caller with <login> cannot update a trigger
    Given the target accepts updates
    When a caller with <login> disables the trigger
    Then the caller is turned away

    Examples:
      | login               |
      | no login            |
      | a wrong password    |
      | an unknown username |

  @req:utmc.auth.status @req:utmc.auth.challenge @req:utmc.status.refusal-has-no-body
  Scenario Outline: A caller with <login> cannot read the status
    When a caller with <login> reads the status
    Then the caller is turned away

    Examples:
      | login               |
      | no login            |
      | a wrong password    |
      | an unknown username |
