openapi: 3.1.0
info: {title: Sample Signs, version: "1"}
servers: [{url: /signs}]
paths:
  /{sign}:
    get:
      operationId: readSign
      parameters: [{name: sign, in: path, required: true, schema: {type: string}}]
      responses: {"200": {description: What it shows.}}
