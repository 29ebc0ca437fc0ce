// A procedure for each event. It takes the event's transitions, and says whether there were any.
// For `can`, it reads the settled memory and stops before the first step: that is a dry run.
import { capitalize } from "../../emit/naming/names.js";
import { groupBy, itemAt, zip } from "../../support/group.js";
import type { ChartState, ChartTransition, Child } from "../model/chart.js";
import { apiEventsOf, eventTypeOf } from "../model/child-api.js";
import { familyOf, rootOfEvent } from "../model/children.js";
import { expressionsOf, partsOf, statementsIn } from "../model/code.js";
import { areRivals } from "../model/rivals.js";
import { secretsOf } from "../model/secrets.js";
import { rootOf, transitionsOf, triggerKeyOf } from "../model/structure.js";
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
import {
  type Heading,
  extract,
  firstOf,
  orNone,
  returnIfFound,
  switchesOnEvent,
} from "./splitting.js";
import { keyOf, wordForState } from "./support-code/tree.js";
import { takeTraced } from "./trace-notes.js";

/** Those of the chart, or of the child that has this root. */
function transitionsFor(
  lowering: Lowering,
  root: ChartState,
  key: string,
): readonly ChartTransition[] {
  const byTrigger = once(lowering, "triggers", () =>
    groupBy(
      transitionsOf(lowering.chart),
      (each) => `${keyOf(rootOf(each.source))} ${triggerKeyOf(each)}`,
    ),
  );
  return byTrigger.get(`${keyOf(root)} ${key}`) ?? [];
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
    const root =
      trigger.kind === "event" ? rootOfEvent(lowering.chart, trigger.event) : rootOf(trigger.state);
    const own = transitionsFor(lowering, root, key);
    const transitions = event ? [...own, ...transitionsFor(lowering, root, "Default")] : own;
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
  isForChild = false,
): readonly Statement[] {
  const [handler, { raised, forChildren }] = [
    handlerOf(lowering, trigger),
    lowering.support.fields,
  ];
  const raising = (values: readonly Term[]): Statement =>
    append(
      get(isForChild ? forChildren : raised),
      doing(handler ? [run(handler(lowering.current, FALSE, values))] : []),
    );
  if (trigger.kind === "done") return only(handler !== undefined, raising([]));
  const { name, parameters } = trigger.event;
  if (parameters.length === 0) return [raising([])];
  // The procedure's parameters keep the arguments until the event has its turn.
  const keeping = once(lowering, `raise ${name} ${String(isForChild)}`, (): Procedure => {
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

/** What passes an event of the chart's API, or of a child's, to its procedure. Empty if none has one. */
function dispatch(
  lowering: Lowering,
  child: Child | undefined,
  event: Term,
  view: Term,
  isDryRun: Term,
): readonly Statement[] {
  const { events, children } = child?.chart ?? lowering.chart.own ?? lowering.chart;
  const declared = apiEventsOf(child?.file ?? lowering.chart.own ?? lowering.chart);
  const [byName, prefix] = [
    new Map(events.map((each) => [each.name, each])),
    child ? `${child.name}.` : "",
  ];
  const cases = declared.flatMap((each): EventCase[] => {
    const bound = each.parameters.map(({ name, type }) => local(name, type));
    const own = byName.get(prefix + each.name);
    const inner = own ? undefined : children.find(({ name }) => name === prefix + each.name);
    const handler = own
      ? handlerOf(lowering, { kind: "event", event: own })
      : inner && handlerOfChild(lowering, inner);
    if (!handler) return [];
    const given = zip(bound, (own ?? each).parameters).map(([value, declared]) => ({
      declared,
      term: own ? admit(lowering, value, declared.type) : value,
      isSecret: secretsOf(lowering.chart)(declared),
    }));
    const take = (args: readonly Term[]): Term => handler(view, isDryRun, args);
    const taking = own
      ? takeTraced(lowering, `send:${own.name}`, given, take, isDryRun)
      : take(bound);
    return [{ event: each, bound, body: [give(taking)] }];
  });
  return firstOf(
    { name: "handle", topic: "events" },
    BOOL,
    switchesOnEvent(event, cases, declared.length, child?.file).map((each) => [each]),
  );
}

/** Its one argument is the child's event. */
function handlerOfChild(lowering: Lowering, child: Child): Handler | undefined {
  const parameters = [
    local("view", lowering.memory.struct),
    local("isDryRun", BOOL),
    local("event", eventTypeOf(child.file)),
  ] as const;
  const [view, isDryRun, event] = parameters;
  const body = dispatch(lowering, child, event, view, isDryRun);
  const handling: Procedure = {
    name: `handle${capitalize(child.name)}`,
    topic: "events",
    parameters,
    result: BOOL,
    body: orNone(body, BOOL),
  };
  return body.length > 0
    ? (memory, isDry, args) => call(handling, memory, isDry, ...args)
    : undefined;
}

/** Passes each event from the host to its procedure. */
export function handleEvents(lowering: Lowering): Procedure[] {
  const { support, memory, features, current, settled } = lowering;
  const hook = support.hooks.handle;
  const [event, isDryRun, view] = [
    itemAt(hook.parameters, 0),
    itemAt(hook.parameters, 1),
    local("view", memory.struct),
  ];
  const cases = dispatch(lowering, undefined, event, view, isDryRun);
  const body = [
    declare(view, choose(isDryRun, settled, current)),
    ...only(features.finishing, when(get(memory.finished, view), [give(FALSE)])),
    ...orNone(cases, BOOL),
  ];
  return cases.length > 0 ? [override(hook, body, "events")] : [];
}

/** `endings` come first: each block takes the end of a child, if it has ended. Then the chart is asked, and then each child. */
export function takeWithoutTrigger(
  lowering: Lowering,
  endings: readonly (readonly Statement[])[],
): Procedure {
  const hook = lowering.support.hooks.takeWithoutTrigger;
  const parts = familyOf(lowering.chart).flatMap(({ root }) => {
    const heading = {
      name: `withoutTrigger${root.isChild ? `In${wordForState(root)}` : ""}`,
      topic: "events",
    } as const;
    const transitions = transitionsFor(lowering, root, "");
    return transitions.length > 0
      ? { heading, body: takeAmong(heading, transitions, stepContext(lowering, "events")) }
      : [];
  });
  const blocks = lowering.features.children
    ? [...endings, ...parts.map(({ heading, body }) => returnIfFound(extract(heading, BOOL, body)))]
    : parts.map(({ body }) => body);
  return override(
    hook,
    orNone(firstOf({ name: "withoutTrigger", topic: "events" }, BOOL, blocks), BOOL),
    "events",
  );
}
