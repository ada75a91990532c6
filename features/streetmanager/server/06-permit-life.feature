@life
Feature: The life of a permit

  @req:streetmanager.permit.start-and-stop
  Scenario: From application to completion
    Given a minor permit that is granted
    When the promoter starts the works
    Then the works are in progress
    When the promoter stops the works
    Then the works are completed
    And the permit is closed

  @req:streetmanager.permit.assessment
  Scenario Outline: The authority <decides>, once
    Given a minor permit that is submitted
    When the authority <decides>
    Then the permit is <status>
    When the authority tries to <think again>
    Then it is refused
    And the work has not changed

    Examples:
      | decides            | status  | think again       |
      | grants the permit  | granted | refuse the permit |
      | refuses the permit | refused | grant the permit  |

  @req:streetmanager.permit.refusal-reasons
  Scenario: A refusal needs its reasons
    Given a minor permit that is submitted
    When the authority tries to refuse the permit without a reason
    Then it is refused
    And the work has not changed

  @req:streetmanager.permit.under-assessment
  Scenario: The authority shows that it is looking
    Given a minor permit that is submitted
    When the authority marks the permit as under assessment
    Then the permit is under assessment
    When the authority grants the permit
    Then the permit is granted

  @req:streetmanager.permit.modification
  Scenario: A modification is requested, made and granted
    Given a minor permit that is submitted
    When the authority requests a modification
    Then the permit awaits modification
    When the promoter changes the description
    Then it is a modified permit
    When the authority tries to request a modification
    Then it is refused
    When the authority grants any change that still waits
    And the authority grants the permit
    Then the permit is granted
    And the permit has the new description

  @req:streetmanager.permit.cancel
  Scenario: Planned works can be cancelled until they start
    Given a minor permit that is in progress
    When the promoter tries to cancel the permit
    Then it is refused
    When the promoter reverts the start
    And the promoter cancels the permit
    Then the permit is cancelled
    And the works are cancelled

  @req:streetmanager.permit.revoke
  Scenario: Only a granted permit can be revoked
    Given a minor permit that is submitted
    When the authority tries to revoke the permit
    Then it is refused
    When the authority grants the permit
    And the authority revokes the permit
    Then the permit is revoked
    When the promoter tries to start the works
    Then it is refused

  @req:streetmanager.permit.actual-dates
  Scenario: Starts and stops are logged once they have happened, and in order
    Given a minor permit that is granted
    When the promoter tries to log a start for tomorrow
    Then it is refused
    And the work has not changed
    When the promoter starts the works
    And the promoter tries to log a stop for tomorrow
    Then it is refused
    When the promoter tries to log a stop for last week
    Then it is refused
    And the work has not changed

  @req:streetmanager.permit.reverts
  Scenario: A stop and a start are taken back
    Given a minor permit that is closed
    When the promoter reverts the stop
    Then the works are in progress
    And it has no actual stop
    When the promoter reverts the start
    Then the works are planned
    And it has no actual start

  @req:streetmanager.permit.granted-auto
  Scenario: Immediate works that end before they are assessed
    Given an urgent permit that is submitted
    When the promoter stops the works
    Then the permit was granted automatically

  @req:streetmanager.permit.granted-auto
  Scenario: Immediate works that end while they are under assessment
    Given an urgent permit that is submitted
    And the authority marks the permit as under assessment
    When the promoter stops the works
    And the authority grants the permit
    Then it is accepted

  @req:streetmanager.permit.on-site
  Scenario: What is found on site is recorded
    Given a minor permit that is in progress
    When the promoter tries to change to two-way signals with nobody to call
    Then it is refused
    When the promoter changes to a road closure
    Then the road is shown as closed
    When the promoter reports that nothing was dug
    Then no excavation is shown

  @req:streetmanager.permit.transitions @fuzz
  Scenario: Any order of events
    Then 8 generated lives of a permit go as the model says
