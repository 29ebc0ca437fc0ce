// Packs the VS Code extension, with the built language server inside. An argument says where to, in place of release/whip.vsix.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { install } from "./install.js";
import { thirdPartyNotices } from "./notices.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const packed = resolve(process.argv[2] ?? join(root, "release/whip.vsix"));
process.chdir(root);
install("editors/tools");

const COPIED = [
  "README.md",
  "language-configuration.json",
  "snippets.json",
  "whip.tmLanguage.json",
];
const SERVER = [
  "whip.cjs",
  "THIRD-PARTY-NOTICES.txt",
  "bundle/commands.cjs",
  "bundle/authoring.cjs",
  "bundle/editor-worker.cjs",
  "bundle/jsonc-parser.cjs",
  "bundle/yaml.cjs",
];
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

const folder = mkdtempSync(join(tmpdir(), "whip-vscode-"));
try {
  const common = {
    absWorkingDir: root,
    bundle: true,
    minify: true,
    metafile: true,
    logLevel: "error",
  };
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: ["editors/vscode/src/extension.ts"],
      outfile: join(folder, "extension.cjs"),
      platform: "node",
      external: ["vscode"],
    }),
    build({
      ...common,
      entryPoints: ["editors/vscode/src/view.ts", "editors/vscode/src/view.css"],
      outdir: folder,
    }),
  ]);
  for (const name of COPIED) cpSync(join("editors/vscode", name), join(folder, name));
  for (const name of SERVER) cpSync(join("dist", name), join(folder, "server", name));
  cpSync("LICENSE", join(folder, "LICENSE"));
  writeFileSync(
    join(folder, "THIRD-PARTY-NOTICES.txt"),
    thirdPartyNotices(results.map(({ metafile }) => metafile)),
  );
  const manifest = {
    ...readJson("editors/vscode/package.json"),
    version: readJson("package.json").version,
    files: ["**"],
  };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest, undefined, 2));
  mkdirSync(dirname(packed), { recursive: true });
  const vsce = resolve("editors/tools/node_modules/@vscode/vsce/vsce");
  execFileSync(
    process.execPath,
    [vsce, "package", "--no-dependencies", "--allow-missing-repository", "--out", packed],
    { cwd: folder, stdio: "inherit" },
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
