@limits
Feature: The limits of files and works

  @req:streetmanager.file.size
  Scenario: A file has at most 10 MB
    When the promoter tries to upload a file of just over 10 MB
    Then it is refused
    When the promoter uploads a file of just under 10 MB
    Then it is accepted

  @req:streetmanager.file.count
  Scenario: A work has at most 50 files
    Given a minor permit that is submitted
    When the promoter attaches 50 files to the work
    Then it is accepted
    When the promoter uploads a file
    And the promoter tries to attach the file to the work
    Then it is refused

  @req:streetmanager.work.latest-50
  Scenario: A work shows only its latest 50 permits
    Given a minor permit that is submitted
    When the permit is cancelled and applied for again, 50 times
    Then the work shows its latest 50 permits

  @fuzz @req:streetmanager.reply.no-server-error
  Scenario: Any query about what is on the streets gets an orderly answer
    When these get 4 generated requests that keep the schema:
      | operation                | from      |
      | listActivities           | authority |
      | listPrivateStreetNotices | promoter  |
      | listInterestedPermits    | authority |
      | listMaterials            | promoter  |
      | mapMaterials             | promoter  |
    Then every reply keeps the rules
    And at least one of them succeeded
