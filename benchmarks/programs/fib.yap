- function: fib(n)
  do:
    - if: n < 2
      then:
        - return: n
    - return: fib(n - 1) + fib(n - 2)

- print: fib(int(input()))
