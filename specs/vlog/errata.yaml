- id: vlog.erratum.layouts
  clause: "part 1, 3"
  says: The layouts are in the V-Log specification, which we do not have.
  we_do: >-
    They follow real logs. Types 41, 42 and 128 have no real sample, so one that does not fit only warns. Other types,
    53 and 54 among them, pass unread.
  why: The mistake could be ours.
  requirements: [vlog.stream.well-formed, vlog.log.well-formed]

- id: vlog.erratum.time-zone
  clause: "part 1, 3.3.1"
  says: A time reference must be within 3 seconds, but V-Log names no time zone.
  we_do: >-
    It is Europe/Amsterdam unless timezone is set. With no timezone, a clock that is off by whole hours is
    inconclusive. In the hour that autumn repeats, the nearer reading counts.
  why: Controllers and their readers use Dutch local time, but no source demands it.
  requirements: [vlog.stream.clock, vlog.log.time-order]

- id: vlog.erratum.odd-dates
  clause: "part 1, 3.3"
  says: It does not say how a date is written.
  we_do: A year with no century is read as from 2000, and hour 24 as midnight.
  why: Real controllers write both.
  requirements: [vlog.stream.well-formed, vlog.log.well-formed]

- id: vlog.erratum.check-message
  clause: "part 1, 3.3"
  says: The CRC covers the data since the last check message. Its kind and its first value are not given.
  we_do: >-
    It is the running CRC of real logs. A type 128 that fits another first value or framing only warns. The first
    check of a stream or a log, and the one after a broken line, are adopted. Type 127 is not judged in a stream.
  why: No real sample shows type 128.
  requirements: [vlog.stream.crc, vlog.log.crc]

- id: vlog.erratum.first-reference
  clause: "part 1, 3.1"
  says: It does not say that a stream opens with a time reference.
  we_do: The watch goes on until one comes, for up to reference_seconds.
  why: Real logs have one every 300 seconds, and a delta reaches 409.5.
  requirements: [vlog.stream.time-reference]

- id: vlog.erratum.promises
  clause: "part 1, 3.3.5"
  says: It does not say from when a phase timing counts, or how well it must hold.
  we_do: >-
    It counts from its own message. Only the last timing for a colour binds, and a change of program, a step of the
    clock or a gap voids it. Flashing and pre-green states are not followed.
  why: Real logs keep their timings to two tenths of a second.
  requirements: [vlog.stream.timings-come-true, vlog.log.timings-come-true]

- id: vlog.erratum.confidence
  clause: "part 1, 3.3.4.2"
  says: Confidence is a percentage.
  we_do: Any value from -1 to 100 passes.
  why: Some controllers log stages from 0 to 15 there, which cannot be told from percentages.
  requirements: [vlog.stream.values, vlog.log.values]

- id: vlog.erratum.clearance
  clause: "part 1, 3.2"
  says: The ITF profile, which defines relations between signal groups, is not part of it.
  we_do: >-
    A relation with a clearance type or time is a conflict. The time is in tenths of a second: from the start of red,
    or for an intergreen from the end of green.
  why: That fits real files, but is not confirmed.
  requirements: [vlog.stream.conflicts, vlog.log.conflicts, vlog.stream.clearance, vlog.log.clearance]

- id: vlog.erratum.itf-schema
  clause: "part 1, 2.2.1.1"
  says: An ITF must fit its schema, which we do not have for version 2.1.
  we_do: >-
    Our schema follows real 2.1 files, in any order of elements. An element that it lacks only warns, and so does a
    variant that does not fit the 1.2 schema. Both spellings of trackedVehicle pass.
  why: The mistake could be ours.
  requirements: [vlog.itf.schema, vlog.itf.known-elements]

- id: vlog.erratum.lane-types
  clause: "part 1, 3.2.1"
  says: Sidewalk, median, striping and parking are left empty, yet a lane of a MAP must have a type.
  we_do: Such a lane is not MAP compliant.
  why: No MAP can hold it.
  requirements: [vlog.itf.map-compliant]

- id: vlog.erratum.time-marks
  clause: "part 1, 3.3.5"
  says: A TimeMark before the SPAT's own minute may lie in the past or in the next hour.
  we_do: The times pass if they are in order by either reading.
  why: Real SPATs have minimums that lie minutes in the past.
  requirements: [vlog.message.end-times]

- id: vlog.erratum.profiles
  clause: "part 1, 3.2.1, 3.3.5"
  says: MAP and SPAT follow Dutch profiles, of which we have only the front pages.
  we_do: Only ETSI's own rules are applied, and not those of the car makers' profile.
  why: UDAP itself sends what that profile forbids.
  requirements: [vlog.message.decodes]
