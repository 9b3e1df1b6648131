- set:
  // The base fee in cents, for each country that we ship to.
  - base_fees: {"NL": 395, "BE": 495, "DE": 695}

- test: "shipping at home is the cheapest"
  do:
    - assert: base_fees["NL"] == min(values(base_fees))
