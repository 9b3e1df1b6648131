// Compiles postfix text for a small stack machine, and runs it.
- options:
  - precedence: usual

- enum: Step
  cases:
    - Push(value: float)
    - Load(name: string)
    - Store(name: string)
    - Apply(symbol: string)
    - Swap
    - JumpUnlessZero(target: int)

- record: Machine
  fields:
    - stack: [float]
    - variables: {string: float}
    - counter: int
    - trace: [string]

- function: compile(word: string) -> Step
  do:
    - set:
      - number: parse_float(word)
      - rest: slice(word, 1, len(word))
    - if: number != None
      then:
        - return: Step.Push(number)
    - match: word[0]
      cases:
        - "+", "-", "*":
          - return: Step.Apply(word)
        - "~":
          - return: Step.Swap
        - "=":
          - return: Step.Store(rest)
        - "@":
          - return: Step.JumpUnlessZero(int(rest))
        - _:
          - return: Step.Load(word)

- function: take_two(inout stack: [float]) -> (float, float)
  do:
    - set:
      - right: pop(stack)
    - return: (pop(stack), right)

- function: run(inout machine: Machine, step: Step)
  do:
    - set:
      - machine.counter += 1
    - match: step
      cases:
        - Push(value):
          - call: push(machine.stack, value)
        - Load(name):
          - call: push(machine.stack, get(machine.variables, name) ?? 0.0)
        - Store(name):
          - set:
            - machine.variables[name]: pop(machine.stack)
          - call: push(machine.trace, $"{name}={machine.variables[name]:.1}")
        - Apply(symbol):
          - set:
            - (a, b): take_two(machine.stack)
          - call: push(machine.stack, a + b if symbol == "+" else a - b if symbol == "-" else a * b)
        - Swap:
          - set:
            - top: len(machine.stack) - 1
            - (machine.stack[top], machine.stack[top - 1]): (machine.stack[top - 1], machine.stack[top])
        - JumpUnlessZero(target):
          - if: pop(machine.stack) != 0
            then:
              - set:
                - machine.counter: target

- set:
  - program: [compile(word) for word in split("1 =f 4 =n f n * =f 1 n ~ - =n n @4")]
  - machine: Machine([], {}, 0, [])
- while: machine.counter < len(program)
  do:
    - call: run(machine, program[machine.counter])
- print: join(machine.trace, " ")
- print: machine.variables
- print: slice(program, 0, 3)
