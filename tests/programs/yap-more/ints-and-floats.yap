- function: total(prices)
  do:
    - set:
      - sum: 0
    - for: price in prices
      do:
        - set:
          - sum: sum + price
    - return: sum
- print: [total([]), total([1.5, 2]), total([0.5]) / 2]
- print: sum(slice([1.5], 0, 0))
- print: [min(1, 2.0), max(3, 2), pow(2, -1.0), pow(3, 41), -7.5 % 2, abs(-2.5)]
- print: [floor(-1.5), ceil(1.2), round(2.5), int("-7"), float(" 1e3 "), sqrt(-1)]
- print: sorted([2, 1.5, -1, sqrt(-1), 1])
- print: sorted([[2, "a"], [1, "z"], [1], [1, "b"]])
- print: {"b": 1, 2: [], -1: 1.0e-7}
