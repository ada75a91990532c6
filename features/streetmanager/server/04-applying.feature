@applying
Feature: Applying for a permit

  @req:streetmanager.work.created @req:streetmanager.reply.success-status
  Scenario: An application opens a works record
    When the promoter applies for a minor permit
    Then the permit is submitted
    And the works are planned
    And the permit shows what was applied for
    And it is the work's active permit
    And the work has the street's name from the gazetteer
    When the promoter reads a permit that the work lacks
    Then it is refused as not found

  @req:streetmanager.work.references
  Scenario: References are generated
    When the promoter applies for a minor permit
    Then the work's reference is the promoter's prefix, the workstream and 8 digits
    And the permit's reference is the work's with -01

  @req:streetmanager.work.own-reference
  Scenario: A promoter's own reference is used, once
    When the promoter applies under a reference of its own
    Then the work's reference ends in that reference, in capitals
    When the promoter tries to apply under a reference of its own
    Then it is refused

  @req:streetmanager.work.validation
  Scenario Outline: An application with <flaw> is refused
    When the promoter tries to apply with <flaw>
    Then it is refused

    Examples:
      | flaw                                  |
      | no description                        |
      | a description of 501 characters       |
      | collaboration but no details of it    |
      | no word on a traffic order            |
      | an unknown kind of traffic management |
      | a slash in its reference              |
      | an end before its start               |

  @req:streetmanager.work.immediate
  Scenario Outline: Works under <permit> have already begun
    When the promoter applies for <permit>
    Then the works are in progress
    And its category is <category>

    Examples:
      | permit              | category            |
      | an emergency permit | immediate emergency |
      | an urgent permit    | immediate urgent    |

  @req:streetmanager.time.category
  Scenario: The category follows from the working days
    Then works of these dates last and are classed so:
      | from       | to         | order | days | working days | category |
      | 2025-06-02 | 2025-06-04 | no    | 3    | 3            | minor    |
      | 2025-06-02 | 2025-06-05 | no    | 4    | 4            | standard |
      | 2025-06-02 | 2025-06-13 | no    | 12   | 10           | standard |
      | 2025-06-02 | 2025-06-16 | no    | 15   | 11           | paa      |
      | 2025-04-17 | 2025-04-23 | no    | 7    | 3            | minor    |
      | 2025-06-02 | 2025-06-03 | yes   | 2    | 2            | paa      |

  @req:streetmanager.time.early-start
  Scenario: Short notice makes an early start
    When the promoter applies for a minor permit
    Then it is an early start
    When the promoter applies for a standard permit
    Then its category is standard
    And it is no early start

  @req:streetmanager.time.early-start-reason
  Scenario: An early start needs its reason
    When the promoter tries to apply at short notice with no reason
    Then it is refused

  @req:streetmanager.permit.further
  Scenario: A further permit follows one that has ended
    Given a minor permit that is in progress
    When the promoter tries to apply for a further permit
    Then it is refused
    When the promoter stops the works
    And the promoter applies for a further permit
    Then the permit's reference is the work's with -02
    And it is the work's active permit
    And the works are planned
    And the earliest permit is the first one

  @req:streetmanager.permit.paa
  Scenario: Major works begin with a PAA
    When the promoter applies for a PAA
    Then its category is paa
    When the promoter tries to start the works
    Then it is refused
    When the promoter applies for major works on the same record
    Then its category is major
    And the PAA is progressed

  @req:streetmanager.permit.paa
  Scenario: Major works need no PAA after works that were completed
    Given a minor permit that is closed
    When the promoter applies for major works on the same record
    Then its category is major

  @req:streetmanager.permit.paa-decided-with-permit
  Scenario: A PAA that nobody assessed is refused with its permit
    Given a PAA that is submitted
    And the promoter applies for major works on the same record
    When the authority refuses the permit
    Then the PAA was refused automatically

  @req:streetmanager.plan.life
  Scenario: A forward plan for short works goes straight to a permit
    Given the promoter raises a forward plan
    When the promoter applies for a further permit
    Then its category is minor
    And the forward plan is progressed

  @req:streetmanager.plan.life
  Scenario: A forward plan is reworded, and progressed to a PAA
    When the promoter raises a forward plan
    Then the forward plan is raised
    When the promoter rewords the forward plan
    Then the forward plan has the new description
    When the promoter applies for major works on the same record
    Then its category is paa
    And the forward plan is progressed
    When the promoter tries to reword the forward plan
    Then it is refused

  @req:streetmanager.plan.life
  Scenario: Cancelling a forward plan cancels its work
    Given the promoter raises a forward plan
    When the promoter cancels the forward plan
    Then the forward plan is cancelled
    And the works are cancelled
