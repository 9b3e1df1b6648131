- import: "lib/given.yap"
- print: [parse_int(given(" -12 ")), parse_int(given("1.5")), parse_int(given(""))]
- print: [parse_int(given("9223372036854775807")), parse_int(given("9223372036854775808"))]
- print: [parse_float(given("2.5e1")), parse_float(given("7")), parse_float(given("seven"))]
- print: [type_of(given(1)), type_of(given(1.0)), type_of(given(True)), type_of(given("1"))]
- print: [type_of(given([1])), type_of(given({1: 1})), type_of(given(None)), type_of((1, 2))]
- for: number in [1, 1.5]
  do:
    - print: type_of(number)
