- import: "lib/given.yap"
- set:
  - words: ["pear", "fig", "plum", "yew"]
  // Only a check at run time can tell that these have an order.
  - mixed: [[2, "a"], [1, "b"], [1, "a"]]
  // A map has no order, but none of these lists holds one.
  - hollow: [slice([{"a": 1}], 0, 0), []]
- print: [min(given([3, 1, 2])), max(given([3, 1, 2]))]
- print: [min(given([0.5, sqrt(-1)])), max(given([0.5, sqrt(-1)]))]
- print: [min(given(mixed)), max(given(mixed))]
- print: [min(given(hollow)), max(given(hollow)), sorted(given(hollow))]
- print: [min(given("b"), given("ab")), max(given("b"), given("ab"))]
- print: [min(given([1, 2]), given([1])), max(given([1, 2]), given([1]))]
- print: [min(given(mixed[0]), given(mixed[1])), max(given(mixed[0]), given(mixed[1]))]
- print: [min((1, True), (1, False)), max((1, True), (1, False))]
- print: sorted([(0.5, "b"), (0.5, "a"), (-1.0, "c")])

// Of elements with equal keys, the first wins.
- print: [min(given(words), word -> len(word)), max(given(words), word -> len(word))]
- print: sorted(given(words), word -> len(word))
- print: group(given(words), word -> len(word))
- print: [min(given([0, 1, 2]), i -> mixed[i]), max(given([0, 1, 2]), i -> mixed[i])]
- print: sorted(given([0, 1, 2]), i -> mixed[i])
- print: min(given(slice(words, 0, 0)))
