@logins
Feature: Logging in

  @req:streetmanager.login.tokens
  Scenario: A user logs in
    When the promoter logs in
    Then the reply has three tokens and the promoter's SWA code

  @req:streetmanager.login.wrong-credentials @req:streetmanager.reply.unauthorised-body
  Scenario: An unknown user is refused
    When the promoter logs in under an unknown address
    Then it is refused with "Authentication failed"

  @req:streetmanager.login.wrong-credentials @control
  Scenario: The password must be right, and the address in the right case
    Given a newcomer, who is a planner of a new promoter
    When the newcomer logs in with a wrong password
    Then it is refused with "Authentication failed"
    When the newcomer logs in with the address in capitals
    Then it is refused with "Authentication failed"

  @req:streetmanager.token.required
  Scenario: Nothing is served without a true token
    When the promoter asks with no token
    Then it is refused with "Authentication failed"
    When the promoter asks with a forged token
    Then it is refused with "Authentication failed"

  @req:streetmanager.token.refresh
  Scenario: A refresh token buys a new ID token
    Given the promoter logs in
    When the promoter refreshes that token
    Then it is accepted
    When the promoter asks with that token
    Then it is accepted

  @req:streetmanager.token.second-login
  Scenario: A second log-in leaves the first alone
    Given the promoter logs in
    And the promoter logs in
    When the promoter asks with that token
    Then it is accepted

  @req:streetmanager.token.expiry @control
  Scenario: An ID token lasts an hour, and a refresh token a day
    Given the clock is set to 2025-06-03T09:00:00Z
    And the promoter logs in
    When the clock advances by 58 minutes
    And the promoter asks with that token
    Then it is accepted
    When the clock advances by 4 minutes
    And the promoter asks with that token
    Then it is refused with "Authentication failed"
    When the clock advances by 22 hours
    And the promoter refreshes that token
    Then it is accepted
    When the clock advances by 2 hours
    And the promoter refreshes that token
    Then it is refused

  @req:streetmanager.token.logout @control
  Scenario: Logging out ends every token
    Given a newcomer, who is a planner of a new promoter
    And the newcomer logs in
    And the clock advances by 2 seconds
    And the newcomer logs in
    When the newcomer logs out
    Then it is accepted
    When the newcomer asks with that token
    Then it is refused with "Authentication failed"
    When the newcomer asks with the token of the later log-in
    Then it is refused with "Authentication failed"
    When the newcomer refreshes that token
    Then it is refused

  @req:streetmanager.login.lock-out @control
  Scenario: Five wrong passwords lock an account for five minutes
    Given the clock is set to 2025-06-03T09:00:00Z
    And a newcomer, who is a planner of a new promoter
    When the newcomer gives a wrong password 5 times
    And the newcomer logs in
    Then it is refused as locked
    When the clock advances by 3 minutes
    And the newcomer logs in
    Then it is refused as locked
    When the clock advances by 6 minutes
    And the newcomer logs in
    Then it is accepted
    When the newcomer gives a wrong password 4 times
    And the newcomer logs in
    Then it is accepted

  @req:streetmanager.login.suspended @control
  Scenario: A suspended organisation is shut out
    Given a newcomer, who is a planner of a new promoter
    And the newcomer logs in
    When the newcomer's organisation is suspended
    And the newcomer logs in
    Then it is refused as suspended
    When the newcomer asks with that token
    Then it is refused as unauthorised

  @req:streetmanager.login.first @control
  Scenario: An invited user chooses a password first
    Given a newcomer, who has only been invited
    When the newcomer logs in
    Then it is sent on to the first log-in
    When the newcomer chooses a first password
    Then it is accepted
    When the newcomer logs in
    Then it is accepted

  @req:streetmanager.login.reset @control
  Scenario: A forgotten password is reset with a code from the mail
    Given a newcomer, who is a planner of a new promoter
    When the newcomer reports a forgotten password
    Then it is accepted
    When the newcomer resets the password with a guessed code
    Then it is refused
    When the newcomer resets the password with the mailed code
    Then it is accepted
    When the newcomer logs in
    Then it is accepted
    When the newcomer logs in with the old password
    Then it is refused
