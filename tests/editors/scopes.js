// Reads a JSON list of templates. For each it writes the tokens that VS Code would see, as [text, innermost scope].
const fs = require("fs");
const { createRequire } = require("module");
const path = require("path");

const extension = process.argv[2];
const load = createRequire(path.join(extension, "package.json"));
const oniguruma = load("vscode-oniguruma");
const textmate = load("vscode-textmate");

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(load.resolve("vscode-oniguruma/release/onig.wasm")));
  const file = path.join(extension, load("./package.json").contributes.grammars[0].path);
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(file, "utf8"), file),
  });
  const grammar = await registry.loadGrammar("source.rcpt");
  const results = JSON.parse(fs.readFileSync(0, "utf8")).map((template) => {
    let state = textmate.INITIAL;
    return template.split("\n").flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)]);
    });
  });
  process.stdout.write(JSON.stringify(results));
}

main();
