- set:
  // The base fee in cents, for each country that we ship to.
  - base_fees: {"NL": 395, "BE": 495, "DE": 695}
