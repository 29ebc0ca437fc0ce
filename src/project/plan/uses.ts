// `%use` among the sources of a project.
import { dirname, resolve } from "node:path";
import type { Chart } from "../../chart/model/chart.js";
import { homesOf, spanOfUse, usedFilesOf } from "../../chart/model/uses.js";
import type { Machine } from "../../classic/model/machine.js";
import type { FindUsed } from "../../compiler/used-files.js";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import type { OutputFile } from "../../emit/target.js";
import type { Files } from "../files/working-tree.js";
import type { SourceFile } from "./inputs.js";
import { folderFor } from "./outputs.js";

/** A project's sources, by the paths that messages give them. macOS may hand out a name with its accents apart. */
export class SourceIndex {
  private readonly byPath: ReadonlyMap<string, SourceFile>;

  constructor(
    private readonly files: Files,
    sources: readonly SourceFile[],
  ) {
    this.byPath = new Map(
      sources.map((source) => [files.show(source.file).normalize("NFC"), source]),
    );
  }

  at(path: string): SourceFile | undefined {
    return this.byPath.get(path.normalize("NFC"));
  }

  /** Only a source can be used, so that the check sees every change to one. */
  readonly find: FindUsed = (from, written) => {
    const path = this.files.show(resolve(dirname(this.at(from)?.file ?? from), written));
    const source = this.at(path);
    return source
      ? { path: this.files.show(source.file), content: source.read.content }
      : {
          path,
          problem: `The project has no source ${path}.`,
          remedy:
            "Mend the path, letter case included, or add the file to the sources in whip.yml.",
        };
  };
}

/** The code of a used file must be where that of its user looks for it. */
export function checkUsedOutputs(
  machine: Machine | Chart,
  made: readonly OutputFile[],
  dir: string,
  isInOutput: (path: string) => boolean = () => true,
): Diagnostic[] {
  if (machine.origin !== "chart" || made.length === 0) return [];
  const needsOneFolder = made.some(({ importsFromBeside }) => importsFromBeside);
  return usedFilesOf(machine).flatMap((used) => {
    const [span, { path }] = [spanOfUse(machine, used), used.span.source];
    if (!isInOutput(path))
      return error(
        "invalid-use",
        span,
        `An output takes this source, and not ${path}.`,
        "Add that file to the output's sources.",
      );
    if (
      !needsOneFolder ||
      !homesOf(machine).includes(used) ||
      folderFor(dir, used) === folderFor(dir, machine)
    )
      return [];
    return error(
      "invalid-use",
      span,
      `In TypeScript and Python, the code of ${path} must go into the same folder as this file's.`,
      "Give both one %package, or take {package} out of the dir.",
    );
  });
}
