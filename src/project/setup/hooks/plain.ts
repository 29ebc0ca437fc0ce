// The plain hook is Whip's own script in git's folder. One that was there moves aside, and runs first.
import { join } from "node:path";
import type { Draft } from "../editing/draft.js";
import { shipped } from "../shipped.js";
import { RUNNER, placeRunner, removeRunner, versionOfScript } from "./runner.js";
import { CHECKING_HOOKS } from "./site.js";

const EARLIER = ".before-whip";
/** Where lefthook and the pre-commit framework move a hook that is in their way. */
const [BY_LEFTHOOK, BY_FRAMEWORK] = [".old", ".legacy"];

export function isPlainHook(draft: Draft, file: string): boolean {
  return versionOfScript(draft.text(file)) !== undefined;
}

/** Whether the pre-commit framework has moved the plain hook, and runs it from there. */
export function isRunAsLegacy(draft: Draft, file: string): boolean {
  return isPlainHook(draft, file + BY_FRAMEWORK) && draft.isRunnable(file + BY_FRAMEWORK);
}

function moveAside(draft: Draft, file: string): void {
  const earlier = file + EARLIER;
  // Another tool has replaced the plain hook since. What that had displaced is kept too.
  if (draft.has(earlier) && !draft.areAlike(earlier, file))
    draft.move(earlier, `${earlier}.${Date.now()}`);
  draft.move(file, earlier);
}

export function placePlain(draft: Draft, folder: string, hooks: readonly string[]): void {
  if (hooks.length > 0) placeRunner(draft, join(folder, RUNNER));
  for (const hook of hooks) {
    const file = join(folder, hook);
    if (draft.has(file) && !isPlainHook(draft, file)) moveAside(draft, file);
    draft.write(file, shipped("hooks", "pre-commit"), true);
  }
}

/** The earlier hook takes the plain hook's place, wherever another tool has moved that. */
export function removePlain(draft: Draft, folder: string): void {
  for (const hook of CHECKING_HOOKS) {
    const file = join(folder, hook);
    const earlier = file + EARLIER;
    for (const place of [file, file + BY_FRAMEWORK, file + BY_LEFTHOOK]) {
      if (!isPlainHook(draft, place)) continue;
      const isBack = place !== file && draft.areAlike(earlier, file);
      if (draft.has(earlier) && !isBack) draft.move(earlier, place);
      else draft.remove(place);
    }
    if (draft.has(earlier) && !draft.has(file)) draft.move(earlier, file);
    else if (draft.areAlike(earlier, file)) draft.remove(earlier);
  }
  removeRunner(draft, join(folder, RUNNER));
}
