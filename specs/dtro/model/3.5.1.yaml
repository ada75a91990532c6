# How data model 3.5.1 differs from 4.0.0.
base: 4.0.0

values:
  year: {minimum: 1}
  zone: {enum: null, type: string, minLength: 1}
  height: {minimum: 0, maximum: null}
  width: {minimum: 0, maximum: null, multipleOf: null}
  length: {minimum: 0, maximum: null, multipleOf: null}
  tonnes: {minimum: 0, maximum: null}
  conditionOrGroup: {anyOf: [{$ref: "#/$defs/condition"}, {$ref: "#/$defs/conditionGroup"}]}

objects:
  provision:
    regulation: regulation[1..1]
  regulation:
    condition?: condition[1..1]
    conditionSet?: conditionSet[0..]
  conditionSet:
    operator: null
    rateTable?: null
    operator?: logic
    condition?: condition[1..1]
    conditions?: conditionOrGroup[]
    conditionSet?: conditionSet[0..]
  conditionGroup:
    operator?: anyText
    condition?: condition[]
    conditionSet?: conditionSet[0..]
  condition:
    conditionSet?: null
    $any: -conditionSet
  validity:
    maxStayNoReturn?: stay
  period:
    maxStayNoReturn?: null

rules:
  revocation-is-whole: null

lists:
  sourceAction: -fullRevoke
  regulationKind: -motorVehiclesProhibited
  vehicleKind: +@service
  usage: -@service
