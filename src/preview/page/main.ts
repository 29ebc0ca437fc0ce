import { readSource } from "../../sources/read.js";
import type { Update } from "../update.js";
import { byId, element } from "./dom.js";
import { Drawing } from "./drawing.js";
import { showCheckouts, showMachines, showProblems } from "./panels.js";
import { Session } from "./session.js";
import { showSimulator } from "./simulator.js";

const drawing = new Drawing();
/** By source. A text is parsed when its machine is first shown. */
const texts = new Map<string, string>();
const sessions = new Map<string, Session>();
let update: Update | undefined;
let shownSession: Session | undefined;
let queue = Promise.resolve();

async function sessionFor(name: string): Promise<Session | undefined> {
  const [text, session] = [texts.get(name), sessions.get(name)];
  if (text === undefined || text === session?.machine.span.source.text) return session;
  const { machine } = await readSource(name, text);
  if (machine && session) session.adopt(machine);
  else if (machine) sessions.set(name, new Session(machine));
  shownSession = undefined;
  return sessions.get(name);
}

function showPlace(session: Session | undefined, follows: boolean): void {
  showSimulator(session, () => showPlace(session, true));
  drawing.light(session?.snapshot.split("/") ?? [], follows);
}

async function render(): Promise<void> {
  if (!update) return;
  const source =
    update.sources.find(({ name }) => `#${encodeURIComponent(name)}` === location.hash) ??
    update.sources[0];
  const session = source && (await sessionFor(source.name));
  const isBroken = update.problems.some(
    ({ file, severity }) => file === source?.file && severity === "error",
  );
  document.title = [source?.machine, update.project, "Whip"].filter(Boolean).join(" · ");
  byId("project").textContent = update.project || "Whip";
  byId("title").replaceChildren(
    source?.machine ?? "",
    element("small", {}, isBroken && session ? "as it was before the error" : (source?.name ?? "")),
  );
  showMachines(update, source?.name);
  showCheckouts(update);
  showProblems(update, source?.file);
  drawing.show(
    source && session && { source: source.name, machine: session.machine },
    isBroken,
    source ? "The diagram comes once the errors are mended." : "There are no sources.",
  );
  // Another machine's save must not disturb what someone is typing.
  if (!session || session !== shownSession) showPlace(session, false);
  shownSession = session;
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
