// Formats sources in place. They are people's own work, so each is replaced in one step, and never over a later save.
import { accessSync, constants, readFileSync, realpathSync, statSync } from "node:fs";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { Failure, diagnosticsOf } from "../../diagnostics/failure.js";
import { formatFile } from "../../formatting/format-file.js";
import { isYaml } from "../../sources/read.js";
import { writeAll } from "../files/atomic.js";
import type { Files } from "../files/working-tree.js";
import { readNamedFile } from "../plan/named-sources.js";

export interface Formatting {
  /** How many .sm sources there were. */
  readonly sources: number;
  /** Those that were not formatted before. */
  readonly unformatted: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

function replace(path: string, before: Buffer, content: Uint8Array): void {
  // A symbolic link stays one, and a read-only file stays as it is.
  const file = realpathSync(path);
  accessSync(file, constants.W_OK);
  writeAll([{ file, content, mode: statSync(file).mode }], () => {
    if (readFileSync(file).equals(before)) return;
    const message = `${path} on disk is not what Whip has just read, so it is left as it is.`;
    throw new Failure([error("file-system", undefined, message, "Run whip fmt again.")]);
  });
}

/** A source with an error keeps none of the others from its turn. YAML is left alone. */
export async function formatSources(
  files: Files,
  paths: readonly string[],
  writes: boolean,
): Promise<Formatting> {
  const [unformatted, diagnostics] = [[] as string[], [] as Diagnostic[]];
  let sources = 0;
  for (const path of new Set(paths))
    try {
      const { content, isLeftOut } = await readNamedFile(files, path);
      if (isLeftOut || isYaml(path)) continue;
      sources++;
      const formatted = formatFile(path, content);
      if (!formatted) continue;
      if (writes) replace(path, content, formatted);
      unformatted.push(path);
    } catch (thrown) {
      diagnostics.push(...diagnosticsOf(thrown, path));
    }
  return { sources, unformatted, diagnostics };
}
