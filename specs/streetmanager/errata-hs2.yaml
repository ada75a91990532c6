- id: streetmanager.act-limits-phase
  clause: Get HS2 Act Limits endpoint
  says: The layer takes a box, as in V3.6. V6.0 also requires phase.
  we_do: The suite sends it. Under /v5 the simulator takes phase_1 without it, and no client is judged on it.
  why: Nothing says when it came.
  requirements:
    - streetmanager.hs2.act-limits
    - streetmanager.client.valid-queries

- id: streetmanager.london-code
  clause: Get permits
  says: The business rules give Transport for London 42 days, and not 28, to answer HS2. No source gives its SWA code.
  we_do: The simulator assumes 0020, and has the setting tfl_swa_code. Nobody is judged on either period.
  why: The code is unconfirmed.
  requirements:
    - streetmanager.hs2.consultation
