- id: routes.erratum.example-names
  clause: "7.2.6"
  says: >-
    The API's examples call the overview "route overview" and write instruction and maxHeight. The model wants overview,
    instructions and maxHeight_m.
  we_do: Following the example earns a warning. The simulator follows the model.
  why: The text contradicts itself, and a real server follows the example.
  requirements: [routes.rem.roles, routes.document.roles, routes.rem.spelling, routes.document.spelling]

- id: routes.erratum.unfinished-overview
  clause: "7.2.6"
  says: >-
    The API shows an unfinished route with an overview that has no geometry. The model has an overview only on success.
  we_do: Such an overview earns a warning, and so does a client that cannot take one.
  why: The text contradicts itself.
  requirements: [routes.rem.features, routes.document.features, routes.client.example-overview]

- id: routes.erratum.sizes-in-the-body
  clause: /req/max-height/input, /req/max-weight/input
  says: >-
    Height and weight are members of the definition, yet their schemas put them in the query. The 2021 text does not say
    which tons it means.
  we_do: They are sent in the body, and the weight in tonnes.
  why: The sentences say so, and draft.1 settled on tonnes.
  requirements: [routes.height.input, routes.weight.input, routes.weight.passable]

- id: routes.erratum.empty-values
  clause: /req/core/conformance-values
  says: The schema has minItems on the items instead of the list, and in 2021 does not require the class's key.
  we_do: A missing or an empty list fails.
  why: The sentence demands every value, and there is always one.
  requirements:
    - routes.preference.declared
    - routes.engine.declared
    - routes.algorithm.declared
    - routes.dataset.declared
    - routes.mode.declared

- id: routes.erratum.two-parts-a
  clause: /req/core/error
  says: >-
    In 2021 both of its parts are lettered A. It does not say whether an asynchronous route that cannot be found gets
    422 or fails later.
  we_do: Either passes. A position off the earth may get either, or 400; in draft.1 it must get 400.
  why: A server may learn only by searching that there is no route.
  requirements: [routes.compute.unroutable, routes.compute.invalid]

- id: routes.erratum.identical-sums
  clause: /req/rem-segment/feature F, G
  says: The sums must be identical, with no tolerance.
  we_do: A difference that rounding the figures could explain earns a warning, and a greater one fails.
  why: Real servers round each figure by itself, and draft.1's tests leave the tolerance to the tester.
  requirements:
    - routes.rem.length-sum
    - routes.document.length-sum
    - routes.rem.duration-sum
    - routes.document.duration-sum

- id: routes.erratum.identical-positions
  clause: /req/rem-full/start C, /req/rem-full/end C
  says: The start and the end must be identical to the ends of the line, yet OGC's own example misses them.
  we_do: >-
    More than a millimetre fails. A segment's point may be a metre off the line, and need not be one of its positions.
  why: >-
    A copy can be exact, whereas a point on a line cannot. Only draft.1's tests, and not its requirements, want a
    segment on a position.
  requirements:
    - routes.rem.start
    - routes.document.start
    - routes.rem.end
    - routes.document.end
    - routes.rem.segments
    - routes.document.segments

- id: routes.erratum.measured-length
  clause: /req/rem-overview/feature D
  says: It does not say how well the length must fit the line.
  we_do: Beyond 3% and 10 m it warns, and beyond 10% and 50 m it fails.
  why: A line may be simplified, and a length may allow for slopes.
  requirements: [routes.rem.length, routes.document.length, routes.rem.segment-lengths, routes.document.segment-lengths]

- id: routes.erratum.near
  clause: /req/intermediate-waypoints/success
  says: A route must pass close to a waypoint, but no distance is given.
  we_do: It is near_metres, by default 500.
  why: The standard's own example ends 305 m from where it was asked to.
  requirements: [routes.waypoints.order, routes.route.ends]

- id: routes.erratum.result-set-before-success
  clause: /req/result-set/success
  says: It does not say what a result set is before the route is successful.
  we_do: Result sets are judged only on successful routes. Until then the simulator gives the whole document.
  why: Only that has a status.
  requirements: [routes.result-set.overview, routes.result-set.segments]

- id: routes.erratum.tolerant-queries
  clause: /req/core/query-param-name-unknown
  says: OGC API - Common, on which draft.1 rests, demands 400 and also permits a server to be tolerant.
  we_do: In draft.1 it only warns.
  why: A permission cannot fail.
  requirements: [routes.query.unknown, routes.query.invalid]

- id: routes.erratum.tests-beside-inputs
  clause: draft.1, annex A
  says: >-
    The abstract tests put name, height, weight, obstacles and when beside inputs, leave out value, and cite ids that do
    not exist.
  we_do: Definitions follow the requirements. A client that follows the tests earns a warning.
  why: A server may ignore members that stand there.
  requirements: [routes.compute.accepted, routes.obstacles.input, routes.client.definition]

- id: routes.erratum.whole-speed-limit
  clause: /req/rem/segments H
  says: >-
    In draft.1 a speed limit is an integer in the text, and any number in the schema. That schema also makes a link's
    length text.
  we_do: The text counts. A link's length is not judged.
  why: The requirement is the text.
  requirements: [routes.rem.speed-limit, routes.document.speed-limit]

- id: routes.erratum.relation-case
  clause: /req/core/root-success
  says: >-
    draft.1 gives its requirement for the link to the routes the id of another, and earlier texts wrote OGC in the
    relation in capitals.
  we_do: Relations are compared whatever their case.
  why: RFC 8288 compares them so.
  requirements: [routes.landing.routes-link]

- id: routes.erratum.route-path
  clause: "10"
  says: The chapter on security writes /route/ for /routes/.
  we_do: The path is /routes/.
  why: Every requirement has it so.
  requirements: [routes.route.answered]

- id: routes.erratum.language-parameter
  clause: /req/core/query-param-invalid, /req/core/route-success E
  says: A value that the API definition does not list must be refused, but a language that the server lacks must not.
  we_do: A server's own parameter lang, language or locale is not tried with an unlisted value.
  why: It stands in for Accept-Language, so either answer can be defended.
  requirements: [routes.query.invalid]
