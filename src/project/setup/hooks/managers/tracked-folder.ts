// A folder of hook scripts that is committed, and that `core.hooksPath` names.
import { join } from "node:path";
import { displayPath } from "../../../../support/paths.js";
import { shellPath } from "../../../../support/shell.js";
import { RUNNER, shareRunner, unshareRunner } from "../runner.js";
import { addScriptLines, reachesCheck, removeScriptLines } from "../script-lines.js";
import { CHECKING_HOOKS, type Site, hookText } from "../site.js";
import type { Manager } from "./manager.js";

export function trackedFolder(site: Site): Manager {
  const { draft, folder, reach } = site;
  const runner = join(folder, RUNNER);
  const script = join(folder, "pre-commit");
  return {
    name: `the scripts in ${displayPath(folder)}`,
    setUp: `chmod +x ${shellPath(script)}`,
    runner,
    caller: script,
    runs: () => true,
    join() {
      for (const hook of CHECKING_HOOKS)
        addScriptLines(site, folder, hook, "git", { checks: true, isShared: reach === "shared" });
      shareRunner(draft, runner, CHECKING_HOOKS);
    },
    leave() {
      for (const hook of CHECKING_HOOKS) removeScriptLines(draft, join(folder, hook));
      unshareRunner(draft, runner);
    },
    gap: () =>
      reachesCheck(hookText(site, "pre-commit"))
        ? undefined
        : { reason: `${displayPath(script)} does not run the check` },
  };
}
