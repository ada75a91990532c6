- id: streetmanager.fee-report-format
  clause: Generate Fees CSV
  says: The guide makes fee_report_format optional. V6.0 requires it, and V3.6 lacks it.
  we_do: >-
    The suite sends it. Under /v5 the simulator takes all_orgs_one_csv without it, and a client that omits it is
    warned.
  why: The guide is the only source of version 5.
  requirements:
    - streetmanager.fees.formats
    - streetmanager.client.valid-bodies

- id: streetmanager.fee-transactions
  clause: Generate Fees CSV
  says: >-
    Granting is chargeable. Nothing says whether deeming is, and an early draft of the rules reports only works that
    have ended.
  we_do: >-
    Both are settings (automatic_grants_are_charged, fees_await_the_end). The suite ends its works, and lets nothing
    deem. Its change of category is from minor to standard. The dates of a report are whole days in London.
  why: No source settles them.
  requirements:
    - streetmanager.fees.transactions
    - streetmanager.fees.period

- id: streetmanager.fee-matrix-missing
  clause: Fee Matrix
  says: Any user can read a matrix that the authority has filled in.
  we_do: One that is not filled in is 404, and then the check is left out. DataExport cannot read one.
  why: The guide gives no other answer, and V6.0 lists the roles.
  requirements:
    - streetmanager.fees.matrix
