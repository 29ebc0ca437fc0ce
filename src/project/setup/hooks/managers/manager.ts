import type { CheckingHook } from "../site.js";

/** Why a commit does not get as far as the check. */
export interface Gap {
  readonly reason: string;
  /** Left out where `whip hooks install` mends it. */
  readonly remedy?: string;
}

export function turnedOffBy(variable: string): Gap {
  return { reason: `the variable ${variable} turns the hook off`, remedy: `Unset ${variable}.` };
}

/** A tool that runs a repository's hooks, or a folder of hooks that a team commits. */
export interface Manager {
  /** As messages name it. */
  readonly name: string;
  /** The command that puts its hooks into a clone. */
  readonly setUp: string;
  /** Where it has the runner. */
  readonly runner: string;
  /** The config or the script in which it calls the runner before a commit. */
  readonly caller: string;
  /** Whether git starts it for this hook in this clone, or will once the draft is applied. */
  runs(hook: CheckingHook): boolean;
  /** Drafts the check into the files that the team commits. */
  join(): Promise<void> | void;
  leave(): void;
  /** Undefined if a commit that starts it gets to the runner. */
  gap(): Gap | undefined;
  /** The same, for what only running the tool can tell. */
  probe?(): Gap | undefined;
}
