import { resolve } from "node:path";
import type { Repository } from "./repository.js";
import { gitOutput, runGit } from "./run.js";

/** A repository's own settings, from one process. Keys are in lower case. */
export async function localSettings({ root }: Repository): Promise<Map<string, string>> {
  const { stdout } = await runGit(root, ["config", "--local", "--list", "-z"]);
  return new Map(
    stdout
      .toString()
      .split("\0")
      .map((field) => [field.split("\n", 1).join(""), field.slice(field.indexOf("\n") + 1)]),
  );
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
