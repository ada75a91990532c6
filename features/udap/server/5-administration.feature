@administration @writes @needs:admin_token
Feature: Administration

  Scenario Outline: The administrator creates a <thing>
    When the administrator creates a <thing>
    Then it is created as asked

    @req:udap.tlc.create @req:udap.tlc.shape
    Examples:
      | thing |
      | TLC   |

    @req:udap.tlc.vlog-details
    Examples:
      | thing    |
      | VLOG TLC |

    @req:udap.tlc.default-type
    Examples:
      | thing              |
      | TLC without a type |

    @req:udap.authorization.create @req:udap.authorization.shape
    Examples:
      | thing                       |
      | system authorization        |
      | TLC analyst's authorization |

    @req:udap.token.create @req:udap.token.shape
    Examples:
      | thing |
      | token |

  Scenario Outline: A <thing> is listed and read
    Given the administrator has a <thing>
    Then it is listed and read

    @req:udap.tlc.read
    Examples:
      | thing |
      | TLC   |

    @req:udap.authorization.read
    Examples:
      | thing                |
      | system authorization |

    @req:udap.token.read
    Examples:
      | thing |
      | token |

  Scenario Outline: A <thing> is updated
    Given the administrator has a <thing>
    When the administrator updates it
    Then it is changed as asked

    @req:udap.tlc.update
    Examples:
      | thing |
      | TLC   |

    @req:udap.authorization.update
    Examples:
      | thing                |
      | system authorization |

    @req:udap.token.update
    Examples:
      | thing |
      | token |

  Scenario Outline: A <thing> is deleted
    Given the administrator has a <thing>
    When the administrator deletes it
    Then it is gone

    @req:udap.tlc.delete
    Examples:
      | thing |
      | TLC   |

    @req:udap.authorization.delete
    Examples:
      | thing                |
      | system authorization |

    @req:udap.token.delete
    Examples:
      | thing |
      | token |

  Scenario Outline: A <thing> with <mistake> is refused
    Given the administrator has a <thing>
    When the administrator creates another with <mistake>
    Then the request is refused

    @req:udap.tlc.invalid
    Examples:
      | thing | mistake         |
      | TLC   | 7 characters    |
      | TLC   | 9 characters    |
      | TLC   | no identifier   |
      | TLC   | an unknown type |

    @req:udap.tlc.unique
    Examples:
      | thing | mistake                          |
      | TLC   | the same identifier              |
      | TLC   | its identifier in the other case |

    @req:udap.authorization.roles
    Examples:
      | thing                | mistake                |
      | system authorization | the role TLC_ADMIN     |
      | system authorization | the role BROKER_SYSTEM |
      | system authorization | no role                |

    @req:udap.token.own-authorization
    Examples:
      | thing | mistake                  |
      | token | an unknown authorization |

  Scenario Outline: Another account cannot <act>
    Given the administrator has a <thing>
    When another account's administrator sends the same request
    Then the request is refused

    @req:udap.tlc.unique
    Examples:
      | thing | act                          |
      | TLC   | register the same identifier |

    @req:udap.token.own-authorization
    Examples:
      | thing | act                              |
      | token | get a token for an authorization |

  @req:udap.tlc.auto-connect
  Scenario Outline: autoConnect with <lack> is refused
    Given the administrator has a VLOG TLC
    And the service accepts a complete autoConnect
    When the administrator switches on its autoConnect with <lack>
    Then the request is refused

    Examples:
      | lack                               |
      | no ITF                             |
      | no authorization                   |
      | an authorization that has no token |
      | an authorization for another TLC   |
      | an analyst's authorization         |

  Scenario Outline: A <thing> keeps its <member>
    Given the administrator has a <thing>
    When the administrator tries to change its <member>
    Then its <member> is as before

    @req:udap.tlc.identifier-stays
    Examples:
      | thing | member     |
      | TLC   | identifier |

    @req:udap.authorization.stays-own
    Examples:
      | thing                | member  |
      | system authorization | domain  |
      | system authorization | account |

    @req:udap.token.own-authorization
    Examples:
      | thing | member        |
      | token | authorization |

    @req:udap.authorization.roles
    Examples:
      | thing                | member |
      | system authorization | role   |

  @req:udap.token.several
  Scenario: An authorization has two tokens
    Given the administrator has a token
    Then a second token for its authorization differs, and both work

  Scenario Outline: A token stops working when <what> is deleted
    Given the caller is a TLC_SYSTEM for A
    When the administrator deletes the caller's <thing>
    Then the caller's token stops working

    @req:udap.auth.deleted-token
    Examples:
      | what | thing |
      | it   | token |

    @req:udap.auth.deleted-authorization
    Examples:
      | what              | thing         |
      | its authorization | authorization |

  Scenario Outline: A token's rights change when its <thing> is updated
    Given the caller is a TLC_SYSTEM for A
    When the administrator makes the caller an analyst by updating its <thing>
    Then the caller's token has an analyst's rights
    And the caller no longer gets a session for A

    @req:udap.authorization.update
    Examples:
      | thing         |
      | authorization |

    @req:udap.token.update
    Examples:
      | thing |
      | token |

  @req:udap.authorization.update
  Scenario: A narrower scope takes effect
    Given the caller is a TLC_SYSTEM for A and B
    When the administrator narrows the caller's authorization to B
    Then the caller no longer gets a session for A
