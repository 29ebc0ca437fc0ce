// Decides what the worker does next: the chosen chart's checks, then its comparison with the last commit, and then the
// checks of each other chart, for the list of machines.
import type { Bundle } from "../../../compiler/bundle.js";
import { fails } from "../../../proving/results.js";
import type { Findings, Order } from "./proof-worker.js";

interface Job extends Order {
  findings: Findings;
}

const NOTHING_YET: Findings = { isDone: false };

async function committedBundleOf(name: string): Promise<string | undefined> {
  const response = await fetch(`committed-bundle/${encodeURIComponent(name)}`).catch(
    () => undefined,
  );
  return response?.status === 200 ? response.text() : undefined;
}

export class Checker {
  /** By source. */
  private checks = new Map<string, Job>();
  private chosen: string | undefined;
  private comparison: Job | undefined;
  /** The chosen source at the last commit, with the key of what was asked for. */
  private committed: { readonly key: string; text?: string } | undefined;
  private worker: Worker | undefined;
  private running: Job | undefined;
  private isPaused = true;

  constructor(private readonly onFindings: () => void) {
    document.addEventListener("visibilitychange", () => this.schedule());
  }

  /** Of the chosen source. */
  get findings(): { readonly checks: Findings; readonly comparison?: Findings } | undefined {
    const job = this.checks.get(this.chosen ?? "");
    return job && { checks: job.findings, comparison: this.comparison?.findings };
  }

  failuresOf(name: string): number {
    const { tests, search } = this.checks.get(name)?.findings ?? {};
    return [tests, search].flatMap((each) => each?.results ?? []).filter((result) => fails(result))
      .length;
  }

  /** It drops what is outdated, and starts nothing until `resume`, so that a new picture comes first. */
  follow(charts: ReadonlyMap<string, Bundle>, chosen: string | undefined, commits: string): void {
    const jobOf = (name: string, bundle: Bundle): Job => {
      const known = this.checks.get(name);
      return known?.bundle === bundle ? known : { bundle, findings: NOTHING_YET };
    };
    this.checks = new Map([...charts].map(([name, bundle]) => [name, jobOf(name, bundle)]));
    [this.chosen, this.isPaused] = [chosen, true];
    const key = `${commits} ${chosen ?? ""}`;
    if (chosen !== undefined && charts.has(chosen) && key !== this.committed?.key) {
      const committed: { key: string; text?: string } = (this.committed = { key });
      void committedBundleOf(chosen).then((text) => {
        committed.text = text;
        this.schedule();
        this.onFindings();
      });
    }
    this.schedule();
  }

  resume(): void {
    this.isPaused = false;
    this.schedule();
  }

  private schedule(): void {
    const [own, committed] = [this.checks.get(this.chosen ?? ""), this.committed?.text];
    if (own?.bundle !== this.comparison?.bundle || committed !== this.comparison?.committed)
      this.comparison =
        own && committed !== undefined
          ? { bundle: own.bundle, committed, findings: NOTHING_YET }
          : undefined;
    const others = document.hidden ? [] : [this.running, ...this.checks.values()];
    const live = new Set([this.comparison, ...this.checks.values()]);
    const next = [own, this.comparison, ...others].find(
      (job) => job && live.has(job) && !job.findings.isDone,
    );
    if (next === this.running) return;
    if (this.running) {
      this.worker?.terminate();
      [this.worker, this.running] = [undefined, undefined];
    }
    if (!next || this.isPaused) return;
    this.running = next;
    this.worker ??= this.newWorker();
    this.worker.postMessage({ bundle: next.bundle, committed: next.committed } satisfies Order);
  }

  private newWorker(): Worker {
    const worker = new Worker("proof-worker.js");
    worker.addEventListener("message", ({ data }: MessageEvent<Findings>) => {
      if (worker !== this.worker || !this.running) return;
      this.running.findings = data;
      if (data.isDone) this.running = undefined;
      this.schedule();
      this.onFindings();
    });
    return worker;
  }
}
