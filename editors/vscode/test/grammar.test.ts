// Runs the grammar with the tokenizer that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar, type IGrammar } from "vscode-textmate";

const GRAMMAR = "syntaxes/yap.tmLanguage.json";

const loading: Promise<IGrammar | null> = new Registry({
  onigLib: oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(GRAMMAR, "utf8"), GRAMMAR)),
}).loadGrammar("source.yap");

interface Token {
  text: string;
  /** The innermost scope, without `.yap`. */
  scope: string;
}

async function tokenize(source: string): Promise<Token[][]> {
  const grammar = await loading;
  assert.ok(grammar);
  let state = INITIAL;
  return source.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scope: scopes.at(-1)?.replace(/\.yap$/, "") ?? "",
    }));
  });
}

/** Adds a test that the last token with each text has that scope. */
function scopes(name: string, source: string, expected: Record<string, string>): void {
  void test(name, async () => {
    const tokens = (await tokenize(source)).flat().reverse();
    const found = Object.keys(expected).map((text) => [text, tokens.find((token) => token.text === text)?.scope]);
    assert.deepEqual(Object.fromEntries(found), expected);
  });
}

scopes("statements and clauses", "#!/bin/yap2rs run\n- for: inout x in xs\n  do:\n    - print: not x  // why", {
  "#!/bin/yap2rs run": "comment.line.shebang",
  "-": "punctuation.definition.block.sequence.item",
  for: "keyword.control",
  inout: "storage.modifier",
  in: "keyword.control",
  do: "keyword.control",
  print: "keyword.other",
  not: "keyword.operator.word",
  xs: "variable.other",
  "// why": "comment.line.double-slash",
});

scopes("the word of a statement is a variable under set", "- set:\n  - match: 1\n\n// note\n  - test += 2\n- while: True", {
  match: "variable.other",
  test: "variable.other",
  "+=": "keyword.operator",
  while: "keyword.control",
  True: "constant.language",
});

scopes("a function", "- function: fee(inout a: [int], b,\n    c: {string: Line?}) -> date\n  do:\n    - return: max(a.size)", {
  function: "storage.type",
  fee: "entity.name.function",
  inout: "storage.modifier",
  b: "variable.parameter",
  c: "variable.parameter",
  int: "support.type.primitive",
  string: "support.type.primitive",
  date: "support.type.primitive",
  Line: "entity.name.type",
  do: "keyword.control",
  max: "entity.name.function",
  size: "variable.other.property",
});

scopes(
  "types and options",
  "- options:\n  - overflow: trap\n- record: Order\n  rust: crate::Sale\n  fields:\n    - for: u8\n- enum: Tier\n  cases:\n    - Gold(rate: float)\n- print: Tier.Basic",
  {
    overflow: "variable.other.property",
    trap: "support.constant",
    Order: "entity.name.type",
    "crate::Sale": "entity.name.namespace",
    for: "variable.parameter",
    u8: "support.type.primitive",
    Gold: "variable.other.enummember",
    float: "support.type.primitive",
    Basic: "variable.other.enummember",
    print: "keyword.other",
  },
);

scopes("numbers", "- print: [0xFF, 1_000, 2.5e-3, 19.99d, x1]", {
  "0xFF": "constant.numeric",
  "1_000": "constant.numeric",
  "2.5e-3": "constant.numeric",
  "19.99d": "constant.numeric",
  x1: "variable.other",
});

scopes("a plain string has no escapes, holes or comments", '- print: "a//{b}\\" + c', {
  '"a//{b}\\"': "string.quoted.double",
  c: "variable.other",
});

scopes("a template", '- print: $"{{ \\" \\u{1F600} \\q {total + 1:>8,.2} // end" + d', {
  "{{": "constant.character.escape",
  '\\"': "constant.character.escape",
  "\\u{1F600}": "constant.character.escape",
  "\\q": "invalid.illegal.escape",
  total: "variable.other",
  ":>8,.2": "constant.other.placeholder",
  " // end": "string.interpolated",
  d: "variable.other",
});

for (const open of ['- print: "a', '- print: $"a {b', "- print: [(1", "- function: f(a, (b"]) {
  scopes(`what is left open in \`${open}\` spares the next statement`, `${open}\n- assert: ok`, {
    assert: "keyword.other",
    ok: "variable.other",
  });
}

void test("every word of the examples has a scope", async () => {
  const examples = readdirSync("../../examples").filter((name) => name.endsWith(".yap"));
  assert.ok(examples.length > 5);
  for (const name of examples) {
    const tokens = (await tokenize(readFileSync(`../../examples/${name}`, "utf8"))).flat();
    const plain = tokens.filter(({ text, scope }) => /\w/.test(text) && /^(source|invalid)/.test(scope));
    assert.deepEqual(plain, [], name);
  }
});
