// The panel with a chart's tests, its verdicts, and how it differs from the last commit.
import type { Behaviour } from "../../proving/comparing/behaviour.js";
import {
  type ChartResults,
  type Result,
  type ShownRun,
  fails,
  tallyOf,
} from "../../proving/results.js";
import { byId, element, refill } from "./dom.js";
import type { ProofRequest, Proofs } from "./proof-worker.js";

const MOST_RESULTS_SHOWN = 50;

async function committedBundleOf(name: string): Promise<string | undefined> {
  const response = await fetch(`committed-bundle/${encodeURIComponent(name)}`).catch(
    () => undefined,
  );
  return response?.status === 200 ? response.text() : undefined;
}

/** A comment has a line of its own. */
function inFewLines(steps: readonly string[]): string {
  const isComment = (step = ""): boolean => step.startsWith("//");
  return steps
    .map(
      (step, index) =>
        (index === 0 ? "" : isComment(step) || isComment(steps[index - 1]) ? "\n" : "; ") + step,
    )
    .join("");
}

function toneOf(results: readonly Result[]): string {
  if (results.some((result) => fails(result))) return "error";
  return results.some(({ verdict }) => verdict === "undecided" || verdict === "warning")
    ? "warning"
    : "good";
}

export class ProofPanel {
  private readonly holder = byId("proofs");
  private worker: Worker | undefined;
  private isBusy = false;
  private wanted: Pick<ProofRequest, "name" | "bundle"> | undefined;
  private asked: ProofRequest | undefined;

  constructor(private readonly replay: (run: ShownRun) => void) {}

  /** Without a chart, it hides. */
  async show(chart: Pick<ProofRequest, "name" | "bundle"> | undefined): Promise<void> {
    this.wanted = chart;
    this.holder.hidden = !chart;
    if (chart?.name !== this.asked?.name || chart?.bundle !== this.asked?.bundle) this.abandon();
    const committed = chart && (await committedBundleOf(chart.name));
    if (!chart || this.wanted !== chart || (this.asked && this.asked.committed === committed))
      return;
    this.abandon();
    this.worker ??= this.newWorker();
    this.isBusy = true;
    this.worker.postMessage((this.asked = { ...chart, committed }));
  }

  private abandon(): void {
    if (this.isBusy) {
      this.worker?.terminate();
      this.worker = undefined;
    }
    [this.isBusy, this.asked] = [false, undefined];
    this.render({ isDone: false });
  }

  private newWorker(): Worker {
    const worker = new Worker("proof-worker.js");
    worker.addEventListener("message", ({ data }: MessageEvent<Proofs>) => {
      if (worker !== this.worker) return;
      this.isBusy = !data.isDone;
      this.render(data);
    });
    return worker;
  }

  private card(
    id: string,
    tone: string,
    heading: string,
    texts: readonly string[],
    run?: ShownRun,
  ): HTMLElement {
    const button =
      run && element("button", { id: `replay:${id}`, onclick: () => this.replay(run) }, "Replay");
    return element(
      "article",
      { className: tone },
      ...(button ? [button] : []),
      element("small", {}, heading),
      ...texts.map((text) => element("p", {}, text)),
      ...(run?.steps.length ? [element("pre", {}, inFewLines(run.steps))] : []),
    );
  }

  private section(name: string, chart: ChartResults | undefined): HTMLElement[] {
    if (!chart) return [element("h2", { id: name }, `${name} `, element("span", {}, "running…"))];
    // A proof is shown, after the faults, only where it says what it assumes.
    const notable = [
      ...chart.results.filter(({ verdict }) => verdict !== "passed" && verdict !== "proved"),
      ...chart.results.filter(({ verdict, message }) => verdict === "proved" && message),
    ];
    return [
      element(
        "h2",
        { id: name },
        `${name} `,
        element("span", { className: toneOf(notable) }, tallyOf(chart)),
      ),
      ...notable.slice(0, MOST_RESULTS_SHOWN).map((result, index) => {
        const { verdict, kind, title, file, line, message = "", run } = result;
        const place = file === this.asked?.bundle[0].path ? `line ${line}` : `${file}:${line}`;
        const heading = `${place} · ${verdict} ${kind}${title === undefined ? "" : ` "${title}"`}`;
        return this.card(`${name}:${index}`, toneOf([result]), heading, [message], run);
      }),
    ];
  }

  private changes(behaviour: Behaviour): HTMLElement[] {
    const heading = (className: string, text: string): HTMLElement =>
      element(
        "h2",
        { id: "Changes" },
        "Since the last commit ",
        element("span", { className }, text),
      );
    if (behaviour.verdict === "same") return [heading("good", "same behaviour")];
    if (behaviour.verdict === "undecided")
      return [heading("warning", `undecided. ${behaviour.reason}`)];
    const sights = (texts: readonly string[]): string => texts.join(", ") || "does none of that";
    const texts = [`Before, it ${sights(behaviour.before)}. Now it ${sights(behaviour.after)}.`];
    return [
      heading("warning", "other behaviour"),
      this.card("Changes", "warning", "at the end of this run", texts, behaviour.run),
    ];
  }

  private render({ tests, search, behaviour }: Proofs): void {
    refill(this.holder, [
      ...this.section("Tests", tests),
      ...this.section("Proofs", search),
      ...(behaviour ? this.changes(behaviour) : []),
    ]);
  }
}
