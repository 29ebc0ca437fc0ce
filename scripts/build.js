// Builds dist/, which is what users get, and build/, a module for each source file, for the tests.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { toJsonSchema } from "@valibot/to-json-schema";
import { build } from "esbuild";
import { saveCodeCaches } from "./code-cache.js";
import { thirdPartyNotices } from "./notices.js";
import { VENDORED, grammar, leanCommander, loader, vendoring } from "./plugins.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { version, bin } = JSON.parse(readFileSync("package.json", "utf8"));
const common = {
  bundle: true,
  loader,
  logLevel: "error",
  metafile: true,
  plugins: [grammar],
  target: "node20.19",
  platform: "node",
};
const sources = readdirSync("src", { recursive: true })
  .filter((path) => /\.\w+$/.test(path))
  .map((path) => `src/${path.replaceAll("\\", "/")}`)
  .sort();
const define = {
  WHIP_VERSION: JSON.stringify(version),
  WHIP_DIST: "__dirname",
};
const commonJs = {
  ...common,
  define,
  format: "cjs",
  minifyWhitespace: true,
  minifySyntax: true,
  supported: { "dynamic-import": false },
};
const forPage = {
  ...common,
  outdir: "dist/page",
  platform: "browser",
  target: ["chrome111", "safari16.4", "firefox121"],
  minify: true,
};
const LAYOUT_LIBRARIES = ["@viz-js/viz", "elkjs/lib/elk.bundled.js"];
const modules = { ...common, define, format: "esm", packages: "external" };

for (const folder of ["dist", "build"]) rmSync(folder, { recursive: true, force: true });
const results = await Promise.all([
  ...Object.entries(bin).map(([name, outfile]) =>
    build({
      ...commonJs,
      entryPoints: ["src/cli/launch.ts"],
      outfile,
      define: { ...define, WHIP_COMMAND: JSON.stringify(name) },
      banner: { js: "#!/usr/bin/env node" },
    }),
  ),
  build({
    ...commonJs,
    entryPoints: { commands: "src/cli/main.ts", authoring: "src/cli/authoring.ts" },
    outdir: "dist/bundle",
    outExtension: { ".js": ".cjs" },
    // A command reads all of its file, and the names in its code cache.
    minifyIdentifiers: true,
    plugins: [grammar, vendoring, leanCommander],
  }),
  build({
    ...commonJs,
    entryPoints: {
      "editor-worker": "src/editor/background/worker.ts",
      "verify-worker": "src/cli/verifying/worker.ts",
    },
    outdir: "dist/bundle",
    outExtension: { ".js": ".cjs" },
    // They read no YAML, and draw nothing.
    external: ["yaml", ...LAYOUT_LIBRARIES],
  }),
  ...[...VENDORED].map(([name, file]) =>
    build({
      ...commonJs,
      entryPoints: [name],
      outfile: join("dist", file),
      conditions: ["require"],
      // jsonc-parser's `main` is a UMD module, which cannot be bundled.
      mainFields: name === "jsonc-parser" ? ["module"] : undefined,
    }),
  ),
  build({
    ...forPage,
    entryPoints: {
      main: "src/preview/page/main.ts",
      style: "src/preview/page/style/style.css",
      "feed-worker": "src/preview/page/feed-worker.ts",
      "proof-worker": "src/preview/page/checks/proof-worker.ts",
    },
    // The page draws with the two workers below.
    external: LAYOUT_LIBRARIES,
  }),
  build({
    ...forPage,
    entryPoints: {
      "layout-worker": "src/preview/page/picture/graphviz-worker.ts",
      "elk-worker": "elkjs/lib/elk-worker.min.js",
    },
  }),
  build({
    ...modules,
    entryPoints: ["src/index.ts"],
    outdir: "dist",
    splitting: true,
    chunkNames: "library/[name]-[hash]",
  }),
  build({
    ...modules,
    entryPoints: sources.filter((path) =>
      /^src\/(?!cli|preview|installation\/binary|editor\/(server|background)).*(?<!\.d)\.ts$/.test(
        path,
      ),
    ),
    outdir: "build",
    outbase: "src",
    splitting: true,
  }),
]);

cpSync("src/preview/page/index.html", "dist/page/index.html");
for (const file of Object.values(bin)) chmodSync(file, 0o755);
writeFileSync(
  "dist/THIRD-PARTY-NOTICES.txt",
  thirdPartyNotices(results.map(({ metafile }) => metafile)),
);
saveCodeCaches();

const { ConfigSchema } = await import(pathToFileURL("build/project/config/schema.js").href);
writeFileSync(
  "dist/whip.schema.json",
  `${JSON.stringify({ title: "whip.yml", ...toJsonSchema(ConfigSchema) }, undefined, 2)}\n`,
);

// Of the declarations, only those that the library's own reach are shipped.
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(
  process.execPath,
  [tsc, "--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "build/types"],
  { stdio: "inherit" },
);
const declarations = new Set(["index.d.ts"]);
for (const path of declarations) {
  for (const [, imported] of readFileSync(join("build/types", path), "utf8").matchAll(
    /from "(\..*)\.js"/g,
  ))
    declarations.add(join(path, "..", `${imported}.d.ts`));
  cpSync(join("build/types", path), join("dist/types", path));
}
