// The rules that keep the compiler's stages apart.
import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import test from "ava";
import { ESLint } from "eslint";
import { ROOT, read } from "../support/scratch.js";

const eslint = new ESLint({ cwd: ROOT });

async function brokenRules(path, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(ROOT, path) });
  return messages.map(({ ruleId }) => ruleId);
}

test.serial(
  "a layer cannot import a later one, or a pure one the disk, even dynamically",
  async (t) => {
    const load = (path) =>
      brokenRules("src/model/names.ts", `export const loaded: unknown = await import(${path});\n`);
    t.deepEqual(await load('"../diagnostics/wording.js"'), []);
    for (const path of [
      '"../compiler/registry.js"',
      '"node:fs"',
      '"../support/paths.js"',
      '"../" + "cli/run.js"',
    ])
      t.deepEqual(await load(path), ["no-restricted-syntax"], path);
  },
);

test.serial("charts and classic sources cannot import each other", async (t) => {
  for (const [from, to] of [
    ["chart/model/chart", "classic/model/machine"],
    ["classic/model/machine", "chart/model/chart"],
  ])
    t.deepEqual(await brokenRules(`src/${from}.ts`, `export * from "../../${to}.js";\n`), [
      "no-restricted-imports",
    ]);
});

test.serial("a default cannot hide a kind of node", async (t) => {
  const code =
    'export function size(kind: "a" | "b"): number {\n  switch (kind) {\n    case "a":\n      return 1;\n    default:\n      return 0;\n  }\n}\n';
  t.deepEqual(await brokenRules("src/model/names.ts", code), [
    "@typescript-eslint/switch-exhaustiveness-check",
  ]);
});

test("no file of the compiler or the reporters imports itself, by way of others", (t) => {
  const files = readdirSync(join(ROOT, "src"), { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) =>
      /^(model|syntax|emit|chart|classic|compiler|cli\/reporters)\/.*\.ts$/.test(path),
    );
  const importsOf = (file) =>
    [...read(ROOT, "src", file).matchAll(/(?:from |import\()"(\.[^"$]*)\.js"/g)]
      .map(([, path]) => posix.join(file, "..", `${path}.ts`))
      .filter((path) => files.includes(path));
  const imports = new Map(files.map((file) => [file, importsOf(file)]));
  const isInCircle = (file) => {
    const reached = new Set(imports.get(file));
    for (const each of reached) for (const next of imports.get(each)) reached.add(next);
    return reached.has(file);
  };
  t.true(imports.get("cli/reporters/report.ts").includes("cli/reporters/text.ts"));
  t.deepEqual(files.filter(isInCircle), []);
});
