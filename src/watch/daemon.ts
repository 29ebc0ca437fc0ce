import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, failure } from "../diagnostics/failure.js";
import { installation } from "../installation/current.js";
import { remove, writeAll } from "../project/files/atomic.js";
import { hasLocalFolder, localPath } from "../project/files/local-folder.js";
import { holdersOf } from "../project/files/lock.js";
import { textAt } from "../support/file-system.js";

const STOP_PATIENCE_MS = 10_000;

/** What a detached watcher tells the command that started it: its output so far, and whether it goes on. */
export interface Greeting {
  readonly out: string;
  readonly err: string;
  readonly started: boolean;
}

/** Runs this command again in the background, with one more flag, and waits until that is watching or has failed. */
export function detach(flag: string): Promise<Greeting & { readonly pid?: number }> {
  const { program, args } = installation.relaunch();
  const child = spawn(program, [...args, flag], {
    detached: true,
    windowsHide: true,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  return new Promise((resolve, reject) => {
    const ended = (): void =>
      reject(
        failure(
          "daemon",
          "The watcher ended as it started.",
          "Run `whip watch` without --detach to see why.",
        ),
      );
    child.once("error", ended).once("disconnect", ended);
    child.once("message", (greeting) => {
      resolve({ ...(greeting as Greeting), pid: child.pid });
      if (child.connected) child.disconnect();
      child.unref();
    });
  });
}

export function runningWatcher(root: string): number | undefined {
  return holdersOf(root, "watch")[0];
}

/** The watcher's own account of how things stand, for `whip status`. */
export function readSummary(root: string): string {
  return textAt(localPath(root, "watch.status")) ?? "";
}

export function writeSummary(root: string, text: string | undefined): void {
  const file = localPath(root, "watch.status");
  try {
    if (text === undefined) remove(file);
    else if (text !== readSummary(root) && hasLocalFolder(root))
      writeAll([{ file, content: text }]);
  } catch {
    // It is only a convenience.
  }
}

/** Ends the project's watcher and gives its id, if one ran. Only a process whose mark matches its lock is signalled. */
export async function stopWatcher(root: string): Promise<number | undefined> {
  const pid = runningWatcher(root);
  if (pid === undefined) return undefined;
  for (const signal of ["SIGTERM", "SIGKILL"]) {
    try {
      process.kill(pid, signal);
    } catch (thrown) {
      if (errorCode(thrown) !== "ESRCH")
        throw failure(
          "daemon",
          `The watcher, process ${pid}, belongs to another user.`,
          "Stop it as that user.",
        );
    }
    for (const deadline = Date.now() + STOP_PATIENCE_MS; Date.now() < deadline;) {
      if (runningWatcher(root) !== pid) return pid;
      await sleep(10);
    }
  }
  throw failure(
    "daemon",
    `The watcher, process ${pid}, does not end.`,
    "It may be waiting for a network disk.",
  );
}
