openapi: 3.1.0
# Only what 3.0 can say too, since the simulator serves this document as 3.0.
info:
  title: OGC API - Routes, edition 2021
  version: "2021"
  description: Roadproof's description of the interface. `x-needs` names the capability that a part belongs to.
servers:
  - url: /
paths:
  /:
    get:
      operationId: getLanding
      parameters: &format [{$ref: "#/components/parameters/format"}]
      responses:
        "200":
          description: Links to everything else.
          content: {application/json: {schema: {$ref: "#/components/schemas/Landing"}}}
        "400": &refusal {$ref: "#/components/responses/Refusal"}
  /api:
    get:
      operationId: getApi
      parameters: *format
      responses:
        "200": {description: This document.}
        "400": *refusal
  /schema:
    get:
      operationId: getSchema
      parameters: *format
      responses:
        "200": {description: The JSON Schema of a route.}
        "400": *refusal
  /conformance:
    get:
      operationId: getConformance
      parameters: *format
      responses:
        "200":
          description: The classes that the server has, and the values that they take.
          content: {application/json: {schema: {$ref: "#/components/schemas/Conformance"}}}
        "400": *refusal
  /routes:
    get:
      operationId: listRoutes
      x-needs: store
      parameters: *format
      responses:
        "200":
          description: A link to each stored route.
          content: {application/json: {schema: {$ref: "#/components/schemas/RouteList"}}}
        "400": *refusal
    post:
      operationId: computeRoute
      parameters:
        - $ref: "#/components/parameters/format"
        - {name: mode, in: query, x-needs: sync, schema: {type: string, enum: [async, sync], default: async}}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Definition"}}}
      responses:
        "200": &route {$ref: "#/components/responses/Route"}
        "201":
          description: The route is being computed.
          headers: {Location: {required: true, schema: {type: string}}}
        "400": *refusal
        "422": *refusal
  /routes/{routeId}:
    parameters: &id [{name: routeId, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getRoute
      x-needs: store
      parameters:
        - $ref: "#/components/parameters/format"
        - name: resultSet
          in: query
          x-needs: result-set
          schema: {type: string, enum: [full, overview, segments], default: full}
        - name: segment
          in: query
          x-needs: result-set
          description: The simulator's own way to address a segment. Clients follow the links.
          schema: {type: integer, minimum: 1}
      responses: {"200": *route, "400": *refusal, "404": *refusal}
    delete:
      operationId: deleteRoute
      x-needs: delete
      parameters: *format
      responses:
        "204": {description: The route is gone.}
        "404": *refusal
  /routes/{routeId}/definition:
    parameters: *id
    get:
      operationId: getDefinition
      x-needs: store
      parameters: *format
      responses:
        "200":
          description: The body that asked for the route.
          content: {application/json: {schema: {$ref: "#/components/schemas/Definition"}}}
        "404": *refusal
  /processes:
    get:
      operationId: listProcesses
      parameters: *format
      responses: {"200": {description: The one process.}}
  /processes/routing:
    get:
      operationId: getProcess
      parameters: *format
      responses: {"200": {description: Its inputs and its output.}}
  /processes/routing/jobs:
    get:
      operationId: listJobs
      parameters: *format
      responses: {"200": {description: The ids of the jobs.}}
    post:
      operationId: createJob
      parameters: *format
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Execution"}}}
      responses:
        "201":
          description: The job is under way.
          headers: {Location: {required: true, schema: {type: string}}}
        "400": *refusal
        "422": *refusal
  /processes/routing/jobs/{jobId}:
    parameters: &job [{name: jobId, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getJob
      parameters: *format
      responses: {"200": {description: Its status.}, "404": *refusal}
  /processes/routing/jobs/{jobId}/result:
    parameters: *job
    get:
      operationId: getJobResult
      parameters: *format
      responses: {"200": {description: The route as an output.}, "404": *refusal}
components:
  parameters:
    format: {name: f, in: query, schema: {type: string, enum: [json]}}
  responses:
    Route:
      description: A route in the Route Exchange Model, of which /schema says more.
      content: {application/geo+json: {schema: {type: object, required: [type]}}}
    Refusal:
      description: Why not.
      content:
        application/json:
          schema: {type: object, properties: {code: {type: string}, description: {type: string}}}
  schemas:
    Links:
      type: array
      items:
        type: object
        required: [href]
        properties: {href: &text {type: string}, rel: *text, type: *text, hreflang: *text, title: *text}
    Landing:
      type: object
      required: [links]
      properties: {title: *text, description: *text, links: {$ref: "#/components/schemas/Links"}}
    Conformance:
      type: object
      required: [conformsTo]
      properties: {conformsTo: {type: array, items: *text}}
    RouteList:
      type: object
      properties: {links: {$ref: "#/components/schemas/Links"}}
    Position: {type: array, minItems: 2, items: {type: number}}
    Waypoints:
      type: object
      required: [type, coordinates]
      properties:
        type: {type: string, enum: [MultiPoint]}
        coordinates: {type: array, minItems: 2, items: {$ref: "#/components/schemas/Position"}}
    Ring: {type: array, minItems: 4, items: {$ref: "#/components/schemas/Position"}}
    Obstacles:
      type: object
      required: [type, coordinates]
      properties:
        type: {type: string, enum: [MultiPolygon]}
        coordinates: {type: array, items: {type: array, items: {$ref: "#/components/schemas/Ring"}}}
    When:
      type: object
      required: [timestamp]
      properties:
        timestamp: {type: string, format: date-time}
        type: {type: string, enum: [departure, arrival], default: departure}
    Definition:
      type: object
      required: [waypoints]
      properties:
        name: *text
        waypoints: {$ref: "#/components/schemas/Waypoints"}
        preference: *text
        maxHeight: {type: number, description: Of the vehicle in metres.}
        maxWeight: {type: number, description: Of the vehicle in tonnes.}
        obstacles: {$ref: "#/components/schemas/Obstacles"}
        when: {$ref: "#/components/schemas/When"}
        subscriber: {type: string, format: uri}
        engine: *text
        algorithm: *text
        dataset: *text
    Execution:
      type: object
      required: [inputs]
      properties:
        inputs:
          type: array
          items:
            type: object
            required: [id, input]
            properties: {id: *text, input: {type: object, required: [value]}}
