@templates
Feature: Schemas and rules

  Scenario Outline: The <what> can be listed
    When the consumer lists the versions of the <what>, and all of them in full
    Then both lists have the same versions

    @req:dtro.schemas.listed @req:dtro.schemas.shape
    Examples:
      | what   |
      | schema |

    @req:dtro.rules.listed @req:dtro.rules.shape
    Examples:
      | what  |
      | rules |

  Scenario Outline: The <what> can be read by <key>
    When the consumer reads the <what> by <key>
    Then it is of that version

    @req:dtro.schemas.by-version
    Examples:
      | what   | key     |
      | schema | version |

    @req:dtro.schemas.by-id
    Examples:
      | what   | key |
      | schema | id  |

    @req:dtro.rules.by-version
    Examples:
      | what  | key     |
      | rules | version |

    @req:dtro.rules.by-id
    Examples:
      | what  | key |
      | rules | id  |

  Scenario Outline: An unknown version has no <what>
    When the consumer reads the <what> of a version that does not exist
    Then the answer is that there is no such thing

    @req:dtro.schemas.unknown
    Examples:
      | what   |
      | schema |

    @req:dtro.rules.unknown
    Examples:
      | what  |
      | rules |
