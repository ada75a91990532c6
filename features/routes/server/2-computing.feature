@computing @independent
Feature: Computing a route

  @req:routes.compute.accepted
  Scenario: A plain definition is accepted
    When a route is asked for
    Then the definition is accepted

  @req:routes.compute.accepted
  Scenario Outline: A definition with <something> is accepted
    When a route is asked for with <something>
    Then the definition is accepted

    Examples:
      | something                    |
      | a name in several scripts    |
      | waypoints that have a height |

  @req:routes.compute.accepted
  Scenario: Further members do no harm
    When a route is asked for with a member that the standard does not know
    Then the definition is accepted, or a warning is due

  @req:routes.compute.status
  Scenario Outline: Success is <status>
    When a route is asked for
    Then the reply to it is <status>

    @edition:2021
    Examples:
      | status |
      | 201    |

    @edition:draft.1
    Examples:
      | status |
      | 200    |

  @req:routes.compute.location
  Scenario: The reply says where the route is
    Given the server offers stored routes
    When a route is asked for
    Then its Location names the new route

  @req:routes.rem.geojson @req:routes.rem.status @req:routes.rem.roles @req:routes.rem.features @req:routes.rem.start
  @req:routes.rem.end @req:routes.rem.overview @req:routes.rem.segments @req:routes.rem.segment-order
  @req:routes.rem.segment-properties @req:routes.rem.speed-limit @req:routes.rem.timestamps @req:routes.rem.length-sum
  @req:routes.rem.duration-sum @req:routes.rem.length @req:routes.rem.segment-lengths @req:routes.rem.limits
  @req:routes.rem.elevation @req:routes.rem.bbox @req:routes.rem.name @req:routes.rem.links
  @req:routes.rem.processing-time @req:routes.rem.durations @req:routes.rem.spelling @req:routes.rem.feature-ids
  @req:routes.route.language @req:routes.route.media-type
  Scenario: Routes keep the Route Exchange Model
    When a route is asked for with each declared preference
    Then they keep the rules of the Route Exchange Model

  @req:routes.route.crs84
  Scenario: The longitude comes first
    When a route is asked for
    Then its positions have the longitude first

  @req:routes.route.ends
  Scenario: The route joins the two places
    When a route is asked for
    Then it leads from the start to the end

  @req:routes.route.name
  Scenario: The route keeps its name
    When a route is asked for with a name in several scripts
    Then it has the name that was given

  @req:routes.route.accept-language
  Scenario: Another language will do
    When a route is asked for and read in a language that no server has
    Then the reply is a success

  @req:routes.compute.invalid
  Scenario Outline: A definition with <mistake> is refused
    Given the server offers <what>
    When a route is asked for with <mistake>
    Then it is refused as invalid

    Examples:
      | what                | mistake                    |
      | routing             | a body that is not JSON    |
      | routing             | the other edition's body   |
      | routing             | no waypoints               |
      | routing             | one waypoint               |
      | routing             | a LineString for waypoints |
      | routing             | a position of one number   |
      | routing             | words for a position       |
      | height restrictions | a word for a height        |
      | weight restrictions | a word for a weight        |
      | obstacles           | a Point for obstacles      |
      | times               | a word for a time          |

    @edition:2021
    Examples:
      | what      | mistake                 |
      | callbacks | a list for a subscriber |

    @edition:draft.1
    Examples:
      | what                | mistake           |
      | routing             | a latitude of 95  |
      | height restrictions | a negative height |
      | weight restrictions | a negative weight |

  @req:routes.compute.invalid @edition:2021
  Scenario: A position off the earth gives no route
    When a route is asked for with a latitude of 95
    Then it is refused as invalid, or has no route

  @req:routes.compute.unroutable
  Scenario: There is no road in the ocean
    When a route to the middle of the ocean is asked for
    Then the server says that it has no route
