import { asWarning, sortAndLimit } from "../../diagnostics/diagnostic.js";
import { importFile } from "../../importing/import.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { readNamedFile } from "../../project/plan/named-sources.js";
import { checkForEveryLanguage } from "../../compiler/render.js";
import { writeDiagnostics } from "../reporters/text.js";
import type { Terminal } from "../terminal.js";

export async function importChart({ out, err }: Terminal, path: string): Promise<number> {
  const imported = await importFile(path, (await readNamedFile(new WorkingTree(), path)).content);
  // Names stay as they were, even where generated code cannot have them.
  const clashes = (await checkForEveryLanguage(imported.chart)).map((each) =>
    asWarning(imported.inOriginal(each)),
  );
  writeDiagnostics(err, sortAndLimit([...imported.warnings, ...clashes]));
  out.write(imported.text);
  return 0;
}
