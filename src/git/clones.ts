import { appendFileSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { redact } from "../diagnostics/credentials.js";
import { failure } from "../diagnostics/failure.js";
import { GitTree } from "./git-tree.js";
import { findRepository } from "./repository.js";
import { gitOutput, reasonOf, runGit } from "./run.js";
import type { Setting } from "./settings.js";
import { printSettings, transportSettingsMissingIn } from "./transport-settings.js";

export interface Clone {
  readonly tree: GitTree;
  /** The URL, without credentials. */
  readonly remote: string;
  /** The branch or the commit that was taken. */
  readonly at: string;
  readonly isDefault: boolean;
}

/** Branches, of which the first that the remote has is taken, or a commit that it must have. */
export type Wanted = { readonly branches: readonly string[] } | { readonly commit: string };

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Shallow, temporary clones. They are gone after `close`, and after a signal that ends the process. */
export class Clones {
  private readonly folders: string[] = [];
  private readonly abort = new AbortController();

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };

  /** A relative URL starts at `from`, and git's settings for that folder apply. */
  async fetch(url: string, from: string, wanted: Wanted): Promise<Clone> {
    const remote = redact(url);
    if (/^(-|ext::|fd::)|\p{Cc}/u.test(url))
      throw failure(
        "invalid-remote",
        `${remote} is not the URL of a repository.`,
        "Mend `repo` in whip.yml.",
      );
    const address = /^[^/]+:/.test(url) ? url : resolve(from, url);
    const folder = this.newFolder();
    const ask = async (args: readonly string[]): Promise<string> => {
      const result = await runGit(folder, args, { abort: this.abort.signal });
      if (result.exitCode === 0) return result.stdout.toString();
      throw failure(
        "unreachable-remote",
        `Cannot fetch ${remote}: ${reasonOf(result)}.`,
        "Check the URL, and that git has credentials for it.",
      );
    };
    const initialize = async (sampleId: string): Promise<void> => {
      rmSync(join(folder, ".git"), { recursive: true, force: true });
      await gitOutput(folder, [
        "init",
        `--object-format=${sampleId.length === 64 ? "sha256" : "sha1"}`,
      ]);
      const configure = (settings: readonly Setting[]): void =>
        appendFileSync(join(folder, ".git", "config"), printSettings(settings));
      // Git LFS finds its server through the remote.
      configure([["remote.origin.url", address]]);
      configure(await transportSettingsMissingIn(folder, findRepository(from)?.root ?? folder));
    };
    const take = async (ref: string, at: string, isDefault: boolean): Promise<Clone> => {
      await ask([
        "fetch",
        "--depth=1",
        "--no-tags",
        "--no-auto-gc",
        "--progress",
        "--",
        address,
        ref,
      ]);
      return { tree: await GitTree.ofCommit(folder, "FETCH_HEAD"), remote, at, isDefault };
    };

    await initialize("commit" in wanted ? wanted.commit : "");
    if ("commit" in wanted) return take(wanted.commit, wanted.commit.slice(0, 12), false);
    // A branch's name reaches git only once the remote has listed it.
    const listing = await ask(["ls-remote", "--symref", "--", address, "HEAD", "refs/heads/*"]);
    const [longId] = /^[\da-f]{64}/m.exec(listing) ?? [];
    if (longId !== undefined) await initialize(longId);
    const main = /^ref: refs\/heads\/(.*)\tHEAD$/m.exec(listing)?.[1] ?? "HEAD";
    const listed = new Set(listing.split("\n").map((line) => line.split("\t")[1]));
    const branch = wanted.branches.find((name) => listed.has(`refs/heads/${name}`));
    return branch === undefined
      ? take("HEAD", main, true)
      : take(`refs/heads/${branch}`, branch, branch === main);
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
    this.abort.abort();
    for (const folder of this.folders.splice(0))
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private newFolder(): string {
    if (this.folders.length === 0) for (const signal of SIGNALS) process.on(signal, this.onSignal);
    const folder = realpathSync(mkdtempSync(join(tmpdir(), "whip-fetch-")));
    this.folders.push(folder);
    return folder;
  }
}
