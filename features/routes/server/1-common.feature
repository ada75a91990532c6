@common @independent
Feature: What Routes inherits from OGC API - Common

  @req:routes.landing.answered
  Scenario: The landing page answers
    When the landing page is read
    Then the reply is 200
    And it has the form that the standard gives

  @req:routes.landing.links
  Scenario: The landing page leads to what describes the API
    When the landing page is read
    Then it links to the API definition and to the conformance declaration

  @req:routes.landing.routes-link
  Scenario: The landing page leads to the routes
    When the landing page is read
    Then it links to the routes

  @req:routes.api-definition.answered
  Scenario: The API definition can be read
    When the landing page is read
    Then each API definition that it links to comes in the link's media type

  @req:routes.api-definition.oas30
  Scenario: OpenAPI 3.0 is declared
    When the conformance declaration is read
    Then an OpenAPI 3.0 definition goes with the class oas30

  @req:routes.conformance.answered
  Scenario: The conformance declaration answers
    When the conformance declaration is read
    Then the reply is 200
    And it has the form that the standard gives

  @req:routes.conformance.core
  Scenario: Core is declared
    When the conformance declaration is read
    Then it lists the class Core of this edition

  @req:routes.http.methods
  Scenario: A wrong method is refused
    When the conformance declaration is posted to
    Then the method is refused as HTTP has it

  @req:routes.http.head
  Scenario Outline: HEAD works on the <resource>
    When the head of the <resource> is read
    Then the reply is 200

    Examples:
      | resource                |
      | landing page            |
      | conformance declaration |

  @req:routes.http.etag
  Scenario: The landing page has an entity tag
    When the landing page is read
    Then the reply has the header ETag
    And it is not sent again to a client that has it

  @req:routes.http.cross-origin
  Scenario: Other sites may read the API
    When a page of another site reads the landing page
    Then the reply allows that site

  Scenario Outline: The landing page comes with <header>
    When the landing page is read
    Then the reply has the header <header>

    @req:routes.http.link-header
    Examples:
      | header |
      | Link   |

    @req:routes.http.language
    Examples:
      | header           |
      | Content-Language |

  @req:routes.query.unknown
  Scenario Outline: The <resource> refuses an unknown parameter
    When the <resource> is read with a parameter that the API definition lacks
    Then the reply is 400

    Examples:
      | resource                |
      | landing page            |
      | conformance declaration |

  @req:routes.query.invalid
  Scenario Outline: The <resource> refuses an invalid value
    When the <resource> is read with values that the API definition does not list
    Then the reply is 400

    Examples:
      | resource                |
      | landing page            |
      | conformance declaration |
