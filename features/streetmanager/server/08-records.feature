@records
Feature: Comments, files and history

  Background:
    Given a minor permit that is submitted

  @req:streetmanager.comment.shared
  Scenario: The other party sees a comment, and marks it as read
    When the promoter comments on the work
    Then the authority sees the comment
    When the promoter tries to mark the comment as read
    Then it is refused
    When the authority marks the comment as read
    Then the comment is listed as read

  @req:streetmanager.comment.internal
  Scenario: An internal comment stays at home
    When the promoter makes an internal comment
    Then the promoter sees the comment
    And the authority does not see the comment

  @req:streetmanager.comment.by-reference
  Scenario: A comment has a reference
    When the promoter comments on the work
    Then the comment can be read by its reference

  @req:streetmanager.file.kept
  Scenario: A file is uploaded, fetched and deleted
    When the promoter uploads a file
    Then the file comes back byte for byte
    When the promoter deletes the file
    Then it is accepted
    When the promoter downloads the file
    Then it is refused

  @req:streetmanager.file.kept
  Scenario: A file is not another organisation's to delete
    Given the promoter uploads a file
    When the authority tries to delete the file
    Then it is refused
    And the file comes back byte for byte

  @req:streetmanager.file.linked
  Scenario: A file that is linked stays
    Given the promoter uploads a file
    When the promoter attaches the file to the work
    Then the work shows the file
    When the promoter tries to delete the file
    Then it is refused

  @req:streetmanager.file.linked
  Scenario: A file goes with an application
    Given the promoter uploads a file
    When the promoter applies with that file
    Then the permit shows the file

  @req:streetmanager.history.events
  Scenario: The history tells what happened
    Given the authority grants the permit
    When the promoter starts the works
    Then the history has permit submitted, permit granted and work start logged, each with the permit's reference

  @req:streetmanager.history.delegated-user
  Scenario: A system acts for one of its own users
    When the promoter comments in a colleague's name
    Then the history names that colleague
