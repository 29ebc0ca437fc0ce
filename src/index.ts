// The library. Whatever is exported here keeps working in every later release.
import { dirname, join } from "node:path";
import { realpathSync } from "node:fs";
import type { Chart } from "./chart/model/chart.js";
import type { Machine } from "./classic/model/machine.js";
import { missingFile, readSource } from "./compiler/read.js";
import { type Format, isFormat, targetFor } from "./compiler/registry.js";
import { renderMachine } from "./compiler/render.js";
import { type Problem, toProblem } from "./diagnostics/problem.js";
import { check } from "./project/check/index.js";

export type { Format, Problem };

export interface Source {
  /** The machine's name. Undefined if the source has errors. */
  readonly name: string | undefined;
  readonly problems: readonly Problem[];
}

export interface Rendered {
  /** Empty if there is any error. Paths are relative, with `/`. */
  readonly files: readonly { readonly path: string; readonly content: string }[];
  /** The source's problems, and then the format's. */
  readonly problems: readonly Problem[];
}

export interface CheckOptions {
  /** Where to look for the project. The default is the current folder. */
  readonly cwd?: string;
  readonly config?: string;
  readonly only?: string;
  /** The default is `working`. */
  readonly view?: "working" | "staged" | "committed";
  readonly base?: string;
}

export interface Checked {
  /** There is no error, and no drift that fails. */
  readonly ok: boolean;
  readonly drift: readonly {
    readonly kind: "stale" | "edited" | "missing" | "orphaned";
    readonly checkout: string;
    readonly path: string;
    /** False for drift that the change since `base` did not cause. */
    readonly fails: boolean;
  }[];
  readonly problems: readonly Problem[];
}

const machines = new WeakMap<Source, Machine | Chart>();

export interface LoadOptions {
  /** Gives a file that a `%use` names, or undefined if there is none. Its path is joined to that of the file that uses it. */
  readonly readFile?: (
    path: string,
  ) => string | Uint8Array | undefined | Promise<string | Uint8Array | undefined>;
}

/** Reads a source from its content. The path names it in problems, and its ending picks `.sm` or YAML. */
export async function loadSource(
  path: string,
  content: string | Uint8Array,
  { readFile }: LoadOptions = {},
): Promise<Source> {
  const { machine, diagnostics } = await readSource(path, content, async (from, written) => {
    const used = join(dirname(from), written);
    const found = await readFile?.(used);
    return found === undefined ? missingFile(used) : { path: used, content: found };
  });
  const source = { name: machine?.name, problems: diagnostics.map(toProblem) };
  if (machine) machines.set(source, machine);
  return source;
}

/** The files that a format makes of a source. It writes nothing. */
export async function render(source: Source, format: Format): Promise<Rendered> {
  if (!isFormat(format)) throw new TypeError(`${String(format)} is not a format.`);
  const machine = machines.get(source);
  const { files, diagnostics } = machine
    ? await renderMachine(machine, targetFor(format))
    : { files: [], diagnostics: [] };
  return {
    files: files.map(({ path, content }) => ({ path, content: content.toString() })),
    problems: [...source.problems, ...diagnostics.map(toProblem)],
  };
}

/** What `whip check` finds. It writes nothing. */
export async function checkProject({
  cwd = ".",
  view = "working",
  config,
  only,
  base,
}: CheckOptions = {}): Promise<Checked> {
  const { drift, diagnostics } = await check({
    cwd: realpathSync.native(cwd),
    form: view,
    config,
    only,
    base,
  });
  return {
    ok:
      drift.every(({ fails }) => !fails) &&
      diagnostics.every(({ severity }) => severity !== "error"),
    drift: drift.map(({ kind, checkout, path, fails }) => ({ kind, checkout, path, fails })),
    problems: diagnostics.map(toProblem),
  };
}
