$schema: https://json-schema.org/draft/2020-12/schema
title: A route in the Route Exchange Model, edition draft.1
description: Only its shape. How the features must agree with each other is beyond a schema.
type: object
required: [type, features]
properties:
  type: {const: FeatureCollection}
  name: {type: string}
  links: {$ref: "#/$defs/links"}
  bbox: {type: array, minItems: 4, items: {type: number}}
  features:
    type: array
    items:
      type: object
      required: [type, geometry, properties]
      properties:
        type: {const: Feature}
        id: {type: [string, number]}
        properties:
          type: object
          required: [featureType]
          properties: {featureType: {enum: [overview, start, segment, end]}}
      if: {properties: {properties: {properties: {featureType: {const: overview}}}}}
      then: {properties: {geometry: {$ref: "#/$defs/line"}, properties: {$ref: "#/$defs/overview"}}}
      else:
        properties: {geometry: {$ref: "#/$defs/point"}}
        if: {properties: {properties: {properties: {featureType: {const: segment}}}}}
        then: {properties: {properties: {$ref: "#/$defs/segment"}}}
        else: {properties: {properties: {$ref: "#/$defs/terminus"}}}
$defs:
  position: {type: array, minItems: 2, maxItems: 3, items: &number {type: number}}
  point:
    type: object
    required: [type, coordinates]
    properties: {type: {const: Point}, coordinates: {$ref: "#/$defs/position"}}
  line:
    type: object
    required: [type, coordinates]
    properties: {type: {const: LineString}, coordinates: {type: array, minItems: 2, items: {$ref: "#/$defs/position"}}}
  links:
    type: array
    items:
      type: object
      required: [href, rel]
      properties: {href: &text {type: string}, rel: *text, type: *text, hreflang: *text, title: *text}
  terminus:
    properties: {timestamp: &moment {type: string, format: date-time, pattern: "[Zz]$"}}
  overview:
    required: [length_m]
    properties:
      length_m: *number
      duration_s: *number
      maxHeight_m: *number
      maxWeight_t: *number
      obstacles: *text
      comment: *text
      processingTime: *moment
  segment:
    required: [length_m]
    properties:
      length_m: *number
      duration_s: *number
      maxHeight_m: *number
      maxWeight_t: *number
      roadName: *text
      speedLimit: {type: integer}
      speedLimitUnit: {enum: [kmph, mph]}
      instructions: {enum: [continue, left, right]}
