openapi: 3.1.0
info:
  title: D-TRO service
  version: current
  description: >-
    Roadproof's reading of the interface. An operation with x-edition belongs to that edition alone, and
    x-icd-2.3 holds the schemas that differ in that edition. Replies may have further members.
servers:
  - url: /v1
security:
  - token: []
paths:
  /oauth-generator:
    post:
      operationId: getToken
      security: [{basic: []}]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {type: object, required: [grant_type], properties: {grant_type: {const: client_credentials}}}
      responses:
        "200": {description: A token., content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}}
  /dtros:
    get:
      operationId: listOrders
      x-edition: current
      parameters:
        - {name: TraCode, in: query, schema: {type: integer, minimum: -2147483648, maximum: 2147483647}}
        - {name: StartDate, in: query, schema: {type: string}}
        - {name: EndDate, in: query, schema: {type: string}}
      responses:
        "200":
          description: The live orders of an authority, by their time of creation.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Order"}}}}
  /dtros/all:
    get:
      operationId: getDownloadLink
      x-edition: current
      responses:
        "200": {description: A signed URL of a CSV., content: {application/json: {schema: {type: string}}, text/plain: {}}}
  /dtros/createFromBody:
    post:
      operationId: createFromBody
      requestBody: {$ref: "#/components/requestBodies/Order"}
      responses:
        "201": {$ref: "#/components/responses/Id"}
  /dtros/createFromFile:
    post:
      operationId: createFromFile
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "201": {$ref: "#/components/responses/Id"}
  /dtros/updateFromBody/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    put:
      operationId: updateFromBody
      requestBody: {$ref: "#/components/requestBodies/Order"}
      responses:
        "200": {$ref: "#/components/responses/Id"}
  /dtros/updateFromFile/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    put:
      operationId: updateFromFile
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200": {$ref: "#/components/responses/Id"}
  /dtros/sourceHistory/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      operationId: getSourceHistory
      responses:
        "200":
          description: Newest first.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/SourceRow"}}}}
  /dtros/provisionHistory/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      operationId: getProvisionHistory
      responses:
        "200":
          description: By reference, and then newest first.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ProvisionRow"}}}}
  /dtros/ownership/{id}/{userId}:
    parameters:
      - {$ref: "#/components/parameters/Id"}
      - {name: userId, in: path, required: true, schema: {type: string, format: uuid}}
    post:
      operationId: assignOwner
      responses:
        "204": {description: The order is that user's authority's.}
  /dtros/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      operationId: getOrder
      parameters: [{name: srid, in: query, schema: {type: string}}]
      responses:
        "200": {description: The order., content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}}
    delete:
      operationId: deleteOrder
      responses:
        "204": {description: It is marked as deleted.}
  /provisions/createFromBody:
    post:
      operationId: createProvisions
      x-edition: current
      parameters: [{name: dtroId, in: query, required: true, schema: {type: string}}]
      requestBody:
        content: {application/json: {schema: {type: array, minItems: 1, items: {type: object}}}}
      responses:
        "201":
          description: They are added to the order.
          content:
            application/json:
              schema:
                type: object
                required: [dtroId, provisionIds]
                properties:
                  dtroId: {$ref: "#/components/schemas/Uuid"}
                  provisionIds: {type: array, items: {$ref: "#/components/schemas/Uuid"}}
  /provisions/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    put:
      operationId: updateProvision
      x-edition: current
      requestBody:
        content: {application/json: {schema: {type: object}}}
      responses:
        "200": {description: It is replaced.}
    delete:
      operationId: deleteProvision
      x-edition: current
      responses:
        "204": {description: It is taken out of its order.}
  /search:
    post:
      operationId: search
      parameters: [{name: includeExpired, in: query, schema: {type: boolean}}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Search"}}}
      responses:
        "200": {description: Oldest first., content: {application/json: {schema: {$ref: "#/components/schemas/Results"}}}}
  /events:
    post:
      operationId: getEvents
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/EventSearch"}}}
      responses:
        "200": {description: Newest first., content: {application/json: {schema: {$ref: "#/components/schemas/Events"}}}}
        "404": {description: No event matches., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
  /schemas:
    get:
      operationId: listSchemas
      responses:
        "200":
          description: Active or not.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Schema"}}}}
  /schemas/versions:
    get:
      operationId: listSchemaVersions
      responses:
        "200":
          description: Active or not.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/SchemaVersion"}}}}
  /schemas/{key}:
    parameters: [{$ref: "#/components/parameters/Key"}]
    get:
      operationId: getSchema
      responses:
        "200": {description: One schema., content: {application/json: {schema: {$ref: "#/components/schemas/Schema"}}}}
  /rules:
    get:
      operationId: listRules
      x-edition: icd-2.3
      responses:
        "200":
          description: Of every version.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Rules"}}}}
  /rules/versions:
    get:
      operationId: listRuleVersions
      x-edition: icd-2.3
      responses:
        "200":
          description: Those that have rules.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Versioned"}}}}
  /rules/{key}:
    parameters: [{$ref: "#/components/parameters/Key"}]
    get:
      operationId: getRules
      x-edition: icd-2.3
      responses:
        "200": {description: Of one version., content: {application/json: {schema: {$ref: "#/components/schemas/Rules"}}}}

components:
  securitySchemes:
    basic: {type: http, scheme: basic}
    token: {type: http, scheme: bearer}
  parameters:
    Id: {name: id, in: path, required: true, schema: {type: string, format: uuid}}
    Key:
      name: key
      in: path
      required: true
      description: A version, or in icd-2.3 also an id.
      schema: {type: string}
  requestBodies:
    Order:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [schemaVersion, data]
            properties:
              schemaVersion: {$ref: "#/components/schemas/Version"}
              data: {type: object}
    File:
      content:
        multipart/form-data:
          schema: {type: object, required: [file], properties: {file: {type: string, description: JSON or gzip.}}}
  responses:
    Id:
      description: The order's id.
      content:
        application/json:
          schema: {type: object, required: [id], properties: {id: {$ref: "#/components/schemas/Uuid"}}}
  schemas:
    Uuid: {type: string, format: uuid}
    Version: {type: string, pattern: "^[0-9]{1,4}[.][0-9]{1,4}[.][0-9]{1,4}$"}
    Time: {type: string, format: iso-date-time}
    Times: {type: array, items: {$ref: "#/components/schemas/Time"}}
    Names: {type: array, items: {type: string}}
    Since:
      type: [string, "null"]
      description: ISO 8601, and UTC if it has no offset.
      pattern: "^[0-9]{4}-[01][0-9]-[0-3][0-9]([T ][0-2][0-9]:[0-5][0-9](:[0-5][0-9]([.][0-9]+)?)?(Z|[+-][01][0-9]:?[0-5][0-9])?)?$"
    Code: {type: [integer, "null"], minimum: -2147483648, maximum: 2147483647}
    Page: {type: integer, minimum: 1, maximum: 2147483647}
    PageSize: {type: integer, minimum: 1, maximum: 50}
    Comparison:
      type: [object, "null"]
      required: [operator, value]
      properties:
        operator: {enum: ["=", "<", "<=", ">", ">="]}
        value: {$ref: "#/components/schemas/Since", type: string}
    Search:
      type: object
      required: [page, pageSize, queries]
      properties:
        page: {$ref: "#/components/schemas/Page"}
        pageSize: {$ref: "#/components/schemas/PageSize"}
        queries:
          type: array
          minItems: 1
          items:
            type: object
            properties:
              <<: &filters
                traCreator: {$ref: "#/components/schemas/Code"}
                currentTraOwner: {$ref: "#/components/schemas/Code"}
                troName: {type: [string, "null"], maxLength: 500}
                regulationType: {type: [string, "null"], maxLength: 60}
                vehicleType: {type: [string, "null"], maxLength: 40}
                orderReportingPoint: {type: [string, "null"], maxLength: 50}
                regulatedPlaceType: {type: [string, "null"], maxLength: 20}
                regulationStart: {$ref: "#/components/schemas/Comparison"}
                regulationEnd: {$ref: "#/components/schemas/Comparison"}
                modificationTime: {$ref: "#/components/schemas/Since"}
                deletionTime: {$ref: "#/components/schemas/Since"}
              publicationTime: {$ref: "#/components/schemas/Since"}
              geometry: {type: [string, "null"]}
    EventSearch:
      type: object
      required: [page, pageSize, since, to]
      properties: &eventFilters
        <<: *filters
        page: {$ref: "#/components/schemas/Page"}
        pageSize: {$ref: "#/components/schemas/PageSize"}
        since: {$ref: "#/components/schemas/Since", type: string}
        to: {$ref: "#/components/schemas/Since", type: string}
        modifiedFrom: {$ref: "#/components/schemas/Since"}
        modifiedTo: {$ref: "#/components/schemas/Since"}
        deletedFrom: {$ref: "#/components/schemas/Since"}
        deletedTo: {$ref: "#/components/schemas/Since"}
        eventType: {enum: [create, update, delete, null]}
    Token:
      type: object
      required: [access_token, token_type, expires_in]
      properties:
        access_token: {type: string, minLength: 1}
        token_type: {type: string}
        expires_in: {type: [string, integer], pattern: "^[0-9]+$"}
    Order:
      type: object
      required: [id, schemaVersion, data]
      properties: &order
        id: {$ref: "#/components/schemas/Uuid"}
        schemaVersion: {$ref: "#/components/schemas/Version"}
        data: {type: object}
    SourceRow: &sourceRow
      type: object
      required: [actionType, reference, troName, lastUpdated]
      properties:
        actionType: {type: string}
        reference: {type: string}
        troName: {type: string}
        created: {$ref: "#/components/schemas/Time"}
        lastUpdated: {$ref: "#/components/schemas/Time"}
        trafficAuthorityCreatorId: {type: integer}
        trafficAuthorityOwnerId: {type: integer}
    ProvisionRow:
      type: object
      required: [actionType, reference, data]
      properties:
        actionType: {type: string}
        reference: {type: string}
        created: {$ref: "#/components/schemas/Time"}
        lastUpdated: {$ref: "#/components/schemas/Time"}
        data: {type: object}
    Results:
      type: object
      required: [results, page, pageSize, totalCount]
      properties:
        <<: &paging
          page: {type: integer}
          pageSize: {type: integer}
          totalCount: {type: integer}
        results:
          type: array
          items:
            type: object
            required: [id, publicationTime]
            properties:
              <<: &summary
                id: {$ref: "#/components/schemas/Uuid"}
                troName: {type: string}
                publicationTime: {$ref: "#/components/schemas/Time"}
                regulationType: {$ref: "#/components/schemas/Names"}
                vehicleType: {$ref: "#/components/schemas/Names"}
                orderReportingPoint: {$ref: "#/components/schemas/Names"}
                regulationStart: {$ref: "#/components/schemas/Times"}
                regulationEnd: {$ref: "#/components/schemas/Times"}
              regulatedPlaceTypes: {$ref: "#/components/schemas/Names"}
              trafficAuthorityCreatorId: {type: integer}
              trafficAuthorityOwnerId: {type: integer}
    Events:
      type: object
      required: [events, page, pageSize, totalCount]
      properties:
        <<: *paging
        events: {type: array, items: {$ref: "#/components/schemas/Event"}}
    Event:
      type: object
      required: [id, eventType, eventTime]
      properties: &event
        <<: *summary
        eventType: {enum: [create, update, delete]}
        eventTime: {$ref: "#/components/schemas/Time"}
        traCreator: {type: integer}
        currentTraOwner: {type: integer}
        _links: {type: object, required: [self], properties: {self: {type: string}}}
    Versioned:
      type: object
      required: [schemaVersion]
      properties:
        schemaVersion: {$ref: "#/components/schemas/Version"}
    SchemaVersion:
      $ref: "#/components/schemas/Versioned"
      required: [isActive]
      properties: {isActive: {type: boolean}, rulesExist: {type: boolean}}
    Schema:
      $ref: "#/components/schemas/Versioned"
      required: [template, isActive]
      properties: {template: {type: object}, isActive: {type: boolean}}
    Rules:
      $ref: "#/components/schemas/Versioned"
      required: [template]
      properties:
        template:
          description: The document shows a list, and the service sent that list as text.
          type: [array, string]
          items: {type: object, required: [name, message, path, rule]}
    Error:
      type: object
      required: [message]
      properties:
        message: {type: string}
        error: {type: string}
        errors: {$ref: "#/components/schemas/Names"}

x-icd-2.3:
  EventSearch: {type: object, required: [page, pageSize, since], properties: *eventFilters}
  Order: {type: object, required: [schemaVersion, data], properties: *order}
  Event:
    type: object
    required: [eventType, eventTime]
    anyOf: [{required: [_links]}, {required: [links]}]
    properties: *event
  # The document shows whole sources and provisions, and the service sent rows.
  SourceRow:
    anyOf:
      - *sourceRow
      - {type: object, required: [Source], properties: {Source: {type: object, required: [actionType, troName]}}}
  ProvisionRow: {type: object, required: [actionType, reference]}
