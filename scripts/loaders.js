// How esbuild turns the grammar and each language's fixed code into modules.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import nearley from "nearley";
import compile from "nearley/lib/compile.js";
import generate from "nearley/lib/generate.js";
import bootstrap from "nearley/lib/nearley-language-bootstrapped.js";

function compileGrammar(text) {
  const [tree] = new nearley.Parser(nearley.Grammar.fromCompiled(bootstrap)).feed(
    `${text}\n`,
  ).results;
  return [
    'import * as build from "./src/sources/sm/syntax.ts";',
    'import { lexer } from "./src/sources/sm/lexer.ts";',
    generate.module(compile(tree, { version: "2" }), "grammar"),
  ].join("\n");
}

export const grammar = {
  name: "grammar",
  setup(build) {
    build.onLoad({ filter: /\.ne$/ }, ({ path }) => ({
      contents: compileGrammar(readFileSync(path, "utf8")),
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
