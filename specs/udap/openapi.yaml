openapi: 3.1.0
info:
  title: UDAP TLC, as Roadproof reads it
  version: "1.0"
  description: >-
    The standard has no OpenAPI. This one follows its tables and examples, and errata.yaml lists the choices.
    The standard names no error status, so every operation may also answer with any 4xx.
servers:
  - url: /api/v1
security:
  - token: []

paths:
  /sessions:
    post:
      operationId: createSession
      summary: Create a session.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewSession"}}}
      responses:
        "200":
          description: What was created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
          links:
            read: {operationId: readSession, parameters: {token: "$response.body#/token"}}
            update: {operationId: updateSession, parameters: {token: "$response.body#/token"}}
            delete: {operationId: deleteSession, parameters: {token: "$response.body#/token"}}
            log: {operationId: readLog, parameters: {token: "$response.body#/token"}}
    get:
      operationId: listSessions
      summary: List the active sessions.
      parameters:
        - {name: type, in: query, schema: {type: string}}
        - {name: protocol, in: query, schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Sessions"}

  /sessions/{token}:
    parameters:
      - {name: token, in: path, required: true, schema: {type: string}}
    get:
      operationId: readSession
      summary: Read one active session.
      responses:
        "200": {$ref: "#/components/responses/Session"}
    put:
      operationId: updateSession
      summary: Change the identifiers of a multiplex session.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Scope"}}}
      responses:
        "200": {$ref: "#/components/responses/UpdatedSession"}
    delete:
      operationId: deleteSession
      summary: End a session and its connection.
      responses:
        "204": {description: Done.}

  /sessionlogs:
    get:
      operationId: listLogs
      summary: List the logs of the sessions in a time range.
      parameters:
        - {name: from, in: query, required: true, schema: {$ref: "#/components/schemas/Time"}}
        - {name: until, in: query, required: true, schema: {$ref: "#/components/schemas/Time"}}
      responses:
        "200": {$ref: "#/components/responses/Logs"}

  /sessionlogs/{token}:
    parameters:
      - {name: token, in: path, required: true, schema: {type: string}}
    get:
      operationId: readLog
      summary: Read one session's log.
      responses:
        "200": {$ref: "#/components/responses/Log"}

  /tlcs:
    post:
      operationId: createTlc
      summary: Create a TLC registration.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewTlc"}}}
      responses:
        "200":
          description: What was created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Tlc"}}}
          links:
            read: {operationId: readTlc, parameters: {uuid: "$response.body#/uuid"}}
            update: {operationId: updateTlc, parameters: {uuid: "$response.body#/uuid"}}
            delete: {operationId: deleteTlc, parameters: {uuid: "$response.body#/uuid"}}
    get:
      operationId: listTlcs
      summary: List the TLC registrations.
      responses:
        "200": {$ref: "#/components/responses/Tlcs"}

  /tlcs/{uuid}:
    parameters:
      - {name: uuid, in: path, required: true, schema: {type: string}}
    get:
      operationId: readTlc
      summary: Read one TLC registration.
      responses:
        "200": {$ref: "#/components/responses/Tlc"}
    put:
      operationId: updateTlc
      summary: Change a TLC's type and details.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewTlc"}}}
      responses:
        "200": {$ref: "#/components/responses/Tlc"}
    delete:
      operationId: deleteTlc
      summary: Remove a TLC registration.
      responses:
        "204": {description: Done.}

  /authorizations:
    post:
      operationId: createAuthorization
      summary: Create an authorization.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewAuthorization"}}}
      responses:
        "200":
          description: What was created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Authorization"}}}
          links:
            read: {operationId: readAuthorization, parameters: {uuid: "$response.body#/uuid"}}
            update: {operationId: updateAuthorization, parameters: {uuid: "$response.body#/uuid"}}
            delete: {operationId: deleteAuthorization, parameters: {uuid: "$response.body#/uuid"}}
            token: {operationId: createToken, requestBody: {authorization: "$response.body#/uuid"}}
    get:
      operationId: listAuthorizations
      summary: List the authorizations.
      responses:
        "200": {$ref: "#/components/responses/Authorizations"}

  /authorizations/{uuid}:
    parameters:
      - {name: uuid, in: path, required: true, schema: {type: string}}
    get:
      operationId: readAuthorization
      summary: Read one authorization.
      responses:
        "200": {$ref: "#/components/responses/Authorization"}
    put:
      operationId: updateAuthorization
      summary: Change an authorization's role and TLCs.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ChangedAuthorization"}}}
      responses:
        "200": {$ref: "#/components/responses/Authorization"}
    delete:
      operationId: deleteAuthorization
      summary: Remove an authorization.
      responses:
        "204": {description: Done.}

  /authorizationtokens:
    post:
      operationId: createToken
      summary: Create an authorization token.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewToken"}}}
      responses:
        "200":
          description: What was created.
          content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}
          links:
            read: {operationId: readToken, parameters: {uuid: "$response.body#/uuid"}}
            update: {operationId: updateToken, parameters: {uuid: "$response.body#/uuid"}}
            delete: {operationId: deleteToken, parameters: {uuid: "$response.body#/uuid"}}
    get:
      operationId: listTokens
      summary: List the authorization tokens.
      responses:
        "200": {$ref: "#/components/responses/Tokens"}

  /authorizationtokens/{uuid}:
    parameters:
      - {name: uuid, in: path, required: true, schema: {type: string}}
    get:
      operationId: readToken
      summary: Read one authorization token.
      responses:
        "200": {$ref: "#/components/responses/Token"}
    put:
      operationId: updateToken
      summary: Move a token to another authorization.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewToken"}}}
      responses:
        "200": {$ref: "#/components/responses/Token"}
    delete:
      operationId: deleteToken
      summary: Remove an authorization token.
      responses:
        "204": {description: Done.}

components:
  securitySchemes:
    token: {type: apiKey, in: header, name: X-Authorization}

  responses:
    Session:
      description: The one asked for.
      content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
    Sessions:
      description: Those within the caller's scope.
      content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Session"}}}}
    Log:
      description: The one asked for.
      content: {application/json: {schema: {$ref: "#/components/schemas/Log"}}}
    Logs:
      description: Those within the caller's scope.
      content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Log"}}}}
    Tlc:
      description: The one asked for.
      content: {application/json: {schema: {$ref: "#/components/schemas/Tlc"}}}
    Tlcs:
      description: Those within the caller's scope.
      content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Tlc"}}}}
    Authorization:
      description: The one asked for.
      content: {application/json: {schema: {$ref: "#/components/schemas/Authorization"}}}
    Authorizations:
      description: Those within the caller's scope.
      content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Authorization"}}}}
    Token:
      description: The one asked for.
      content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}
    Tokens:
      description: Those within the caller's scope.
      content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Token"}}}}
    UpdatedSession:
      description: The whole session, or only its details.
      content:
        application/json:
          schema:
            if: {required: [details]}
            then: {$ref: "#/components/schemas/Session"}
            else: {$ref: "#/components/schemas/StreamDetails"}

  schemas:
    # Requests

    Identifier: {type: string, minLength: 8, maxLength: 8, pattern: "^[ -~]{8}$"}
    Identifiers: {type: array, items: {$ref: "#/components/schemas/Identifier"}}
    SecurityMode: {enum: [NONE, TLSv1.2]}
    SessionType: {enum: [TLC, Broker, Monitor]}
    Protocol: {enum: [TCPStreaming_Singleplex, TCPStreaming_Multiplex, VLOG]}
    Port: {type: integer, minimum: 1, maximum: 65535}

    NewSession:
      type: object
      required: [domain, type, protocol, details]
      properties:
        domain: {type: string}
        type: {$ref: "#/components/schemas/SessionType"}
        protocol: {$ref: "#/components/schemas/Protocol"}
        details: {type: object}
      allOf:
        - if: {required: [protocol], properties: {protocol: {const: TCPStreaming_Singleplex}}}
          then: {properties: {type: {const: TLC}, details: {$ref: "#/components/schemas/SingleScope"}}}
        - if: {required: [protocol], properties: {protocol: {const: TCPStreaming_Multiplex}}}
          then: {properties: {details: {$ref: "#/components/schemas/Scope"}}}
        - if: {required: [protocol], properties: {protocol: {const: VLOG}}}
          then: {properties: {type: {const: TLC}, details: {$ref: "#/components/schemas/Device"}}}

    Device:
      type: object
      required: [tlcIdentifier, host, port, itf]
      properties:
        tlcIdentifier: {$ref: "#/components/schemas/Identifier"}
        host: {type: string, minLength: 1}
        port: {$ref: "#/components/schemas/Port"}
        itf: {type: string, contentEncoding: base64}

    SingleScope:
      type: object
      required: [securityMode, tlcIdentifier]
      properties:
        securityMode: {$ref: "#/components/schemas/SecurityMode"}
        tlcIdentifier: {$ref: "#/components/schemas/Identifier"}

    Scope:
      type: object
      required: [securityMode, tlcIdentifiers]
      properties:
        securityMode: {$ref: "#/components/schemas/SecurityMode"}
        tlcIdentifiers: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Identifier"}}

    NewTlc:
      type: object
      required: [identifier]
      properties:
        identifier: {$ref: "#/components/schemas/Identifier"}
        type: {enum: [TCPStreaming, VLOG]}
        details: {type: [object, "null"]}
      if: {required: [type], properties: {type: {const: VLOG}}}
      then: {required: [details], properties: {details: {$ref: "#/components/schemas/VlogDetails"}}}

    VlogDetails:
      type: object
      required: [host, port]
      properties:
        host: {type: string, minLength: 1}
        port: {$ref: "#/components/schemas/Port"}
        itf: {type: [string, "null"], contentEncoding: base64}
        authorization: {type: [string, "null"]}
        autoConnect: {type: boolean}
        itfSynchronization: {type: boolean}
        vlogVersion: {type: [string, "null"]}
        itfVersion: {type: [string, "null"]}

    NewAuthorization:
      type: object
      required: [role]
      properties:
        role: {enum: [TLC_SYSTEM, TLC_ANALYST, BROKER_SYSTEM, BROKER_ANALYST, MONITOR_SYSTEM]}
        tlcIdentifiers: {type: [array, "null"], items: {$ref: "#/components/schemas/Identifier"}}

    ChangedAuthorization:
      allOf:
        - {$ref: "#/components/schemas/NewAuthorization"}
        - properties: {domain: {type: string}, account: {type: string}}

    NewToken:
      type: object
      required: [authorization]
      properties:
        authorization: {type: string}

    # Replies. A member that does not apply may be absent or null, and more members may come.

    Name: {type: string, minLength: 1}
    Time: {type: string, format: iso-date-time}
    TimeOrNull: {type: [string, "null"], format: iso-date-time}
    Duration: {type: string, format: iso-duration}
    Limit: {type: number, exclusiveMinimum: 0}

    Session:
      type: object
      required: [token, domain, type, protocol, details]
      properties:
        token: {type: string, pattern: "^[ -~]+$"}
        domain: {type: string}
        type: {$ref: "#/components/schemas/SessionType"}
        protocol: {$ref: "#/components/schemas/Protocol"}
        details: {type: object}
      allOf:
        - if: {required: [protocol], properties: {protocol: {const: TCPStreaming_Singleplex}}}
          then: {properties: {details: {required: [tlcIdentifier], allOf: [{$ref: "#/components/schemas/StreamDetails"}]}}}
        - if: {required: [protocol], properties: {protocol: {const: TCPStreaming_Multiplex}}}
          then: {properties: {details: {required: [tlcIdentifiers], allOf: [{$ref: "#/components/schemas/StreamDetails"}]}}}

    StreamDetails:
      type: object
      required:
        - securityMode
        - listener
        - keepAliveTimeout
        - clockDiffLimit
        - clockDiffLimitDuration
        - payloadRateLimit
        - payloadRateLimitDuration
        - payloadThroughputLimit
        - payloadThroughputLimitDuration
      properties:
        securityMode: {$ref: "#/components/schemas/SecurityMode"}
        tlcIdentifier: {type: [string, "null"]}
        tlcIdentifiers: {type: [array, "null"], items: {type: string}}
        listener:
          type: object
          required: [host, port, expiration]
          properties:
            host: {$ref: "#/components/schemas/Name"}
            port: {$ref: "#/components/schemas/Port"}
            expiration: {$ref: "#/components/schemas/Time"}
        keepAliveTimeout: {$ref: "#/components/schemas/Duration"}
        clockDiffLimit: {$ref: "#/components/schemas/Duration"}
        clockDiffLimitDuration: {$ref: "#/components/schemas/Duration"}
        payloadRateLimit: {$ref: "#/components/schemas/Limit"}
        payloadRateLimitDuration: {$ref: "#/components/schemas/Duration"}
        payloadThroughputLimit: {$ref: "#/components/schemas/Limit"}
        payloadThroughputLimitDuration: {$ref: "#/components/schemas/Duration"}

    Log:
      type: object
      required: [token, domain, account, type, protocol, created, tlcScopeHistory]
      properties:
        token: {$ref: "#/components/schemas/Name"}
        domain: {type: string}
        account: {$ref: "#/components/schemas/Name"}
        type: {$ref: "#/components/schemas/SessionType"}
        protocol: {$ref: "#/components/schemas/Protocol"}
        created: {$ref: "#/components/schemas/Time"}
        connected: {$ref: "#/components/schemas/TimeOrNull"}
        remoteAddress: {type: [string, "null"]}
        ended: {$ref: "#/components/schemas/TimeOrNull"}
        endReason: {type: [string, "null"]}
        tlcScopeHistory:
          type: array
          items:
            type: object
            required: [timestamp, scope, tlcIdentifier]
            properties:
              timestamp: {$ref: "#/components/schemas/Time"}
              scope: {enum: [ADDED, REMOVED]}
              tlcIdentifier: {type: string}

    Tlc:
      type: object
      required: [uuid, identifier, type, domain, account]
      properties:
        uuid: {$ref: "#/components/schemas/Name"}
        identifier: {type: string, minLength: 8, maxLength: 8}
        type: {enum: [TCPStreaming, VLOG]}
        details: {type: [object, "null"]}
        domain: {type: string}
        account: {$ref: "#/components/schemas/Name"}

    Authorization:
      type: object
      required: [uuid, domain, account, role]
      properties:
        uuid: {$ref: "#/components/schemas/Name"}
        domain: {type: string}
        account: {$ref: "#/components/schemas/Name"}
        role: {$ref: "#/components/schemas/Name"}
        tlcIdentifiers: {type: [array, "null"], items: {type: string}}

    Token:
      type: object
      required: [uuid, token, authorization]
      properties:
        uuid: {$ref: "#/components/schemas/Name"}
        token: {$ref: "#/components/schemas/Name"}
        authorization: {$ref: "#/components/schemas/Name"}
