// Gives the worker one file at a time, once the typing in it has paused, and ends work that an edit has outdated.
import { Worker } from "node:worker_threads";
import type { Bundle } from "../../compiler/bundle.js";
import { installation } from "../../installation/current.js";
import type { Document } from "../document.js";
import type { Finding } from "../findings.js";
import type { Progress } from "./worker.js";

const PAUSE_MS = 300;
const MOST_HEAP_MB = 1024;

export class BackgroundChecker {
  private worker: Worker | undefined;
  private current: Document | undefined;
  private readonly waiting = new Map<string, readonly [Document, Bundle]>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly onFindings: (document: Document, findings: readonly Finding[]) => void,
    private readonly onError: (thrown: unknown) => void,
  ) {}

  add(document: Document, bundle: Bundle): void {
    this.waiting.set(document.uri, [document, bundle]);
    this.resumeSoon();
  }

  forget(uri: string): void {
    this.waiting.delete(uri);
    if (this.current?.uri === uri) this.endWorker();
  }

  private resumeSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.resume(), PAUSE_MS);
  }

  private resume(): void {
    const [next] = this.waiting.values();
    if (this.current || !next) return;
    const [document, bundle] = next;
    this.waiting.delete(document.uri);
    this.current = document;
    (this.worker ??= this.newWorker()).postMessage(bundle);
  }

  private endWorker(): void {
    void this.worker?.terminate();
    this.worker = this.current = undefined;
    this.resumeSoon();
  }

  private newWorker(): Worker {
    const worker = new Worker(installation.builtFile("bundle/editor-worker.cjs").toString(), {
      eval: true,
      resourceLimits: { maxOldGenerationSizeMb: MOST_HEAP_MB },
    });
    worker.on("message", ({ findings, isDone }: Progress) => {
      if (worker !== this.worker || !this.current) return;
      this.onFindings(this.current, findings);
      if (!isDone) return;
      this.current = undefined;
      this.resume();
    });
    worker.on("error", (thrown) => {
      this.onError(thrown);
      if (worker === this.worker) this.endWorker();
    });
    return worker;
  }
}
