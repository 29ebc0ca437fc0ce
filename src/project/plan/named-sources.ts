// Sources that are named on the command line.
import { dirname, resolve } from "node:path";
import type { Chart } from "../../chart/model/chart.js";
import type { Machine } from "../../classic/model/machine.js";
import { type Reading, missingFile, readSource } from "../../compiler/read.js";
import type { FindUsed } from "../../compiler/used-files.js";
import { Failure, diagnosticsOf, failure, messageOf } from "../../diagnostics/failure.js";
import { type Tree, type TreeFile, readOne } from "../../git/tree.js";
import { kindOf } from "../../support/file-system.js";
import { displayPath, toPosix } from "../../support/paths.js";
import { MAX_BYTES } from "../../syntax/limits.js";
import type { Files } from "../files/working-tree.js";

/** A shell on Windows leaves wildcards to the program. A pattern that matches nothing stays, to be reported. */
export async function expandWildcards(files: Files, paths: readonly string[]): Promise<string[]> {
  const expanded: string[] = [];
  for (const path of paths) {
    let found: readonly string[] = [];
    if (/[*?[{]/.test(path) && !kindOf(path)) {
      const { findSources, toGlob } = await import("../config/glob.js");
      found = (await findSources(files, [toGlob({ name: toPosix(path) }, process.cwd())])).files;
    }
    expanded.push(...(found.length > 0 ? found.map(displayPath) : [path]));
  }
  return expanded;
}

/** Throws a `Failure` if it is not there. */
export async function readNamedFile(files: Files, path: string): Promise<TreeFile> {
  const file = await readOne(files, resolve(path), MAX_BYTES);
  if (file) return file;
  throw failure("missing-file", `There is no file ${path}.`, "Check the path.");
}

/** Looks for used files on the way from a source that `displayPath` names. */
export function findAmong(tree: Tree): FindUsed {
  return async (from, written) => {
    const file = resolve(dirname(from), written);
    const path = displayPath(file);
    try {
      const found = await readOne(tree, file, MAX_BYTES);
      return found ? { path, content: found.content } : missingFile(path);
    } catch (thrown) {
      return {
        path,
        problem: `Cannot read ${path}: ${messageOf(thrown)}`,
        remedy: "Check the path.",
      };
    }
  };
}

export async function readNamedSource(files: Files, path: string): Promise<Reading> {
  try {
    return await readSource(path, (await readNamedFile(files, path)).content, findAmong(files));
  } catch (thrown) {
    return { diagnostics: diagnosticsOf(thrown, path) };
  }
}

/** Throws a `Failure` if the source has errors, or is nothing that runs. */
export async function requireMachine(files: Files, path: string): Promise<Machine | Chart> {
  const { machine, diagnostics } = await readNamedSource(files, path);
  if (!machine) throw new Failure(diagnostics);
  if (machine.origin === "chart" && machine.isTypes)
    throw failure(
      "no-impl",
      `${path} is a %types file, which has no states and no host.`,
      "Name a chart that uses it.",
    );
  return machine;
}
