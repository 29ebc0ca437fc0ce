// The panel with a chart's tests, its verdicts, and how it differs from the last commit.
import type { Chart } from "../../../chart/model/chart.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { Behaviour } from "../../../proving/comparing/behaviour.js";
import type { Run } from "../../../proving/debugging/timeline.js";
import { type ChartResults, type Result, fails, tallyOf } from "../../../proving/results.js";
import { movesOfTest } from "../../../proving/testing/run-tests.js";
import { byId, element, refill } from "../dom.js";
import type { Checker } from "./checker.js";
import type { Findings } from "./proof-worker.js";

const MOST_RESULTS_SHOWN = 50;
const TONES = ["error", "warning", "good"];

function toneOf(results: readonly Result[]): string {
  if (results.some((result) => fails(result))) return "error";
  return results.some(({ verdict }) => verdict === "undecided" || verdict === "warning")
    ? "warning"
    : "good";
}

function heading(id: string, title: string, className: string, text: string): HTMLElement {
  return element("h2", { id }, `${title} `, element("span", { className }, text));
}

function progressOf(word: string, { situations }: Findings): string {
  return `${word}…${situations ? ` ${situations.toLocaleString("en")} situations so far` : ""}`;
}

function describeDifference({
  before,
  after,
}: Behaviour & { readonly verdict: "different" }): string {
  if (before.length === 0)
    return `In this step it now ${listOf(after, "and")}. The last commit does not.`;
  const earlier = `In this step the last commit ${listOf(before, "and")}.`;
  return after.length === 0
    ? `${earlier} This version does not.`
    : `${earlier} This version ${listOf(after, "and")}.`;
}

export class CheckPanel {
  private readonly holder = byId("proofs");
  private shown: readonly unknown[] = [];
  /** The sections whose good results are unfolded. */
  private readonly opened = new Set<string>();

  constructor(private readonly replay: (run: Run) => void) {}

  /** `absence` is what to say without findings. */
  show(chart: Chart | undefined, findings: Checker["findings"], absence: string): void {
    const wanted = [chart, findings?.checks, findings?.comparison, absence];
    if (wanted.every((each, index) => each === this.shown[index])) return;
    this.shown = wanted;
    if (!chart || !findings) {
      refill(this.holder, [element("p", { className: "quiet" }, absence)]);
      return;
    }
    const { checks, comparison } = findings;
    const results = (id: string, own: ChartResults | undefined): HTMLElement[] =>
      own ? this.results(id, own, chart) : [heading(id, id, "", progressOf("running", checks))];
    refill(this.holder, [
      ...(comparison?.changed ? this.changes(comparison) : []),
      ...results("Tests", checks.tests),
      ...results("Proofs", checks.search),
    ]);
  }

  private card(
    id: string,
    tone: string,
    [note, title, text]: readonly [string, string, string],
    runOf?: () => Run,
  ): HTMLElement {
    const onclick = (): void => runOf && this.replay(runOf());
    return element(
      "article",
      { className: tone },
      ...(runOf ? [element("button", { id: `replay:${id}`, onclick }, "Replay")] : []),
      element("small", {}, note),
      element("p", {}, title),
      element("small", {}, text),
    );
  }

  private results(id: string, own: ChartResults, chart: Chart): HTMLElement[] {
    const rankOf = (result: Result): number => TONES.indexOf(toneOf([result]));
    const cards = [...own.results.entries()]
      .sort(([, a], [, b]) => rankOf(a) - rankOf(b))
      .slice(0, MOST_RESULTS_SHOWN)
      .map(([index, result]) => {
        const { verdict, kind, title = "", file, line, message = "", run } = result;
        const place = file === chart.span.source.path ? `line ${line}` : `${file}:${line}`;
        const name = title === "" ? `${kind}, ${place}` : `${kind} "${title}"`;
        const always = kind === "always" ? title : kind === "test" ? null : undefined;
        const test = kind === "test" ? chart.tests[index] : undefined;
        const runOf = run
          ? (): Run => ({
              title: name,
              moves: run.moves,
              finding: { message: `${verdict} ${name}: ${message}`, always },
            })
          : test && ((): Run => ({ title: name, moves: movesOfTest(chart, test), position: 0 }));
        return this.card(
          `${id}:${index}`,
          toneOf([result]),
          [`${verdict} ${kind} · ${place}`, title, message],
          runOf,
        );
      });
    const isGood = ({ className }: HTMLElement): boolean => className === "good";
    const good = cards.filter(isGood);
    const rest: HTMLDetailsElement = element(
      "details",
      {
        open: this.opened.has(id),
        ontoggle: () => (rest.open ? this.opened.add(id) : this.opened.delete(id)),
      },
      element(
        "summary",
        { id: `rest:${id}` },
        id === "Tests" ? "Those that passed" : "What was proved",
      ),
      ...good,
    );
    return [
      heading(id, id, toneOf(own.results), tallyOf(own)),
      ...cards.filter((card) => !isGood(card)),
      ...(good.length > 0 ? [rest] : []),
    ];
  }

  private changes(comparison: Findings): HTMLElement[] {
    const { behaviour } = comparison;
    const titled = (tone: string, text: string): HTMLElement =>
      heading("Changes", "Since the last commit", tone, text);
    if (!behaviour) return [titled("", progressOf("comparing", comparison))];
    if (behaviour.verdict === "same") return [titled("good", "same behaviour")];
    if (behaviour.verdict === "undecided")
      return [titled("warning", `undecided. ${behaviour.reason}`)];
    const message = describeDifference(behaviour);
    const run = { title: "the versions differ", moves: behaviour.run.moves, finding: { message } };
    const texts = [
      "at the end of a run",
      behaviour.run.moves.at(-1)?.input ?? "start",
      message,
    ] as const;
    return [
      titled("warning", "other behaviour"),
      this.card("Changes", "warning", texts, () => run),
    ];
  }
}
