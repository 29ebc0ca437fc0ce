import {
  chmodSync,
  chownSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { Failure, diagnosticsOf } from "../../diagnostics/failure.js";
import { whenFree } from "../../support/busy-files.js";
import { ifPresent } from "../../support/file-system.js";
import { displayPath } from "../../support/paths.js";

export interface Write {
  readonly file: string;
  readonly content: string | Uint8Array;
  readonly executable?: boolean;
  /** Its exact permissions, for a user's own file. Such a file keeps its owner too, where the system allows that. */
  readonly mode?: number;
}

const TEMPORARY_ENDING = ".whip-tmp";

export function isTemporary(file: string): boolean {
  return file.endsWith(TEMPORARY_ENDING);
}

/** Always the same for one file, so that the next run finds what a killed one left. */
export function temporaryOf(file: string): string {
  return join(dirname(file), `.${basename(file).slice(-200)}${TEMPORARY_ENDING}`);
}

export function remove(file: string): void {
  ifPresent(() => whenFree("change", () => rmSync(file, { force: true })));
}

/** Root, as in a container, would otherwise take the file from its author. */
function keepOwner(file: string): void {
  const stats = statSync(file, { throwIfNoEntry: false });
  try {
    if (stats) chownSync(temporaryOf(file), stats.uid, stats.gid);
  } catch {
    // Only root may give a file away, and some disks have no owners.
  }
}

/**
 * Writes every file beside its place, and only then moves them in, so that a full disk changes
 * nothing. `between` runs once nothing can fail for want of space.
 */
export function writeAll(writes: readonly Write[], between?: () => void): void {
  let current = "";
  try {
    for (const { file, content, executable, mode } of writes) {
      current = file;
      mkdirSync(dirname(file), { recursive: true });
      remove(temporaryOf(file));
      // `wx` follows no link that someone left under this name.
      writeFileSync(temporaryOf(file), content, { flag: "wx", mode: executable ? 0o777 : 0o666 });
      if (mode === undefined) continue;
      keepOwner(file);
      chmodSync(temporaryOf(file), mode);
    }
    current = "";
    between?.();
    for (const { file } of writes) {
      current = file;
      whenFree("change", () => renameSync(temporaryOf(file), file));
    }
  } catch (thrown) {
    for (const { file } of writes) {
      try {
        remove(temporaryOf(file));
      } catch {
        // The first error says what is wrong.
      }
    }
    throw new Failure(diagnosticsOf(thrown, current === "" ? undefined : displayPath(current)));
  }
}
