- id: streetmanager.receiver.confirms
  side: client
  roles: [receiver]
  clause: "Event API: API Notifications"
  level: must
  basis: stated
  summary: The receiver confirms its subscription, by fetching the SubscribeURL.

- id: streetmanager.receiver.accepts
  side: client
  roles: [receiver]
  clause: "Technical Overview: Notifications"
  level: must
  basis: documented
  source: DfT's pages on open data
  summary: The receiver answers each true notification of a permit with a success.

- id: streetmanager.receiver.accepts-activities
  side: client
  roles: [receiver]
  clause: "Technical Overview: Notifications"
  level: must
  basis: documented
  source: DfT's pages on open data
  summary: A receiver that takes activities answers each true notification of one with a success.

- id: streetmanager.receiver.forged-notification
  side: client
  roles: [receiver]
  clause: "Technical Overview: Notifications"
  level: must
  basis: documented
  source: Amazon's guide to verifying the signatures of SNS messages
  summary: The receiver does not take a notification whose signature is false, and goes on taking true ones.

- id: streetmanager.receiver.forged-confirmation
  side: client
  roles: [receiver]
  clause: "Technical Overview: Notifications"
  level: must
  basis: documented
  source: Amazon's guide to verifying the signatures of SNS messages
  summary: The receiver does not follow a request for confirmation whose signature is false.

- id: streetmanager.receiver.certificate-host
  side: client
  roles: [receiver]
  clause: "Technical Overview: Notifications"
  level: should
  basis: documented
  source: Amazon's guide to verifying the signatures of SNS messages
  summary: The receiver trusts no certificate from a host that is not the service's.

- id: streetmanager.receiver.duplicates
  side: client
  roles: [receiver]
  clause: "Technical Overview: Notifications"
  level: should
  basis: assumed
  summary: The receiver survives a message that comes twice.

- id: streetmanager.receiver.disorder
  side: client
  roles: [receiver]
  clause: "Technical Overview: Notifications"
  level: should
  basis: assumed
  summary: The receiver survives messages that come out of order.

- id: streetmanager.receiver.new-fields
  side: client
  roles: [receiver]
  clause: Versioning and Release Management
  level: should
  basis: documented
  source: DfT's pages on open data
  summary: The receiver takes a notification with fields that it does not know.
