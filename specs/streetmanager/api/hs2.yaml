# High Speed 2. What it adds to an application is in permits.yaml.
enums:
  RailPhase: phase_1 phase_2a

requests:
  Acknowledgement:
    $with: Delegation
    hs2_acknowledged!: {type: boolean, const: true}

replies:
  # Unlike those of the other layers, its features have no properties.
  ActLimit:
    type!: {type: string, enum: [Feature]}
    geometry!: Shape
  ActLimits:
    type!: {type: string, enum: [FeatureCollection]}
    features!: many ActLimit

operations:
  acknowledgeConsultation: {route: PUT $permit/hs2_acknowledgement, roles: authority, body: Acknowledgement, reply: 204}
  mapActLimits:
    route: GET /geojson/hs2-act-limits
    roles: parties
    query: {$with: MapWindow, $without: start_date end_date, phase!: RailPhase}
    v5_defaults: {phase: phase_1}
    reply: 200 ActLimits
