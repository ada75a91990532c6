# The file that `roadproof serve utmc --data FILE` reads.
type: object
required: [implementer, requesters, strategies]
additionalProperties: false
properties:
  format: {const: 1}
  implementer: {$ref: "#/$defs/name"}
  requesters:
    type: array
    minItems: 1
    items:
      type: object
      required: [id, username, password]
      additionalProperties: false
      properties:
        id: {$ref: "#/$defs/name"}
        username: {type: string, pattern: "^[^:]+$"}
        password: {type: string, minLength: 1}
  strategies:
    type: array
    minItems: 1
    items:
      type: object
      required: [id, name, requester]
      additionalProperties: false
      dependentRequired: {easting: [northing], northing: [easting]}
      properties:
        id: {$ref: "#/$defs/name"}
        name: {$ref: "#/$defs/name"}
        requester: {$ref: "#/$defs/name"}
        description: {type: string}
        easting: {type: number, minimum: -1.0e+9, maximum: 1.0e+9}
        northing: {type: number, minimum: -1.0e+9, maximum: 1.0e+9}
        trigger: {enum: [enabled, disabled]}
        conditions_met: {type: boolean}
        override: {enum: [active, inactive, null]}
        locked: {type: boolean}
$defs:
  name: {type: string, pattern: '\S'}
