# D-TRO data model 4.0.0, as Roadproof writes it down. roadwire/dtro/notation.py turns it into JSON Schema.
#
#   name?: kind       an optional member           $one, $also-one   exactly one of these members
#   kind[]            a list of one or more        $any              at least one of these members
#   kind[0..2]        a list with these bounds     $open             other members are let through
#   kind{1..7}        the same, with no repeats    $extends          "other" there needs this member, and only then
#
# A version's file may name another as its `base`, and give only what differs. There, null takes an entry away,
# and a list of names that starts with + or - changes the base's.
# Where DfT's schema is loose or wrong, this one is too, because the service judges by DfT's.

root: order

values:
  text: {type: string, minLength: 1}
  anyText: {type: string}
  flag: {type: boolean}
  whole: {type: integer}
  count: {type: integer, minimum: 1}
  position: {type: integer, minimum: 0}
  anything: {}
  dayOfMonth: {type: integer, minimum: 1, maximum: 31}
  year: {type: integer, minimum: 1900}
  usrn: {type: integer, minimum: 0, maximum: 99999999}
  mph: {enum: [10, 20, 30, 40, 50, 60, 70]}
  amount: {type: number, minimum: 0, multipleOf: 0.01}
  price: {type: number, exclusiveMinimum: 0, multipleOf: 0.01}
  height: {type: number, minimum: 1, maximum: 6, multipleOf: 0.01}
  width: {type: number, minimum: 1, maximum: 6, multipleOf: 0.01}
  length: {type: number, minimum: 1, maximum: 40, multipleOf: 0.01}
  tonnes: {type: number, minimum: 1, maximum: 50}
  zone: {enum: [Europe/London]}
  # The rules read these three, since JSON Schema's own formats demand an offset.
  date: {type: string, minLength: 1}
  dateTime: {type: string}
  link: {type: string}
  clockTime:
    type: string
    pattern: "^([01][0-9]|2[0-3])(:[0-5][0-9]){2}$"
    title: a time of day from 00:00:00 to 23:59:59
  duration:
    type: string
    pattern: "^P([0-9]+Y)?([0-9]+M)?([0-9]+W)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?([0-9]+([.][0-9]+)?S)?)?$"
    allOf: [{pattern: "[YMWDHS]$"}]
    title: an ISO 8601 duration, such as PT2H30M
  pointText:
    type: string
    pattern: "^SRID=27700;(POINT ?[(].*[)]|MULTIPOINT ?[(]{2}.*[)]{2})"
    title: SRID=27700;POINT(E N), or SRID=27700;MULTIPOINT((E N), (E N)) with brackets round each point
  lineText:
    type: string
    pattern: "^SRID=27700;(LINESTRING ?[(].*[)]|MULTILINESTRING ?[(]{2}.*[)]{2})"
    title: SRID=27700;LINESTRING(...) or SRID=27700;MULTILINESTRING((...)), in capitals and on one line
  areaText:
    type: string
    pattern: "^SRID=27700;(POLYGON ?[(]{2}.*[)]{2}|MULTIPOLYGON ?[(]{3}.*[)]{3})"
    title: SRID=27700;POLYGON((...)) or SRID=27700;MULTIPOLYGON(((...))), in capitals and on one line
  endEntry: {properties: {entry: {type: string}}}

objects:
  order:
    source?: source
    consultation?: consultation
    $one: source consultation
  consultation:
    consultationName: text
    statementOfReason: text
    startOfConsultation?: dateTime
    endOfConsultation: dateTime
    howToComment?: text
    localReference?: text
    pointOfContactAddress?: text
    pointOfContactEmail?: link
    urlAdditionalInformation?: link
    source: source[]
  source:
    troName: text
    reference: text
    section: text
    statementDescription: text
    actionType: sourceAction
    traCreator: count
    currentTraOwner: count
    traAffected: count[]
    madeDate?: date
    comingIntoForceDate?: date
    provision: provision[]
  provision:
    reference: text
    provisionDescription: text
    actionType: provisionAction
    orderReportingPoint: reportingPoint
    comingIntoForceDate?: date
    expectedOccupancyDuration?: duration
    actualStartOrStop?: startOrStop[]
    experimentalCessation?: cessation
    experimentalVariation?: variation
    regulatedPlace: place[]
    regulation: regulation
  startOrStop: {eventAt: dateTime, eventType: startOrStopKind}
  cessation: {actualDateOfCessation: dateTime, natureOfCessation: anyText}
  variation: {effectOfChange: text, expectedDuration: duration}

  # Where
  place:
    description: text
    type: placeKind
    assignment?: flag
    busRoute?: flag
    bywayType?: byway
    concession?: flag
    tramcar?: flag
    pointGeometry?: point
    linearGeometry?: line
    directedLinear?: directedLine
    polygon?: area
    $one: pointGeometry linearGeometry directedLinear polygon
  point:
    version: count
    point: pointText
    representation: pointMeaning
    diversionType?: diversion
    externalReference?: gazetteerLink[]
  line:
    version: count
    linestring: lineText
    representation: lineMeaning
    direction: direction
    lateralPosition: lateralPosition
    diversionType?: diversion
    externalReference?: gazetteerLink[]
  directedLine:
    version: count
    directedLineString: lineText
    diversionType?: diversion
    origin?: gazetteerLink[]
    intermediateLocation?: gazetteerLink[]
    destination?: gazetteerLink[]
  area:
    version: count
    polygon: areaText
    diversionType?: diversion
    externalReference?: gazetteerLink[]
  diversion: {diversionType: divertedTraffic}
  gazetteerLink:
    lastUpdateDate: dateTime
    uniqueStreetReferenceNumber: street[]
  street:
    usrn: usrn
    nsgStreetName?: text
    nsgStreetNumber?: text

  # What
  regulation:
    isDynamic: flag
    timeZone: zone
    generalRegulation?: listedRegulation
    offListRegulation?: offListRegulation
    speedLimitValueBased?: speedValue
    speedLimitProfileBased?: speedProfile
    condition?: condition
    conditionSet?: conditionSet
    temporaryProvision?: override[0..]
    $one: generalRegulation offListRegulation speedLimitValueBased speedLimitProfileBased
    $also-one: condition conditionSet
  listedRegulation: {regulationType: regulationKind}
  offListRegulation:
    regulationShortName: text
    regulationFullText: text
    legislationCrossReference?: text[]
  speedValue: {mphValue: mph, nature: speedNature, type: speedKind}
  speedProfile:
    type?: nationalLimit
    $open: true
  override:
    temporaryOverriddenProvision?: overridden
  overridden: {reference: text}

  # For whom
  conditionSet:
    operator: logic
    conditions?: condition[]
    rateTable?: rateTable
  condition:
    negate?: flag
    operator?: logic
    rateTable?: rateTable
    timeValidity?: validity
    vehicleCharacteristics?: vehicle
    conditionSet?: conditionSet
    permitCondition?: permit
    accessCondition?: access
    driverCondition?: driver
    occupantCondition?: occupants
    roadCondition?: road
    nonVehicularRoadUserCondition?: roadUser
    otherCondition?: otherCondition
    $any: >-
      timeValidity vehicleCharacteristics conditionSet permitCondition accessCondition driverCondition
      occupantCondition roadCondition nonVehicularRoadUserCondition otherCondition
  access:
    accessConditionType: accessKind[]
    otherAccessRestriction?: text
  driver: {driverCharacteristics: driverKind}
  occupants:
    disabledWithPermit?: flag
    numberOfOccupants?: occupantCount[0..2]
  occupantCount: {operator: comparison, value: whole}
  road: {roadType: roadClass}
  roadUser: {nonVehicularRoadUser: roadUserKind}
  otherCondition: {otherConditionDescription: text}
  permit:
    type: permitKind
    permitTypeExtension?: extension
    permitIdentifier?: text
    schemeIdentifier?: text
    authority?: issuer
    locationRelatedPermit?: flag
    maxDurationOfPermit?: count
    maximumAccessDuration?: count
    minimumTimeToNextEntry?: count
    whereToApplyForPermit?: link
    whereToCallForPermit?: text
    permitSubjectToFee?: fee
    $extends: {type: permitTypeExtension}
  issuer: {name: text}
  fee: {} # DfT's schema lets no member through until 5.0.0.
  extension: {enumeratedList: extensibleList, value: text, definition: text}
  vehicle:
    vehicleType?: vehicleKind
    vehicleUsage?: usage
    vehicleEquipment?: equipment
    fuelType?: fuel[]
    loadType?: load
    vehicleTypeExtension?: extension
    vehicleUsageTypeExtension?: extension
    vehicleEquipmentTypeExtension?: extension
    fuelTypeExtension?: extension
    payloadTypeExtension?: extension
    yearOfFirstRegistration?: year
    maximumHeightCharacteristic?: heightLimit
    maximumWidthCharacteristic?: widthLimit
    maximumLengthCharacteristic?: lengthLimit
    maximumGrossWeightCharacteristic?: weightLimit
    heaviestAxleWeightCharacteristic?: axleLimit
    numberOfAxlesCharacteristic?: axleCount[0..2]
    electricChargingCharacteristic?: charging
    emissions?: emissions
    $extends:
      vehicleType: vehicleTypeExtension
      vehicleUsage: vehicleUsageTypeExtension
      vehicleEquipment: vehicleEquipmentTypeExtension
      fuelType: fuelTypeExtension
      loadType: payloadTypeExtension
  heightLimit: {vehicleHeight: height}
  widthLimit: {vehicleWidth: width}
  lengthLimit: {vehicleLength: length}
  weightLimit: {grossVehicleWeight: tonnes, typeOfWeight: weightKind}
  axleLimit: {heaviestAxleWeight: tonnes}
  axleCount: {numberOfAxles: count, comparisonOperator: comparison}
  charging:
    charging?: flag
    vehicleConnectedToCharger?: flag
    $any: charging vehicleConnectedToCharger
  emissions:
    emissionClassificationEuro?: euroClass
    emissionClassificationEuroTypeExtension?: extension
    emissionClassificationOther?: anyText[]
    valueRange?: range[0..]
    $extends: {emissionClassificationEuro: emissionClassificationEuroTypeExtension}
  range:
    class: rangeOf
    unit: unit
    valueRangeBoundary?: boundary[0..2]
  boundary: {comparisonOperator: comparison, value: amount}

  # When
  validity:
    start: dateTime
    end?: dateTime
    isPlaceholderTro: flag
    validPeriod?: period[0..]
    exceptionPeriod?: period[0..]
  period:
    periodName?: text
    startOfPeriod?: dateTime
    endOfPeriod?: dateTime
    periodStart?: movingStart
    periodEnd?: movingEnd
    recurrents?: whole
    recurringPeriod?: whole
    recurringTimePeriodOfDay?: hours[0..]
    recurringDayWeekMonthPeriod?: days[0..]
    recurringSpecialDay?: specialDay[]
    maxStayNoReturn?: stay
  hours: {startTimeOfPeriod: clockTime, endTimeOfPeriod: clockTime}
  days:
    applicableDay?: weekday{1..7}
    applicableDayWithinMonth?: dayOfMonth{1..31}
    applicableMonth?: month{1..12}
    applicableWeek?: week
    weekInMonth?: calendarWeek
    applicableInstanceOfDayWithinMonth?: instance
  specialDay:
    specialDayType: specialDayKind
    intersectWithApplicableDays: flag
    publicEvent?: event
    publicHolidayName?: text
  movingStart:
    startType: movingTime
    changeableTimePeriodSource?: timetable
    changeableTimePeriodEntry?: anything[]
    specialDay?: specialDay
  movingEnd:
    endType: movingTime
    changeableTimePeriodSource?: timetable
    changeableTimePeriodEntry?: endEntry[]
    specialDay?: specialDay
  timetable: {definition: text, sourceLocator: link}
  stay:
    maximumOccupancy?: duration
    minimumPeriodForReturn?: duration
    $any: maximumOccupancy minimumPeriodForReturn

  # At what price
  rateTable:
    type?: rateBasis
    additionalInformation?: link
    rateLineCollection: tariff[]
  tariff:
    sequence: position
    applicableCurrency: currency
    startValidUsagePeriod: dateTime
    endValidUsagePeriod?: dateTime
    minTime?: duration
    maxTime?: duration
    minValueCollection?: price
    maxValueCollection?: price
    resetTime?: clockTime
    rateLine: rate[]
  rate:
    sequence: position
    type: rateKind
    value: amount
    minValue?: price
    maxValue?: price
    durationStart?: clockTime
    durationEnd?: clockTime
    incrementPeriod?: whole
    usageCondition?: rateUsage
    description?: text

# What one member demands of others. A path goes through lists, and then speaks of every item.
# `when` gives the names that a member is among, or with "not" is not among. @name stands for a list below.
rules:
  made-order-has-dates:
    of: source
    says: A made order has both its dates, and a proposal or an on-road status does not.
    when: {provision.orderReportingPoint: not @unmade}
    then: {needs: madeDate comingIntoForceDate}
    else: {not-all: madeDate comingIntoForceDate}
  revocation-is-whole:
    of: source
    says: An order that is revoked in full revokes each of its provisions in full.
    when: {actionType: fullRevoke}
    then: {at: provision.actionType, is: fullRevoke}
  proposal-is-not-in-force:
    of: provision
    says: A proposal or an on-road status does not come into force.
    when: {orderReportingPoint: "@unmade"}
    then: {none: comingIntoForceDate}
  only-experiments-cease:
    of: provision
    says: Only an experimental order is both varied and ceased.
    when: {orderReportingPoint: not @experimental}
    then: {not-all: experimentalCessation experimentalVariation}
  places-are-described:
    of: provision
    says: This kind of order gives five attributes of each place.
    when: {orderReportingPoint: "@described"}
    then: {at: regulatedPlace, needs: assignment busRoute bywayType concession tramcar}
  only-works-start-and-stop:
    of: provision
    says: Only a temporary order or an on-road status has actual starts and stops.
    when: {orderReportingPoint: not @timed}
    then: {none: actualStartOrStop}

lists:
  sourceAction: new amendment errorFix informationUpdate noChange fullRevoke
  provisionAction: >-
    new amendment partialAmendment fullAmendment errorFix informationUpdate noChange partialRevoke fullRevoke
  unmade: permanentNoticeOfProposal troOnRoadActiveStatus
  experimental: experimentalNoticeOfMaking experimentalAmendment experimentalMakingPermanent experimentalRevocation
  described: >-
    @experimental permanentNoticeOfMaking permanentAmendment permanentRevocation specialEventOrderNoticeOfMaking
  timed: troOnRoadActiveStatus ttroTtmoNoticeOfIntention ttroTtmoNoticeAfterMaking ttroTtmoByNotice ttroTtmoExtension
  reportingPoint: "@unmade @described @timed ttroTtmoRevocation variationByNotice"
  startOrStopKind: start stop
  placeKind: regulationLocation diversionRoute
  byway: road footpath bridleway cycleTrack restrictedByway bywayOpenToAllTraffic
  pointMeaning: centreLinePoint trafficSignLocation other
  lineMeaning: linear representingZone
  direction: bidirectional startToEnd endToStart
  lateralPosition: centreline near far onKerb
  divertedTraffic: allTraffic hgvRoute non-HGVRoute
  regulationKind: >-
    bannedMovement(NoEntry|NoLeftTurn|NoRightTurn|NoUTurn)
    mandatoryDirection(AheadOnly|LeftTurnOnly|RightTurnOnly|OneWay)
    movementOrder(NoOvertaking|PriorityOverOncomingTraffic|ProhibitedAccess) motorVehiclesProhibited
    dimensionMaximum(HeightStructural|HeightWithTRO|Length|Width|WeightEnvironmental|WeightStructural)
    kerbside(NoWaiting|LimitedWaiting|NoStopping|NoLoading|LoadingBay|LoadingPlace|TaxiRank|DisabledBadgeHoldersOnly)
    kerbside(NoLoading|LoadingBay|LoadingPlace)PassengerSetDown(Permitted|Prohibited)
    kerbside(|Motorcycle|Payment|Permit)ParkingPlace kerbside(Controlled|Restricted)ParkingZone
    kerbsidePermitParkingArea kerbsideFootwayParking(|Prohibited) kerbside(Single|Double)RedLines
    kerbside(RedRoute|RedRouteBusStop|Rural|Urban)Clearway kerbside(Other|SchoolKeepClear)YellowZigZagMandatory
    misc(Road|Lane|CycleLane|Footway|Footpath|PROW)Closure miscRoadClosureCrossingPoint
    miscBus(Gate|LaneWithTrafficFlow|OnlyStreet) miscContraflow(|BusLane) miscCycle(Lane|Parking|HireParking)
    miscSuspensionOf(Busway|OneWay|ParkingRestriction|WeightRestriction) miscBaySuspension
    miscTemporaryParking(Bay|Restriction) miscPedestrianZone miscCongestionLowEmissionZone
    nonOrder(KerbsideBusStop|KerbsidePedestrianCrossing|MovementBoxJunction)
  speedNature: permanent temporary
  speedKind: (maximum|minimum)SpeedLimit nationalSpeedLimitWellLitStreetDefault
  nationalLimit: nationalSpeedLimit(|SingleCarriageway|DualCarriageway|Motorway)
  logic: and or xOr
  comparison: equalTo (less|greater)Than(|OrEqualTo)
  accessKind: >-
    accessOnly (through|source|destination|sourceAndDestination)Traffic loadingAndUnloading
    passengerLoadingAndUnloading
  driverKind: localResident hotelGuest learnerDriver disabledWithPermit
  roadClass: motorway (trunk|a|b|c)Road other
  roadUserKind: pedestrians riddenOrAccompaniedHorses herdedAnimals cattleDrive
  permitKind: >-
    business doctor other
    resident(|PlusBadgeHolders|NotBlueBadgeHolders|WithNonResidentBlueBadge|ExcludesNonResidentBlueBadge)
  extensibleList: (vehicle|vehicleUsage|vehicleEquipment|fuel|payload|permit|emissionsClassificationEuro)Type
  vehicleKind: >-
    (any|motor|goods|heavyGoods|articulated|agricultural|horseDrawn|trackedLaying)Vehicle car taxi bus ambulance
    caravan vehicleWithTrailer lightRailTram motorcycle soloMotorcycle mopedSmallMotorcycle pedalCycle
    poweredVehicleUsedByDisabledPeople other
  service: >-
    (police|fireService|coastguard|emergencyServices|emergencyAndIncidentSupport|diplomatic|publicService)Vehicle
    schoolBus
  usage: >-
    @service access accessToOffStreetPremises authorisedVehicles (local|guided)Buses dialARide military
    privateHireVehicle locallyRegisteredPrivateHireVehicle (busOperation|highwayAuthority|statutoryUndertaker)Purpose
    other
  equipment: >-
    (dippedHeadlights|filter|speedLimiter|snowChains|snowTyres|snowChainsOrTyres|studdedTyres)InUse
    notUsingSnowChains(|OrTyres) withoutSnowTyresOrChainsOnBoard electronicTollEquipment wheelchairSystem other
  fuel: >-
    all petrol(|Leaded|Unleaded|95Octane|98Octane|BatteryHybrid) diesel(|BatteryHybrid) biodiesel ethanol electric
    battery phev reev fuelCell hydrogen cng lpg ng liquidGas methane other unknown
  load: empty dangerousGoods explosiveMaterials other
  weightKind: actual unladen maximumPermitted combinedMaximumPermitted
  euroClass: euro(5|5a|5b|6|6a|6b|6c|V|VI) other
  rangeOf: batteryCapacity engineCapacity(Petrol|Diesel) emission(Standard|Value) manufactureDate
  unit: kWh cubicCentimetres eurolevel gkm year
  weekday: (mon|tues|wednes|thurs|fri|satur|sun)day
  month: january february march april may june july august september october november december
  week: (first|second|third|fourth|fifth|sixth)Week
  calendarWeek: (first|second|third|fourth|fifth|sixth)WeekOfMonth
  instance: (first|second|third|fourth|fifth)Instance
  specialDayKind: publicHoliday easter goodFriday (event|market|match|school|nonSchool)Day other
  movingTime: dawn dusk holiday external
  event: >-
    match (football|rugby|cricket)Match (ball|baseball|basketball|hockey)Game tournament
    (boxing|golf|tennis)Tournament (athletics|race|horseRace|motorSportRace|sports)Meeting
    (international|water|winter)SportsMeeting (bicycle|boat)Race marathon showJumping bullFight
    show (agricultural|air|boat|motor|gardeningOrFlower|soundAndLight)Show festival
    (beer|film|food|street|wine)Festival (art|ceremonial|commercial|cultural|flower|major|theatrical)Event
    severalMajorEvents concert openAirConcert exhibition fair funfair tradeFair market parade procession
    stateOccasion fireworkDisplay filmTVMaking other unknown
  currency: GBP EUR
  rateBasis: hourly daily
  rateKind: flatRate flatRateTier incrementingRate perUnit
  rateUsage: once fixedDuration fixedNumber unlimited
