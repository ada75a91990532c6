# Clauses are those of UDAP TLC. The V-Log specification and the ITF 2.1 schema were not available.

- id: vlog.stream.unasked
  side: server
  clause: "part 1, 3.1"
  level: must
  basis: stated
  summary: The controller streams as soon as the connection is made, with no command.

- id: vlog.stream.continuous
  side: server
  clause: "part 1, 3"
  level: should
  basis: stated
  summary: The controller keeps the connection open.

- id: vlog.stream.time-reference
  side: server
  clause: "part 1, 3.3.2"
  level: must
  basis: stated
  summary: A time reference comes before the deltas run out, since no SPAT is made without one.

- id: vlog.stream.clock
  side: server
  clause: "part 1, 3.3.1"
  level: must
  basis: stated
  summary: Each time reference is within 3 seconds of the true time.

- id: vlog.stream.punctual
  side: server
  clause: "part 1, 3.3.1, 3.3.5"
  level: should
  basis: stated
  summary: The stream is live, so a message's delta stays within 3 seconds of the time that has passed.

- id: vlog.stream.check-messages
  side: server
  clause: "part 1, 3.3.2"
  level: must
  basis: stated
  summary: The controller sends realtime check messages, which trigger each SPAT.

- id: vlog.stream.well-formed
  side: server
  clause: "part 1, 3"
  level: must
  basis: documented
  source: Real logs of the CCOL toolkit and of controllers in the field.
  summary: Each line is one message in hex, of the length that its type and count give.

- id: vlog.stream.crc
  side: server
  clause: "part 1, 3.3"
  level: must
  basis: documented
  source: Real logs of the CCOL toolkit and of controllers in the field.
  summary: Each check message has the CRC of the messages since the one before.

- id: vlog.stream.time-order
  side: server
  clause: "part 1, 3.3"
  level: should
  basis: documented
  source: Real logs of the CCOL toolkit and of controllers in the field.
  summary: Times never run back, except at a time correction.

- id: vlog.stream.values
  side: server
  clause: "part 1, 3.3.4"
  level: should
  basis: stated
  summary: Each state, program status and confidence is one that has a meaning.

- id: vlog.stream.timing-order
  side: server
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: In a phase timing, the minimum is at most the likely time, and that is at most the maximum.

- id: vlog.stream.timings-come-true
  side: server
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: Real logs of the CCOL toolkit and of controllers in the field.
  summary: A signal ends between the minimum and the maximum of its last phase timing, give or take a second.

- id: vlog.stream.signal-groups
  side: server
  clause: "part 1, 3.3.4"
  level: must
  basis: documented
  source: The ITF 1.2 schema, and real ITF 2.1 files.
  summary: The signal groups that change are in the ITF, and a status covers all that the ITF has.

- id: vlog.stream.detectors
  side: server
  clause: "part 1, 3.3.5"
  level: should
  basis: documented
  source: The ITF 1.2 schema, and real ITF 2.1 files.
  summary: The detectors that change are in the ITF.

- id: vlog.stream.conflicts
  side: server
  clause: "part 1, 3.2"
  level: must
  basis: documented
  source: The ITF 1.2 schema, and real ITF 2.1 files.
  summary: Two signal groups that the ITF protects from each other are never green together.

- id: vlog.stream.clearance
  side: server
  clause: "part 1, 3.2"
  level: must
  basis: assumed
  summary: A green starts no sooner after a conflicting one than the ITF's clearance time.

- id: vlog.log.well-formed
  side: document
  kinds: [vlog]
  clause: "part 1, 3"
  level: must
  basis: documented
  source: Real logs of the CCOL toolkit and of controllers in the field.
  summary: Each line is one message in hex, of the length that its type and count give.

- id: vlog.log.crc
  side: document
  kinds: [vlog]
  clause: "part 1, 3.3"
  level: must
  basis: documented
  source: Real logs of the CCOL toolkit and of controllers in the field.
  summary: Each check message has the CRC of the messages since the one before.

- id: vlog.log.time-order
  side: document
  kinds: [vlog]
  clause: "part 1, 3.3"
  level: should
  basis: documented
  source: Real logs of the CCOL toolkit and of controllers in the field.
  summary: Times never run back, except at a time correction.

- id: vlog.log.values
  side: document
  kinds: [vlog]
  clause: "part 1, 3.3.4"
  level: should
  basis: stated
  summary: Each state, program status and confidence is one that has a meaning.

- id: vlog.log.timing-order
  side: document
  kinds: [vlog]
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: In a phase timing, the minimum is at most the likely time, and that is at most the maximum.

- id: vlog.log.timings-come-true
  side: document
  kinds: [vlog]
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: Real logs of the CCOL toolkit and of controllers in the field.
  summary: A signal ends between the minimum and the maximum of its last phase timing, give or take a second.

- id: vlog.log.signal-groups
  side: document
  kinds: [vlog]
  clause: "part 1, 3.3.4"
  level: must
  basis: documented
  source: The ITF 1.2 schema, and real ITF 2.1 files.
  summary: The signal groups that change are in the ITF, and a status covers all that the ITF has.

- id: vlog.log.detectors
  side: document
  kinds: [vlog]
  clause: "part 1, 3.3.5"
  level: should
  basis: documented
  source: The ITF 1.2 schema, and real ITF 2.1 files.
  summary: The detectors that change are in the ITF.

- id: vlog.log.conflicts
  side: document
  kinds: [vlog]
  clause: "part 1, 3.2"
  level: must
  basis: documented
  source: The ITF 1.2 schema, and real ITF 2.1 files.
  summary: Two signal groups that the ITF protects from each other are never green together.

- id: vlog.log.clearance
  side: document
  kinds: [vlog]
  clause: "part 1, 3.2"
  level: must
  basis: assumed
  summary: A green starts no sooner after a conflicting one than the ITF's clearance time.

- id: vlog.itf.schema
  side: document
  kinds: [itf]
  clause: "part 1, 2.2.1.1"
  level: must
  basis: stated
  summary: The file is XML that fits the ITF 2.1 schema.

- id: vlog.itf.known-elements
  side: document
  kinds: [itf]
  clause: "part 1, 2.2.1.1"
  level: should
  basis: assumed
  summary: The file has only the elements that real ITF 2.1 files and the 1.2 schema have.

- id: vlog.itf.signal-groups
  side: document
  kinds: [itf]
  clause: "part 1, 2.2.1.1"
  level: must
  basis: stated
  summary: The control data has at least one signal group.

- id: vlog.itf.map-compliant
  side: document
  kinds: [itf]
  clause: "part 1, 2.2.1.1, 3.2.1"
  level: must
  basis: stated
  summary: The map data converts to a valid MAP.

- id: vlog.itf.unique
  side: document
  kinds: [itf]
  clause: "part 1, 3.2.1, 3.3.4"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: In one intersection, no two lanes share an id, and no two signal groups a number or a V-Log index.

- id: vlog.itf.references
  side: document
  kinds: [itf]
  clause: "part 1, 3.2.1, 3.3.4"
  level: must
  basis: documented
  source: The ITF 1.2 schema, and real ITF 2.1 files.
  summary: Each lane and signal group that a connection, a relation or a variant names exists.

- id: vlog.itf.conflicts-both-ways
  side: document
  kinds: [itf]
  clause: "part 1, 3.2"
  level: should
  basis: assumed
  summary: A conflict between two signal groups is given in both directions.

- id: vlog.itf.station
  side: document
  kinds: [itf]
  clause: "part 1, 3.2.1"
  level: should
  basis: assumed
  summary: The tlcIdentifier is the MAP's station id in hex.

- id: vlog.message.decodes
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.2.1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A MAPEM or a SPATEM decodes as UPER, with every value in its range.

- id: vlog.message.exact
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.2.1, 3.3.5"
  level: should
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: No bytes follow the message.

- id: vlog.message.lane-ids
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.2.1"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: No two lanes of a MAP's intersection share an id.

- id: vlog.message.connections
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.2.1"
  level: should
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: In a MAP that is no fragment, each connection leads to a lane that it has.

- id: vlog.message.node-form
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.2.1"
  level: should
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A node's offset has the smallest form that holds it.

- id: vlog.message.time-stamp
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A SPAT's timeStamp is milliseconds within the minute, and no reserved value.

- id: vlog.message.end-times
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: An event's minEndTime is at most its likelyTime, and that is at most its maxEndTime.

- id: vlog.message.groups-once
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.3.4"
  level: should
  basis: assumed
  summary: A SPAT gives each signal group of an intersection once.

- id: vlog.message.revision
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.3.5"
  level: must
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A SPAT has the revision of its intersection's MAP.

- id: vlog.message.enabled-lanes
  side: document
  kinds: [map-spat]
  clause: "part 1, 3.3.5"
  level: should
  basis: documented
  source: ETSI TS 103 301 and its ASN.1 modules, version 2.2.1.
  summary: A SPAT enables only lanes that its MAP marks as revocable.
