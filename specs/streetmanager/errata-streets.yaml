- id: streetmanager.activity-reference
  clause: "Work API: Events and Activities"
  says: The business rules count an authority's activities from 001. DfT's sample notification has 8 digits.
  we_do: The simulator counts from 001. Any number of at least 3 digits passes.
  why: Both are from DfT.
  requirements:
    - streetmanager.activity.reference

- id: streetmanager.activity-dates
  clause: "Work API: Events and Activities"
  says: A start date must be in the future, and an end date after it.
  we_do: Today is allowed, and so is an end on the day of the start. A change may keep a start that has passed.
  why: Dates stand for whole days, and the times have members of their own.
  requirements:
    - streetmanager.activity.valid

- id: streetmanager.private-street-work
  clause: "Work API: Create private street notice endpoint"
  says: A notice opens a work. The guide does not say what becomes of that work.
  we_do: It is planned, is cancelled with the notice, and can have no permit. None of that is judged.
  why: No status of a work is for private streets.
  requirements:
    - streetmanager.private-street.notice
    - streetmanager.private-street.cancel

- id: streetmanager.material-path
  clause: "Work API: Create Material Classification"
  says: The path is /material-classification for a POST, and plural for a GET.
  we_do: Both are plural.
  why: V6.0 has them so.
  requirements:
    - streetmanager.material.recorded

- id: streetmanager.material-list-class
  clause: "Reporting API: Get Material Classifications"
  says: The filter material_classification_classification is mandatory. In V6.0 it is optional.
  we_do: The suite always sends it. The simulator demands it under /v5 alone.
  why: Each source is followed for its own version.
  requirements:
    - streetmanager.material.listed

- id: streetmanager.ancillary-count
  clause: "Work API: Ancillary Information"
  says: A permit can have 20 ancillary informations, and yet shows the latest 50.
  we_do: One that is removed is shown, and does not count. The suite removes none on its way to the limit.
  why: Only so can both hold.
  requirements:
    - streetmanager.ancillary.limits

- id: streetmanager.ancillary-geometry
  clause: "GeoJSON API: Get Ancillary Informations endpoint"
  says: Ancillary information has up to 10 points, and a feature can be a point, a line or a polygon.
  we_do: The feature is the points' centre, and is found by any one of them.
  why: The points themselves are among its properties.
  requirements:
    - streetmanager.ancillary.mapped

- id: streetmanager.interested-parties
  clause: Reporting API
  says: The guide does not have the list of interested-party permits. V6.0 has it, and gives it no roles.
  we_do: It is for authorities, and goes by a street's interest_authorities.
  why: Its export is for authorities alone.
  requirements:
    - streetmanager.list.interested-parties

- id: streetmanager.area-managers
  clause: "Work API: Geographical Areas"
  says: >-
    Areas are for an authority's Admin, who cannot be an API user. The OpenAPI files take an Admin or a
    HighwayAuthority user.
  we_do: The simulator takes either (areas_need_admin). The suite uploads as a user who is both.
  why: Otherwise no API user could upload one.
  requirements:
    - streetmanager.area.uploaded

- id: streetmanager.area-usrns
  clause: "Work API: Geographical Areas"
  says: The USRNs of an area must be valid.
  we_do: They must be in the range of USRNs, and need not be in the gazetteer (area_streets_must_exist).
  why: The guide does not say which it means.
  requirements:
    - streetmanager.area.valid-file

- id: streetmanager.megabytes
  clause: "Work API: Upload file endpoint"
  says: A file cannot exceed 10MB.
  we_do: The simulator takes 10 x 2^20 bytes. Nothing between 10^7 bytes and that is judged.
  why: A megabyte has two sizes.
  requirements:
    - streetmanager.file.size
