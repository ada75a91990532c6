- id: streetmanager.activity.life
  side: server
  clause: "Work API: Events and Activities"
  level: must
  basis: stated
  summary: An authority can record an activity, change it and cancel it, and anyone can read it.

- id: streetmanager.activity.reference
  side: server
  clause: "Work API: Events and Activities"
  level: should
  basis: documented
  source: Business rules 1.35, 9.1
  summary: An activity's reference is ARN, the authority's SWA code and a number.

- id: streetmanager.activity.valid
  side: server
  clause: "Work API: Events and Activities"
  level: must
  basis: documented
  source: DfT's OpenAPI files of V3.6
  summary: >-
    An activity is refused if it starts in the past, ends before it starts, or is of the type other with no details.

- id: streetmanager.activity.own
  side: server
  clause: "Work API: Events and Activities"
  level: must
  basis: stated
  summary: Only the authority that recorded an activity can cancel it.

- id: streetmanager.activity.cancelled-stays
  side: server
  clause: "Work API: Events and Activities"
  level: should
  basis: documented
  source: Business rules 1.35, 9.2
  summary: A cancelled activity cannot be changed.

- id: streetmanager.activity.listed
  side: server
  clause: "Reporting API: Activities"
  level: must
  basis: stated
  summary: The list of activities has an authority's own, and for a promoter everyone's. Its filters work.

- id: streetmanager.activity.mapped
  side: server
  clause: "GeoJSON API: Get activities endpoint"
  level: must
  basis: stated
  summary: The map has the activities within a box, and no others.

- id: streetmanager.private-street.notice
  side: server
  clause: "Work API: Create private street notice endpoint"
  level: must
  basis: stated
  summary: A private street notice is issued on a new work, and has that work's reference with -PSN.

- id: streetmanager.private-street.only-private
  side: server
  clause: "Work API: Create private street notice endpoint"
  level: must
  basis: stated
  summary: A notice is only for a private street. Where a part is private, it must give the road category 9.

- id: streetmanager.private-street.cancel
  side: server
  clause: "Work API: Cancel private street notice endpoint"
  level: must
  basis: stated
  summary: A notice can be cancelled while it is issued, and only then.

- id: streetmanager.private-street.listed
  side: server
  clause: "Reporting API: Get Private Street Notices"
  level: must
  basis: stated
  summary: An organisation's own notices can be filtered and exported, and their files listed.

- id: streetmanager.material.recorded
  side: server
  clause: "Work API: Create Material Classification"
  level: must
  basis: stated
  summary: A material classification can be read by its reference, which is a prefix, 8 digits and -MC.

- id: streetmanager.material.one-point
  side: server
  clause: "Work API: Create Material Classification"
  level: must
  basis: stated
  summary: A material classification is at one point.

- id: streetmanager.material.findings
  side: server
  clause: "Work API: Create Material Classification"
  level: should
  basis: documented
  source: The reconstruction of V6.0
  summary: A sample is from today or earlier, and a hazardous one says what it holds.

- id: streetmanager.material.listed
  side: server
  clause: "Reporting API: Get Material Classifications"
  level: must
  basis: stated
  summary: Classifications are listed, exported and mapped. A row describes another hazard only if it has one.

- id: streetmanager.ancillary.life
  side: server
  clause: "Work API: Ancillary Information"
  level: must
  basis: stated
  summary: A promoter can add ancillary information to a permit, and mark it as removed.

- id: streetmanager.ancillary.limits
  side: server
  clause: "Work API: Ancillary Information"
  level: must
  basis: stated
  summary: A permit takes 20 ancillary informations, each at up to 10 points.

- id: streetmanager.ancillary.mapped
  side: server
  clause: "GeoJSON API: Get Ancillary Informations endpoint"
  level: must
  basis: stated
  summary: The map has the ancillary information within a box, until it is removed.

- id: streetmanager.list.interested-parties
  side: server
  clause: Reporting API
  level: should
  basis: assumed
  summary: An authority can list and export the permits on the streets in which the gazetteer gives it an interest.

- id: streetmanager.area.uploaded
  side: server
  clause: "Work API: Geographical Areas"
  level: must
  basis: stated
  summary: A CSV of USRNs makes a geographical area, and another replaces it.

- id: streetmanager.area.filters-lists
  side: server
  clause: "Reporting API: Get permits"
  level: must
  basis: stated
  summary: An authority can keep a list to the streets of a geographical area.

- id: streetmanager.area.valid-file
  side: server
  clause: "Work API: Geographical Areas"
  level: must
  basis: stated
  summary: An area's file must be a CSV with one column of valid, unique USRNs and no heading.

- id: streetmanager.area.own
  side: server
  clause: "Access and Permissions: Role Based Access - HighwayAuthority"
  level: must
  basis: stated
  summary: An authority cannot replace another's geographical area.

- id: streetmanager.area.most-usrns
  side: server
  clause: "Work API: Geographical Areas"
  level: must
  basis: stated
  summary: An area has at most 10,000 USRNs.

- id: streetmanager.area.most-areas
  side: server
  clause: "Work API: Geographical Areas"
  level: must
  basis: stated
  summary: An organisation has at most 100 areas.

- id: streetmanager.file.size
  side: server
  clause: "Work API: Upload file endpoint"
  level: must
  basis: stated
  summary: A file can have up to 10 MB, and no more.

- id: streetmanager.file.count
  side: server
  clause: "Work API: Upload file endpoint"
  level: must
  basis: stated
  summary: Up to 50 files can be linked to one thing, and no more.

- id: streetmanager.work.latest-50
  side: server
  clause: "Sequencing: Viewing works and permits"
  level: must
  basis: stated
  summary: A work shows its latest 50 permits.
