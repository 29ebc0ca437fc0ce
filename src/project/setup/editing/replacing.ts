import { failure } from "../../../diagnostics/failure.js";
import { displayPath } from "../../../support/paths.js";
import { OWN_CHECKOUT } from "../../config/project.js";
import { backUp } from "../../write/backups.js";

export interface Replaced {
  readonly file: string;
  /** Its path inside the backup. */
  readonly name: string;
  readonly content: Buffer;
}

/** Files that a command is about to replace need --force, and are then backed up in the `.whip` of `folder`. Gives the copies. */
export function backUpIfForced(
  folder: string,
  replaced: readonly Replaced[],
  force: boolean,
): string[] {
  const [first] = replaced;
  if (first && !force)
    throw failure(
      "foreign-file",
      `${displayPath(first.file)} is there already, and differs.`,
      "Run again with --force, which keeps a backup.",
    );
  const files = replaced.map(({ name, content }) => [name, content] as const);
  return [...backUp(folder, OWN_CHECKOUT, files).values()];
}
