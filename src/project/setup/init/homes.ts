// Decides where each app's generated code goes.
import { posix, resolve } from "node:path";
import { failure } from "../../../diagnostics/failure.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { listOf } from "../../../diagnostics/wording.js";
import { kindOf, realPath } from "../../../support/file-system.js";
import { toPosix } from "../../../support/paths.js";
import { staysInside } from "../../files/confine.js";
import { type Candidate, PLATFORMS, type Platform } from "../apps/candidate.js";
import { findCandidates, rivalsAmong } from "../apps/find-candidates.js";

/** The flags of `whip init`. */
export interface Wishes {
  readonly ios?: string;
  readonly iosTarget?: string;
  readonly iosDir?: string;
  readonly android?: string;
  readonly androidModule?: string;
  readonly androidDir?: string;
}

/** Has a person pick one of the choices, and gives its index. The first is the default. */
export type Ask = (question: string, choices: readonly string[]) => Promise<number>;

export interface App {
  readonly platform: Platform;
  /** Its name in whip.yml. */
  readonly checkout: string;
  readonly folder: string;
  /** Undefined where the build files say nothing. */
  readonly chosen?: Candidate;
  /** Whether a flag or an answer chose it. */
  readonly isUsersChoice: boolean;
  readonly others: readonly Candidate[];
  /** What `--ios-dir` or `--android-dir` says. */
  readonly givenDir?: string;
}

export interface Home extends App {
  /** As whip.yml has it. */
  readonly dir: string;
}

export const CHOOSING_FLAGS = { ios: "--ios-target", android: "--android-module" };
/** For an app whose build files say nothing. */
const USUAL_SOURCES = { ios: "Sources", android: "app/src/main/kotlin" };
/** The checkout's name where one folder holds both apps. */
const BOTH_APPS = "apps";

function named(platform: Platform, candidates: readonly Candidate[], wanted: string): Candidate {
  const bare = (name: string): string => name.replace(/^:/, "");
  const found = candidates.find(({ name }) => bare(name) === bare(wanted));
  if (found) return found;
  const names = candidates.map(({ name }) => name);
  throw failure(
    "usage",
    `${CHOOSING_FLAGS[platform]} names ${wanted}, which Whip does not find in the app's build files.`,
    didYouMean(wanted, names) ??
      `${names.length > 0 ? `It finds ${listOf(names, "and")}. ` : ""}To name a folder yourself, use --${platform}-dir.`,
  );
}

function checkedDir(platform: Platform, given: string): string {
  const dir = posix.join(toPosix(given), ".");
  if (dir === "." || staysInside(dir)) return dir;
  throw failure(
    "usage",
    `--${platform}-dir names ${given}, which is not a folder inside the app.`,
    `Give a path from the folder that --${platform} names.`,
  );
}

async function appOn(
  platform: Platform,
  folder: string,
  wishes: Wishes,
  ask: Ask | undefined,
): Promise<Omit<App, "checkout">> {
  const wanted = platform === "ios" ? wishes.iosTarget : wishes.androidModule;
  const dir = wishes[`${platform}Dir`];
  const givenDir = dir === undefined ? undefined : checkedDir(platform, dir);
  const candidates = findCandidates(platform, folder);
  const rivals = rivalsAmong(candidates);
  let own: Candidate | undefined;
  if (wanted !== undefined) own = named(platform, candidates, wanted);
  else if (givenDir !== undefined)
    own = candidates.find(({ sources }) => !posix.relative(sources, givenDir).startsWith(".."));
  else if (ask && rivals.length > 1) {
    const choices = rivals.map(({ builtBy, sources }) => `${builtBy}, in ${sources}`);
    own = rivals[await ask(`${platform}: which of these gets the generated code?`, choices)];
  }
  const chosen = givenDir === undefined ? (own ?? candidates[0]) : own;
  const others = candidates.filter((candidate) => candidate !== chosen);
  return { platform, folder, chosen, isUsersChoice: own !== undefined, others, givenDir };
}

function folderOf(root: string, platform: Platform, wishes: Wishes): string | undefined {
  const given = wishes[platform];
  if (given === undefined) {
    const wanted = platform === "ios" ? wishes.iosTarget : wishes.androidModule;
    if ((wanted ?? wishes[`${platform}Dir`]) === undefined) return undefined;
    throw failure("usage", `Whip does not know where that app is.`, `Add --${platform} PATH.`);
  }
  const folder = resolve(root, given);
  if (kindOf(folder) === "folder") return folder;
  throw failure(
    "missing-checkout",
    `--${platform} names ${given}, which is not a folder.`,
    "Check the app out first: Whip never creates a checkout.",
  );
}

export async function findApps(root: string, wishes: Wishes, ask: Ask | undefined): Promise<App[]> {
  const folders = PLATFORMS.map((platform) => folderOf(root, platform, wishes));
  const [first, second] = folders.map((folder) => folder && realPath(folder));
  const apps: App[] = [];
  for (const [index, platform] of PLATFORMS.entries()) {
    const folder = folders[index];
    const checkout = first === second ? BOTH_APPS : platform;
    if (folder !== undefined)
      apps.push({ ...(await appOn(platform, folder, wishes, ask)), checkout });
  }
  return apps;
}

/** `leaf` names the new folder among a target's sources. Kotlin's folders come from each chart's package. */
export function homeIn(app: App, leaf: string): Home {
  const { platform, chosen, givenDir } = app;
  const sources = chosen?.sources ?? USUAL_SOURCES[platform];
  if (platform === "ios")
    return { ...app, dir: givenDir ?? (chosen?.isFlat ? sources : posix.join(sources, leaf)) };
  const top = givenDir ?? sources;
  return { ...app, dir: top.includes("{package}") ? top : posix.join(top, "{package}") };
}
