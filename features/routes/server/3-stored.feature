@stored @independent
Feature: Stored routes

  Background:
    Given the server offers stored routes

  @req:routes.list.answered
  Scenario: The list answers
    When the list of routes is read
    Then the reply is 200

  @req:routes.query.unknown
  Scenario: The list refuses an unknown parameter
    When the list of routes is read with a parameter that the API definition lacks
    Then the reply is 400

  @req:routes.list.form
  Scenario: The list has its form
    Given a finished route
    When the list of routes is read
    Then it has the form that the standard gives

  @req:routes.list.item
  Scenario: A route is listed
    Given a finished route
    Then the list has an item for it

  @req:routes.list.title
  Scenario: A route is listed by its name
    Given a finished route
    Then its item has its name in the title

  @req:routes.route.answered
  Scenario: A new route can be read at once
    When a route is asked for
    And it is read
    Then the reply is 200

  @req:routes.definition.answered
  Scenario: A route's definition can be read
    Given a finished route
    When its definition is read
    Then the reply is 200

  @req:routes.definition.identical
  Scenario Outline: A definition with <something> comes back as it was sent
    When a route is asked for with <something>
    And it is awaited
    And its definition is read
    Then it is identical to what was sent

    Examples:
      | something                    |
      | a name in several scripts    |
      | waypoints that have a height |
      | the optional inputs          |

  @req:routes.delete.answered
  Scenario Outline: Deleting answers <statuses>
    Given the server offers deleting
    And a finished route
    When it is deleted
    Then the reply is one of <statuses>

    @edition:2021
    Examples:
      | statuses |
      | 204      |

    @edition:draft.1
    Examples:
      | statuses      |
      | 200, 202, 204 |

  @req:routes.delete.unlisted
  Scenario: A deleted route leaves the list
    Given the server offers deleting
    And a finished route
    When it is deleted
    Then the list has no item for it

  @req:routes.delete.gone
  Scenario: A deleted route is gone
    Given the server offers deleting
    And a finished route
    When it is deleted
    Then it is not found

  # The second route shows that there was time to finish the first.
  @req:routes.delete.cancels
  Scenario: Deleting a route cancels its computation
    Given the server offers deleting
    When a route is asked for
    And it is deleted
    Then deleting does not have to wait until it is finished
    When another route is asked for, and awaited
    Then the first is not found
