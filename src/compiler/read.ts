import { type Diagnostic, hasErrors, sortAndLimit } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import type { Chart } from "../chart/model/chart.js";
import type { Machine } from "../classic/model/machine.js";
import { applyRules } from "../classic/model/rules/index.js";
import { type Decoded, decode } from "../syntax/decode.js";

export interface Reading {
  /** Absent if there is any error. */
  readonly machine?: Machine | Chart;
  readonly diagnostics: readonly Diagnostic[];
}

/** Skips comments, and stops at the first directive. */
const COMMENT_OR_DIRECTIVE = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|%\w*/g;

export function isYaml(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

export function isChart({ text }: Pick<Decoded, "text">): boolean {
  for (const [found] of text.matchAll(COMMENT_OR_DIRECTIVE))
    if (found.startsWith("%")) return found === "%chart";
  return false;
}

/** Builds what it can and adds to `problems`, or throws a `Failure` where nothing can be built. */
async function build(source: Decoded, problems: Diagnostic[]): Promise<Machine | Chart> {
  const fileName = source.path.split(/[\\/]/).at(-1) ?? source.path;
  if (!isYaml(source.path) && isChart(source))
    return (await import("../chart/binding/chart.js")).readChart(source, fileName, problems);
  const machine = isYaml(source.path)
    ? (await import("../classic/yaml/machine.js")).readYaml(source, fileName, problems)
    : (await import("../classic/sm/binding/machine.js")).readSm(source, fileName, problems);
  for (const problem of applyRules(machine)) problems.push(problem);
  return machine;
}

/** A source's bytes as a machine or a chart. The path's ending tells YAML, and the first directive a chart. */
export async function readSource(path: string, content: Uint8Array | string): Promise<Reading> {
  const problems: Diagnostic[] = [];
  try {
    const machine = await build(decode(path, content), problems);
    const diagnostics = sortAndLimit(problems);
    return hasErrors(diagnostics) ? { diagnostics } : { machine, diagnostics };
  } catch (thrown) {
    if (thrown instanceof Failure)
      return { diagnostics: sortAndLimit([...problems, ...thrown.diagnostics]) };
    throw thrown;
  }
}
