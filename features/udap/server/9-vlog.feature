@vlog @writes @needs:admin_token @needs:broker_token
Feature: V-Log to MAP and SPAT

  @req:udap.vlog.session
  Scenario: A V-Log session is created
    Given a device has been dialled
    Then the session describes the device

  @req:udap.vlog.bad-itf
  Scenario: A bad ITF is refused
    Given a device has been dialled
    Then a session is refused for an ITF that is cut off
    And a session is refused for an ITF that has no signal group
    And a session is refused for an ITF that has revision 128

  @req:udap.vlog.connect-expiry @overlaps
  Scenario: A device that does not answer
    When a session is created for a device that does not listen
    Then the session ends at its expiration

  @req:udap.vlog.auto-connect @overlaps
  Scenario: A TLC with autoConnect
    When a device is registered with autoConnect
    Then the service dials the device by itself

  @req:udap.vlog.sends-nothing
  Scenario: V-Log goes one way
    Given a device is streaming V-Log
    When the Broker sends a payload for A
    Then the device has been sent nothing

  @req:udap.vlog.clock
  Scenario Outline: A device's clock is 6 seconds <off>
    Given a device is streaming V-Log
    When the device gives a time 6 seconds <off>
    Then the device is disconnected

    Examples:
      | off    |
      | ahead  |
      | behind |

  @req:udap.map.sent
  Scenario: The MAP comes first
    Given a device has been dialled
    Then the Broker gets a MAP

  @req:udap.map.header
  Scenario: The MAP's header for intersection 347 of region 31001
    Given a device has been dialled
    Then the MAP has:
      | member                 | value      |
      | header.protocolVersion | 1          |
      | header.stationID       | 2031681876 |

  @req:udap.map.fields
  Scenario: The MAP repeats the ITF
    Given a device has been dialled
    Then the MAP has:
      | member                                         | value                                                                    |
      | map.msgIssueRevision                           | 0                                                                        |
      | map.dataParameters                             | {"processAgency": "Roadproof", "lastCheckedDate": "2026-01-01T00:00:00"} |
      | map.restrictionList                            | [{"id": 2, "users": [{"basicType": "equippedTransit"}]}]                 |
      | junction.name                                  | "RP-TEST"                                                                |
      | junction.id                                    | {"region": 31001, "id": 347}                                             |
      | junction.revision                              | 5                                                                        |
      | junction.refPoint.lat                          | 520000000                                                                |
      | junction.refPoint.long                         | 50000000                                                                 |
      | junction.laneWidth                             | 300                                                                      |
      | junction.speedLimits.0                         | {"type": "vehicleMaxSpeed", "speed": 694}                                |
      | lane 1.name                                    | "in-1"                                                                   |
      | lane 1.ingressApproach                         | 1                                                                        |
      | lane 1.laneAttributes.directionalUse           | "10"                                                                     |
      | lane 1.laneAttributes.sharedWith               | "0001100000"                                                             |
      | lane 1.laneAttributes.laneType                 | {"vehicle": "10010000"}                                                  |
      | lane 1.nodeList.nodes.0.attributes.localNode.0 | "stopLine"                                                               |
      | lane 1.nodeList.nodes.1.attributes.enabled     | ["doNotBlock"]                                                           |
      | lane 1.connectsTo.0.connectingLane             | {"lane": 2, "maneuver": "100000000000"}                                  |
      | lane 1.connectsTo.0.signalGroup                | 1                                                                        |
      | lane 1.connectsTo.0.userClass                  | 2                                                                        |
      | lane 1.connectsTo.0.connectionID               | 9                                                                        |
      | lane 2.egressApproach                          | 2                                                                        |
      | lane 2.laneAttributes.laneType                 | {"bikeLane": "1000000000000000"}                                         |

  # At 52 degrees north, a ten-millionth of a degree is 1.113 cm northward and 0.687 cm eastward.
  @req:udap.map.nodes
  Scenario: Nodes are offsets
    Given a device has been dialled
    Then the nodes of the MAP's lanes lead to, in centimetres from the reference point:
      | lane | node | east  | north  |
      | 1    | 1    | 137   | -1113  |
      | 1    | 2    | 206   | -5565  |
      | 1    | 3    | -1374 | -11130 |
      | 2    | 1    | 137   | 1113   |
      | 2    | 2    | 6870  | 3339   |

  @req:udap.map.ignored
  Scenario: What the MAP leaves out
    Given a device has been dialled
    Then the MAP has:
      | member                                         | value  |
      | map.timeStamp                                  | absent |
      | map.layerType                                  | absent |
      | map.layerID                                    | absent |
      | map.roadSegments                               | absent |
      | junction.refPoint.elevation                    | absent |
      | junction.speedLimits.1                         | absent |
      | lane 1.maneuvers                               | absent |
      | lane 1.regional                                | absent |
      | lane 1.nodeList.nodes.0.attributes.localNode.1 | absent |
      | lane 1.nodeList.nodes.1.attributes.data        | absent |

  @req:udap.spat.trigger
  Scenario: Only a check message after a time reference brings a SPAT
    Given a device has been dialled
    When the device sends a check message, a time reference and a phase timing
    Then no SPAT comes until the next check message

  @req:udap.spat.identity
  Scenario: The SPAT belongs to the MAP
    Given a device has been dialled
    Then the first SPAT has:
      | member                 | value                        |
      | header.protocolVersion | 1                            |
      | header.stationID       | 2031681876                   |
      | junction.name          | "RP-TEST"                    |
      | junction.id            | {"region": 31001, "id": 347} |
      | junction.revision      | 5                            |
      | group 1.movementName   | "sg1"                        |
      | group 16.movementName  | "sg16"                       |
      | junction.states.16     | absent                       |

  @req:udap.spat.time
  Scenario: The SPAT has the check message's time
    Given a device is streaming V-Log
    Then a SPAT has the time of its check message

  @req:udap.spat.program-state @overlaps
  Scenario: With no phase timing, a group shows the program
    Given a device is streaming V-Log
    Then each program status gives its state:
      | status | name            | state                       |
      | 5      | Regelen         | unavailable                 |
      | 1      | Gedoofd         | dark                        |
      | 2      | Geel knipperend | caution-Conflicting-Traffic |
      | 3      | Statisch geel   | permissive-clearance        |
      | 4      | Alles rood      | stop-And-Remain             |
      | 0      | Ongedefineerd   | unavailable                 |

  @req:udap.spat.status @overlaps
  Scenario: The status bits follow the program
    Given a device is streaming V-Log
    Then the status says that there is no valid SPAT
    And each program status sets its bit:
      | status | source | bit                       |
      | 5      | 0      | trafficDependentOperation |
      | 2      | 5      | failureFlash              |
      | 1      | 0      | off                       |
      | 2      | 2      | standbyOperation          |
      | 4      | 0      | none                      |
      | 2      | 6      | failureFlash              |

  @req:udap.spat.phase-states
  Scenario: Each state of a phase timing
    Given a device is streaming V-Log
    Then one phase timing with these events gives them in order:
      | V-Log | state                       |
      | 0     | unavailable                 |
      | 1     | dark                        |
      | 2     | stop-And-Remain             |
      | 3     | stop-And-Remain             |
      | 4     | pre-Movement                |
      | 5     | permissive-Movement-Allowed |
      | 6     | protected-Movement-Allowed  |
      | 7     | permissive-clearance        |
      | 8     | protected-clearance         |
      | 9     | caution-Conflicting-Traffic |
      | 10    | permissive-clearance        |
      | 11    | protected-clearance         |

  # In tenths of a second after the message. 32000 reaches into the next hour for most of an hour.
  @req:udap.spat.time-marks
  Scenario: Times become TimeMarks
    Given a device is streaming V-Log
    Then these times give these marks:
      | minimum | maximum | likely | next   | minEndTime | maxEndTime | likelyTime | nextTime |
      | 30      | 32000   | 450    | 900    | 30         | 32000      | 450        | 900      |
      | 0       | -1      | -1     | -1     | 0          | absent     | absent     | absent   |
      | 25      | absent  | absent | absent | 25         | absent     | absent     | absent   |
      | -1      | 300     | 200    | absent | absent     | absent     | absent     | absent   |

  @req:udap.spat.confidence @overlaps
  Scenario: Percentages become classes
    Given a device is streaming V-Log
    Then both ends of each range give its confidence:
      | from | thru | confidence |
      | 0    | 21   | 0          |
      | 22   | 36   | 1          |
      | 37   | 47   | 2          |
      | 48   | 56   | 3          |
      | 57   | 62   | 4          |
      | 63   | 68   | 5          |
      | 69   | 73   | 6          |
      | 74   | 77   | 7          |
      | 78   | 81   | 8          |
      | 82   | 85   | 9          |
      | 86   | 88   | 10         |
      | 89   | 91   | 11         |
      | 92   | 94   | 12         |
      | 95   | 96   | 13         |
      | 97   | 98   | 14         |
      | 99   | 100  | 15         |

  @req:udap.spat.reason
  Scenario: The weightiest wait reason is given
    Given a device is streaming V-Log
    Then each wait reason outranks all those below it:
      | bit | stateChangeReason        |
      | 1   | emergencyVehiclePriority |
      | 4   | vehicleHeight            |
      | 0   | publicTransportPriority  |
      | 2   | trainPriority            |
      | 3   | bridgeOpen               |
      | 6   | trafficJam               |
      | 8   | meteringActive           |
      | 9   | truckPriority            |
      | 10  | bicyclePlatoonPriority   |
      | 11  | unknown                  |
      | 7   | tunnelClosure            |
      | 5   | weather                  |
      | 15  | unknown                  |

  @req:udap.spat.register @overlaps
  Scenario: A change of program clears the register
    Given a device is streaming V-Log
    And a signal group has a phase timing and a wait reason
    Then they outlast the program status 5
    And they are gone after the program status 4 and then 5

  @req:udap.spat.variants @overlaps
  Scenario: An indicator outranks a period
    Given a device with variants is streaming V-Log
    Then with output 3 at 0 the enabled lane is 1
    And with output 3 at 1 the enabled lane is 2

  @req:udap.spat.merging
  Scenario: A hundred check messages a second
    Given a device is streaming V-Log
    When the device sends 40 phase timings and check messages in under half a second
    Then the SPATs are merged to ten a second, and the last has the newest timing
