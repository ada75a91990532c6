@provocations
Feature: Replies that a client must expect

  @req:routes.client.declared-classes
  Scenario: The server has only Core
    When the server declares only Core
    Then the client uses nothing else

  @req:routes.client.relative-location
  Scenario: The Location is relative
    When its Location is relative
    Then the client reads the route

  Scenario Outline: The route is first <statuses>
    When its route is first <statuses>
    Then the client reads it until it is successful

    @req:routes.client.polls
    Examples:
      | statuses               |
      | accepted, then running |

    @req:routes.client.example-overview
    Examples:
      | statuses                         |
      | running, as the example shows it |

  @req:routes.client.failed
  Scenario: The route fails
    When its route fails
    Then the client stops reading it
    And the client carries on, or reports it

  @req:routes.client.unroutable
  Scenario: There is no route
    When its definition gets 422
    Then the client carries on, or reports it

  @req:routes.client.any-route
  Scenario Outline: The route comes with <oddity>
    When its route comes with <oddity>
    Then the client carries on

    Examples:
      | oddity                 |
      | further members        |
      | heights                |
      | no optional properties |
      | its overview last      |
