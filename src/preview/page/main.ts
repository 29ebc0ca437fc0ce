// Joins the parts of the page, and shows the chosen source after each update.
import { type Bundle, bundleOfText } from "../../compiler/bundle.js";
import type { Run } from "../../proving/debugging/timeline.js";
import type { Update } from "../update.js";
import { CheckPanel } from "./checks/check-panel.js";
import { Checker } from "./checks/checker.js";
import { ChartSession } from "./debugger/chart-session.js";
import { Debugger } from "./debugger/debugger.js";
import { listenForExchanges } from "./debugger/exchange.js";
import { type AnySession, Sessions } from "./debugger/sessions.js";
import { byId, element, showPane } from "./dom.js";
import { type News, listen, withEarlierTexts } from "./feed.js";
import { showCheckouts, showMachines, showProblems } from "./panels.js";
import { Drawing } from "./picture/drawing.js";

type Source = Update["sources"][number];

const [sessions, drawing] = [new Sessions(), new Drawing()];
const stepper = new Debugger(() => drawing.light());
const [checker, checkPanel] = [new Checker(showFindings), new CheckPanel(open)];
let update: Update | undefined;
/** By source. A bundle stays the same object while its texts do. */
let bundles = new Map<string, Bundle>();
let shown: { readonly name?: string; readonly session?: AnySession; readonly bundle?: Bundle } = {};
let queue = Promise.resolve();

const shownChart = (): ChartSession | undefined =>
  shown.session instanceof ChartSession ? shown.session : undefined;

function open(run: Run): void {
  showPane("run");
  stepper.act(({ timeline }) => timeline.open(run));
  byId("position").focus();
}

function showFindings(): void {
  const [{ findings }, chart] = [checker, shownChart()?.machine];
  if (update) showMachines(update, shown.name, (name) => checker.failuresOf(name));
  checkPanel.show(
    chart,
    findings,
    chart ? "The checks run once the errors are mended." : "Only a chart has tests and proofs.",
  );
  drawing.mark({
    changed: findings?.comparison?.changed ?? [],
    untested: findings?.checks.tests?.coverage?.untaken ?? [],
  });
}

/** The address keeps the choice, so that no new source takes the page over. */
function chosenIn({ sources }: Update): Source | undefined {
  const hashOf = ({ name }: Source): string => `#${encodeURIComponent(name)}`;
  if (location.hash === "" && sources[0]) history.replaceState(null, "", hashOf(sources[0]));
  return sources.find((source) => hashOf(source) === location.hash);
}

function reasonForNoDiagram({ sources }: Update, source: Source | undefined): string {
  if (!source)
    return sources.length === 0 ? "There are no sources." : "This source is gone. Choose another.";
  return source.machine === undefined
    ? "The diagram comes once the errors are mended."
    : "A %types file has no states to draw.";
}

async function render(): Promise<void> {
  if (!update) return;
  const [now, all, source] = [update, bundles, chosenIn(update)];
  const bundle = source && all.get(source.name);
  const session = bundle && (await sessions.of(now.project, source.name, bundle));
  const faulty = new Set(
    now.problems.flatMap(({ file, severity }) => (severity === "error" ? file : [])),
  );
  const isBroken = ({ name, file }: Source): boolean =>
    [file, ...(all.get(name) ?? []).slice(1).map(({ path }) => path)].some((each) =>
      faulty.has(each),
    );
  const isOutdated = source !== undefined && isBroken(source);
  const isChanged = !session || bundle !== shown.bundle;
  shown = { name: source?.name, session, bundle };

  document.title = [source?.machine, now.project, "Whip"].filter(Boolean).join(" · ");
  byId("project").textContent = now.project || "Whip";
  const subtitle = isOutdated && session ? "as it was before the error" : "";
  byId("title").replaceChildren(source?.machine ?? "", element("small", {}, subtitle));
  byId("chart-tools").hidden = !shownChart();
  showProblems(now, source?.file);
  const drawn = drawing.show(session, isOutdated, reasonForNoDiagram(now, source));
  const charts = now.sources.flatMap((each) => {
    const own = all.get(each.name);
    return own?.[0].text.includes("%chart") && !isBroken(each) ? [[each.name, own] as const] : [];
  });
  checker.follow(new Map(charts), source?.name, now.commits);
  // Another machine's save must not disturb what someone is doing.
  if (isChanged) stepper.show(session);
  showFindings();
  void drawn.then(() => checker.resume());
}

function refresh(): void {
  queue = queue.then(render, render);
}

function bundlesIn({ sources }: Update): Map<string, Bundle> {
  const isSame = (a: Bundle, b: Bundle): boolean =>
    a.length === b.length &&
    a.every(({ path, text }, index) => path === b[index]?.path && text === b[index].text);
  return new Map(
    sources.flatMap(
      ({ name, text, bundle = text === undefined ? undefined : bundleOfText(name, text) }) => {
        const known = bundles.get(name);
        return bundle ? [[name, known && isSame(known, bundle) ? known : bundle]] : [];
      },
    ),
  );
}

function onNews({ isConnected, update: news }: News): void {
  Object.assign(byId("connection"), {
    textContent: isConnected ? "live" : "not connected",
    className: isConnected ? "" : "lost",
  });
  if (news) {
    update = withEarlierTexts(news, update);
    bundles = bundlesIn(update);
    refresh();
  }
  if (update) showCheckouts(update, isConnected);
}

listen(onNews);
listenForExchanges(shownChart, open);
addEventListener("hashchange", refresh);
byId("filter").addEventListener("input", showFindings);
for (const button of byId("panes").querySelectorAll("button"))
  button.onclick = (): void => showPane(button.dataset.pane ?? "");
