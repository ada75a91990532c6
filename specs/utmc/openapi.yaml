openapi: 3.1.0
info:
  title: UTMC Strategy Interface, as Roadproof reads it
  version: "1.1"
  description: >-
    A message is valid here if the standard's prose or its published schema allows it.
    errata.yaml lists where those two differ.
servers:
  - url: /api/utmc/strategy
security:
  - login: []

paths:
  /status/{serviceImplementer}/{serviceRequester}:
    get:
      operationId: getStatus
      summary: Read the strategies agreed for one requester.
      parameters:
        - $ref: "#/components/parameters/Implementer"
        - {name: serviceRequester, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: The requester's strategies. The list may be empty.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Publication"}
        "403":
          description: Refused, with no body.

  /trigger/{serviceImplementer}/{strategyId}:
    put:
      operationId: updateTrigger
      summary: Enable or disable one strategy's remote request trigger.
      parameters:
        - $ref: "#/components/parameters/Implementer"
        - {name: strategyId, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/TriggerUpdate"}
      responses:
        "200":
          description: Accepted, with no body. The strategy need not become active.
        "403":
          description: Refused, and why.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Feedback"}

components:
  securitySchemes:
    login: {type: http, scheme: basic}

  parameters:
    Implementer: {name: serviceImplementer, in: path, required: true, schema: {type: string}}

  schemas:
    TriggerUpdate:
      type: object
      required: [triggerState]
      anyOf:
        - required: [serviceRequester]
        - required: [triggerRequester, strategyId]
      properties:
        triggerState:
          type: object
          required: [value]
          additionalProperties: false
          properties:
            value: {enum: [enabled, disabled, _extended]}
            _extendedValue: {type: string}
        serviceRequester: {type: string}
        triggerRequester: {type: string}
        strategyId: {type: string}
        _strategyTriggerExtension: {type: object}

    Feedback:
      type: object
      anyOf:
        - required: [triggerUpdateError]
        - required: [triggerUpdateStatus]
      properties:
        triggerUpdateError:
          type: object
          required: [value]
          additionalProperties: false
          properties:
            value: {enum: [strategyIdDoesNotExist, accessDenied, notAuthenticated, other, _extended]}
            _extendedValue: {type: string}
        triggerUpdateRejectionReason: {type: string}
        _triggerUpdateFeedbackExtension: {type: object}

    Publication:
      type: object
      required: [lang, publicationTime, publicationCreator, strategyStatuses]
      properties:
        lang: {type: string}
        publicationTime: {type: string, format: date-time}
        publicationCreator:
          type: object
          required: [country, nationalIdentifier]
          properties:
            country: {type: string}
            nationalIdentifier: {type: string}
            _internationalIdentifierExtension: {type: object}
        feedType: {type: string}
        feedDescription:
          type: object
          additionalProperties: false
          properties:
            values:
              type: array
              items:
                type: object
                required: [lang, value]
                additionalProperties: false
                properties:
                  lang: {type: string}
                  value: {type: string}
        strategyStatuses:
          type: array
          items: {$ref: "#/components/schemas/Status"}
        _payloadPublicationExtension: {type: object}
        _strategyStatusPublicationExtension: {type: object}

    Status:
      type: object
      required: [strategy, strategyStatus, strategyChangeStateTime]
      properties:
        strategy:
          type: object
          required: [strategyId, strategyName]
          properties:
            strategyId: {type: string}
            strategyName: {type: string}
            strategyDescription: {type: string}
            easting: {type: number}
            northing: {type: number}
            _strategyDefinitionExtension: {type: object}
        strategyStatus:
          type: object
          required: [value]
          additionalProperties: false
          properties:
            value: {enum: [active, inactive, _extended]}
            _extendedValue: {type: string}
        strategyChangeStateTime: {type: string, format: date-time}
        statusMessage: {type: string}
        errorMessage: {type: string}
        _strategyStatusExtension: {type: object}
