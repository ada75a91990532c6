# Data model 3.2.4, the one of ICD 2.3. DfT's schema for it checks nothing, and DfT's examples differ from it and from
# each other. So this is the structure that they share, and `loose` lets through what they differ in: the name of an
# object may start with a capital, one item may stand for a list or a list for one object, and other members may be added.
base: 3.5.1
loose: true
rules: null

values:
  text: {minLength: null}
  usrn: {minimum: null, maximum: null}
  clockTime: {pattern: null, title: null}

objects:
  $all: null
  order:
    source?: source
    consultation?: consultation
    $one: source consultation
  consultation:
    consultationName: text
    statementOfReason: text
    source: source[]
    startOfconsultation?: dateTime
    endOfconsultation?: dateTime
    endOfConsultation?: dateTime
    $any: endOfconsultation endOfConsultation
  source:
    troName: text
    reference: text
    section: text
    actionType: provisionAction
    traCreator: whole
    currentTraOwner: whole
    traAffected: whole[]
    provision: provision[]
  provision:
    reference: text
    provisionDescription: text
    actionType: provisionAction
    orderReportingPoint: reportingPoint
    regulatedPlace: place[]
    regulation: regulation[]
  place:
    description?: text
    geometry: geometry
  geometry:
    version: whole
    pointGeometry?: point
    linearGeometry?: line
    directedLinear?: directedLine
    polygon?: area
    externalReference?: gazetteerLink[0..]
    $one: pointGeometry linearGeometry directedLinear polygon
  point: {point: text, representation: pointMeaning}
  line: {linestring: text, representation: lineMeaning, direction: direction, lateralPosition: lateralPosition}
  directedLine: {directedLineString: text}
  area: {polygon: text}
  gazetteerLink:
    lastUpdateDate: dateTime
    uniqueStreetReferenceNumber?: street[]
  street: {usrn: usrn}
  regulation:
    isDynamic: flag
    timeZone: text
    generalRegulation?: listedRegulation
    offListRegulation?: offListRegulation
    speedLimitValueBased?: speedValue
    speedLimitProfileBased?: speedProfile
    timeValidity?: validity
    condition?: condition[0..]
    conditionSet?: conditionSet[0..]
    $one: generalRegulation offListRegulation speedLimitValueBased speedLimitProfileBased
  listedRegulation: {regulationType: regulationKind}
  offListRegulation: {regulationShortName: text, regulationFullText: text}
  speedValue: {mphValue: whole, type: speedKind}
  speedProfile: {type: nationalLimit}
  conditionSet:
    operator: logic
    conditions?: condition[]
  condition:
    negate?: flag
    timeValidity?: validity
    vehicleCharacteristics?: vehicle
    vehicleCondition?: condition
    validityCondition?: condition
    conditionSet?: conditionSet[0..]
    rateTable?: rateTable
  vehicle:
    vehicleType?: vehicleKind[0..]
    vehicleUsage?: usage
    vehicleEquipment?: equipment
    fuelType?: fuel[0..]
    loadType?: load
    yearOfFirstRegistration?: whole
    maximumHeightCharacteristic?: heightLimit
    maximumWidthCharacteristic?: widthLimit
    maximumLengthCharacteristic?: lengthLimit
    maximumGrossWeightCharacteristic?: weightLimit
    heaviestAxleWeightCharacteristic?: axleLimit
  heightLimit: {vehicleHeight: height}
  widthLimit: {vehicleWidth: width}
  lengthLimit: {vehicleLength: length}
  weightLimit: {grossVehicleWeight: tonnes, typeOfWeight: weightKind}
  axleLimit: {heaviestAxleWeight: tonnes}
  validity:
    start: dateTime
    end?: dateTime
    validPeriod?: period[0..]
    exceptionPeriod?: period[0..]
  period:
    startOfPeriod?: dateTime
    endOfPeriod?: dateTime
    recurringTimePeriodOfDay?: hours[0..]
    recurringDayWeekMonthPeriod?: days[0..]
    recurringSpecialDay?: specialDay[0..]
  hours: {startTimeOfPeriod: clockTime, endTimeOfPeriod: clockTime}
  days:
    applicableDay?: weekday{0..7}
    applicableMonth?: month{0..12}
    applicableWeek?: week{0..5}
    weekInMonth?: calendarWeek{1..6}
    applicableInstanceOfDayWithinMonth?: instance{1..5}
  specialDay:
    specialDayType: specialDayKind
    intersectWithApplicableDays: flag
    publicEvent?: event[0..]
  rateTable:
    type?: rateBasis
    rateLineCollection?: tariff[]
  tariff:
    sequence: whole
    applicableCurrency: currency[]
    rateLine?: rate[]
  rate:
    sequence: whole
    type: rateKind[]
    value: amount

lists:
  provisionAction: new amendment partialAmend fullAmend errorFix noChange partialRevoke fullRevoke
  logic: and or xor
  nationalLimit: -nationalSpeedLimit
  regulationKind: >-
    +miscTemporarySpeedLimit -kerbside(NoLoading|LoadingBay|LoadingPlace)PassengerSetDown(Permitted|Prohibited)
    -kerbside(Single|Double)RedLines -kerbsideFootwayParkingProhibited -kerbsideRedRouteBusStopClearway
    -miscCycle(|Hire)Parking -miscFootpathClosure
  vehicleKind: >-
    -@service +emergencyServicesVehicle -ambulance -(motor|heavyGoods)Vehicle -poweredVehicleUsedByDisabledPeople
  usage: -dialARide
  fuel: -electric
