// Each step makes a new record from the fields of the old one.

- options:
  - precedence: usual
- record: Vm
  fields:
    - stack: [int]
    - env: {string: int}
    - out: [string]
- function: pushv(vm, v)
  do:
    - return: Vm(vm.stack + [v], vm.env, vm.out)
- function: popv(vm)
  do:
    - set:
      - v: pop(vm.stack)
    - return: (v, vm)
- function: store(vm, name)
  do:
    - set:
      - (v, vm): popv(vm)
    - set:
      - env: vm.env
    - set:
      - env[name]: v
    - return: Vm(vm.stack, env, vm.out)
- set:
  - n: int(input())
- set:
  - vm: Vm([], {}, [])
- for: i in range(n)
  do:
    - set:
      - vm: store(pushv(vm, i), "v" + str(i))
- print: len(vm.env)
