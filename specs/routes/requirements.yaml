# What Routes inherits

- id: routes.landing.answered
  side: server
  clause: /req/core/root-op, /req/core/root-success A
  clauses: {draft.1: "/req/landing-page/root-op, /req/landing-page/root-success A"}
  level: must
  basis: documented
  source: &common OGC API - Features, Part 1 (17-069r3); for draft.1, OGC API - Common, Part 1 (19-072)
  summary: The landing page answers 200 with a JSON document that has links.

- id: routes.landing.links
  side: server
  clause: /req/core/root-success B
  clauses: {draft.1: "/req/landing-page/root-success B"}
  level: must
  basis: documented
  source: *common
  summary: The landing page links to the API definition and to the conformance declaration.

- id: routes.landing.routes-link
  side: server
  clause: "7.2.1"
  clauses: {draft.1: "/req/core/root-success"}
  level: must
  basis: stated
  summary: The landing page links to /routes, by the edition's relation for that.

- id: routes.api-definition.answered
  side: server
  clause: /req/core/api-definition-op, /req/core/api-definition-success
  clauses: {draft.1: "/req/landing-page/api-definition-op, /req/landing-page/api-definition-success"}
  level: must
  basis: documented
  source: *common
  summary: Each API definition that the landing page links to answers GET in the link's media type.

- id: routes.api-definition.oas30
  side: server
  clause: /rec/core/api-definition-oas
  clauses: {draft.1: "/rec/landing-page/api-definition-oas"}
  level: should
  basis: documented
  source: *common
  summary: A server whose API definition is OpenAPI 3.0 declares that class.

- id: routes.conformance.answered
  side: server
  clause: /req/core/conformance-op, /req/core/conformance-success
  clauses: {draft.1: "/req/landing-page/conformance-op, /req/landing-page/conformance-success"}
  level: must
  basis: documented
  source: *common
  summary: The conformance declaration answers 200 with conformsTo, a list of classes.

- id: routes.conformance.core
  side: server
  clause: /conf/core
  level: must
  basis: stated
  summary: The conformance declaration lists the class Core of this edition.

- id: routes.http.methods
  side: server
  clause: /req/core/http
  level: must
  basis: documented
  source: *common
  summary: The server keeps to HTTP/1.1. As a spot check, a 405 names the methods that are allowed.

- id: routes.http.head
  side: server
  clause: /rec/core/head
  level: should
  editions: ["2021"]
  basis: documented
  source: *common
  summary: HEAD works wherever GET does.

- id: routes.http.etag
  side: server
  clause: /rec/core/etag
  level: should
  basis: documented
  source: *common
  summary: A reply has an entity tag, and is not sent again to a client that has it.

- id: routes.http.cross-origin
  side: server
  clause: /rec/core/cross-origin
  level: should
  basis: documented
  source: *common
  summary: Pages of other sites may read the API.

- id: routes.http.link-header
  side: server
  clause: /rec/core/link-header
  level: should
  basis: documented
  source: *common
  summary: A document's links are repeated in Link headers.

- id: routes.http.language
  side: server
  clause: /rec/core/string-i18n
  level: should
  editions: ["2021"]
  basis: documented
  source: *common
  summary: The landing page says what language its text is in.

- id: routes.query.unknown
  side: server
  clause: /req/core/query-param-unknown
  clauses: {draft.1: "/req/core/query-param-name-unknown"}
  level: must
  levels: {draft.1: should}
  basis: documented
  source: *common
  summary: A query parameter that the API definition lacks is refused with 400.

- id: routes.query.invalid
  side: server
  clause: /req/core/query-param-invalid
  clauses: {draft.1: "/req/core/query-param-value-invalid"}
  level: must
  levels: {draft.1: should}
  basis: documented
  source: *common
  summary: A query parameter with an invalid value is refused with 400.

- id: routes.route.crs84
  side: server
  clause: /req/core/crs84
  clauses: {draft.1: "/req/rem/geojson"}
  level: must
  basis: documented
  source: *common
  summary: A position is a longitude, then a latitude, on WGS 84.

# Computing a route

- id: routes.compute.accepted
  side: server
  clause: /req/core/compute-route-op A, B
  level: must
  basis: stated
  summary: POST /routes accepts a valid route definition.

- id: routes.compute.status
  side: server
  clause: /req/core/compute-route-success A
  level: must
  basis: stated
  summary: A definition that is accepted gets 201 in 2021, and 200 in draft.1.

- id: routes.compute.location
  side: server
  clause: /req/core/compute-route-success B
  clauses: {draft.1: "/req/manage-routes/routes-success"}
  level: must
  basis: stated
  summary: The reply has the new route's URL in Location.

- id: routes.compute.invalid
  side: server
  clause: /req/core/error A
  level: must
  basis: stated
  summary: An invalid route definition is refused with 400.

- id: routes.compute.unroutable
  side: server
  clause: /req/core/error, the second A
  clauses: {draft.1: "/req/core/error B"}
  level: must
  basis: stated
  summary: A valid definition that cannot be routed gets 422. In 2021 the route may fail later instead.

- id: routes.compute.no-crash
  side: server
  clause: /req/core/error
  level: must
  basis: stated
  summary: No generated definition or route id makes the server answer 5xx.

- id: routes.route.ends
  side: server
  clause: /req/rem-overview/feature C
  clauses: {draft.1: "/req/rem/overview B"}
  level: must
  basis: documented
  source: &rem The Route Exchange Model (OGC 21-001)
  summary: A route starts and ends near the positions that were asked for.

- id: routes.route.name
  side: server
  clause: "7.2.5"
  clauses: {draft.1: "/rec/rem/fc-name"}
  level: should
  basis: stated
  summary: A route has the name that its definition gave it.

- id: routes.route.accept-language
  side: server
  clause: /req/core/route-success E
  clauses: {draft.1: "/req/core/compute-route-success E"}
  level: must
  basis: stated
  summary: Asked for a language that it lacks, the server falls back on one that it has.

- id: routes.route.language
  side: server
  clause: /req/core/route-success F, /req/rem-segment/feature M
  clauses: {draft.1: "/rec/core/compute-route-success"}
  level: must
  levels: {draft.1: should}
  basis: stated
  summary: A route comes with Content-Language.

- id: routes.route.media-type
  side: server
  clause: "9"
  clauses: {draft.1: "/rec/rem/links B"}
  level: should
  basis: assumed
  summary: A route is labelled application/geo+json.

- id: routes.preference.declared
  side: server
  clause: /req/core/conformance-values
  clauses: {draft.1: "/req/core/conformance-values A"}
  level: must
  basis: stated
  summary: The conformance declaration lists the preferences.

- id: routes.preference.input
  side: server
  clause: /req/core/compute-route-op B, /per/core/preference
  clauses: {draft.1: "/req/core/compute-route-op B, /req/core/error A"}
  level: must
  basis: stated
  summary: Each declared preference is accepted, and another is refused with 400.

- id: routes.preference.defined
  side: server
  clause: /req/core/compute-route-op C
  level: must
  editions: [draft.1]
  basis: documented
  source: &draft OGC API - Routes, 1.0.0-draft.1
  summary: The API definition has the preferences as an enum, with the default.

- id: routes.preference.default
  side: server
  clause: /req/core/compute-route-op B
  clauses: {draft.1: "/req/core/conformance-values B"}
  level: should
  levels: {draft.1: must}
  basis: stated
  summary: With no preference, the route is that of the default one.

- id: routes.preference.shortest
  side: server
  clause: /req/core/compute-route-op B
  level: must
  levels: {draft.1: should}
  basis: stated
  summary: The shortest route is no longer than the fastest. In draft.1 a preference is only a hint.

# Stored routes

- id: routes.list.answered
  side: server
  clause: /req/core/routes-op, /req/core/routes-success A
  clauses: {draft.1: "/req/manage-routes/get-routes-op, /req/manage-routes/get-routes-success A"}
  level: must
  basis: stated
  summary: GET /routes answers 200.

- id: routes.list.form
  side: server
  clause: /req/core/routes-success B
  clauses: {draft.1: "/req/manage-routes/get-routes-success B"}
  level: must
  basis: stated
  summary: The list of routes is a JSON object whose links have the standard's form.

- id: routes.list.item
  side: server
  clause: /req/core/routes-success C
  clauses: {draft.1: "/req/manage-routes/get-routes-success C"}
  level: must
  levels: {draft.1: should}
  basis: stated
  summary: The list has an item link to each route. In draft.1 it may show only some.

- id: routes.list.title
  side: server
  clause: /req/core/routes-success D
  clauses: {draft.1: "/req/manage-routes/get-routes-success D"}
  level: must
  basis: stated
  summary: A route's name is in the title of its item.

- id: routes.route.answered
  side: server
  clause: /req/core/route-op, /req/core/route-success A
  clauses: {draft.1: "/req/manage-routes/get-route-op, /req/manage-routes/get-route-success"}
  level: must
  basis: stated
  summary: GET of a stored route answers 200.

- id: routes.definition.answered
  side: server
  clause: /req/core/route-definition-op, /req/core/route-definition-success A
  clauses: {draft.1: "/req/manage-routes/route-definition-op, /req/manage-routes/route-definition-success A"}
  level: must
  basis: stated
  summary: GET of a stored route's definition answers 200.

- id: routes.definition.identical
  side: server
  clause: /req/core/route-definition-success B
  clauses: {draft.1: "/req/manage-routes/route-definition-success B"}
  level: must
  basis: stated
  summary: The definition is the JSON that was posted.

- id: routes.delete.answered
  side: server
  clause: /req/delete-route/op, /req/delete-route/success A
  clauses: {draft.1: "/req/manage-routes/delete-route-op, /req/manage-routes/delete-route-success"}
  level: must
  basis: stated
  summary: DELETE of a route answers 204. In draft.1 it may be 200, or 202 if it is queued.

- id: routes.delete.unlisted
  side: server
  clause: /req/delete-route/success B
  clauses: {draft.1: "/req/manage-routes/delete-route-success"}
  level: must
  levels: {draft.1: should}
  basis: stated
  summary: A deleted route leaves the list.

- id: routes.delete.gone
  side: server
  clause: /req/delete-route/success C
  clauses: {draft.1: "/req/manage-routes/delete-route-success"}
  level: must
  levels: {draft.1: should}
  basis: stated
  summary: GET of a deleted route answers 404.

- id: routes.delete.cancels
  side: server
  clause: /req/delete-route/success C, 7.3.1
  level: must
  editions: ["2021"]
  basis: stated
  summary: A route that is deleted before it is finished stays deleted.

# Callbacks, result sets and synchronous execution

- id: routes.callback.input
  side: server
  clause: /req/callback/input
  level: must
  editions: ["2021"]
  basis: stated
  summary: A definition with a subscriber is accepted.

- id: routes.callback.sent
  side: server
  clause: /req/callback/success
  level: must
  editions: ["2021"]
  basis: stated
  summary: When the route is finished, the subscriber gets a POST.

- id: routes.callback.route
  side: server
  clause: /req/callback/success
  level: must
  editions: ["2021"]
  basis: stated
  summary: The callback holds the whole route.

- id: routes.result-set.full
  side: server
  clause: /req/result-set/input, /req/result-set/success
  level: must
  editions: ["2021"]
  basis: stated
  summary: resultSet=full gives the whole route.

- id: routes.result-set.overview
  side: server
  clause: /req/result-set/success
  level: must
  editions: ["2021"]
  basis: stated
  summary: resultSet=overview gives the overview alone, as one Feature.

- id: routes.result-set.segments
  side: server
  clause: /req/result-set/success
  level: must
  editions: ["2021"]
  basis: stated
  summary: resultSet=segments gives the first segment, as one Feature.

- id: routes.result-set.chain
  side: server
  clause: /req/rem-segment-with-links/next-prev B, C
  level: must
  editions: ["2021"]
  basis: stated
  summary: Each segment but the last links to the next, and each but the first to the one before.

- id: routes.sync.input
  side: server
  clause: /req/sync-mode/input
  level: must
  editions: ["2021"]
  basis: stated
  summary: mode=async is accepted, and is answered as a request with no mode is.

- id: routes.sync.answered
  side: server
  clause: /req/sync-mode/success A
  level: must
  editions: ["2021"]
  basis: stated
  summary: mode=sync gets 200 with the successful route.

- id: routes.sync.not-stored
  side: server
  clause: /req/sync-mode/success B
  level: must
  editions: ["2021"]
  basis: stated
  summary: A synchronous route is not stored, and has no id.

- id: routes.sync.no-callback
  side: server
  clause: "7.6"
  level: must
  editions: ["2021"]
  basis: stated
  summary: The subscriber of a synchronous route is not called.

# What shapes a route

- id: routes.waypoints.input
  side: server
  clause: /req/intermediate-waypoints/input
  level: must
  basis: stated
  summary: A definition may have three waypoints, and in draft.1 five.

- id: routes.waypoints.order
  side: server
  clause: /req/intermediate-waypoints/success
  level: must
  basis: stated
  summary: The route passes near each waypoint, in the order given.

- id: routes.height.input
  side: server
  clause: /req/max-height/input
  clauses: {draft.1: "/req/height/input"}
  level: must
  basis: stated
  summary: A definition may give the vehicle's height, in metres.

- id: routes.height.passable
  side: server
  clause: /req/max-height/success
  clauses: {draft.1: "/req/height/success"}
  level: must
  basis: stated
  summary: The route avoids each road for which the vehicle is too tall.

- id: routes.weight.input
  side: server
  clause: /req/max-weight/input
  clauses: {draft.1: "/req/weight/input"}
  level: must
  basis: stated
  summary: A definition may give the vehicle's weight, in tonnes.

- id: routes.weight.passable
  side: server
  clause: /req/max-weight/success
  clauses: {draft.1: "/req/weight/success"}
  level: must
  basis: stated
  summary: The route avoids each road for which the vehicle is too heavy.

- id: routes.obstacles.input
  side: server
  clause: /req/obstacles/input
  level: must
  basis: stated
  summary: A definition may have obstacles, as a MultiPolygon.

- id: routes.obstacles.avoided
  side: server
  clause: /req/obstacles/success
  level: must
  basis: stated
  summary: The route passes through no obstacle.

- id: routes.time.input
  side: server
  clause: /req/time/input
  level: must
  basis: stated
  summary: A definition may give a time of departure or of arrival.

- id: routes.time.followed
  side: server
  clause: /req/time/success
  level: must
  basis: stated
  summary: The route's times follow from that time, and with none it departs at once.

- id: routes.time.stated
  side: server
  clause: /req/time/success
  level: must
  editions: [draft.1]
  basis: documented
  source: *draft
  summary: A route for a given time has timestamps at both ends, and durations throughout.

- id: routes.time.traffic
  side: server
  clause: /rec/time/success
  level: should
  basis: stated
  summary: The route allows for the traffic that is expected at that time.
  unobservable: What traffic a server expects cannot be known from outside.

# Choices

- id: routes.engine.input
  side: server
  clause: /req/routing-engine/input A
  level: must
  editions: ["2021"]
  basis: stated
  summary: Each declared engine is accepted, and another is refused with 400.

- id: routes.engine.defined
  side: server
  clause: /req/routing-engine/input B
  level: must
  editions: ["2021"]
  basis: stated
  summary: The API definition has the engines as an enum, with a default.

- id: routes.engine.declared
  side: server
  clause: /req/routing-engine/conformance-values
  level: must
  editions: ["2021"]
  basis: stated
  summary: The conformance declaration lists the engines.

- id: routes.engine.used
  side: server
  clause: /req/routing-engine/success
  level: must
  editions: ["2021"]
  basis: stated
  summary: The route is computed with the engine that was chosen.
  unobservable: A route need not say which engine made it, and two may give the same route.

- id: routes.algorithm.input
  side: server
  clause: /req/routing-algorithm/input A
  level: must
  editions: ["2021"]
  basis: stated
  summary: Each declared algorithm is accepted, and another is refused with 400.

- id: routes.algorithm.defined
  side: server
  clause: /req/routing-algorithm/input B
  level: must
  editions: ["2021"]
  basis: stated
  summary: The API definition has the algorithms as an enum, with a default.

- id: routes.algorithm.declared
  side: server
  clause: /req/routing-algorithm/conformance-values
  level: must
  editions: ["2021"]
  basis: stated
  summary: The conformance declaration lists the algorithms.

- id: routes.algorithm.used
  side: server
  clause: /req/routing-algorithm/success
  level: must
  editions: ["2021"]
  basis: stated
  summary: The route is computed with the algorithm that was chosen.
  unobservable: A route need not say which algorithm made it, and two may give the same route.

- id: routes.dataset.input
  side: server
  clause: /req/source-dataset/input A
  level: must
  editions: ["2021"]
  basis: stated
  summary: Each declared dataset is accepted, and another is refused with 400.

- id: routes.dataset.defined
  side: server
  clause: /req/source-dataset/input B
  level: must
  editions: ["2021"]
  basis: stated
  summary: The API definition has the datasets as an enum, with a default.

- id: routes.dataset.declared
  side: server
  clause: /req/source-dataset/conformance-values
  level: must
  editions: ["2021"]
  basis: stated
  summary: The conformance declaration lists the datasets.

- id: routes.dataset.used
  side: server
  clause: /req/source-dataset/success
  level: must
  editions: ["2021"]
  basis: stated
  summary: The route is computed with the dataset that was chosen.
  unobservable: A route need not say which dataset made it, and two may give the same route.

- id: routes.mode.input
  side: server
  clause: /req/mode/input A
  level: must
  editions: [draft.1]
  basis: documented
  source: *draft
  summary: Each declared mode of transport is accepted, and another is refused with 400.

- id: routes.mode.defined
  side: server
  clause: /req/mode/input B
  level: must
  editions: [draft.1]
  basis: documented
  source: *draft
  summary: The API definition has the modes as an enum, with the default.

- id: routes.mode.declared
  side: server
  clause: /req/mode/conformance-values A
  level: must
  editions: [draft.1]
  basis: documented
  source: *draft
  summary: The conformance declaration lists the modes.

- id: routes.mode.default
  side: server
  clause: /req/mode/conformance-values B
  level: must
  editions: [draft.1]
  basis: documented
  source: *draft
  summary: With no mode, the route is that of the first one.

- id: routes.processes.profile
  side: server
  clause: "8"
  level: should
  editions: ["2021"]
  basis: stated
  summary: Routing is also offered as a process.
  unobservable: The chapter states no requirement, and calls itself outdated.

# The Route Exchange Model, in a server's replies

- &rem-geojson
  id: routes.rem.geojson
  side: server
  clause: /req/core/route-success B, C, /req/rem/geojson, /req/rem-full/fc
  clauses: {draft.1: "/req/core/compute-route-success B, C, /req/rem/geojson"}
  level: must
  basis: documented
  source: *rem
  summary: A route is valid GeoJSON, and the whole route a FeatureCollection.

- &rem-status
  id: routes.rem.status
  side: server
  clause: /req/rem-full/fc-status
  level: must
  editions: ["2021"]
  basis: documented
  source: *rem
  summary: "A route has a status: accepted, running, successful or failed."

- &rem-roles
  id: routes.rem.roles
  side: server
  clause: /req/rem-full/start B, /req/rem-full/end B, /req/rem-overview/feature B, /req/rem-segment/feature B
  clauses: {draft.1: "/req/rem/features A"}
  level: must
  basis: documented
  source: *rem
  summary: Each feature names its role, under type in 2021 and under featureType in draft.1.

- &rem-features
  id: routes.rem.features
  side: server
  clause: /req/rem-full/fc-features A
  clauses: {draft.1: "/req/rem/features A"}
  level: must
  basis: documented
  source: *rem
  summary: A route has one start and one end. Once it is successful, and only then, it has an overview and segments.

- &rem-start
  id: routes.rem.start
  side: server
  clause: /req/rem-full/start A, C
  clauses: {draft.1: "/req/rem/start A, B"}
  level: must
  basis: documented
  source: *rem
  summary: The start is a Point at the overview's first position, or before success at the definition's.

- &rem-end
  id: routes.rem.end
  side: server
  clause: /req/rem-full/end A, C
  clauses: {draft.1: "/req/rem/end A, B"}
  level: must
  basis: documented
  source: *rem
  summary: >-
    The end is a Point at the overview's last position, or before success at the definition's. In 2021 the last segment
    is there too.

- &rem-overview
  id: routes.rem.overview
  side: server
  clause: /req/rem-overview/feature A, D to H, J
  clauses: {draft.1: "/req/rem/overview A, C, E, H, K, N, P"}
  level: must
  basis: documented
  source: *rem
  summary: The overview is a LineString with its length, in 2021 its duration, and other properties of the right types.

- &rem-segments
  id: routes.rem.segments
  side: server
  clause: /req/rem-segment/feature A, C
  clauses: {draft.1: "/req/rem/segments A, B"}
  level: must
  basis: documented
  source: *rem
  summary: Each segment is a Point on the overview's line, where that segment ends.

- &rem-segment-order
  id: routes.rem.segment-order
  side: server
  clause: /req/rem-full/fc-features B
  clauses: {draft.1: "/req/rem/features B"}
  level: must
  basis: documented
  source: *rem
  summary: Segments come in the order of travel.

- &rem-segment-properties
  id: routes.rem.segment-properties
  side: server
  clause: /req/rem-segment/feature D, E, H, I, L, N
  clauses: {draft.1: "/req/rem/segments C, D, F, G, J, K"}
  level: must
  basis: documented
  source: *rem
  summary: >-
    A segment has its length, in 2021 its duration, and other properties of the right types. An instruction is continue,
    left or right.

- &rem-speed-limit
  id: routes.rem.speed-limit
  side: server
  clause: /req/rem-segment/feature J, K
  clauses: {draft.1: "/req/rem/segments H, I"}
  level: must
  basis: documented
  source: *rem
  summary: A speed limit is a whole number, with the unit kmph or mph.

- &rem-timestamps
  id: routes.rem.timestamps
  side: server
  clause: /req/rem/date-time, /req/rem-full/start D, /req/rem-full/end D, /req/rem-overview/feature I
  clauses: {draft.1: "/req/rem/start C, /req/rem/end C, /req/rem/overview O"}
  level: must
  basis: documented
  source: *rem
  summary: Times are RFC 3339, in draft.1 in UTC, and the arrival is not before the departure.

- &rem-length-sum
  id: routes.rem.length-sum
  side: server
  clause: /req/rem-segment/feature F
  clauses: {draft.1: "/req/rem/overview D"}
  level: must
  basis: documented
  source: *rem
  summary: The segments' lengths add up to the overview's.

- &rem-duration-sum
  id: routes.rem.duration-sum
  side: server
  clause: /req/rem-segment/feature G
  clauses: {draft.1: "/req/rem/overview F, G, /req/rem/segments E"}
  level: must
  basis: documented
  source: *rem
  summary: The segments' durations add up to the overview's. In draft.1 all have one, or none.

- &rem-length
  id: routes.rem.length
  side: server
  clause: /req/rem-overview/feature D
  clauses: {draft.1: "/req/rem/overview C"}
  level: must
  basis: documented
  source: *rem
  summary: The overview's length is that of its line, in metres.

- &rem-segment-lengths
  id: routes.rem.segment-lengths
  side: server
  clause: /req/rem-segment/feature D
  clauses: {draft.1: "/req/rem/segments C"}
  level: should
  basis: documented
  source: *rem
  summary: Each segment's length is that of its part of the line.

- &rem-limits
  id: routes.rem.limits
  side: server
  clause: /rec/rem-overview/properties B
  clauses: {draft.1: "/req/rem/overview I, J, L, M"}
  level: should
  levels: {draft.1: must}
  basis: documented
  source: *rem
  summary: The overview has the lowest of the segments' height limits, and of their weight limits.

- &rem-elevation
  id: routes.rem.elevation
  side: server
  clause: /req/core/route-success D
  clauses: {draft.1: "/req/core/compute-route-success D"}
  level: must
  basis: stated
  summary: Every position has a height, or none has.

- &rem-bbox
  id: routes.rem.bbox
  side: server
  clause: /req/rem/geojson
  level: must
  basis: documented
  source: *rem
  summary: A bbox holds every position of its object.

- &rem-name
  id: routes.rem.name
  side: server
  clause: /rec/rem-full/fc-name
  clauses: {draft.1: "/rec/rem/fc-name"}
  level: should
  basis: documented
  source: *rem
  summary: A route has a name.

- &rem-links
  id: routes.rem.links
  side: server
  clause: /rec/rem-full/fc-links
  clauses: {draft.1: "/rec/rem/links"}
  level: should
  basis: documented
  source: *rem
  summary: A stored route links to itself and to its definition, and in draft.1 any route to its schema.

- &rem-processing-time
  id: routes.rem.processing-time
  side: server
  clause: /rec/rem-overview/properties A
  clauses: {draft.1: "/rec/rem/overview-properties B"}
  level: should
  basis: documented
  source: *rem
  summary: The overview says when it was computed.

- &rem-durations
  id: routes.rem.durations
  side: server
  clause: /rec/rem/overview-properties A, /rec/rem/segment-properties
  level: should
  editions: [draft.1]
  basis: documented
  source: *rem
  summary: The overview and the segments have durations.

- &rem-segment-links
  id: routes.rem.segment-links
  side: server
  clause: /req/rem-segment-with-links/next-prev
  level: must
  editions: ["2021"]
  basis: documented
  source: *rem
  summary: A segment that stands alone has links, and next and prev have the type application/geo+json.

- &rem-spelling
  id: routes.rem.spelling
  side: server
  clause: /req/rem-segment/feature H, I, N
  clauses: {draft.1: "/req/rem/segments F, G, K"}
  level: should
  basis: assumed
  summary: Limits and instructions are under the model's keys, not those of the API's example or of the other edition.

- &rem-feature-ids
  id: routes.rem.feature-ids
  side: server
  clause: /req/rem/geojson
  level: should
  basis: assumed
  summary: No two features of a route share an id.

# The same, in files

- {<<: *rem-geojson, id: routes.document.geojson, side: document}
- {<<: *rem-status, id: routes.document.status, side: document}
- {<<: *rem-roles, id: routes.document.roles, side: document}
- {<<: *rem-features, id: routes.document.features, side: document}
- {<<: *rem-start, id: routes.document.start, side: document}
- {<<: *rem-end, id: routes.document.end, side: document}
- {<<: *rem-overview, id: routes.document.overview, side: document}
- {<<: *rem-segments, id: routes.document.segments, side: document}
- {<<: *rem-segment-order, id: routes.document.segment-order, side: document}
- {<<: *rem-segment-properties, id: routes.document.segment-properties, side: document}
- {<<: *rem-speed-limit, id: routes.document.speed-limit, side: document}
- {<<: *rem-timestamps, id: routes.document.timestamps, side: document}
- {<<: *rem-length-sum, id: routes.document.length-sum, side: document}
- {<<: *rem-duration-sum, id: routes.document.duration-sum, side: document}
- {<<: *rem-length, id: routes.document.length, side: document}
- {<<: *rem-segment-lengths, id: routes.document.segment-lengths, side: document}
- {<<: *rem-limits, id: routes.document.limits, side: document}
- {<<: *rem-elevation, id: routes.document.elevation, side: document}
- {<<: *rem-bbox, id: routes.document.bbox, side: document}
- {<<: *rem-name, id: routes.document.name, side: document}
- {<<: *rem-links, id: routes.document.links, side: document}
- {<<: *rem-processing-time, id: routes.document.processing-time, side: document}
- {<<: *rem-durations, id: routes.document.durations, side: document}
- {<<: *rem-segment-links, id: routes.document.segment-links, side: document}
- {<<: *rem-spelling, id: routes.document.spelling, side: document}
- {<<: *rem-feature-ids, id: routes.document.feature-ids, side: document}

# Clients. The standard addresses servers, so each of these follows from what a server may do.

- id: routes.client.definition
  side: client
  clause: /req/core/compute-route-op B
  level: must
  basis: stated
  summary: The client sends route definitions that fit the schema.

- id: routes.client.positions
  side: client
  clause: "7.2.4"
  level: must
  basis: stated
  summary: The client gives a longitude, then a latitude.

- id: routes.client.media-type
  side: client
  clause: /req/core/compute-route-op B
  level: should
  basis: assumed
  summary: The client labels a definition as JSON.

- id: routes.client.parameters
  side: client
  clause: /req/core/query-param-unknown, /req/core/query-param-invalid
  clauses: {draft.1: "/req/core/query-param-name-unknown, /req/core/query-param-value-invalid"}
  level: must
  basis: stated
  summary: The client uses only the query parameters and values of the API definition.

- id: routes.client.declared-values
  side: client
  clause: /req/core/conformance-values
  level: must
  basis: stated
  summary: The client chooses among the values that the server declares.

- id: routes.client.declared-classes
  side: client
  clause: "7.1, 7.2.3"
  level: must
  basis: stated
  summary: The client uses only the classes that the server declares.

- id: routes.client.location
  side: client
  clause: /req/core/compute-route-success B
  level: must
  editions: ["2021"]
  basis: stated
  summary: The client finds its route by the Location header.

- id: routes.client.relative-location
  side: client
  clause: /req/core/http
  level: should
  editions: ["2021"]
  basis: stated
  summary: The client follows a Location that is relative.

- id: routes.client.polls
  side: client
  clause: /req/rem-full/fc-status
  level: must
  editions: ["2021"]
  basis: stated
  summary: The client reads a route again while it is accepted or running.

- id: routes.client.example-overview
  side: client
  clause: "7.2.6"
  level: should
  editions: ["2021"]
  basis: stated
  summary: The client takes an overview with no geometry as a route that is not finished.

- id: routes.client.failed
  side: client
  clause: /req/rem-full/fc-status
  level: must
  editions: ["2021"]
  basis: stated
  summary: The client stops reading a route that has failed, and does not crash on it.

- id: routes.client.unroutable
  side: client
  clause: /req/core/error, the second A
  clauses: {draft.1: "/req/core/error B"}
  level: must
  basis: stated
  summary: The client does not crash on 422.

- id: routes.client.any-route
  side: client
  clause: /req/core/route-success B, D
  clauses: {draft.1: "/req/core/compute-route-success B, D"}
  level: must
  basis: stated
  summary: The client reads any valid route, whatever is optional in it and wherever its overview stands.
