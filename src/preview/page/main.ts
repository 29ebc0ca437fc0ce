import { boxIdOf } from "../../chart/diagrams/diagram.js";
import { rootOf } from "../../chart/model/structure.js";
import { diagramOf } from "../../classic/diagrams/diagram.js";
import { type Bundle, bundleOfText, readBundle } from "../../compiler/bundle.js";
import type { Update } from "../update.js";
import { ChartSession } from "./chart-session.js";
import { byId, element } from "./dom.js";
import { Drawing, type Place } from "./drawing.js";
import { showCheckouts, showMachines, showProblems } from "./panels.js";
import { ProofPanel } from "./proofs.js";
import { Simulation } from "./simulation.js";
import { showSimulator } from "./simulator.js";

type Session = Simulation | ChartSession;

const drawing = new Drawing();
/** By source. A text is parsed when its machine is first shown. */
const [bundles, bundlesRead] = [new Map<string, Bundle>(), new Map<string, Bundle>()];
const simulations = new Map<string, Session>();
let update: Update | undefined;
let shownSimulation: Session | undefined;
let queue = Promise.resolve();
const proofs = new ProofPanel(({ moves }) => {
  if (shownSimulation instanceof ChartSession) shownSimulation.follow(moves);
  showPlace(shownSimulation, true);
});

async function simulationFor(name: string): Promise<Session | undefined> {
  const [bundle, simulation] = [bundles.get(name), simulations.get(name)];
  if (!bundle || bundle === bundlesRead.get(name)) return simulation;
  bundlesRead.set(name, bundle);
  const { machine } = await readBundle(bundle);
  if (machine?.origin === "chart") {
    if (machine.isTypes) simulations.delete(name);
    else if (simulation instanceof ChartSession) simulation.adopt(machine);
    else simulations.set(name, new ChartSession(machine));
  } else if (machine && simulation instanceof Simulation) simulation.adopt(machine);
  else if (machine) simulations.set(name, new Simulation(machine));
  shownSimulation = undefined;
  return simulations.get(name);
}

function placeInMachine({ machine, snapshot }: Simulation): Place {
  const boxes = diagramOf(machine).clusters.flatMap(({ nodes }) => nodes);
  const ids = snapshot.split("/").flatMap((key) => boxes.find((box) => box.key === key)?.id ?? []);
  return { current: ids.slice(-1), around: ids.slice(0, -1), open: ids.slice(-1) };
}

function placeInChart({ machine, simulation: { status } }: ChartSession): Place {
  const active = status.active.filter((state) => rootOf(state) === machine.root);
  return {
    current: active.filter(({ children }) => children.length === 0).map(boxIdOf),
    around: active.map(boxIdOf),
    open: [machine.root, ...active].map(boxIdOf),
  };
}

function showPlace(simulation: Session | undefined, follows: boolean): void {
  showSimulator(simulation, () => showPlace(simulation, true));
  drawing.light(
    simulation instanceof ChartSession
      ? placeInChart(simulation)
      : simulation && placeInMachine(simulation),
    follows,
  );
}

function reasonForNoDiagram(source: Update["sources"][number] | undefined): string {
  if (!source) return "There are no sources.";
  return source.machine === undefined
    ? "The diagram comes once the errors are mended."
    : "A %types file has no states to draw.";
}

async function render(): Promise<void> {
  if (!update) return;
  const source =
    update.sources.find(({ name }) => `#${encodeURIComponent(name)}` === location.hash) ??
    update.sources[0];
  const simulation = source && (await simulationFor(source.name));
  const files = [
    source?.file,
    ...(bundles.get(source?.name ?? "") ?? []).slice(1).map(({ path }) => path),
  ];
  const isBroken = update.problems.some(
    ({ file, severity }) => files.includes(file) && severity === "error",
  );
  document.title = [source?.machine, update.project, "Whip"].filter(Boolean).join(" · ");
  byId("project").textContent = update.project || "Whip";
  byId("title").replaceChildren(
    source?.machine ?? "",
    element(
      "small",
      {},
      isBroken && simulation ? "as it was before the error" : (source?.name ?? ""),
    ),
  );
  showMachines(update, source?.name);
  showCheckouts(update);
  showProblems(update, source?.file);
  drawing.show(
    source && simulation && { source: source.name, machine: simulation.machine },
    isBroken,
    reasonForNoDiagram(source),
  );
  // Another machine's save must not disturb what someone is typing.
  if (!simulation || simulation !== shownSimulation) showPlace(simulation, false);
  shownSimulation = simulation;
  const bundle =
    source && simulation instanceof ChartSession && !isBroken
      ? bundlesRead.get(source.name)
      : undefined;
  void proofs.show(source && bundle && { name: source.name, bundle });
}

function refresh(): void {
  queue = queue.then(render, render);
}

function showConnection(isLive: boolean): void {
  Object.assign(byId("connection"), {
    textContent: isLive ? "live" : "not connected",
    className: isLive ? "" : "lost",
  });
}

const events = new EventSource("events");
events.addEventListener("open", () => showConnection(true));
events.addEventListener("error", () => showConnection(false));
events.addEventListener("message", ({ data }: MessageEvent<string>) => {
  update = JSON.parse(data) as Update;
  for (const {
    name,
    text,
    bundle = text === undefined ? undefined : bundleOfText(name, text),
  } of update.sources)
    // After a lost connection, every text comes again.
    if (bundle && JSON.stringify(bundle) !== JSON.stringify(bundles.get(name)))
      bundles.set(name, bundle);
  refresh();
});
window.addEventListener("hashchange", refresh);
byId("filter").addEventListener("input", refresh);
