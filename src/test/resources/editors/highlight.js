// Prints each word of the text in the argument with its scope, by VS Code's own tokenizer.
const fs = require("node:fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () =>
      JSON.parse(fs.readFileSync("editors/vscode/syntaxes/vitae.tmLanguage.json", "utf8")),
  });
  const grammar = await registry.loadGrammar("source.vitae");
  for (const line of process.argv[2].split("\n")) {
    for (const token of grammar.tokenizeLine(line, textmate.INITIAL).tokens) {
      console.log(line.slice(token.startIndex, token.endIndex), token.scopes.at(-1));
    }
  }
}

main();
