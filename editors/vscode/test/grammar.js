// Runs the grammar through the tokenizer of VS Code.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const read = (name) => fs.readFileSync(path.join(__dirname, name), "utf8");

const grammar = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async () => JSON.parse(read("../syntaxes/bdspschema.tmLanguage.json")),
}).loadGrammar("source.bdspschema");

/** Each piece of `text` with its innermost scope, and how many rules are open at the end. */
async function tokenize(text) {
  const pieces = [];
  let stack = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = (await grammar).tokenizeLine(line, stack);
    for (const { startIndex, endIndex, scopes } of tokens) {
      pieces.push([line.slice(startIndex, endIndex), scopes.at(-1).replace(".bdspschema", "")]);
    }
    stack = ruleStack;
  }
  return { pieces, open: stack.depth - 1 };
}

// In each text, the part between ‹ and › has the scope.
const cases = {
  "storage.type": ["‹struct› A {}", "‹const› N: u8 = 1;", "struct A { a: list<\n‹enum› B {}"],
  "keyword.control.import": ['‹import› "a";'],
  "entity.name.type": ["struct ‹Größe› {}", "enum A { B(u8, ‹C›) }", "type A = ‹set›;", "type A = ‹u8x›;"],
  "support.type.primitive": ["type A = ‹set›<u8>;", "struct A { a: map<u8, ‹any›> }", "const A: [‹u8›; 1] = [1];"],
  "variable.other.property": [
    "struct A { ‹type›: u8 }",
    'struct A { a: u8 = 1, ‹"b // c"›: u8 }',
    "enum A { B { ‹2fa›: u8 } }",
    "struct A { a: B = { ‹none›: 1 } }",
    "struct A {\n  a: u8\n  ‹string›: u8 }",
  ],
  "variable.other.enummember": ["enum A { ‹default› }", "enum A { B { c: u8 }, @untagged ‹D›(u8) }"],
  "variable.other.constant": ["const ‹N›: u8 = 1;", "type A = [u8; ‹N›];", "struct A { a: u8 = ‹N› }"],
  "entity.name.function.decorator": ['@tag("t") ‹@content›("c") enum A {}', "struct A { ‹@rest› a: B }"],
  "constant.numeric": ["enum A { B = ‹-0xf_f› }", "const A: f32 = ‹1.5e-3›;", "type A = [u8; ‹4›];"],
  "constant.language": ["@layout(‹list›) struct A {}", "const A: list<f32> = [1, ‹-inf›];"],
  "constant.character.escape": ['const A: string = "‹\\u{1f600}›";'],
  "invalid.illegal.escape": ['import "a‹\\b›";'],
  "comment.line.documentation": ["struct A { ‹/// a }›"],
  "comment.line.double-slash": ["‹//// a›", 'const A: string = "\\\\" ‹// a›'],
  "comment.block": ["type A = list</*\n‹ struct ›*/u8>;"],
};

for (const [scope, texts] of Object.entries(cases)) {
  test(scope, async () => {
    for (const text of texts) {
      const [before, marked, after] = text.split(/[‹›]/);
      const { pieces } = await tokenize(before + marked + after);
      assert.deepEqual(pieces.findLast(([piece]) => piece === marked), [marked, scope], text);
    }
  });
}

test("every word of a schema with every construct has a colour, and every rule ends", async () => {
  for (const name of ["everything", "awkward"]) {
    const { pieces, open } = await tokenize(read(`../../../tests/generated/schema/${name}.bdspschema`));
    assert.deepEqual(pieces.filter(([piece, scope]) => scope === "source" && /[\p{L}\d"]/u.test(piece)), []);
    assert.equal(open, 0);
  }
});
