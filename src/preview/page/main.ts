import { readSource } from "../../compiler/read.js";
import { boxIdOf } from "../../chart/diagrams/diagram.js";
import { diagramOf } from "../../classic/diagrams/diagram.js";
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
const texts = new Map<string, string>();
const simulations = new Map<string, Session>();
let update: Update | undefined;
let shownSimulation: Session | undefined;
let queue = Promise.resolve();
const proofs = new ProofPanel(({ moves }) => {
  if (shownSimulation instanceof ChartSession) shownSimulation.follow(moves);
  showPlace(shownSimulation, true);
});

async function simulationFor(name: string): Promise<Session | undefined> {
  const [text, simulation] = [texts.get(name), simulations.get(name)];
  if (text === undefined || text === simulation?.machine.span.source.text) return simulation;
  const { machine } = await readSource(name, text);
  if (machine?.origin === "chart") {
    if (simulation instanceof ChartSession) simulation.adopt(machine);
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
  const { active } = status;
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

async function render(): Promise<void> {
  if (!update) return;
  const source =
    update.sources.find(({ name }) => `#${encodeURIComponent(name)}` === location.hash) ??
    update.sources[0];
  const simulation = source && (await simulationFor(source.name));
  const isBroken = update.problems.some(
    ({ file, severity }) => file === source?.file && severity === "error",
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
    source ? "The diagram comes once the errors are mended." : "There are no sources.",
  );
  // Another machine's save must not disturb what someone is typing.
  if (!simulation || simulation !== shownSimulation) showPlace(simulation, false);
  shownSimulation = simulation;
  const isChart = source && simulation instanceof ChartSession && !isBroken;
  void proofs.show(
    isChart ? { name: source.name, text: simulation.machine.span.source.text } : undefined,
  );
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
  for (const { name, text } of update.sources) if (text !== undefined) texts.set(name, text);
  refresh();
});
window.addEventListener("hashchange", refresh);
byId("filter").addEventListener("input", refresh);
