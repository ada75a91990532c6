Feature: Text

  @req:signs.text.capitals
  Scenario: A sign shows capitals
    Then the sign's text is in capitals
