- id: streetmanager.act-limits-phase
  clause: Get HS2 Act Limits endpoint
  says: The layer takes a box, as in V3.6. V6.0 also requires phase.
  we_do: The suite sends it. Under /v5 the simulator takes phase_1 without it, and no client is judged on it.
  why: Nothing says when it came.
  requirements:
    - streetmanager.hs2.act-limits
    - streetmanager.client.valid-queries
