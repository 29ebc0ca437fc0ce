import { displayPath, upward } from "../../../support/paths.js";
import { CLAIMED_REMEDY } from "../../status/file-status.js";
import type { Finding } from "../compare.js";
import type { Context } from "../context.js";
import { andCommit, gitCommand } from "./git-commands.js";

/** The remedy for drift that no generating or adding would mend. */
export function specialRemedy({ view }: Context, { file, inspected }: Finding): string | undefined {
  if (inspected?.status === "claimed")
    return `${inspected.otherOwner ?? ""} lists ${displayPath(file)} too. ${CLAIMED_REMEDY}`;
  if (view.cloneAround(file)) return undefined;
  if (inspected?.misspelledAs !== undefined && inspected.listed) {
    const { misspelledAs } = inspected;
    return `Git has ${displayPath(file)} in another letter case: run ${renameCommands(misspelledAs, file)}${andCommit(view)}.`;
  }
  // Where core.fileMode is off, as on Windows, a plain `git add` would not record the bit.
  if (inspected?.status === "not executable" && view.readsGitAt(file))
    return `${displayPath(file)} has lost its execute bit: run \`whip generate\` and ${gitCommand("add --chmod=+x", [file])}${andCommit(view)}.`;
  return undefined;
}

/** Renames the first part of a path that differs. A folder takes two steps, as git cannot move it onto itself. */
function renameCommands(stored: string, wanted: string): string {
  const [froms, tos] = [[...upward(stored)].reverse(), [...upward(wanted)].reverse()];
  const at = froms.findIndex((each, index) => each !== tos[index]);
  const [from = stored, to = wanted] = [froms[at], tos[at]];
  return from === stored
    ? gitCommand("mv", [from, to])
    : `${gitCommand("mv", [from, `${to}-renamed`])} and ${gitCommand("mv", [`${to}-renamed`, to])}`;
}
