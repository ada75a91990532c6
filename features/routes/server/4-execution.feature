@execution @edition:2021 @independent
Feature: Callbacks, result sets and synchronous execution

  @req:routes.callback.input
  Scenario: A subscriber is accepted
    Given the server offers callbacks
    When a route is asked for with a subscriber
    Then the definition is accepted

  @req:routes.callback.sent
  Scenario: The subscriber is called
    Given the server offers callbacks
    When a route is asked for with a subscriber
    Then the subscriber gets a POST

  @req:routes.callback.route
  Scenario: The callback holds the route
    Given the server offers callbacks
    When a route is asked for with a subscriber
    Then the subscriber gets the whole, finished route

  Scenario Outline: The result set <name>
    Given the server offers result sets
    And a finished route
    When it is read as the result set <name>
    Then it is <content>

    @req:routes.result-set.full
    Examples:
      | name | content         |
      | full | the whole route |

    @req:routes.result-set.overview
    Examples:
      | name     | content                    |
      | overview | the route's overview alone |

    @req:routes.result-set.segments
    Examples:
      | name     | content                   |
      | segments | the route's first segment |

  @req:routes.result-set.chain @req:routes.rem.segment-links
  Scenario: The segments form a chain
    Given the server offers result sets
    And a finished route
    When it is read as the result set segments
    Then next and prev lead through the route's segments

  @req:routes.query.invalid
  Scenario: An unknown result set is refused
    Given the server offers result sets
    And a finished route
    When it is read as the result set everything
    Then the reply is 400

  @req:routes.query.invalid
  Scenario: An unknown mode of execution is refused
    Given the server offers synchronous execution
    When a route is asked for in the mode tomorrow
    Then the reply is 400

  @req:routes.sync.input
  Scenario: The usual mode can be named
    Given the server offers synchronous execution
    When a route is asked for in the mode async
    Then it is answered as it is with no mode

  @req:routes.sync.answered
  Scenario: A synchronous route comes in the reply
    Given the server offers synchronous execution
    When a route is asked for in the mode sync
    Then the reply is the successful route

  @req:routes.sync.not-stored
  Scenario: A synchronous route is not stored
    Given the server offers synchronous execution
    When a route is asked for in the mode sync
    Then the route is not stored

  @req:routes.sync.no-callback
  Scenario: A synchronous route calls nobody back
    Given the server offers synchronous execution
    And the server offers callbacks
    When a synchronous route is asked for with a subscriber
    And a route is asked for with a subscriber
    Then only the later subscriber is called
