// A folder of hooks that several repositories use, as with a global `core.hooksPath`. A list in it
// says which of them have asked for the check, so that the last one to leave takes it out.
import { join } from "node:path";
import { commonFolderOf } from "../../../git/repository.js";
import { kindOf, realPath } from "../../../support/file-system.js";
import { isRecord, parseJson } from "../../../support/json.js";
import { refuseLaterVersion } from "../../files/local-folder.js";
import { RUNNER, versionOfScript } from "./runner.js";
import type { Site } from "./site.js";

const VERSION = 1;
const LIST = "whip-repositories.json";

interface Users {
  /** Each one's `.git` folder. */
  readonly repositories: readonly string[];
  /** False where the hook is older than the list, so that there may be others. */
  readonly complete: boolean;
}

function otherUsers({ draft, folder, repository }: Site): Users {
  const file = join(folder, LIST);
  const stored = parseJson(draft.text(file) ?? "");
  refuseLaterVersion(file, stored, VERSION);
  const runner = draft.text(join(folder, RUNNER));
  if (!isRecord(stored) || !Array.isArray(stored.repositories))
    return { repositories: [], complete: runner === undefined };
  const own = realPath(commonFolderOf(repository));
  return {
    repositories: stored.repositories.map(String).filter((each) => each !== own),
    // The first Whip knows of no list, and may have placed its hook here since.
    complete: stored.complete === true && versionOfScript(runner) !== 1,
  };
}

function writeUsers({ draft, folder }: Site, { repositories, complete }: Users): void {
  const list = { version: VERSION, complete, repositories: [...repositories].sort() };
  draft.write(join(folder, LIST), `${JSON.stringify(list, undefined, 2)}\n`);
}

/** Call it before the hook is placed. */
export function addUser(site: Site): void {
  const { repositories, complete } = otherUsers(site);
  writeUsers(site, {
    complete,
    repositories: [...repositories, realPath(commonFolderOf(site.repository))],
  });
}

/** Says whether the hook may go. A repository that is no longer in its place may have moved, and still counts. */
export function removeUser(site: Site): boolean {
  const others = otherUsers(site);
  const isLast = others.complete && others.repositories.length === 0;
  if (isLast) site.draft.remove(join(site.folder, LIST));
  else if (kindOf(join(site.folder, LIST))) writeUsers(site, others);
  return isLast;
}

/** The list is this computer's, even in a folder that is committed. */
export function isListOfUsers({ folder }: Site, path: string): boolean {
  return path === join(folder, LIST);
}
