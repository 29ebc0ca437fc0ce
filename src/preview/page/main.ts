import { readSource } from "../../sources/read.js";
import type { Update } from "../update.js";
import { byId, element } from "./dom.js";
import { Drawing } from "./drawing.js";
import { showCheckouts, showMachines, showProblems } from "./panels.js";
import { Simulation } from "./simulation.js";
import { showSimulator } from "./simulator.js";

const drawing = new Drawing();
/** By source. A text is parsed when its machine is first shown. */
const texts = new Map<string, string>();
const simulations = new Map<string, Simulation>();
let update: Update | undefined;
let shownSimulation: Simulation | undefined;
let queue = Promise.resolve();

async function simulationFor(name: string): Promise<Simulation | undefined> {
  const [text, simulation] = [texts.get(name), simulations.get(name)];
  if (text === undefined || text === simulation?.machine.span.source.text) return simulation;
  const { machine } = await readSource(name, text);
  if (machine && simulation) simulation.adopt(machine);
  else if (machine) simulations.set(name, new Simulation(machine));
  shownSimulation = undefined;
  return simulations.get(name);
}

function showPlace(simulation: Simulation | undefined, follows: boolean): void {
  showSimulator(simulation, () => showPlace(simulation, true));
  drawing.light(simulation?.snapshot.split("/") ?? [], follows);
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
