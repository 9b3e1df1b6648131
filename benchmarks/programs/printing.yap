- for: i in range(int(input()))
  do:
    - print: $"line {i}: {i * i % 1000}"
