import { choicesFor, dispatchOf } from "../../classic/model/dispatch.js";
import type { Value } from "../../classic/program/interpreter/values.js";
import { type Parameter, parametersOf } from "../../classic/model/machine.js";
import { blankValue, questionsIn } from "../../classic/program/interpreter/simulation.js";
import { ChartSession } from "./chart-session.js";
import { chartPanel } from "./chart-simulator.js";
import { byId, element, refill } from "./dom.js";
import { field } from "./field.js";
import type { Simulation } from "./simulation.js";

/** The list keeps the page quick in a long simulation. Undo goes further back. */
const MOST_STEPS_SHOWN = 200;

/** The events that something may take in the state. */
function eventsIn({ machine }: Simulation, state: string): string[] {
  const tables = dispatchOf(machine).get(state) ?? [];
  return [
    ...new Set(
      tables.flatMap((table) => (table.kind === "any" ? ["Default"] : [...table.choices.keys()])),
    ),
  ];
}

function eventForm(simulation: Simulation, event: string, onStep: () => void): HTMLElement {
  const { machine, typed } = simulation;
  const parameters = parametersOf(machine, event);
  const valueOf = ({ name, type }: Parameter): Value =>
    typed.has(`${event}.${name}`)
      ? (typed.get(`${event}.${name}`) ?? null)
      : blankValue(machine, { type, optional: false });
  const onsubmit = (submission: SubmitEvent): void => {
    submission.preventDefault();
    simulation.send({ event, args: parameters.map(valueOf) });
    onStep();
  };
  const fields = parameters.map((parameter) => {
    const key = `${event}.${parameter.name}`;
    return field(machine, {
      ...parameter,
      id: `argument:${key}`,
      optional: false,
      value: valueOf(parameter),
      set: (value) => void typed.set(key, value),
    });
  });
  return element(
    "form",
    { onsubmit },
    ...fields,
    element(
      "button",
      { id: `event:${event}` },
      machine.events.get(event)?.catchesAll ? "any other event" : event,
    ),
  );
}

function guardFields(
  simulation: Simulation,
  state: string,
  events: readonly string[],
): HTMLElement[] {
  const { machine, answers } = simulation;
  const guards = events
    .flatMap((event) => choicesFor(machine, state, event))
    .flatMap(({ guard }) => guard ?? []);
  // A `pop` fires an event in another state, whose guards are asked in the same step.
  const pops = events.some((event) =>
    choicesFor(machine, state, event).some(({ next }) => next.kind === "pop"),
  );
  const fields = questionsIn(machine, pops ? undefined : guards).map((question) => {
    const value = answers.has(question.name)
      ? (answers.get(question.name) ?? null)
      : blankValue(machine, question);
    return field(machine, {
      ...question,
      id: `guard:${question.name}`,
      value,
      set: (answer) => void answers.set(question.name, answer),
    });
  });
  return fields.length > 0 ? [element("h2", {}, "Guards"), ...fields] : [];
}

function stateLines({ machine, snapshot, lostState }: Simulation): HTMLElement[] {
  const [current = "", ...pushed] = snapshot.split("/").reverse();
  const state = machine.states.get(current);
  const place = [state?.map ? `in ${state.map}` : [], pushed.map((key) => `returns to ${key}`)]
    .flat()
    .join(", ");
  return [
    element("strong", {}, state?.name ?? ""),
    element("small", {}, place),
    ...(lostState === undefined
      ? []
      : [
          element(
            "small",
            { className: "warning" },
            `${lostState} no longer exists, so the simulation went back.`,
          ),
        ]),
  ];
}

/** What the simulator shows above the list of calls. */
export interface Panel {
  readonly state: readonly HTMLElement[];
  readonly events: readonly HTMLElement[];
  readonly guards: readonly HTMLElement[];
}

function machinePanel(simulation: Simulation, onStep: () => void): Panel {
  const state = simulation.snapshot.split("/").at(-1) ?? "";
  const events = eventsIn(simulation, state);
  return {
    state: stateLines(simulation),
    events: events.map((event) => eventForm(simulation, event, onStep)),
    guards: guardFields(simulation, state, events),
  };
}

/** `onStep` is called after each event, undo and reset. */
export function showSimulator(
  simulation: Simulation | ChartSession | undefined,
  onStep: () => void,
): void {
  const panel =
    simulation instanceof ChartSession
      ? chartPanel(simulation, onStep)
      : simulation && machinePanel(simulation, onStep);
  const none = element(
    "p",
    { className: "quiet", tabIndex: -1 },
    simulation ? "Nothing leads on from here." : "There is no machine to run.",
  );
  refill(byId("state"), panel?.state ?? []);
  refill(byId("events"), panel?.events.length ? panel.events : [none]);
  refill(byId("guards"), panel?.guards ?? []);

  const trace = byId("trace");
  trace.replaceChildren(
    ...(simulation?.steps ?? [])
      .slice(-MOST_STEPS_SHOWN)
      .flatMap((step) =>
        step.trace.map(({ kind, text }) => element("li", { className: kind }, text)),
      ),
  );
  trace.scrollTop = trace.scrollHeight;
  for (const action of ["undo", "reset"] as const) {
    // A disabled button would drop the keyboard's place.
    byId(action).ariaDisabled = String(
      !simulation || (action === "undo" && simulation.steps.length < 2),
    );
    byId(action).onclick = (): void => {
      simulation?.[action]();
      onStep();
    };
  }
}
