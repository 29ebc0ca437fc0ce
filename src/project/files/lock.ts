import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { failure } from "../../diagnostics/failure.js";
import { ifPresent, kindOf } from "../../support/file-system.js";
import { isRunning, markOfThisProcess } from "../../support/processes.js";
import { remove } from "./atomic.js";
import { ensureLocalFolder, localPath } from "./local-folder.js";

type Purpose = "write" | "watch";

const WRITE_PATIENCE_MS = 60_000;

/** The live processes that hold or ask for a lock. */
export function holdersOf(root: string, purpose: Purpose): number[] {
  return (ifPresent(() => readdirSync(localPath(root, "locks"))) ?? []).flatMap((name) => {
    const [kind, id, mark = ""] = name.split(".");
    const pid = Number(id);
    if (kind !== purpose || pid === process.pid || !(pid > 0)) return [];
    if (isRunning(pid, mark)) return [pid];
    remove(localPath(root, "locks", name));
    return [];
  });
}

/**
 * Each contender leaves a file named for its process, and wins if it then sees no other live one.
 * A dead holder blocks nobody, and no file is ever taken over, so two cannot both win.
 */
export class Lock {
  private readonly file: string;

  constructor(
    private readonly root: string,
    private readonly purpose: Purpose,
  ) {
    this.file = localPath(root, "locks", `${purpose}.${process.pid}.${markOfThisProcess()}`);
  }

  /** Gives the holder's id if it still holds the lock after `patience` milliseconds. */
  async acquire(patience: number): Promise<number | undefined> {
    for (const deadline = Date.now() + patience; ;) {
      let [holder] = holdersOf(this.root, this.purpose);
      if (holder === undefined) {
        this.claim();
        [holder] = holdersOf(this.root, this.purpose);
        if (holder === undefined) return undefined;
        this.release();
      }
      if (Date.now() >= deadline) return holder;
      await sleep(5 + Math.random() * 20);
    }
  }

  get isClaimed(): boolean {
    return kindOf(this.file) !== undefined;
  }

  /** Also puts the file back after something like `git clean` removed it. */
  claim(): void {
    if (this.isClaimed) return;
    ensureLocalFolder(this.root);
    mkdirSync(localPath(this.root, "locks"), { recursive: true });
    writeFileSync(this.file, "");
  }

  release(): void {
    remove(this.file);
  }
}

/** Runs `work` while no other Whip writes for this project. */
export async function whileWriting<Result>(
  root: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const lock = new Lock(root, "write");
  const holder = await lock.acquire(WRITE_PATIENCE_MS);
  if (holder !== undefined)
    throw failure(
      "busy",
      `Another Whip, process ${holder}, has been writing for a minute.`,
      "Wait for it, or end it.",
    );
  try {
    return await work();
  } finally {
    lock.release();
  }
}
