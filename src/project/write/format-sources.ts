// Formats sources in place. They are people's own work, so none is ever lost half-way, or written over a later save.
import {
  accessSync,
  constants,
  readFileSync,
  realpathSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { Failure, diagnosticsOf } from "../../diagnostics/failure.js";
import { formatFile } from "../../formatting/format-file.js";
import { isYaml } from "../../compiler/source-kinds.js";
import { displayPath } from "../../support/paths.js";
import { remove, temporaryOf, writeAll } from "../files/atomic.js";
import type { Files } from "../files/working-tree.js";
import { readNamedFile } from "../plan/named-sources.js";

export interface Formatting {
  /** How many .sm sources there were. */
  readonly sources: number;
  /** Those that were not formatted before. */
  readonly unformatted: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Writes into the file itself. Until that is done, a whole copy lies beside it. */
function overwrite(file: string, content: Uint8Array, mayGoOn: () => void): void {
  const copy = temporaryOf(file);
  writeAll([{ file: copy, content, mode: statSync(file).mode }], mayGoOn);
  try {
    writeFileSync(file, content, { flag: "r+" });
    truncateSync(file, content.length);
  } catch (thrown) {
    const hint = `Its whole text is in ${displayPath(copy)}.`;
    throw new Failure(diagnosticsOf(thrown, displayPath(file)).map((each) => ({ ...each, hint })));
  }
  remove(copy);
}

function replace(path: string, before: Buffer, content: Uint8Array): void {
  // A symbolic link stays one, and a read-only file stays as it is.
  const file = realpathSync(path);
  accessSync(file, constants.W_OK);
  const requireUnchanged = (): void => {
    if (readFileSync(file).equals(before)) return;
    const message = `${path} on disk is not what Whip has just read, so it is left as it is.`;
    throw new Failure([error("file-system", undefined, message, "Run whip fmt again.")]);
  };
  const { mode, nlink, uid } = statSync(file);
  // A new file in its place would cut a hard link, and only root could give it to another owner.
  if (nlink > 1 || ![0, uid].includes(process.getuid?.() ?? 0))
    overwrite(file, content, requireUnchanged);
  else writeAll([{ file, content, mode }], requireUnchanged);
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
