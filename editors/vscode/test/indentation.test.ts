import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

interface Configuration {
  indentationRules: { increaseIndentPattern: string; decreaseIndentPattern: string };
}

const rules = (JSON.parse(readFileSync("language-configuration.json", "utf8")) as Configuration).indentationRules;

function matching(pattern: string, lines: string[]): string[] {
  return lines.filter((line) => new RegExp(pattern).test(line));
}

void test("the line after one that opens a block is indented", () => {
  const opening = ["- set:", "- if: a < b", "  then:", "  else:  // rare", "- for: x in xs", "- function: f(a: int)", "  - Gold(rate):", '  - "a: b", "/":', "  - _:"];
  const plain = ["- print: a", "  - total: 0", "    - break:", "  - return:", "  elif: a", "// note:", "- print: 1  // so:", '- print: "a:"', "  rust: crate::f", ""];
  assert.deepEqual(matching(rules.increaseIndentPattern, [...opening, ...plain]), opening);
});

void test("`else` and `elif` go back to the level of `then`", () => {
  const clauses = ["    else:", "    elif: a > 1", "    else:  // rare"];
  assert.deepEqual(matching(rules.decreaseIndentPattern, [...clauses, "    then:", "    - else_: 1", "    else 2]"]), clauses);
});
