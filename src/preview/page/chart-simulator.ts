// The simulator's panel for a chart.
import { readChartValue } from "../../chart/inputs.js";
import type { ChartEvent, HostMember, TaskOutcome } from "../../chart/model/chart.js";
import { rootOfEvent, wholeOf } from "../../chart/model/children.js";
import { describeValue } from "../../chart/model/describe.js";
import { inputsOf, questionsOf } from "../../chart/model/first-values.js";
import { describeDuration } from "../../chart/model/inputs.js";
import { publicEventsOf, rootOf } from "../../chart/model/structure.js";
import { outcomesOf, titleOfTask, valueOfOutcome } from "../../chart/model/tasks.js";
import { type DataType, unwrapped } from "../../chart/model/types.js";
import { blankValue } from "../../chart/model/values.js";
import { Failure } from "../../diagnostics/failure.js";
import { groupBy } from "../../support/group.js";
import type { ChartSession } from "./chart-session.js";
import { element } from "./dom.js";
import type { Panel } from "./simulator.js";

/** A labelled control whose text is kept in `texts`, under `key`. */
function field(
  id: string,
  name: string,
  type: DataType,
  texts: Map<string, string>,
  key = id,
): HTMLElement {
  const plain = unwrapped(type);
  const value =
    texts.get(key) ?? (type.kind === "String" ? "" : describeValue(blankValue(type), type));
  const set = (text: string): void => void texts.set(key, text);
  if (type.kind === "Bool") {
    const box = element("input", {
      id,
      type: "checkbox",
      checked: value === "true",
      onchange: () => set(String(box.checked)),
    });
    return element("label", {}, name, box);
  }
  if (plain.kind === "enum") {
    const texts = [
      ...(plain === type ? [] : ["nil"]),
      ...plain.values.map((each) => `${plain.name}.${each.name}`),
    ];
    const select = element(
      "select",
      { id, onchange: () => set(select.value) },
      ...texts.map((text) => element("option", { selected: text === value }, text)),
    );
    return element("label", {}, name, select);
  }
  const input = element("input", {
    id,
    value,
    autocomplete: "off",
    spellcheck: false,
    oninput: () => set(input.value),
  });
  return element("label", {}, name, input);
}

/** What a field holds, as a source would write it. Text that is no value stays, for the session to refuse. */
function sourceText({ machine, typed }: ChartSession, id: string, type: DataType): string {
  const text = typed.get(id);
  try {
    return describeValue(
      text === undefined ? blankValue(type) : readChartValue(machine, text, type),
      type,
    );
  } catch (thrown) {
    if (thrown instanceof Failure) return text ?? "";
    throw thrown;
  }
}

function form(
  id: string,
  title: string,
  fields: readonly HTMLElement[],
  act: () => void,
): HTMLElement {
  const onsubmit = (submission: SubmitEvent): void => {
    submission.preventDefault();
    act();
  };
  return element("form", { onsubmit }, ...fields, element("button", { id }, title));
}

function eventForm(
  session: ChartSession,
  { name, parameters }: ChartEvent,
  send: (input: string) => void,
): HTMLElement {
  const idOf = (parameter: string): string => `argument:${name}.${parameter}`;
  const fields = parameters.map((each) =>
    field(idOf(each.name), each.name, each.type, session.typed),
  );
  return form(`event:${name}`, name, fields, () =>
    send(
      `send ${name}(${parameters.map((each) => sourceText(session, idOf(each.name), each.type)).join(", ")})`,
    ),
  );
}

function outcomeForm(
  session: ChartSession,
  task: HostMember,
  outcome: TaskOutcome,
  send: (input: string) => void,
): HTMLElement {
  const [title, value] = [`${titleOfTask(task)}.${outcome}`, valueOfOutcome(task, outcome)];
  const id = `${value?.name ?? ""}:${titleOfTask(task)}`;
  return form(
    `${outcome}:${titleOfTask(task)}`,
    title,
    value ? [field(id, value.name, value.type, session.typed)] : [],
    () => send(value ? `${title}(${sourceText(session, id, value.type)})` : title),
  );
}

/** One for each thing that a running task can report next. */
function taskForms(session: ChartSession, send: (input: string) => void): HTMLElement[] {
  const { sandbox } = session.simulation;
  return [...groupBy([...sandbox.tasks], ({ task }) => task)].flatMap(([task, calls]) =>
    outcomesOf(task)
      .filter((outcome) => calls.some((call) => sandbox.nextOutcomesOf(call).includes(outcome)))
      .map((outcome) => outcomeForm(session, task, outcome, send)),
  );
}

/** A running child can be ended at once, as in a test. */
function childForms(session: ChartSession, send: (input: string) => void): HTMLElement[] {
  const { active } = session.simulation.status;
  return wholeOf(session.machine)
    .children.filter(({ chart }) => active.includes(chart.root))
    .flatMap((child) =>
      outcomesOf(child).map((outcome) => outcomeForm(session, child, outcome, send)),
    );
}

/** The events that an active state has a transition for. */
function eventsIn({ machine, simulation: { status } }: ChartSession): ChartEvent[] {
  const chart = wholeOf(machine);
  const transitions = (status.finished ? [] : [machine.root, ...status.active]).flatMap(
    (state) => state.transitions,
  );
  return publicEventsOf(chart).filter((event) =>
    transitions.some(({ trigger, source }) =>
      trigger.kind === "default"
        ? rootOf(source) === rootOfEvent(chart, event)
        : trigger.kind === "event" && trigger.event === event,
    ),
  );
}

export function chartPanel(session: ChartSession, onStep: () => void): Panel {
  const { machine, simulation, steps, notice } = session;
  const send = (input: string): void => {
    session.send(input);
    onStep();
  };
  const { states = [], variables = {}, funcs = {} } = steps.at(-1) ?? {};
  const { timers, now } = simulation.sandbox;
  const waits = [...new Set([...timers].map(({ deadline }) => deadline - now))]
    .sort((a, b) => a - b)
    .map(describeDuration);
  const fields = questionsOf(machine).flatMap(({ name, result }) =>
    result ? field(`guard:${name}`, name, result, session.answers, name) : [],
  );
  const [inputs, queries] = [
    fields.slice(0, inputsOf(machine).length),
    fields.slice(inputsOf(machine).length),
  ];
  return {
    state: [
      element("strong", {}, states.join(", ")),
      ...(simulation.status.finished ? [element("small", {}, "finished")] : []),
      ...Object.entries(variables).map(([name, value]) =>
        element("small", { className: "variable" }, `${name} = ${value}`),
      ),
      ...Object.entries(funcs).map(([name, value]) =>
        element("small", { className: "variable" }, `${name}() = ${value}`),
      ),
      ...(notice === undefined ? [] : [element("small", { className: "warning" }, notice)]),
    ],
    events: [
      ...eventsIn(session).map((event) => eventForm(session, event, send)),
      ...taskForms(session, send),
      ...childForms(session, send),
      ...waits.map((wait) => form(`wait:${wait}`, `wait ${wait}`, [], () => send(`wait ${wait}`))),
    ],
    guards: [
      ...(inputs.length > 0 ? [element("h2", {}, "Inputs, for the next reset"), ...inputs] : []),
      ...(queries.length > 0 ? [element("h2", {}, "Queries"), ...queries] : []),
    ],
  };
}
