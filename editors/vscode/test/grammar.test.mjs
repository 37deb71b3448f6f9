// Tokenises with VS Code's own engine, and with its grammar for Rust.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const require = createRequire(import.meta.url);
const { grammars } = require("../package.json").contributes;

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => {
    const own = grammars.find((grammar) => grammar.scopeName === scope);
    return require(own ? `../${own.path}` : "tm-grammars/grammars/rust.json");
  },
  getInjections: (scope) =>
    grammars.filter((grammar) => grammar.injectTo?.includes(scope)).map((it) => it.scopeName),
});

/** Gives the innermost scope of the first token with each text. */
async function scopes(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const found = new Map();
  let stack = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    for (const token of tokens) {
      const word = line.slice(token.startIndex, token.endIndex).trim();
      if (!found.has(word)) found.set(word, token.scopes.at(-1));
    }
  }
  return found;
}

async function expect(language, text, expected) {
  const found = await scopes(language, text);
  const actual = Object.keys(expected).map((word) => [word, found.get(word)]);
  assert.deepEqual(Object.fromEntries(actual), expected);
}

test("integers and fields", () =>
  expect("hope", `data leg == leg(to : int);\nleg(end == trip.type, n :: number);`, {
    to: "variable.other.member.hope",
    end: "variable.other.member.hope",
    type: "variable.other.member.hope",
    int: "support.type.hope",
    number: "entity.name.type.parameter.hope",
  }));

test("a definition", () =>
  expect("hope", `data tree == leaf;\ndec size, <+> : tree -> num;\n--- size t <= 1.5e3; ! why`, {
    tree: "entity.name.type.hope",
    size: "entity.name.function.hope",
    "<+>": "entity.name.function.hope",
    "->": "keyword.operator.hope",
    num: "support.type.hope",
    "---": "keyword.other.hope",
    "<=": "keyword.other.hope",
    "1.5e3": "constant.numeric.hope",
    why: "comment.line.hope",
  }));

test("every reserved word of the manual is a keyword", async () => {
  const manual = readFileSync(require.resolve("../../../docs/language.md"), "utf8");
  const words = /The reserved words are `([^`]+)`/.exec(manual)[1].split(/\s+/);
  assert.ok(words.length > 30);
  for (const word of words) assert.match((await scopes("hope", word)).get(word), /^keyword/, word);
});

test("a name or a symbol is taken whole", () =>
  expect("hope", `x' y' iffy decode if' x1 <==> '!' "a!\\n" '\\''`, {
    "x'": "source.hope",
    iffy: "source.hope",
    decode: "source.hope",
    "if'": "source.hope",
    x1: "source.hope",
    "<==>": "keyword.operator.hope",
    "'!'": "string.quoted.single.hope",
    "a!": "string.quoted.double.hope",
    "\\n": "constant.character.escape.hope",
    "'\\''": "string.quoted.single.hope",
  }));

test("an unclosed string ends with its line", () =>
  expect("hope", `"open\nuses list;`, { uses: "keyword.other.hope" }));

test("attributes, and the operators of 1980", () =>
  expect("hope", `#![export]\n#[rust(a::b)]\nprefix ~ : 6`, {
    "#![export]": "meta.attribute.hope",
    "#[rust(a::b)]": "meta.attribute.hope",
    prefix: "keyword.other.hope",
  }));

test("a test's attribute ends before its expression", () =>
  expect("hope", `#[test] if true then [1] = [1] else false;`, {
    "#[test]": "meta.attribute.hope",
  }));

test("a block in Rust is Hope as far as its own closing brace", () =>
  expect(
    "rust",
    `hope! {\n/// A doc }\n! a note\ndec f : set num;\n--- f <= {1} where c == '}';\n(1..$limit)\n}\nfn main() {}`,
    {
      "/// A doc }": "comment.line.double-slash.rust",
      "a note": "comment.line.hope",
      f: "entity.name.function.hope",
      where: "keyword.control.hope",
      $limit: "variable.other.rust",
      fn: "keyword.other.fn.rust",
    },
  ));

test("so is a raw string, with Hope's comments", () =>
  expect("rust", `hope!(r#"\nwrite "a"; ! said"#);\nfn main() {}`, {
    write: "keyword.other.hope",
    "! said": "comment.line.hope",
    fn: "keyword.other.fn.rust",
  }));

test("a mention of the macro in a comment or a string starts no block", () =>
  expect("rust", `// hope! {\nconst A: &str = "hope! {";\nfn main() {}`, {
    fn: "keyword.other.fn.rust",
  }));

test("HLL", () =>
  expect("hll", `data Nat = Z; -- why`, {
    data: "keyword.control.hll",
    Nat: "entity.name.type.hll",
    "-- why": "comment.line.double-dash.hll",
  }));
