- set:
  - numbers: []
  - total: 0
- for: i in range(200000)
  do:
    - call: push(numbers, (i * 37) % 1001)
- for: i in range(1, len(numbers))
  do:
    - set:
      - numbers[i]: (numbers[i] + numbers[i - 1]) % 1001
- for: number in numbers
  do:
    - if: number > 500
      then:
        - set:
          - total += number
- print: total
