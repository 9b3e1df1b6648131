// A queue in a field, served from the front. Every third job comes back.
- function: serve(inout office)
  do:
    - set:
      - job: remove(office.waiting, 0)
      - office.served += job
    - if: (job % 3) == 0
      then:
        - call: push(office.waiting, job + 1)

- set:
  - office: {"waiting": range(300000), "served": 0}
- while: len(office.waiting) > 0
  do:
    - call: serve(office)
- print: office.served
