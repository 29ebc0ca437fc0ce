// Builds dist/, which is what users get. It also builds build/, a module for each source file, for the tests.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { toJsonSchema } from "@valibot/to-json-schema";
import { build } from "esbuild";
import { thirdPartyNotices } from "./notices.js";
import { grammar, loader } from "./loaders.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const common = {
  bundle: true,
  loader,
  logLevel: "warning",
  metafile: true,
  plugins: [grammar],
  target: "node20.19",
  platform: "node",
};
const define = (dist) => ({ WHIP_VERSION: JSON.stringify(version), WHIP_DIST: dist });

/** Start-up is most of a hook's cost, so each of these is a file of its own that only some commands load. */
const VENDORED = [
  "chokidar",
  "diff",
  "handlebars",
  "picomatch",
  "simple-git",
  "yaml",
  "@viz-js/viz",
];
const vendorFile = (name) => `vendor/${name.split("/").at(-1)}`;
const vendoring = {
  name: "vendoring",
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${VENDORED.join("|")})$`) }, ({ path }) => ({
      path: `./${vendorFile(path)}.cjs`,
      external: true,
    })),
};

const commonJs = {
  ...common,
  format: "cjs",
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  minifyWhitespace: true,
  minifySyntax: true,
};
const modules = { ...common, format: "esm", packages: "external", splitting: true };
const distFrom = (folder) => ({
  define: define("whipDist"),
  banner: {
    js: `import { fileURLToPath as whipPath } from "node:url";\nconst whipDist = whipPath(new URL("${folder}", import.meta.url));`,
  },
});

rmSync("dist", { recursive: true, force: true });
rmSync("build", { recursive: true, force: true });
const bundles = await Promise.all([
  build({
    ...commonJs,
    entryPoints: ["src/cli/whip.ts", "src/cli/state-machine-generator.ts"],
    plugins: [grammar, vendoring],
    define: define("__dirname"),
    supported: { "dynamic-import": false },
    banner: { js: "#!/usr/bin/env node" },
  }),
  build({
    ...commonJs,
    entryPoints: VENDORED.map((name) => ({ in: name, out: vendorFile(name) })),
    conditions: ["require"],
    logLevel: "error",
  }),
  build({
    ...common,
    entryPoints: ["main.ts", "layout-worker.ts", "style.css"].map(
      (name) => `src/preview/page/${name}`,
    ),
    outdir: "dist/page",
    platform: "browser",
    target: ["chrome111", "safari16.4", "firefox121"],
    minify: true,
    logLevel: "error",
  }),
]);
await build({
  ...modules,
  ...distFrom("."),
  entryPoints: ["src/index.ts"],
  outdir: "dist",
  chunkNames: "library/[name]-[hash]",
});
await build({
  ...modules,
  ...distFrom("../dist"),
  entryPoints: readdirSync("src", { recursive: true })
    .filter((path) => /(?<!\.d)\.ts$/.test(path) && !/^(cli|preview)/.test(path))
    .map((path) => `src/${path}`),
  outdir: "build",
  outbase: "src",
});

cpSync("src/preview/page/index.html", "dist/page/index.html");
for (const name of ["whip", "state-machine-generator"]) chmodSync(`dist/${name}.cjs`, 0o755);
writeFileSync(
  "dist/THIRD-PARTY-NOTICES.txt",
  thirdPartyNotices(bundles.map(({ metafile }) => metafile)),
);

const { ConfigSchema } = await import(pathToFileURL("build/project/schema.js").href);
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
const declarations = new Set([pathToFileURL("build/types/index.d.ts").href]);
for (const url of declarations) {
  for (const [, path] of readFileSync(new URL(url), "utf8").matchAll(/from "(\..*)\.js"/g))
    declarations.add(new URL(`${path}.d.ts`, url).href);
  cpSync(
    new URL(url),
    new URL(url.replace(/\/build\/types\/(?!.*\/build\/types\/)/, "/dist/types/")),
  );
}
