# A sound client keeps its connection through all of these, so a device needs only one.
@provocations @reading
Feature: What a client must be able to read

  Scenario Outline: The service asks for the time, to see that <point>
    Given the client is streaming
    When the service asks for the time
    Then <point>

    @req:udap.client.timestamps
    Examples:
      | point                   |
      | the response repeats t0 |

    @req:udap.client.timestamps-prompt
    Examples:
      | point                      |
      | the response comes at once |

    @req:udap.client.clock
    Examples:
      | point                                  |
      | the client's clock is within the limit |

  Scenario Outline: The service sends <frames>
    Given the client is streaming
    And it reads whole frames
    When the service sends <frames>
    Then the client reads on

    @req:udap.client.split-header
    Examples:
      | frames                         |
      | a frame whose header is cut up |

    @req:udap.client.split-data
    Examples:
      | frames                       |
      | a frame whose data is cut up |

    @req:udap.client.joined-frames
    Examples:
      | frames                   |
      | many frames in one write |

    @req:udap.client.takes-payloads
    Examples:
      | frames          |
      | a small payload |

  @req:udap.client.largest-frame
  Scenario: The service sends the largest frame
    Given the client is streaming
    And it reads whole frames
    And it takes a small payload
    When the service sends a frame of 63000 bytes
    Then the client reads on
    When the service sends a frame of 65535 bytes
    Then the client should read on
