@choices @independent
Feature: Inputs whose values the server declares

  Scenario Outline: Each <choice> is declared
    Given the server offers a choice of <choice>
    When the conformance declaration is read
    Then it lists each <choice>

    @req:routes.preference.declared
    Examples:
      | choice     |
      | preference |

    @req:routes.engine.declared
    Examples:
      | choice |
      | engine |

    @req:routes.algorithm.declared
    Examples:
      | choice    |
      | algorithm |

    @req:routes.dataset.declared
    Examples:
      | choice  |
      | dataset |

    @req:routes.mode.declared
    Examples:
      | choice |
      | mode   |

  Scenario Outline: The API definition lists each <choice>
    Given the server offers a choice of <choice>
    Then the API definition has the same <choice> values, and a default

    @req:routes.preference.defined
    Examples:
      | choice     |
      | preference |

    @req:routes.engine.defined
    Examples:
      | choice |
      | engine |

    @req:routes.algorithm.defined
    Examples:
      | choice    |
      | algorithm |

    @req:routes.dataset.defined
    Examples:
      | choice  |
      | dataset |

    @req:routes.mode.defined
    Examples:
      | choice |
      | mode   |

  Scenario Outline: Each declared <choice> is accepted, and no other
    Given the server offers a choice of <choice>
    When a route is asked for with each declared <choice>
    Then none of them is refused as invalid
    When a route is asked for with an undeclared <choice>
    Then it is refused as invalid

    @req:routes.preference.input
    Examples:
      | choice     |
      | preference |

    @req:routes.engine.input
    Examples:
      | choice |
      | engine |

    @req:routes.algorithm.input
    Examples:
      | choice    |
      | algorithm |

    @req:routes.dataset.input
    Examples:
      | choice  |
      | dataset |

    @req:routes.mode.input
    Examples:
      | choice |
      | mode   |

  Scenario Outline: With no <choice>, the default counts
    Given the server offers a choice of <choice>
    When a route is asked for with each declared <choice>
    Then the route with no <choice> is that of the default

    @req:routes.preference.default
    Examples:
      | choice     |
      | preference |

    @req:routes.mode.default
    Examples:
      | choice |
      | mode   |

  @req:routes.preference.shortest
  Scenario: The shortest route is the shortest
    When the fastest and the shortest route are asked for
    Then the shortest is not the longer
