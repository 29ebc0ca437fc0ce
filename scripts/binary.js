// Compiles Whip, with Bun's runtime inside, into release/whip-linux-x64. --all adds the other systems.
// An argument says where to, in place of release/.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { install } from "./install.js";
import { withoutSignature } from "./mach-o.js";
import { thirdPartyNotices } from "./notices.js";
import { forBinary, grammar, leanCommander, loader } from "./plugins.js";

/** `system` is as Node names it, and `bun` as Bun's packages do. */
const BINARIES = [
  { name: "whip-linux-x64", system: "linux-x64", bun: "linux-x64" },
  { name: "whip-darwin-arm64", system: "darwin-arm64", bun: "darwin-aarch64" },
  { name: "whip-darwin-x64", system: "darwin-x64", bun: "darwin-x64" },
  { name: "whip-windows-x64.exe", system: "win32-x64", bun: "windows-x64" },
];
const HUSKY_FILES = ["bin.js", "index.js", "husky", "package.json"];
/** Without these, Bun would read files of the folder that the binary is run in. */
const NO_AUTOLOAD = ["dotenv", "bunfig", "tsconfig", "package-json"].map(
  (kind) => `--no-compile-autoload-${kind}`,
);

const root = fileURLToPath(new URL("..", import.meta.url));
const { values, positionals } = parseArgs({
  options: { all: { type: "boolean" } },
  allowPositionals: true,
});
const release = resolve(positionals[0] ?? join(root, "release"));
process.chdir(root);

const own = BINARIES.find(({ system }) => system === `${process.platform}-${process.arch}`);
if (!own) {
  console.error(`Binaries are built on ${BINARIES.map(({ system }) => system).join(", ")}.`);
  process.exit(1);
}
// npm installs another system's package only by force.
install("scripts/binary", "--force");

const read = (path) => readFileSync(path, "utf8");
const bunFor = ({ bun, name }) =>
  resolve(
    `scripts/binary/node_modules/@oven/bun-${bun}/bin/bun${name.endsWith(".exe") ? ".exe" : ""}`,
  );

async function bundleInto(folder) {
  const { archiveOfPackage } = await import(pathToFileURL("build/installation/archive.js").href);
  writeFileSync(join(folder, "package.tar"), archiveOfPackage(root));
  const huskyFiles = HUSKY_FILES.map((name) => [name, read(`node_modules/husky/${name}`)]);
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["src/cli/launch-binary.ts"],
    outfile: join(folder, "whip.cjs"),
    bundle: true,
    metafile: true,
    logLevel: "error",
    platform: "node",
    supported: { "dynamic-import": false },
    loader,
    plugins: [grammar, leanCommander, forBinary],
    // jsonc-parser's `main` is a UMD module, which cannot be bundled.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    define: {
      WHIP_VERSION: JSON.stringify(JSON.parse(read("package.json")).version),
      WHIP_HUSKY_FILES: JSON.stringify(Object.fromEntries(huskyFiles)),
    },
  });
  return metafile;
}

function compile(folder, binary) {
  const file = join(release, binary.name);
  execFileSync(
    bunFor(own),
    [
      ...["build", "whip.cjs", "--compile", "--bytecode", "--minify-whitespace", ...NO_AUTOLOAD],
      ...[`--target=bun-${binary.bun}`, `--compile-executable-path=${bunFor(binary)}`],
      `--outfile=${file}`,
    ],
    { cwd: folder, stdio: ["ignore", "ignore", "inherit"] },
  );
  // Bun signs the binary for Apple's chips again. For Intel it leaves its own signature, which no longer
  // matches, and which an Intel Mac does not need.
  if (binary.system === "darwin-x64") writeFileSync(file, withoutSignature(readFileSync(file)));
  console.log(file);
}

function noticesOf(metafile) {
  const { version } = JSON.parse(read(join(bunFor(own), "../../package.json")));
  return [
    `Bun ${version} (MIT) is the runtime. It links JavaScriptCore (LGPL-2) and other libraries,`,
    "whose licences and sources are listed at https://bun.com/docs/project/license",
    "",
    thirdPartyNotices([metafile, { inputs: { "node_modules/husky": {} } }]),
  ].join("\n");
}

function checksumLine({ name }) {
  const bytes = readFileSync(join(release, name));
  return `${createHash("sha256").update(bytes).digest("hex")}  ${name}\n`;
}

const folder = mkdtempSync(join(tmpdir(), "whip-binary-"));
try {
  const metafile = await bundleInto(folder);
  const binaries = values.all ? BINARIES : [own];
  mkdirSync(release, { recursive: true });
  for (const binary of binaries) compile(folder, binary);
  writeFileSync(join(release, "THIRD-PARTY-NOTICES.txt"), noticesOf(metafile));
  writeFileSync(join(release, "SHA256SUMS"), binaries.map(checksumLine).join(""));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
