- id: streetmanager.notification.confirmed-first
  side: server
  clause: "Event API: API Notifications"
  level: should
  basis: documented
  source: DfT's pages on open data
  summary: A new endpoint is asked to confirm its subscription, and hears of nothing until it has.

- id: streetmanager.notification.in-48-hours
  side: server
  clause: "Event API: API Notifications"
  level: should
  basis: stated
  summary: A subscription cannot be confirmed after 48 hours.

- id: streetmanager.notification.one-subscription
  side: server
  clause: "Event API: API Notifications"
  level: must
  basis: stated
  summary: An organisation has at most one subscription.

- id: streetmanager.notification.unsubscribe
  side: server
  clause: "Event API: API Notifications"
  level: must
  basis: stated
  summary: An organisation can end its confirmed subscription, and then make another.

- id: streetmanager.notification.own-works
  side: server
  clause: "Event API: API Notifications"
  level: should
  basis: assumed
  summary: An organisation is notified of its own works and of no others, in the form of the open data feed.

- id: streetmanager.notification.event-types
  side: server
  clause: "Event API: API Notifications"
  level: should
  basis: assumed
  summary: A grant, a start and a stop have the event types of the open data feed.

- id: streetmanager.notification.signed
  side: server
  clause: "Event API: API Notifications"
  level: should
  basis: documented
  source: DfT's pages on open data
  summary: Each message bears a signature that the certificate at its SigningCertURL verifies.
