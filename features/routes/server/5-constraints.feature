@constraints @independent
Feature: What shapes a route

  @req:routes.waypoints.input
  Scenario Outline: <count> waypoints are accepted
    Given the server offers intermediate waypoints
    And a finished route
    When it is asked for again through <count> waypoints on its own line
    Then the definition is accepted

    Examples:
      | count |
      | 3     |

    @edition:draft.1
    Examples:
      | count |
      | 5     |

  @req:routes.waypoints.order
  Scenario: Waypoints are passed in order
    Given the server offers intermediate waypoints
    When a route is asked for by way of the target's places
    Then it passes them in order
    And the direct route does not

  @req:routes.waypoints.order
  Scenario: The order holds even where the route must double back
    Given the server offers intermediate waypoints
    And a finished route
    When it is asked for again through two places on its own line, the later one first
    Then it passes them in order

  Scenario Outline: A definition with <input> is accepted
    Given the server offers <what>
    When a route is asked for with <input>
    Then the definition is accepted

    @req:routes.height.input
    Examples:
      | what                | input              |
      | height restrictions | a vehicle of 1.5 m |

    @req:routes.weight.input
    Examples:
      | what                | input            |
      | weight restrictions | a vehicle of 1 t |

    @req:routes.obstacles.input
    Examples:
      | what      | input                |
      | obstacles | an obstacle far away |

    @req:routes.time.input
    Examples:
      | what  | input                       |
      | times | its departure in three days |
      | times | its arrival in three days   |

  Scenario Outline: A <size> limit turns a vehicle away
    Given the server offers <size> restrictions
    When vehicles under and over the target's <size> limit ask for a route past it
    Then the one over the <size> limit goes another way

    @req:routes.height.passable
    Examples:
      | size   |
      | height |

    @req:routes.weight.passable
    Examples:
      | size   |
      | weight |

  Scenario Outline: The route of a large vehicle names no lower <size> limit
    Given the server offers <size> restrictions
    When a route is asked for with a vehicle <size> of <amount>
    Then the route names no lower <size> limit

    @req:routes.height.passable
    Examples:
      | size   | amount |
      | height | 4.2    |

    @req:routes.weight.passable
    Examples:
      | size   | amount |
      | weight | 26     |

  @req:routes.obstacles.avoided
  Scenario: An obstacle across the route is avoided
    Given the server offers obstacles
    And a finished route
    When it is asked for again with an obstacle laid across it
    Then the route keeps out of the obstacle

  @req:routes.time.followed
  Scenario Outline: A route follows its <kind>
    Given the server offers times
    When a route is asked for with its <kind> in three days
    Then it <does> then

    Examples:
      | kind      | does    |
      | departure | departs |
      | arrival   | arrives |
      | time      | departs |

  @req:routes.time.followed
  Scenario: With no time, a route departs at once
    Given the server offers times
    When a route is asked for
    Then it departs at once

  @req:routes.time.stated
  Scenario: A route for a given time states its times
    Given the server offers times
    When a route is asked for with its departure in three days
    Then it has its times and its durations
