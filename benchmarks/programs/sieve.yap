- set:
  - n: int(input())
  - is_prime: repeat(True, n + 1)
  - count: 0
- for: i in range(2, n + 1)
  do:
    - if: is_prime[i]
      then:
        - set:
          - count: count + 1
          - multiple: i * i
        - while: multiple <= n
          do:
            - set:
              - is_prime[multiple]: False
              - multiple: multiple + i
- print: count
