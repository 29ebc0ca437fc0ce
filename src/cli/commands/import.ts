import { readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { checkForEveryLanguage } from "../../compiler/render.js";
import { type Diagnostic, asWarning } from "../../diagnostics/diagnostic.js";
import { Failure, failure, messageOf } from "../../diagnostics/failure.js";
import { formatProblem, printable, toProblem } from "../../diagnostics/problem.js";
import { count } from "../../diagnostics/wording.js";
import type { Imported } from "../../importing/finish.js";
import { importFile } from "../../importing/import.js";
import type { FindImport } from "../../importing/xstate/script/scope.js";
import type { Version } from "../../importing/xstate/versions.js";
import { writeAll } from "../../project/files/atomic.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { readNamedFile } from "../../project/plan/named-sources.js";
import { kindOf, textAt } from "../../support/file-system.js";
import { displayPath, upward } from "../../support/paths.js";
import { MAX_BYTES, tooLarge } from "../../syntax/limits.js";
import type { Options } from "../options.js";
import { tuneForShortRun } from "../short-run.js";
import { type Terminal, writeLines } from "../terminal.js";

const ENDINGS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** As a bundler does: TypeScript may name its file with `.js`, and a folder stands for its `index`. */
const findImport: FindImport = (from, written) => {
  const path = resolve(dirname(from), written);
  const stems = [path, path.replace(/\.[cm]?jsx?$|\.[cm]?tsx?$/, ""), join(path, "index")];
  const exact = ENDINGS.some((ending) => path.endsWith(ending)) ? [path] : [];
  const file = [...exact, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending))].find(
    (each) => kindOf(each) === "file",
  );
  if (file === undefined) return undefined;
  if (statSync(file).size > MAX_BYTES) throw new Failure([tooLarge(file)]);
  try {
    return { path: displayPath(file), content: readFileSync(file) };
  } catch (thrown) {
    throw failure("missing-file", messageOf(thrown), "Check the file.");
  }
};

/** By the nearest package.json that names XState. */
function versionInstalledFor(path: string): Version | undefined {
  for (const folder of upward(dirname(resolve(path)))) {
    const [, major] =
      /"xstate"\s*:\s*"\D*([45])\b/.exec(textAt(join(folder, "package.json")) ?? "") ?? [];
    if (major !== undefined) return major === "4" ? 4 : 5;
  }
  return undefined;
}

/** A chart that is there already may have been worked on. */
function writeInto(folder: string, { files }: Imported): string[] {
  const writes = files.map(({ name, text }) => ({ file: resolve(folder, name), content: text }));
  const taken = writes.find(({ file, content }) => kindOf(file) && textAt(file) !== content);
  if (taken)
    throw failure(
      "usage",
      `${displayPath(taken.file)} is there already.`,
      "Move it away, or name another folder.",
    );
  writeAll(writes);
  return writes.map(({ file }) => `wrote ${printable(displayPath(file))}`);
}

/** A line each, and all of them. */
function writeTasks({ err }: Terminal, tasks: readonly Diagnostic[]): void {
  const lines = tasks.map((task) => {
    const { message, hint, ...problem } = toProblem(task);
    return formatProblem(
      { ...problem, excerpt: undefined, message: `${message} ${hint ?? ""}`.trim() },
      err.colors.yellow,
    );
  });
  if (tasks.length > 0) writeLines(err, [`${count(tasks.length, "thing")} left to do:`, ...lines]);
}

export async function importChart(
  terminal: Terminal,
  options: Options,
  path: string,
): Promise<number> {
  const { content } = await readNamedFile(new WorkingTree(), path);
  tuneForShortRun();
  const imported = await importFile(path, content, {
    ...{ machine: options.machine, hasChildren: options.dir !== undefined, findImport },
    version: options.xstate && (options.xstate === "4" ? 4 : 5),
    installedVersion: /\.json$/i.test(path) ? undefined : versionInstalledFor(path),
  });
  // Names stay as they were, even where generated code cannot have them.
  const clashes = (await checkForEveryLanguage(imported.chart)).map((each) =>
    asWarning(imported.inOriginal(each)),
  );
  if (options.dir === undefined) terminal.out.write(imported.text);
  else writeLines(terminal.out, writeInto(options.dir, imported));
  const tasks = [...imported.warnings, ...clashes];
  writeTasks(terminal, tasks);
  return options.strict && tasks.length > 0 ? 2 : 0;
}
