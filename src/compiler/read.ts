import type { Chart } from "../chart/model/chart.js";
import type { Machine } from "../classic/model/machine.js";
import { applyRules } from "../classic/model/rules/index.js";
import { type Diagnostic, hasErrors, sortAndLimit } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { type Decoded, decode } from "../syntax/decode.js";
import { fileNameOf, isChart, isYaml } from "./source-kinds.js";
import type { FindUsed, Found, UsedFiles } from "./used-files.js";

export interface Reading {
  /** Absent if there is any error, in the source or in a file that it uses. */
  readonly machine?: Machine | Chart;
  readonly diagnostics: readonly Diagnostic[];
  /** Every path that its `%use` lines lead to, however deep, whether or not a file is there. */
  readonly used?: readonly string[];
}

/** Builds what it can and adds to `problems`, or throws a `Failure` where nothing can be built. */
async function readClassic(source: Decoded, problems: Diagnostic[]): Promise<Machine> {
  const fileName = fileNameOf(source.path);
  const machine = isYaml(source.path)
    ? (await import("../classic/yaml/machine.js")).readYaml(source, fileName, problems)
    : (await import("../classic/sm/binding/machine.js")).readSm(source, fileName, problems);
  for (const problem of applyRules(machine)) problems.push(problem);
  return machine;
}

export function missingFile(path: string): Found {
  return {
    path,
    problem: `There is no file ${path}.`,
    remedy: "The path starts at this file's folder.",
  };
}

/** Reads sources one after another. The files that they use must not change meanwhile. */
export class SourceReader {
  private usedFiles: UsedFiles | undefined;

  constructor(private readonly find: FindUsed = (_, written) => missingFile(written)) {}

  /** A source's bytes as a machine or a chart. The path's ending tells YAML, and the first directive a chart. */
  async read(path: string, content: Uint8Array | string): Promise<Reading> {
    const problems: Diagnostic[] = [];
    try {
      const source = decode(path, content);
      if (!isYaml(path) && isChart(source)) {
        this.usedFiles ??= new (await import("./used-files.js")).UsedFiles(this.find);
        const { chart, diagnostics, paths } = await this.usedFiles.read(source);
        return {
          ...(chart && { machine: chart }),
          diagnostics: sortAndLimit(diagnostics),
          used: paths,
        };
      }
      const machine = await readClassic(source, problems);
      const diagnostics = sortAndLimit(problems);
      return hasErrors(diagnostics) ? { diagnostics } : { machine, diagnostics };
    } catch (thrown) {
      if (thrown instanceof Failure)
        return { diagnostics: sortAndLimit([...problems, ...thrown.diagnostics]) };
      throw thrown;
    }
  }
}

export function readSource(
  path: string,
  content: Uint8Array | string,
  find?: FindUsed,
): Promise<Reading> {
  return new SourceReader(find).read(path, content);
}
