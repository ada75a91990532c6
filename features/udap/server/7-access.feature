@access
Feature: Roles and scopes

  @req:udap.access.admin-lists
  Scenario: The administrator reads every list
    Given the caller is this account's administrator
    When the caller asks for every list
    Then every list is given

  @req:udap.auth.lists
  Scenario Outline: A caller with <login> gets no list
    Given the caller has <login>
    When the caller asks for every list
    Then every attempt is refused

    Examples:
      | login            |
      | no token         |
      | an unknown token |

  @req:udap.auth.required @writes
  Scenario Outline: A caller with <login> gets no session
    Given the caller has <login>
    When the caller requests a session for A
    Then the request is refused

    Examples:
      | login            |
      | no token         |
      | an unknown token |

  @req:udap.auth.required @writes @needs:admin_token
  Scenario Outline: A caller with no token cannot reach a <thing>
    Given the administrator has a <thing>
    And the caller has no token
    When the caller tries to <act> it
    Then every attempt is refused

    Examples:
      | thing                | act                          |
      | session              | read, update, delete         |
      | session log          | read                         |
      | TLC                  | create, read, update, delete |
      | system authorization | create, read, update, delete |
      | token                | create, read, update, delete |

  @req:udap.access.system @writes @needs:admin_token
  Scenario: A TLC system runs its own sessions
    Given the caller is a TLC_SYSTEM for A and B
    Then the caller can create, list, read and update a session for A

  @req:udap.access.unscoped @writes @needs:admin_token
  Scenario: An authorization with no list holds for every TLC
    Given the caller is a TLC_SYSTEM for every TLC
    Then the caller can have a session for A

  @req:udap.access.analyst @writes @needs:admin_token
  Scenario Outline: An analyst sees a <thing>
    Given the administrator has a <thing>
    And the caller is a TLC_ANALYST for A
    Then the caller can list and read it

    Examples:
      | thing       |
      | session log |
      | TLC         |

  @writes @needs:admin_token
  Scenario Outline: <role> has no access to a <thing>
    Given the administrator has a <thing>
    And the caller is a <role> for every TLC
    When the caller tries to <act> it
    Then every attempt is refused

    @req:udap.access.system-denied
    Examples:
      | role       | thing                | act                                |
      | TLC_SYSTEM | session              | delete                             |
      | TLC_SYSTEM | session log          | list, read                         |
      | TLC_SYSTEM | TLC                  | create, list, read, update, delete |
      | TLC_SYSTEM | system authorization | create, list, read, update, delete |
      | TLC_SYSTEM | token                | create, list, read, update, delete |

    @req:udap.access.analyst-denied
    Examples:
      | role        | thing                | act                                |
      | TLC_ANALYST | session              | create, list, read, update, delete |
      | TLC_ANALYST | TLC                  | create, update, delete             |
      | TLC_ANALYST | system authorization | create, list, read, update, delete |
      | TLC_ANALYST | token                | create, list, read, update, delete |

  @req:udap.access.system-scope @writes @needs:admin_token
  Scenario: A TLC system gets no session beyond its scope
    Given the caller is a TLC_SYSTEM for B
    When the caller requests a session for A
    Then the request is refused

  @req:udap.access.system-scope @writes @needs:admin_token
  Scenario: A TLC system cannot widen a session beyond its scope
    Given the caller is a TLC_SYSTEM for A
    And the caller's multiplex TLC is connected for A
    When the TLC asks for the scope A and B
    Then the request is refused

  @req:udap.access.own-domain @writes @needs:admin_token @needs:other_domain
  Scenario: An administrator gets no session in a domain that exists
    Given a TLC called A is registered in this domain and in another
    When the administrator requests a session for A in the other domain
    Then the request is refused

  @req:udap.access.own-tlc @writes @needs:admin_token
  Scenario: An administrator gets no session for another account's TLC
    Given the administrator has a TLC
    And the caller is another account's administrator
    When the caller requests a session for A
    Then the request is refused

  @writes @needs:admin_token
  Scenario Outline: A <thing> of A is hidden from <caller>
    Given the administrator has a <thing>
    And the caller is <caller>
    When the caller tries to <act> it
    Then the caller has neither seen nor changed it

    @req:udap.access.system-scope
    Examples:
      | caller             | thing   | act                |
      | a TLC_SYSTEM for B | session | list, read, update |

    @req:udap.access.analyst-scope
    Examples:
      | caller              | thing       | act        |
      | a TLC_ANALYST for B | session log | list, read |
      | a TLC_ANALYST for B | TLC         | list, read |

    @req:udap.access.own-account
    Examples:
      | caller                          | thing                | act                        |
      | another account's administrator | session              | list, read, update, delete |
      | another account's administrator | session log          | list, read                 |
      | another account's administrator | TLC                  | list, read, update, delete |
      | another account's administrator | system authorization | list, read, update, delete |
      | another account's administrator | token                | list, read, update, delete |

    @req:udap.access.own-domain
    Examples:
      | caller                         | thing | act                        |
      | another domain's administrator | TLC   | list, read, update, delete |
      | another domain's administrator | token | list, read, update, delete |
