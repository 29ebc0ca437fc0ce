// The Whip that a repository's hook would start. It need not be the one that is running.
import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { installation } from "../../../installation/current.js";
import { kindOf } from "../../../support/file-system.js";
import { displayPath } from "../../../support/paths.js";
import { isOlder } from "../versions.js";
import { CLI_SETTING, NODE_SETTING, type Site } from "./site.js";

export interface HookWhip {
  readonly file: string;
  /** The Node that runs it, if it needs one. */
  readonly node?: string;
  /** It is in the repository's `node_modules`, which goes before what `whip hooks install` noted. */
  readonly isDependency: boolean;
}

function isFile(path = ""): boolean {
  return kindOf(path) === "file";
}

function onPath(command: string, ...more: readonly string[]): string | undefined {
  const endings = process.platform === "win32" ? ["", ".exe"] : [""];
  return [...(process.env.PATH ?? "").split(delimiter), ...more]
    .flatMap((folder) => endings.map((ending) => join(folder, command + ending)))
    .find(isFile);
}

/** It looks where the runner does. */
export function whipOfHook({ root, settings }: Site): HookWhip | undefined {
  const node =
    [settings.get(NODE_SETTING)].find(isFile) ??
    onPath("node", "/opt/homebrew/bin", "/usr/local/bin");
  const dependency = join(root, "node_modules/whip-sm/dist/whip.cjs");
  if (node && isFile(dependency)) return { file: dependency, node, isDependency: true };
  const noted = settings.get(CLI_SETTING) ?? "";
  if (isFile(noted) && !noted.endsWith(".cjs")) return { file: noted, isDependency: false };
  if (isFile(noted) && node) return { file: noted, node, isDependency: false };
  const file = onPath("whip");
  return file === undefined ? undefined : { file, isDependency: false };
}

/** Undefined unless the hook's Whip is an earlier one than this. */
export function adviceOnEarlier({ file, node, isDependency }: HookWhip): string | undefined {
  if (file === installation.entry().file) return undefined;
  const args = [...(node === undefined ? [] : [file]), "--version"];
  const { stdout } = spawnSync(node ?? file, args, { encoding: "utf8", timeout: 30_000 });
  const version = /^\d+(\.\d+)+/.exec(stdout)?.[0];
  if (version === undefined || !isOlder(version, WHIP_VERSION)) return undefined;
  const remedy = isDependency ? "Upgrade whip-sm in package.json." : "Run `whip hooks install`.";
  return `The hook runs Whip ${version} from ${displayPath(file)}, which may refuse the files that Whip ${WHIP_VERSION} writes. ${remedy}`;
}
