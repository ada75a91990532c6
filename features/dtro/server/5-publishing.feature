@publishing @writes @needs:tra_code
Feature: Publishing

  Scenario Outline: An order is created from <form>
    When the publisher creates an order from <form>
    Then it is created, and reads back as it was sent

    @req:dtro.publish.create @req:dtro.publish.shape
    Examples:
      | form   |
      | a body |
      | a file |

    @req:dtro.publish.gzip
    Examples:
      | form           |
      | a file in gzip |

  @req:dtro.publish.location
  Scenario: A new order's place is given
    When the publisher creates an order from a body
    Then the Location names it

  @req:dtro.publish.update
  Scenario Outline: An update from <form> replaces the whole order
    Given the publisher has an order
    When the publisher updates it from <form>, with one provision changed and one left out
    Then it is updated, and reads back as it was sent

    Examples:
      | form   |
      | a body |
      | a file |

  @req:dtro.publish.update-unknown
  Scenario: An unknown order cannot be updated
    Given the service takes a valid order
    When the publisher updates an order that does not exist
    Then the answer is that there is no such thing

  @req:dtro.publish.delete
  Scenario: An order is deleted
    Given the publisher has an order
    When the publisher deletes it
    Then it is gone, and cannot be deleted again

  @req:dtro.publish.repeat
  Scenario: An order may be sent again as it is
    Given the publisher has an order
    When the publisher updates it with its own content
    Then it is updated, and reads back as it was sent

  @req:dtro.publish.repeat
  Scenario: A deleted order may be created again
    Given the publisher has an order
    And the publisher has deleted it
    When the publisher creates it again
    Then it is created, and reads back as it was sent

  @req:dtro.provisions.add
  Scenario: A provision is added
    Given the publisher has an order
    When the publisher adds a provision
    Then that is answered with 201, and the order shows it

  @req:dtro.provisions.change
  Scenario Outline: The publisher <verb> a provision
    Given the publisher has an order
    When the publisher adds a provision
    And the publisher <verb> that provision
    Then that is answered with <status>, and the order shows it

    Examples:
      | verb     | status |
      | replaces | 200    |
      | removes  | 204    |

  @req:dtro.history.newest-first @history
  Scenario Outline: An amendment shows in the history of the <part>
    Given the publisher has an order
    And history is served
    And the publisher has amended it
    When the consumer reads its <part> history
    Then the history of the <part> has the amendment, and then the new one

    Examples:
      | part      |
      | source    |
      | provision |

  @req:dtro.history.only-changes @history
  Scenario Outline: What did not change is not in the history of the <part>
    Given the publisher has an order
    And history is served
    And the publisher has sent it again with the action noChange
    When the consumer reads its <part> history
    Then no entry has the action noChange

    Examples:
      | part      |
      | source    |
      | provision |

  @req:dtro.history.deleted @history
  Scenario: A deleted order has no history
    Given the publisher has an order
    And history is served
    And the publisher has deleted it
    When the consumer reads its provision history
    Then the answer is that there is no such thing

  @req:dtro.search.modification-time @search
  Scenario: A search finds what was changed
    Given the publisher has an order
    And a second has passed since its publication
    Then a search by modificationTime finds it only once it is amended

  @req:dtro.search.deleted @search
  Scenario: A search leaves out what was deleted
    Given the publisher has an order
    And the publisher has deleted it
    Then only a search by deletionTime finds it

  @req:dtro.search.expired @search
  Scenario: A search can leave out what has ended
    Given the publisher has an order
    Then a search finds it, but not with includeExpired=false

  @req:dtro.events.by-change @events
  Scenario: A consumer can poll for changes
    Given the publisher has an order
    And a second has passed since its publication
    Then modifiedFrom finds its events only once it is amended, and deletedFrom only once it is deleted

  @req:dtro.events.changes @events
  Scenario: An order's life shows in the events
    Given the publisher has an order
    And a second has passed since its publication
    And the publisher has amended it
    And the publisher has deleted it
    Then the events show its creation, its update and its deletion
