// How esbuild treats the grammar, the fixed code of each language, and libraries.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import nearley from "nearley";
import compile from "nearley/lib/compile.js";
import generate from "nearley/lib/generate.js";
import bootstrap from "nearley/lib/nearley-language-bootstrapped.js";

/** The rules of the two languages in grammar.ne load apart, so that a classic source pays nothing for charts. */
const CHART_RULES = /^# -+\n# Charts\./m;

function compileGrammar(text, isChart) {
  const cut = text.search(CHART_RULES);
  const [tree] = new nearley.Parser(nearley.Grammar.fromCompiled(bootstrap)).feed(
    `@lexer lexer\n${isChart ? text.slice(cut) : text.slice(0, cut)}\n`,
  ).results;
  return [
    'import * as lists from "./src/syntax/lists.ts";',
    isChart
      ? 'import * as chart from "./src/chart/syntax/build.ts";'
      : 'import * as build from "./src/classic/sm/syntax/build.ts";',
    // Nearley asks a lexer only whether a `%name` is a type of token.
    "const lexer = { has: () => true };",
    generate.module(compile(tree, { version: "2" }), "grammar"),
  ].join("\n");
}

export const grammar = {
  name: "grammar",
  setup(build) {
    build.onLoad({ filter: /\.ne$/ }, ({ path, suffix }) => ({
      contents: compileGrammar(
        readFileSync(path, "utf8").replaceAll("\r\n", "\n"),
        suffix === "?chart",
      ),
      resolveDir: dirname(path),
    }));
  },
};

export const loader = {
  ".swift": "text",
  ".kt": "text",
  ".java": "text",
  ".py": "text",
  ".txt": "text",
};

/** Start-up is most of a hook's cost, so each of these is a file of its own that only some commands load. */
export const VENDORED = new Map(
  [
    "@babel/parser",
    "chokidar",
    "diff",
    "handlebars",
    "jsonc-parser",
    "picomatch",
    "simple-git",
    "yaml",
    "@viz-js/viz",
    "elkjs/lib/elk.bundled.js",
  ].map((name) => [name, `./bundle/${name.replace(/.*\/|\..*/g, "")}.cjs`]),
);

export const vendoring = {
  name: "vendoring",
  setup(build) {
    build.onResolve({ filter: /^\.\/authoring\.js$/ }, () => ({
      path: "./bundle/authoring.cjs",
      external: true,
    }));
    build.onResolve({ filter: /^[^.]/ }, ({ path }) =>
      VENDORED.has(path) ? { path: VENDORED.get(path), external: true } : undefined,
    );
  },
};

/** Commander loads `child_process`, and with it `net`, for subcommands that are other programs. Whip has none. */
export const leanCommander = {
  name: "lean-commander",
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /node_modules.commander/.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

/** Makes the binary the current installation, and leaves its archive for Bun to embed. */
export const forBinary = {
  name: "for-binary",
  setup(build) {
    build.onResolve({ filter: /\/installation\/current\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path, "../binary.ts"),
    }));
    // Bun has a `self`. ELK would take that for a worker's, and listen on it for ever.
    build.onLoad({ filter: /elk\.bundled\.js$/ }, ({ path }) => ({
      contents: `var self;${readFileSync(path, "utf8")}`,
    }));
    build.onResolve({ filter: /^\.\/package\.tar$/ }, ({ path }) => ({ path, external: true }));
  },
};
