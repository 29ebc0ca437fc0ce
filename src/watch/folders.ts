import { basename, isAbsolute, join } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { errorCode } from "../diagnostics/failure.js";
import { identityOfFolder } from "../support/file-system.js";

const POLL_MS = 200;
/** The system has no watches or files left to give. */
const EXHAUSTED = new Set(["EMFILE", "ENFILE", "ENOSPC"]);

interface Watched {
  /** Undefined while the folder is away. */
  identity: string | undefined;
  readonly watcher?: FSWatcher;
}

export interface FolderListener {
  /** Whether a change to this path can matter. */
  matters(path: string): boolean;
  /** Without a path, anything may have changed. */
  changed(path?: string): void;
  fellBackToPolling(): void;
}

/** Watches a changing set of folders, each without what is below it, so that an app's tree costs nothing. */
export class Folders {
  private readonly watched = new Map<string, Watched>();

  constructor(
    private polls: boolean,
    private readonly listener: FolderListener,
  ) {}

  /** Whether a folder has come, gone or been replaced since `update`. */
  get areStale(): boolean {
    return [...this.watched].some(
      ([folder, { identity }]) => identity !== identityOfFolder(folder),
    );
  }

  /** Says whether a change may have gone unseen: in a folder that it only now watches, or that has just gone. */
  async update(folders: ReadonlySet<string>): Promise<boolean> {
    const outdated = [...this.watched].filter(
      ([folder, { identity }]) => !folders.has(folder) || identity !== identityOfFolder(folder),
    );
    for (const [folder] of outdated) this.watched.delete(folder);
    await Promise.all(outdated.flatMap(([, { watcher }]) => watcher?.close() ?? []));
    const opened = await Promise.all(
      [...folders].filter((folder) => !this.watched.has(folder)).map((folder) => this.open(folder)),
    );
    return opened.includes(true) || outdated.some(([folder]) => folders.has(folder));
  }

  async close(): Promise<void> {
    await this.update(new Set());
  }

  private async open(folder: string): Promise<boolean> {
    const identity = identityOfFolder(folder);
    if (identity === undefined) {
      this.watched.set(folder, { identity });
      return false;
    }
    const { listener } = this;
    const watcher = watch(folder, {
      depth: 0,
      ignoreInitial: true,
      ignorePermissionErrors: true,
      atomic: false,
      ignored: (path) => join(path) !== folder && !listener.matters(join(path)),
      ...(this.polls
        ? { backend: "polling", pollingInterval: POLL_MS, pollingBinaryInterval: POLL_MS }
        : { backend: "native" }),
    });
    const entry: Watched = { identity, watcher };
    this.watched.set(folder, entry);
    watcher.on("all", (_, path) => listener.changed(join(path)));
    // Chokidar drops a second change that follows the first closely. Its raw events drop nothing, and come sooner.
    watcher.on("raw", (event, name) => {
      const path = name && (isAbsolute(name) ? name : join(folder, name));
      const isOwnEnd = event === "rename" && name === basename(folder);
      if (isOwnEnd) entry.identity = "replaced";
      if (!path || isOwnEnd) listener.changed();
      else if (listener.matters(path)) listener.changed(path);
    });
    await new Promise<void>((done) => {
      watcher.once("ready", done).on("error", (thrown) => {
        this.onError(thrown);
        done();
      });
    });
    return true;
  }

  private onError(thrown: unknown): void {
    if (this.polls || !EXHAUSTED.has(errorCode(thrown) ?? "")) return;
    this.polls = true;
    for (const entry of this.watched.values()) entry.identity = "replaced";
    this.listener.fellBackToPolling();
    this.listener.changed();
  }
}
