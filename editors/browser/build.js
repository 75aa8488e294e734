// Writes the bundle and its licences into the Python package. With --check, it only compares them with what is there.

import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { build } from "esbuild";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const PAGE = join(HERE, "../../receiptc/live/page");
const LICENCES = "codemirror-licences.txt";

function licenceOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(HERE, folder, "package.json"), "utf8"));
  const file = readdirSync(join(HERE, folder)).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file, so it cannot be shipped`);
  return `===== ${name} ${version} =====\n\n${readFileSync(join(HERE, folder, file), "utf8").trim()}\n`;
}

const { outputFiles, metafile } = await build({
  absWorkingDir: HERE,
  entryPoints: ["codemirror.js"],
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  lineLimit: 500,
  banner: { js: `// Built in editors/browser of receiptc's repository; do not edit. The licences are in ${LICENCES}.` },
  metafile: true,
  write: false,
});
const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/g) ?? []));
const built = {
  "codemirror.js": outputFiles[0].text,
  [LICENCES]: ["codemirror.js holds code from these packages.\n", ...[...packages].sort().map(licenceOf)].join("\n"),
};

for (const [name, text] of Object.entries(built)) {
  const path = join(PAGE, name);
  if (!process.argv.includes("--check")) {
    writeFileSync(path, text);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    console.error(`error: ${name} does not match its sources; run \`npm ci && npm run build\` in editors/browser`);
    process.exitCode = 1;
  }
}
