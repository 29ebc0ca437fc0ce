import { resolve } from "node:path";
import type { Repository } from "./repository.js";
import { fieldsOf, gitOutput } from "./run.js";

export type Setting = readonly [key: string, value: string];

/** One field of `git config -z`. A key without a value means true. */
export function toSetting(field: string): Setting {
  const end = field.indexOf("\n");
  return end < 0 ? [field, "true"] : [field.slice(0, end), field.slice(end + 1)];
}

/** A repository's own settings, in order. Keys are in lower case. */
async function listLocalSettings({ root }: Repository): Promise<Setting[]> {
  // Where git refuses the repository, `config` only says that there is none. `rev-parse` says why.
  const output = await gitOutput(root, ["config", "--local", "--list", "-z"]).catch(
    async (thrown: unknown) => {
      await gitOutput(root, ["rev-parse", "--git-dir"]);
      throw thrown;
    },
  );
  return fieldsOf(output).map(toSetting);
}

/** The same, with the last value of each key. */
export async function localSettings(repository: Repository): Promise<Map<string, string>> {
  return new Map(await listLocalSettings(repository));
}

/** Every value of one key. */
export async function localValuesOf(repository: Repository, key: string): Promise<string[]> {
  return (await listLocalSettings(repository))
    .filter(([each]) => each === key)
    .map(([, value]) => value);
}

/** Gives a key one more value. */
export async function addSetting({ root }: Repository, key: string, value: string): Promise<void> {
  await gitOutput(root, ["config", "--local", "--add", key, value]);
}

export async function setSetting(
  { root }: Repository,
  key: string,
  value: string | undefined,
): Promise<void> {
  await gitOutput(
    root,
    value === undefined
      ? ["config", "--local", "--unset-all", key]
      : ["config", "--local", key, value],
  );
}

/** Where git looks for hooks now, and where it would without `core.hooksPath`. */
export async function hookFolders({
  root,
}: Repository): Promise<{ readonly active: string; readonly standard: string }> {
  const [active = "", common = ""] = (
    await gitOutput(root, ["rev-parse", "--git-path", "hooks", "--git-common-dir"])
  )
    .toString()
    .split("\n");
  return { active: resolve(root, active), standard: resolve(root, common, "hooks") };
}
