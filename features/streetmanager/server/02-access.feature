@access
Feature: Who may do what

  @req:streetmanager.access.roles
  Scenario Outline: The <party> may not <act>
    Given a minor permit that is submitted
    When the <party> tries to <act>
    Then it is refused with "Access restricted"
    And the work has not changed

    Examples:
      | party         | act                                 |
      | promoter      | grant the permit                    |
      | promoter      | mark the permit as under assessment |
      | contractor    | refuse the permit                   |
      | authority     | cancel the permit                   |
      | authority     | start the works                     |
      | authority     | change the description              |
      | administrator | comment on the work                 |

  @req:streetmanager.access.roles
  Scenario Outline: The <party> may not <act>, either
    When the <party> tries to <act>
    Then it is refused with "Access restricted"

    Examples:
      | party         | act                             |
      | authority     | apply for a minor permit        |
      | authority     | raise a forward plan            |
      | authority     | read the promoter's workstreams |
      | administrator | apply for a minor permit        |
      | administrator | list the permits                |
      | exporter      | list the permits                |
      | exporter      | look up the street              |

  @req:streetmanager.access.roles
  Scenario Outline: What is not for the role <role>
    Then the <party> is kept from every operation that is not for the role <role>

    Examples:
      | party         | role             |
      | promoter      | Planner          |
      | contractor    | Contractor       |
      | authority     | HighwayAuthority |
      | administrator | Admin            |
      | exporter      | DataExport       |

  @req:streetmanager.access.roles
  Scenario: An administrator reports on workstreams
    When the administrator reports on the workstreams
    Then it is accepted

  @req:streetmanager.access.membership
  Scenario Outline: The <party> has no say in another's works
    Given a minor permit that is submitted
    When the <party> tries to <act>
    Then it is refused with "Access restricted"
    And the work has not changed

    Examples:
      | party     | act               |
      | stranger  | cancel the permit |
      | neighbour | grant the permit  |

  @req:streetmanager.access.membership
  Scenario: Nobody applies in another promoter's name
    When the stranger tries to apply for a minor permit
    Then it is refused

  @req:streetmanager.access.reading
  Scenario: Anyone may read a work, but a list holds only one's own
    Given a minor permit that is submitted
    When the stranger reads the permit
    Then it is accepted
    And the promoter finds it among the permits
    And the authority finds it among the permits
    And the stranger does not find it among the permits

  @req:streetmanager.access.workstream-levels
  Scenario: Read-only access to a workstream
    Given a minor permit that is submitted
    When the reader reads the work
    Then it is accepted
    When the reader tries to cancel the permit
    Then it is refused with "Access restricted"

  @req:streetmanager.access.workstream-levels
  Scenario: No access to a workstream
    Given a minor permit that is submitted
    When the outsider reads the work
    Then it is refused with "Access restricted"
    When the outsider reads the permit
    Then it is accepted
    And the promoter finds it among the permits
    And the outsider does not find it among the permits

  @req:streetmanager.access.contractor
  Scenario: A contractor works for its promoter, and for no other
    When the contractor applies for a minor permit
    Then the permit is submitted
    And the contractor finds it among the permits
    When the contractor tries to list another promoter's permits
    Then it is refused

  @req:streetmanager.access.default-workstream
  Scenario: The default workstream takes no applications
    When the promoter tries to apply in the default workstream
    Then it is refused as a bad request
    When the promoter applies without naming a workstream
    Then the work is not in the default workstream
