@together
Feature: A controller's V-Log stream

  @req:vlog.stream.unasked
  Scenario: It streams without being asked
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.continuous
  Scenario: It keeps the connection open
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.well-formed
  Scenario: Every line is a message in hex
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.time-reference
  Scenario: It gives a time reference
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.clock
  Scenario: Each time reference is within 3 seconds
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.punctual
  Scenario: Its deltas keep pace with the clock
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.time-order
  Scenario: Its times never run back
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.check-messages
  Scenario: It sends check messages
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.crc
  Scenario: Each check message fits the lines before it
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.values
  Scenario: Every state and confidence is a known one
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.timing-order
  Scenario: A timing has its minimum, likely and maximum in order
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.timings-come-true
  Scenario: Each signal ends within its last timing
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.signal-groups @needs:itf
  Scenario: Its signal groups are those of the ITF
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.detectors @needs:itf
  Scenario: Its detectors are those of the ITF
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.conflicts @needs:itf
  Scenario: No two groups that conflict are green together
    When the controller is watched
    Then its stream keeps the rule

  @req:vlog.stream.clearance @needs:itf
  Scenario: Each green waits for the clearance time
    When the controller is watched
    Then its stream keeps the rule
