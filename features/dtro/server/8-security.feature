# These come last, because a gateway may lock an application after wrong secrets.
@security
Feature: Security

  @req:dtro.transport.https
  Scenario: The interface is served over HTTPS
    When the application asks for a token
    Then the connection was encrypted

  @req:dtro.token.needed
  Scenario Outline: A caller with <kind> token who <asks> is turned away
    Given the service has orders
    When a caller with <kind> token <asks>
    Then the caller is turned away

    Examples:
      | kind   | asks            |
      | no     | reads an order  |
      | no     | searches        |
      | no     | asks for events |
      | forged | searches        |

  @req:dtro.token.needed @writes @needs:tra_code
  Scenario Outline: A caller with no token who <acts> is turned away
    Given the publisher has an order
    When a stranger <acts>
    Then the caller is turned away

    Examples:
      | acts               |
      | creates an order   |
      | updates that order |
      | deletes that order |

  @req:dtro.token.scope @writes @needs:tra_code @needs:consumer_client_id @needs:consumer_client_secret
  Scenario: A consumer cannot publish
    Given the service takes a valid order
    When a consumer's application publishes an order
    Then the caller is turned away

  @req:dtro.token.expires @control
  Scenario: A token expires
    When a token is used after its time is up
    Then the caller is turned away

  @req:dtro.token.credentials
  Scenario Outline: There is no token for <mistake>
    When it asks for a token with <mistake>
    Then the caller is turned away

    Examples:
      | mistake              |
      | a wrong secret       |
      | an unknown client id |
