@logs @writes @needs:admin_token
Feature: Session logs

  @req:udap.log.life @req:udap.log.shape
  Scenario: A log tells a session's life
    Given the administrator has a session
    When the TLC says Bye and closes
    Then its log says when it was created, connected and ended, from where and why

  @req:udap.log.listed
  Scenario: A log is found by its time
    Given the administrator has a session log
    Then the logs of the minutes around it include it

  @req:udap.log.time-filter
  Scenario Outline: A log is not found an hour <off>
    Given the administrator has a session log
    And the logs of the minutes around it include it
    Then the logs of an hour <off> leave it out

    Examples:
      | off     |
      | earlier |
      | later   |

  @req:udap.log.range-required
  Scenario: Logs are not given without a range
    Given the administrator has a session log
    When the administrator asks for logs with no time range
    Then the request is refused

  @req:udap.log.scope-history
  Scenario: A log tells how the scope changed
    Given the administrator has a session
    When the TLC changes its scope to A and B
    And the TLC changes its scope to B
    And the TLC says Bye and closes
    Then its log shows A added, B added and A removed
