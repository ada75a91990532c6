@site-records
Feature: Evidence, lists and CSVs of what follows works on site

  Background:
    Given a minor permit that is closed

  @req:streetmanager.file.evidence
  Scenario Outline: A file is evidence for the <thing>
    Given the <party> uploads a file
    When the <party> gives that file as evidence for a new <thing>
    Then the files of the <thing> are that one

    Examples:
      | party     | thing      |
      | promoter  | site       |
      | authority | inspection |
      | authority | penalty    |

  @req:streetmanager.list.after-works
  Scenario: The lists are filtered
    Given the authority fails the live site with a date to return
    And the authority issues a penalty
    And the promoter registers a permanent site
    Then each list keeps or drops the work by its filters:
      | of             | filter             | keeps it        | drops it        |
      | penalties      | offence_code       | offence_code_08 | offence_code_05 |
      | penalties      | start_date         | last month      | next year       |
      | reinstatements | status             | permanent       | interim         |
      | inspections    | inspection_outcome | failed_low      | passed          |
      | inspections    | inspection_type    | live_site       | reinstatement   |
      | reinspections  | end_date           | next year       | last month      |

  @req:streetmanager.export.after-works
  Scenario: The CSVs are filtered
    Then the work is in the CSV of reinstatements due
    When the authority fails the live site with a date to return
    And the authority issues a penalty
    And the promoter registers a permanent site
    Then each CSV keeps or drops the work by its filters:
      | of             | filter             | keeps it   | drops it      |
      | penalties      | status             | issued     | paid          |
      | reinstatements | status             | permanent  | interim       |
      | inspections    | inspection_outcome | failed_low | passed        |
      | reinspections  | inspection_type    | live_site  | reinstatement |

  @fuzz @req:streetmanager.reply.no-server-error
  Scenario: Generated answers to an inspection and a penalty get an orderly reply
    Given the authority fails the live site
    And the authority issues a penalty
    When these get 4 generated requests that keep the schema:
      | operation        | from     |
      | answerInspection | promoter |
      | updatePenalty    | promoter |
    Then every reply keeps the rules
