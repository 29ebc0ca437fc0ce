import { dirname } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { failure, messageOf } from "../diagnostics/failure.js";
import type { Selection } from "../project/config/project.js";
import { Lock } from "../project/files/lock.js";
import { identityOfFolder } from "../support/file-system.js";
import { type News, newsOf } from "./announcements.js";
import { DisplacedHooks } from "./displaced-hooks.js";
import { Folders } from "./folders.js";
import { adjustNewSpace, keepHeapSmall } from "./heap.js";
import { Rounds } from "./rounds.js";
import type { Round, Status } from "./status.js";

/** Lets the events of one save arrive together. */
const GATHER_MS = 1;
/** Quiet for this long means that an editor, or git, has finished. */
const SETTLE_MS = 150;
/** Under endless changes, what waits for quiet goes ahead after this. */
const LONGEST_WAIT_MS = 2000;
/** For what sends no event: a folder that returns, a disk with room again, git letting go. */
const HEARTBEAT_MS = 500;
const HOOK_LOOK_MS = 1000;

export interface WatchListener {
  /** `milliseconds` runs from the first sign of the change. */
  round(round: Round, news: News, milliseconds: number): void;
  note(text: string): void;
  /** Of what belongs to no round. */
  warn(warnings: readonly Diagnostic[]): void;
  /** The project's folder has been moved or deleted, and the watcher can do nothing more. */
  lostFolder(): void;
}

/** Decides when a round runs. One runs at a time, and a change during one leads to another. */
export class Watcher {
  private readonly rounds: Rounds;
  private readonly folders: Folders;
  private readonly hooks = new DisplacedHooks();
  private readonly lock: Lock;
  private readonly root: string;
  private readonly rootIdentity: string | undefined;
  private status: Status | undefined;
  private running: Promise<void> = Promise.resolve();
  private gathering: NodeJS.Timeout | undefined;
  private settling: NodeJS.Timeout | undefined;
  private heartbeat: NodeJS.Timeout | undefined;
  private nextHookLook: NodeJS.Timeout | undefined;
  /** When the oldest change that no round has dealt with was seen. */
  private since: number | undefined;
  /** The same for the oldest change to a source. */
  private savedAt: number | undefined;
  private closed = false;

  constructor(
    selection: Selection,
    polls: boolean,
    private readonly listener: WatchListener,
  ) {
    this.rounds = new Rounds(selection);
    this.root = dirname(selection.configPath);
    this.rootIdentity = identityOfFolder(this.root);
    this.lock = new Lock(this.root, "watch");
    this.folders = new Folders(polls, {
      matters: (path) => this.rounds.watchedPaths.matters(path),
      changed: (path) => this.onChange(path),
      fellBackToPolling: () =>
        listener.note("The system has no file watches left, so Whip polls instead."),
    });
  }

  /** Throws a `Failure` if another watcher runs for the project. */
  async claim(): Promise<void> {
    // Two that start at once see each other, and each steps back for a moment.
    const other = await this.lock.acquire(100);
    if (other !== undefined)
      throw failure(
        "already-watching",
        `A watcher is already running for this project, as process ${other}.`,
        "End it with `whip stop`.",
      );
  }

  /** Generates once. When it resolves, no later change goes unseen. */
  async start(): Promise<void> {
    keepHeapSmall();
    while (!this.status && !this.closed) await this.enqueue(true);
    if (!this.closed) this.heartbeat = setInterval(() => this.onHeartbeat(), HEARTBEAT_MS);
    await this.lookAtHooks();
  }

  /** Lets a round under way finish. */
  async close(): Promise<void> {
    this.closed = true;
    for (const timer of [this.gathering, this.settling, this.heartbeat, this.nextHookLook])
      clearTimeout(timer);
    await this.running;
    await this.folders.close();
    this.lock.release();
  }

  /** A change to a source gets a quick round at once. Every change gets a thorough one once things are quiet. */
  private onChange(path?: string): void {
    if (this.closed) return;
    this.rounds.forget(path);
    const isSave = path === undefined || this.rounds.watchedPaths.isSource(path);
    this.since ??= performance.now();
    if (performance.now() - this.since < LONGEST_WAIT_MS) this.settling?.refresh();
    if (isSave) {
      this.savedAt ??= performance.now();
      this.gathering ??= setTimeout(() => void this.enqueue(false), GATHER_MS);
    }
    this.settle();
  }

  private onHeartbeat(): void {
    // The lock has moved with the folder. There it would keep a new watcher out, and have `whip status` say that all is well.
    if (!this.lock.isClaimed && identityOfFolder(this.root) !== this.rootIdentity) {
      this.listener.lostFolder();
      return;
    }
    try {
      this.lock.claim();
    } catch {
      // The next round reports a project folder that is read-only.
    }
    const waits = this.status?.checkouts.some(
      ({ name, state }) =>
        state === "failed" || state === "missing" || this.status?.paused.includes(name),
    );
    if (
      waits ||
      this.status?.diagnostics.some(({ severity, span }) => severity === "error" && !span) ||
      this.folders.areStale
    )
      this.settle();
    else
      this.running = this.running.then(() => this.rounds.refreshGitStates()).catch(() => undefined);
  }

  /** It runs beside the rounds, so that no save waits for it. */
  private async lookAtHooks(): Promise<void> {
    try {
      const warnings = await this.hooks.look(this.rounds.projectFolders);
      if (this.closed) return;
      if (warnings.length > 0) this.listener.warn(warnings);
      this.nextHookLook = setTimeout(() => void this.lookAtHooks(), HOOK_LOOK_MS);
    } catch (thrown) {
      this.listener.note(`The watcher no longer looks at the hooks: ${messageOf(thrown)}`);
    }
  }

  private settle(): void {
    if (this.closed) return;
    this.settling ??= setTimeout(() => {
      this.settling = undefined;
      void this.enqueue(true);
    }, SETTLE_MS);
  }

  private enqueue(settled: boolean): Promise<void> {
    const run = this.running.then(() => this.run(settled));
    this.running = run.catch((thrown: unknown) =>
      this.listener.note(`Something failed, and the watcher goes on: ${messageOf(thrown)}`),
    );
    return run;
  }

  private async run(settled: boolean): Promise<void> {
    if (!settled) this.gathering = undefined;
    if (this.closed) return;
    const since = this.savedAt ?? this.since ?? performance.now();
    const round = await this.rounds.run(settled);
    if (round) {
      this.since = this.savedAt = undefined;
      this.listener.round(round, newsOf(round, this.status), performance.now() - since);
      this.status = round.status;
      adjustNewSpace();
    }
    if (!round || this.rounds.hasPostponed) this.settle();
    if (await this.folders.update(this.rounds.watchedPaths.folders)) this.onChange();
  }
}
