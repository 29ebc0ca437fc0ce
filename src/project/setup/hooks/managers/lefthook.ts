import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { isRecord, parseJson } from "../../../../support/json.js";
import { valueAt } from "../../editing/config-values.js";
import { TOP_RUNNER, callsCheck, namesRunner, shareRunner, unshareRunner } from "../runner.js";
import { CHECKING_HOOKS, type Site, hookText } from "../site.js";
import {
  CALLS_RUNNER,
  type Entry,
  addEntries,
  checkCommand,
  gapIn,
  readConfigFile,
  removeEntries,
  withoutComments,
} from "./config-entries.js";
import { type Manager, turnedOffBy } from "./manager.js";

/** In the order in which lefthook looks for them. A local config may also stand alone. */
const CONFIGS = ["", "-local"].flatMap((kind) =>
  ["yml", "yaml", "json", "jsonc", "toml"].flatMap((extension) =>
    ["lefthook", ".lefthook", ".config/lefthook"].map((name) => `${name}${kind}.${extension}`),
  ),
);
const LAST_LINE = /^call_lefthook run .*\s*$/m;
const PROBE_LIMIT_MS = 30_000;

function entryFor(config: unknown, hook: string): Entry {
  const has = (key: string): boolean => (valueAt(config, [hook, key]) ?? undefined) !== undefined;
  // Lefthook skips a command when the hook's own filters leave no file, unless it has files of its own.
  const command =
    has("files") || has("exclude")
      ? { files: `echo ${TOP_RUNNER}`, run: `sh {files} check ${hook}` }
      : { run: checkCommand(hook) };
  return has("jobs") && !has("commands")
    ? { path: [hook, "jobs"], addition: [{ name: "whip", ...command }] }
    : { path: [hook, "commands"], addition: { whip: command } };
}

/** A hook's commands and jobs, with their names. Those of a group that is skipped are left out. */
function jobsIn(group: unknown): Record<string, unknown>[] {
  if (!isRecord(group) || group.skip === true || group.only === false) return [];
  const commands = Object.entries(isRecord(group.commands) ? group.commands : {}).map(
    ([name, command]) => ({ name, ...(isRecord(command) ? command : {}) }),
  );
  const inner = [commands, group.jobs, group.group].flat().flatMap(jobsIn);
  return "run" in group ? [group] : inner;
}

function runsCheck(hook: unknown): boolean {
  const excluded = [
    valueAt(hook, ["exclude_tags"]),
    process.env.LEFTHOOK_EXCLUDE?.split(","),
  ].flat();
  return jobsIn(hook).some(
    (job) =>
      (CALLS_RUNNER.isWhips(job) || callsCheck(String(job.run))) &&
      ![job.name, job.tags].flat().some((name) => name !== undefined && excluded.includes(name)),
  );
}

export function findLefthook(site: Site): Manager | undefined {
  const { draft, root, folder } = site;
  const file = CONFIGS.map((name) => join(root, name)).find((path) => draft.has(path));
  if (file === undefined) return undefined;
  const runner = join(root, TOP_RUNNER);
  const isLefthooks = (hook: string): boolean => LAST_LINE.test(hookText(site, hook));
  const mentions = (hook: string): boolean =>
    namesRunner(draft.text(file)) && withoutComments(draft.text(file)).includes(` check ${hook}`);
  return {
    name: "lefthook",
    setUp: "lefthook install",
    runner,
    caller: file,
    // Whenever lefthook runs with a changed config, it adds the hooks that are missing.
    runs: (hook) => isLefthooks(hook) || isLefthooks("pre-commit"),
    join() {
      const config = readConfigFile(draft, file);
      const hooks = CHECKING_HOOKS.filter((hook) => !mentions(hook));
      const toml = hooks.flatMap((hook) => [
        `[${hook}.commands.whip]`,
        `run = "${checkCommand(hook)}"`,
      ]);
      const entries = hooks.map((hook) => entryFor(config, hook));
      addEntries(draft, file, entries, file.endsWith(".toml") ? toml : undefined);
      shareRunner(draft, runner);
    },
    leave() {
      const joined = CHECKING_HOOKS.filter(mentions);
      removeEntries(draft, file);
      unshareRunner(draft, runner);
      // Lefthook never takes a hook away. Other configs, which Whip does not read, may still need it.
      const others = CONFIGS.map((name) => draft.text(join(root, name)) ?? "").join("\n");
      for (const hook of joined.filter(isLefthooks))
        if (site.reach === "clone" && !new RegExp(`${hook}|extends|remotes`).test(others))
          draft.remove(join(folder, hook));
    },
    gap() {
      if (/^(0|false)$/.test(process.env.LEFTHOOK ?? "")) return turnedOffBy("LEFTHOOK");
      const config = readConfigFile(draft, file);
      return (
        config === undefined ? mentions("pre-commit") : runsCheck(valueAt(config, ["pre-commit"]))
      )
        ? undefined
        : gapIn(draft, file);
    },
    probe() {
      // The hook looks for lefthook in a dozen places, and lets the commit through if it is in none.
      const script = hookText(site, "pre-commit").replace(
        LAST_LINE,
        "call_lefthook dump --format json",
      );
      const { stdout, status, error } = spawnSync("sh", ["-c", script], {
        cwd: root,
        encoding: "utf8",
        timeout: PROBE_LIMIT_MS,
      });
      if (error) return undefined;
      if (stdout.includes("Can't find lefthook"))
        return { reason: "the hook cannot find lefthook", remedy: "Install lefthook." };
      const merged = status === 0 ? parseJson(stdout) : undefined;
      return merged === undefined || runsCheck(valueAt(merged, ["pre-commit"]))
        ? undefined
        : {
            reason: "another of lefthook's configs skips the check",
            remedy: "`lefthook dump` shows how.",
          };
    },
  };
}
