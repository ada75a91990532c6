@provocations
Feature: Replies that a requester must expect

  @req:utmc.client.status-refused
  Scenario: A status request is refused
    When its status request gets 403 with no body
    Then the client carries on, or reports the refusal

  @req:utmc.client.update-refused
  Scenario Outline: An update is refused with <feedback>
    When its update gets 403 with <feedback>
    Then the client carries on, or reports the refusal

    Examples:
      | feedback                           |
      | accessDenied and a reason          |
      | an error and no reason             |
      | an extended error and an extension |

  Scenario Outline: The status comes as <reply>
    When its status request gets <reply>
    Then the client carries on

    @req:utmc.client.empty-publication
    Examples:
      | reply                |
      | an empty publication |

    @req:utmc.client.extended-values
    Examples:
      | reply                              |
      | a publication with extended values |

    @req:utmc.client.extension-members
    Examples:
      | reply                                |
      | a publication with extension members |

  @req:utmc.client.keeps-polling
  Scenario Outline: Polling goes on after <reply>
    Given the client is declared to keep-polling
    When its status request gets <reply>
    Then the client reads the status again

    Examples:
      | reply                                |
      | 403 with no body                     |
      | an empty publication                 |
      | a publication with extended values   |
      | a publication with extension members |
