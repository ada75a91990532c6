# How data model 5.0.0 differs from 4.0.0. It follows DfT's candidate, which is not final.
base: 4.0.0
provisional: true

values:
  usrn: {minimum: 200001}

objects:
  regulation:
    generalRegulation?: null
    regulationType: regulationKind
    $one: null
  listedRegulation: null
  speedProfile:
    type?: null
    type: nationalLimit
    $open: null
  diversion:
    geometryType: diversionDetail
  fee:
    amountDue?: price
    paymentInformation?: link
  days:
    applicableWeek?: week{1..5}
    weekInMonth?: calendarWeek{1..6}
    applicableInstanceOfDayWithinMonth?: instance{1..6}

rules:
  made-order-has-dates:
    else: {not-all: null, none: madeDate comingIntoForceDate}
  speed-has-a-value:
    of: regulation
    says: The regulationType speedLimitValueBased has the member of that name, and no other type has it.
    when: {regulationType: speedLimitValueBased}
    then: {needs: speedLimitValueBased}
    else: {none: speedLimitValueBased}
  speed-has-a-profile:
    of: regulation
    says: The regulationType speedLimitProfileBased has the member of that name, and no other type has it.
    when: {regulationType: speedLimitProfileBased}
    then: {needs: speedLimitProfileBased}
    else: {none: speedLimitProfileBased}
  other-is-off-list:
    of: regulation
    says: The regulationType other has an offListRegulation, and no other type has one.
    when: {regulationType: other}
    then: {needs: offListRegulation}
    else: {none: offListRegulation}
  speed-is-not-at-a-point:
    of: provision
    says: A speed limit holds along a line or in an area.
    when: {regulation.regulationType: speedLimitValueBased speedLimitProfileBased}
    then: {at: regulatedPlace, none: pointGeometry}
  direction-is-drawn:
    of: provision
    says: A regulation of one direction of travel is drawn as a directed line.
    when: {regulation.regulationType: "@directional"}
    then: {at: regulatedPlace, needs: directedLinear}

lists:
  diversionDetail: waypoint full
  described: +ttroTtmo(NoticeOfIntention|NoticeAfterMaking|ByNotice|ByNoticeExtension|Extension|Revocation) +variationByNotice
  regulationKind: +speedLimit(Value|Profile)Based +other
  directional: >-
    bannedMovement(NoEntry|NoLeftTurn|NoRightTurn|NoUTurn) mandatoryDirection(AheadOnly|LeftTurnOnly|RightTurnOnly|OneWay)
    miscBus(Gate|LaneWithTrafficFlow|OnlyStreet) miscSuspensionOf(Busway|OneWay) movementOrderPriorityOverOncomingTraffic
  permitKind: -resident(With|Excludes)NonResidentBlueBadge
  vehicleKind: +eScooter
  week: +lastWeek
  calendarWeek: +lastWeekOfMonth
  instance: +lastInstance
