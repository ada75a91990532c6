- id: streetmanager.notification-payload
  clause: "Event API: API Notifications"
  says: An organisation can subscribe to the events of its works. No source gives those messages.
  we_do: >-
    They have the envelope and the payload of the open data feed. A service that sends others is only warned. A deemed
    permit is told of as granted.
  why: That feed's messages are the only ones that DfT describes.
  requirements:
    - streetmanager.notification.own-works
    - streetmanager.notification.event-types
    - streetmanager.receiver.accepts

- id: streetmanager.unconfirmed-subscription
  clause: "Event API: API Notifications"
  says: A subscription that is not confirmed within 48 hours gets stuck, and still receives notifications.
  we_do: >-
    Until it is confirmed it gets nothing, and cannot be ended. After 48 hours it lapses. The suite subscribes only
    for an organisation that it has made through the control API.
  why: SNS delivers nothing to an unconfirmed endpoint, and a stuck subscription would spoil a real account.
  requirements:
    - streetmanager.notification.confirmed-first
    - streetmanager.notification.in-48-hours

- id: streetmanager.notification-endpoint
  clause: "Technical Overview: Notifications"
  says: An endpoint must be HTTPS.
  we_do: The simulator posts to plain HTTP too.
  why: A receiver under test is usually behind the proxy that ends TLS.
  requirements:
    - streetmanager.receiver.accepts

- id: streetmanager.silent-refusal
  clause: "Technical Overview: Notifications"
  says: A receiver must verify a signature before it acts. Nothing says what it should answer.
  we_do: >-
    A success for a forged notification fails only if the receiver has never fetched the certificate. Otherwise it
    warns.
  why: A receiver may answer first and check afterwards, and the outside cannot see what it then does.
  requirements:
    - streetmanager.receiver.forged-notification
