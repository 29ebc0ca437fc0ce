import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { redact } from "../diagnostics/credentials.js";
import { failure } from "../diagnostics/failure.js";
import { GitTree } from "./git-tree.js";
import { gitOutput, reasonOf, runGit } from "./run.js";

export interface Clone {
  readonly tree: GitTree;
  /** The URL, without credentials. */
  readonly remote: string;
  /** The branch or the commit that was taken. */
  readonly at: string;
  readonly isDefault: boolean;
}

/** A branch to take if the remote has it, or a commit that it must have. */
export type Wanted = { readonly branch?: string } | { readonly commit: string };

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Shallow, temporary clones. They are gone after `close`, and after a signal that ends the process. */
export class Clones {
  private readonly folders: string[] = [];
  private readonly abort = new AbortController();

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };

  /** A relative URL starts at `from`. */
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
      if (result.ok) return result.stdout.toString();
      throw failure(
        "unreachable-remote",
        `Cannot fetch ${remote}: ${reasonOf(result)}.`,
        "Check the URL, and that git has credentials for it.",
      );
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

    await gitOutput(folder, ["init"]);
    if ("commit" in wanted) return take(wanted.commit, wanted.commit.slice(0, 12), false);
    // The name reaches git only once the remote has listed it.
    const refs = (await ask(["ls-remote", "--symref", "--", address, "HEAD", "refs/heads/*"]))
      .split("\n")
      .map((line) => line.split("\t"));
    const main =
      refs
        .find(([target = "", name]) => name === "HEAD" && target.startsWith("ref: "))?.[0]
        ?.replace("ref: refs/heads/", "") ?? "HEAD";
    const { branch = main } = wanted;
    return refs.some(([, name]) => name === `refs/heads/${branch}`)
      ? take(`refs/heads/${branch}`, branch, branch === main)
      : take("HEAD", main, true);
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
