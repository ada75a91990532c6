# An organisation has events posted to a URL of its own.
requests:
  NewSubscription:
    $with: Delegation
    api_endpoint!: text 2048
    subscription_description: text 100

replies:
  SubscriptionCreated:
    subscription_reference_number!: text

operations:
  subscribe:
    route: POST /event/api-notifications/subscribe
    roles: parties
    body: NewSubscription
    reply: 200? SubscriptionCreated
  unsubscribe: {route: POST /event/api-notifications/unsubscribe, roles: parties, body: DelegationOnly, reply: 204?}
