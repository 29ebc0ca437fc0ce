import { renameSync } from "node:fs";
import { join } from "node:path";
import { textAt } from "../../../support/file-system.js";
import { remove } from "../../files/atomic.js";
import { CHECKING_HOOKS, RUNNER, exists, place } from "./hook-files.js";
import { shipped } from "../shipped.js";

const EARLIER = ".before-whip";

function isOurs(path: string): boolean {
  return textAt(path)?.includes("Placed by `whip hooks install`") === true;
}

/** An existing hook moves aside, and Whip's runs it first. */
export function installPlain(folder: string): boolean {
  const changed = CHECKING_HOOKS.map((name) => {
    const hook = join(folder, name);
    if (exists(hook) && !isOurs(hook)) {
      // Another tool has replaced Whip's hook since. What that had displaced is kept too.
      if (exists(hook + EARLIER)) renameSync(hook + EARLIER, `${hook}${EARLIER}.${Date.now()}`);
      renameSync(hook, hook + EARLIER);
    }
    return place(hook, shipped("hooks", "pre-commit"));
  });
  return [...changed, place(join(folder, RUNNER), shipped("hooks", RUNNER))].includes(true);
}

export function uninstallPlain(folder: string): boolean {
  const ours = [...CHECKING_HOOKS, RUNNER].map((name) => join(folder, name)).filter(isOurs);
  for (const hook of ours) {
    if (exists(hook + EARLIER)) renameSync(hook + EARLIER, hook);
    else remove(hook);
  }
  return ours.length > 0;
}
