// A procedure for each event. It takes the event's transitions, and says whether there were any.
// For `can`, it reads the settled memory and stops before the first step: that is a dry run.
import { capitalize } from "../../emit/naming/names.js";
import { groupBy, itemAt } from "../../support/group.js";
import type { ChartTransition } from "../model/chart.js";
import { expressionsOf, partsOf, statementsIn } from "../model/code.js";
import { areRivals } from "../model/rivals.js";
import { publicEventsOf, transitionsOf, triggerKeyOf } from "../model/structure.js";
import { BOOL } from "../model/types.js";
import {
  FALSE,
  VOID,
  append,
  call,
  choose,
  declare,
  doing,
  get,
  give,
  local,
  only,
  run,
  runProcedure,
  when,
} from "../program/build.js";
import type { EventCase, Procedure, Statement, Term } from "../program/program.js";
import { admit } from "./admitting.js";
import { askInsideOut } from "./choosing.js";
import { type CodeContext, stepContext } from "./code.js";
import { type Lowering, type RaisedTrigger, override } from "./context.js";
import { LazyProcedure, once } from "./procedures.js";
import { takeInRegions } from "./rivals.js";
import { type Heading, firstOf, orNone, switchesOnEvent } from "./splitting.js";

function transitionsFor(lowering: Lowering, key: string): readonly ChartTransition[] {
  const byTrigger = once(lowering, "triggers", () =>
    groupBy(transitionsOf(lowering.chart), triggerKeyOf),
  );
  return byTrigger.get(key) ?? [];
}

function takeAmong(
  heading: Heading,
  transitions: readonly ChartTransition[],
  context: CodeContext,
): readonly Statement[] {
  const isForRivals = areRivals(new Set(transitions.map(({ source }) => source)));
  return (isForRivals ? takeInRegions : askInsideOut)(
    { heading, context, mode: "take" },
    transitions,
  );
}

/** The positions of the trigger's parameters that the transitions read. */
function parametersReadBy(transitions: readonly ChartTransition[]): ReadonlySet<number> {
  const expressions = transitions.flatMap(({ guard, action }) => [
    ...(guard ? [guard] : []),
    ...statementsIn(action).flatMap(expressionsOf),
  ]);
  return new Set(
    expressions
      .flatMap((each) => partsOf(each))
      .flatMap((part) => (part.kind === "parameter" ? part.index : [])),
  );
}

/** Gives the call that offers an event, from its arguments. */
type Handler = (view: Term, isDryRun: Term, args: readonly Term[]) => Term;

/** Undefined where no transition can take the event. */
function handlerOf(lowering: Lowering, trigger: RaisedTrigger): Handler | undefined {
  const key = triggerKeyOf({ trigger });
  return once(lowering, `handler ${key}`, (): Handler | undefined => {
    const event = trigger.kind === "event" ? trigger.event : undefined;
    const own = transitionsFor(lowering, key);
    const transitions = event ? [...own, ...transitionsFor(lowering, "Default")] : own;
    if (transitions.length === 0) return undefined;
    const name = trigger.kind === "event" ? trigger.event.name : `${trigger.state.name}Done`;
    const heading = { name: `on${capitalize(name)}`, topic: "events" } as const;
    const parameters = (event?.parameters ?? []).map((each) => local(each.name, each.type));
    const read = parametersReadBy(own);
    const thoseRead = <Item>(items: readonly Item[]): Item[] =>
      items.filter((_, index) => read.has(index));
    const [view, isDryRun] = [local("view", lowering.memory.struct), local("isDryRun", BOOL)];
    const isPublic = event?.isPrivate === false;
    const context = {
      ...stepContext(lowering, "events", parameters),
      ...(isPublic && { view, isDryRun }),
    };
    const head = {
      ...heading,
      parameters: [...only(isPublic, view, isDryRun), ...thoseRead(parameters)],
      result: BOOL,
    };
    // The event's own transitions may raise it.
    const handling = new LazyProcedure(head, () => takeAmong(heading, transitions, context));
    return (memory, isDry, args) =>
      call(handling, ...only(isPublic, memory, isDry), ...thoseRead(args));
  });
}

/** An event that nothing takes still joins the queue, as its arguments are read and it counts as a step. */
export function raise(
  lowering: Lowering,
  trigger: RaisedTrigger,
  args: readonly Term[],
): readonly Statement[] {
  const handler = handlerOf(lowering, trigger);
  const raising = (values: readonly Term[]): Statement =>
    append(
      get(lowering.support.fields.raised),
      doing(handler ? [run(handler(lowering.current, FALSE, values))] : []),
    );
  if (trigger.kind === "done") return only(handler !== undefined, raising([]));
  const { name, parameters } = trigger.event;
  if (parameters.length === 0) return [raising([])];
  // The procedure's parameters keep the arguments until the event has its turn.
  const keeping = once(lowering, `raise ${name}`, (): Procedure => {
    const locals = parameters.map((each) => local(each.name, each.type));
    return {
      name: `raise${capitalize(name)}`,
      topic: "events",
      parameters: locals,
      result: VOID,
      body: [raising(locals)],
    };
  });
  return [runProcedure(keeping, ...args)];
}

/** Passes each event from the host to its procedure. */
export function handleEvents(lowering: Lowering): Procedure[] {
  const { chart, support, memory, features, current, settled } = lowering;
  const hook = support.hooks.handle;
  const [event, isDryRun, view] = [
    itemAt(hook.parameters, 0),
    itemAt(hook.parameters, 1),
    local("view", memory.struct),
  ];
  const cases = publicEventsOf(chart).flatMap((each): EventCase[] => {
    const handler = handlerOf(lowering, { kind: "event", event: each });
    const locals = each.parameters.map(({ name, type }) => ({ bound: local(name, type), type }));
    const args = locals.map(({ bound, type }) => admit(lowering, bound, type));
    return handler
      ? [
          {
            event: each,
            bound: locals.map(({ bound }) => bound),
            body: [give(handler(view, isDryRun, args))],
          },
        ]
      : [];
  });
  const dispatch = firstOf(
    { name: "handle", topic: "events" },
    BOOL,
    switchesOnEvent(event, cases, publicEventsOf(chart).length).map((each) => [each]),
  );
  const body = [
    declare(view, choose(isDryRun, settled, current)),
    ...only(features.finishing, when(get(memory.finished, view), [give(FALSE)])),
    ...orNone(dispatch, BOOL),
  ];
  return cases.length > 0 ? [override(hook, body, "events")] : [];
}

export function takeWithoutTrigger(lowering: Lowering): Procedure {
  const hook = lowering.support.hooks.takeWithoutTrigger;
  const body = takeAmong(
    { name: "withoutTrigger", topic: "events" },
    transitionsFor(lowering, ""),
    stepContext(lowering, "events"),
  );
  return override(hook, body, "events");
}
