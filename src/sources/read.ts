import {
  type Diagnostic,
  type SourceText,
  hasErrors,
  sortAndLimit,
} from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import type { Machine } from "../model/machine.js";
import { applyRules } from "../model/rules/index.js";
import { type Decoded, decode } from "./decode.js";

export interface Reading {
  /** Absent if there is any error. */
  readonly machine?: Machine;
  readonly diagnostics: readonly Diagnostic[];
}

/** Builds what it can and adds to `problems`, or throws a `Failure` where nothing can be built. */
export type Reader = (source: Decoded, fileName: string, problems: Diagnostic[]) => Machine;

async function readerFor({ path }: SourceText): Promise<Reader> {
  return /\.ya?ml$/i.test(path)
    ? (await import("./yaml/machine.js")).readYaml
    : (await import("./sm/binding/machine.js")).readSm;
}

/** A source's bytes as a machine. The path's ending picks the language. */
export async function readSource(path: string, content: Uint8Array | string): Promise<Reading> {
  const problems: Diagnostic[] = [];
  try {
    const source = decode(path, content);
    const machine = (await readerFor(source))(source, path.split(/[\\/]/).at(-1) ?? path, problems);
    const diagnostics = sortAndLimit([...problems, ...applyRules(machine)]);
    return hasErrors(diagnostics) ? { diagnostics } : { machine, diagnostics };
  } catch (thrown) {
    if (thrown instanceof Failure)
      return { diagnostics: sortAndLimit([...problems, ...thrown.diagnostics]) };
    throw thrown;
  }
}
