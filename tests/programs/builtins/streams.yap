- import: "lib/given.yap"
- print: [input(), read_input(), read_input()]
- print: [env(given("YAP_NEVER_SET")), env(given("PATH")) != None]
// Neither reaches standard output.
- call: print_error(given("text"))
- call: print_error(given([1]))
