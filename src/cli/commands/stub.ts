import { LANGUAGES, targetFor } from "../../compiler/registry.js";
import { printerFor } from "../../compiler/render.js";
import { hasErrors } from "../../diagnostics/diagnostic.js";
import { Failure, failure } from "../../diagnostics/failure.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/wording.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { requireMachine } from "../../project/plan/named-sources.js";
import type { Terminal } from "../terminal.js";

export async function stub({ out }: Terminal, language: string, path: string): Promise<number> {
  const format = LANGUAGES.find((each) => each === language);
  if (!format)
    throw failure(
      "unknown-format",
      `There is no stub for ${language}.`,
      didYouMean(language, LANGUAGES) ?? `The languages are ${listOf(LANGUAGES, "and")}.`,
    );
  const machine = await requireMachine(new WorkingTree(), path);
  if (machine.origin === "yaml")
    throw failure(
      "no-impl",
      `${path} is a YAML machine, which has no impl.`,
      "Use its listeners, or write it as a .sm source.",
    );
  const printer = await printerFor(machine, targetFor(format));
  const problems = printer.check();
  if (hasErrors(problems)) throw new Failure(problems);
  out.write(printer.stub() ?? "");
  return 0;
}
