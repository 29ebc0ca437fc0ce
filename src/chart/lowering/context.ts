// The data of a running chart, and what all parts of the lowering share.
import type { Chart, ChartEvent, ChartState } from "../model/chart.js";
import { hasRivalTransitions } from "../model/rivals.js";
import { allStatements, statesEntered, statesWithRoot, transitionsOf } from "../model/structure.js";
import { BOOL, type DataType, INT, STRING, type Typed, holds } from "../model/types.js";
import { type Value, isList } from "../model/values.js";
import type {
  Features,
  Field,
  Local,
  Procedure,
  Statement,
  Struct,
  Term,
  Traits,
  Type,
} from "../program/program.js";
import {
  FALSE,
  LONG,
  NODE,
  VOID,
  bufferOf,
  call,
  doing,
  functionOf,
  get,
  list,
  listOf,
  literal,
  local,
  long,
  make,
  node,
  nodes,
  only,
  operate,
  optionalOf,
  run,
  runtime,
  text,
  toOptional,
} from "../program/build.js";
import { type Heading, longList } from "./splitting.js";

function featuresOf(chart: Chart): Features {
  const work = statesWithRoot(chart).flatMap((state) => state.work);
  const triggers = new Set(transitionsOf(chart).map(({ trigger }) => trigger.kind));
  return {
    nesting: chart.states.some(({ children }) => children.length > 0),
    regions: chart.states.some(({ kind }) => kind === "parallel"),
    rivals: hasRivalTransitions(chart),
    timers: work.some(({ kind }) => kind === "timer"),
    tasks: work.some(({ kind }) => kind === "run"),
    work: work.length > 0,
    eventless: triggers.has("none"),
    raising: triggers.has("done") || allStatements(chart).some(({ kind }) => kind === "raise"),
    finishing: chart.root.children.some(({ kind }) => kind === "final"),
  };
}

export function valueTerm(value: Value, type: DataType): Term {
  if (type.kind === "optional" && value !== null) return toOptional(valueTerm(value, type.of));
  if (!isList(value)) return literal(value, type);
  if (type.kind === "record") {
    const operands = type.fields.map((field, index) => valueTerm(value[index] ?? null, field.type));
    return { kind: "record", record: type, type, operands };
  }
  return longList(
    { name: "items", isStatic: true },
    type,
    value.map((item) => valueTerm(item, "of" in type ? type.of : type)),
  );
}

function variable(name: string, initial: Term, comment?: string): Field {
  return { name, type: initial.type, initial, isMutable: true, comment };
}

const NODES = listOf(NODE);
const NO_ACTION = literal(null, optionalOf(functionOf([], VOID)));

function memoryOf(chart: Chart, features: Features): Pick<Lowering, "memory"> {
  const initial = longList(
    { name: "initialStates", isStatic: true },
    NODES,
    [chart.root, ...statesEntered(chart.root, [])].map(node),
  );
  const own = {
    active: variable(
      "active",
      initial.kind === "list"
        ? { ...initial, type: bufferOf(NODE) }
        : operate("toBuffer", bufferOf(NODE), initial),
      features.nesting ? "In written order." : undefined,
    ),
    hasStarted: variable("hasStarted", FALSE),
    finished: variable("finished", FALSE),
    revision: variable(
      "revision",
      long(0),
      "Counts the assignments of values that cannot be compared.",
    ),
    work: variable("work", list(listOf(STRING)), "The timers and tasks, as a snapshot has them."),
  };
  const histories = new Map(
    chart.histories.map((history) => [history, variable(`${history.name}Record`, nodes([]))]),
  );
  const variables = new Map<Typed, Field>(
    chart.variables.map((each) => [each, variable(each.name, valueTerm(each.initial, each.type))]),
  );
  const entries = new Map<Typed, Field>(
    chart.variables
      .filter(({ isSaved, type }) => isSaved && holds(type, "list", "String"))
      .map((each) => [
        each,
        variable(
          `${each.name}Entry`,
          text(""),
          "Its words in a snapshot, or empty if they have yet to be written.",
        ),
      ]),
  );
  const fields = [
    own.active,
    own.hasStarted,
    ...only(features.finishing, own.finished),
    ...only(
      chart.variables.some(({ type }) => holds(type, "host")),
      own.revision,
    ),
    ...only(features.work, own.work),
    ...histories.values(),
    ...variables.values(),
    ...entries.values(),
  ];
  const struct: Struct = {
    kind: "struct",
    name: "Memory",
    comment: "All that a status and a snapshot are made from.",
    fields,
  };
  return { memory: { ...own, struct, histories, variables, entries } };
}

function transitionOf(chart: Chart, features: Features): Pick<Lowering, "transition"> {
  const own = {
    source: { name: "source", type: NODE },
    within: {
      name: "within",
      type: NODE,
      initial: node(chart.root),
      comment: "Every active state inside this one is left.",
    },
    targets: { name: "targets", type: NODES, initial: nodes([]) },
    action: { name: "action", type: NO_ACTION.type, initial: NO_ACTION },
  };
  const fields = [
    ...only(features.regions, own.source),
    ...only(features.nesting, own.within),
    own.targets,
    own.action,
  ];
  const struct: Struct = {
    kind: "struct",
    name: "Transition",
    comment: "A transition that was chosen. Without targets, it leaves no state.",
    fields,
  };
  return { transition: { ...own, struct, optional: optionalOf(struct) } };
}

function workOf(choice: Type, features: Features): Pick<Lowering, "work"> {
  const own = {
    state: { name: "state", type: NODE },
    key: { name: "key", type: STRING },
    isTimer: { name: "isTimer", type: BOOL, initial: FALSE },
    label: {
      name: "label",
      type: STRING,
      initial: text(""),
      comment: "The word of a snapshot that says how a timer is written.",
    },
    choice: {
      name: "choice",
      type: functionOf([], choice),
      comment: "What to do when the timer fires, or the task fails.",
    },
    deadline: variable("deadline", long(0)),
    delay: variable("delay", long(0)),
    isOver: variable("isOver", FALSE),
    cancel: variable("cancel", NO_ACTION),
  };
  const begin = variable("begin", NO_ACTION, "Calls the host, with the arguments that were read.");
  const struct: Struct = {
    kind: "struct",
    name: "Work",
    comment: "A timer or a task of an active state.",
    fields: [...Object.values(own), ...only(features.tasks, begin)],
    hasIdentity: true,
  };
  return { work: { ...own, begin, struct } };
}

type Layout<Name extends string> = Readonly<Record<Name, Field>> & { readonly struct: Struct };

export interface Lowering {
  readonly chart: Chart;
  readonly traits: Traits;
  readonly features: Features;
  readonly root: Term;
  readonly memory: Layout<"active" | "hasStarted" | "finished" | "revision" | "work"> & {
    readonly histories: ReadonlyMap<ChartState, Field>;
    readonly variables: ReadonlyMap<Typed, Field>;
    /** For each saved variable that can be long, its text in a snapshot. */
    readonly entries: ReadonlyMap<Typed, Field>;
  };
  readonly transition: Layout<"source" | "within" | "targets" | "action"> & {
    readonly optional: Type;
  };
  readonly work: Layout<
    | "state"
    | "key"
    | "isTimer"
    | "label"
    | "deadline"
    | "delay"
    | "choice"
    | "isOver"
    | "cancel"
    | "begin"
  >;
  /** The running chart's. */
  readonly fields: Readonly<
    Record<
      | "memory"
      | "settled"
      | "spare"
      | "raised"
      | "entered"
      | "work"
      | "unbegun"
      | "saved"
      | "setBack"
      | "lastSnapshot"
      | "lastParts"
      | "lastChecksums"
      | "fits"
      | "streak",
      Field
    >
  >;
  /** The memory that steps change. */
  readonly current: Term;
  readonly active: Term;
  /** The parameters of an offer, which asks a state for its transition: the state, and the memory for guards to read. */
  readonly offered: readonly [state: Local, view: Local];
  /** Puts an event into the queue of raised ones. */
  readonly raise: (lowering: Lowering, event: ChartEvent, args: readonly Term[]) => Statement;
  readonly made: Map<unknown, unknown>;
}

export function loweringOf(chart: Chart, traits: Traits, raise: Lowering["raise"]): Lowering {
  const features = featuresOf(chart);
  const [{ memory }, { transition }] = [memoryOf(chart, features), transitionOf(chart, features)];
  const { work } = workOf(transition.optional, features);
  const offer = functionOf([NODE, memory.struct], transition.optional);
  const fields = {
    memory: variable("memory", make(memory.struct)),
    settled: {
      ...variable("settled", make(memory.struct)),
      isShared: true,
    },
    spare: variable(
      "spare",
      make(memory.struct),
      "The memory that was settled before, to be used again.",
    ),
    raised: variable(
      "raised",
      list(bufferOf(offer)),
      "The events that wait until the step is over.",
    ),
    entered: variable(
      "entered",
      list(bufferOf(NODE)),
      "The states whose timers and tasks have yet to start.",
    ),
    work: variable("work", list(listOf(work.struct)), "In the order in which they started."),
    unbegun: variable(
      "unbegun",
      list(bufferOf(work.struct)),
      "The tasks that wait for the queue to be empty.",
    ),
    saved: variable(
      "saved",
      literal(null, { kind: "table" }),
      "The entries of the snapshot that is being restored.",
    ),
    setBack: variable(
      "setBack",
      long(0),
      "The clock went back by at least this much since that snapshot.",
    ),
    lastSnapshot: variable(
      "lastSnapshot",
      text(""),
      "That of the settled memory, or empty if nobody asked for it.",
    ),
    lastParts: variable(
      "lastParts",
      list(listOf(STRING)),
      "The parts of the last snapshot that was written.",
    ),
    lastChecksums: variable("lastChecksums", list(listOf(LONG)), "One for each of those parts."),
    streak: variable(
      "streak",
      literal(0, INT),
      "How many tasks in a row led here by failing before they began.",
    ),
    fits: variable("fits", FALSE, "No value that was read from it had another type."),
  };
  const current = get(fields.memory);
  const offered = [local("state", NODE), local("view", memory.struct)] as const;
  const shared = {
    root: node(chart.root),
    current,
    active: get(memory.active, current),
    offered,
    made: new Map(),
  };
  return { chart, traits, features, memory, transition, work, fields, raise, ...shared };
}

/** Makes something once for each key, and only if it is asked for. */
export function once<Made>({ made }: Lowering, key: unknown, make: () => Made): Made {
  if (!made.has(key)) made.set(key, make());
  return made.get(key) as Made;
}

/** A procedure's heading, its parameters by name, and its result if it has one. */
export interface Signature<Name extends string> extends Heading {
  /** Tells it from others of the same name. */
  readonly key?: unknown;
  readonly parameters?: Readonly<Record<Name, Type>>;
  readonly result?: Type;
}

/** The one procedure of this name. Its body is made when it is first read, so it may call itself. */
export function procedure<Name extends string = never>(
  lowering: Lowering,
  { key, parameters, result = VOID, ...heading }: Signature<Name>,
  bodyOf: (parameters: Readonly<Record<Name, Local>>) => readonly Statement[],
): Procedure {
  return once(lowering, key ?? heading.name, () => {
    const locals = Object.entries<Type>(parameters ?? {}).map(([name, type]) => local(name, type));
    let body: readonly Statement[] | undefined;
    return {
      ...heading,
      parameters: locals,
      result,
      get body() {
        return (body ??= bodyOf(
          Object.fromEntries(locals.map((each) => [each.name, each])) as Record<Name, Local>,
        ));
      },
    };
  });
}

export function runProcedure(called: Procedure, ...operands: readonly Term[]): Statement {
  return run(call(called, ...operands));
}

/** Code that calls the host. If that throws, the rest of this code is dropped, and what follows goes on. */
export function attempt({ traits }: Lowering, ...body: readonly Statement[]): readonly Statement[] {
  return traits.hostThrows ? [run(runtime("attempt", VOID, doing(body)))] : body;
}

export function variableIn({ memory }: Lowering, variable: Typed, view: Term): Term {
  const field = memory.variables.get(variable);
  if (!field) throw new Error(`The memory has no ${variable.name}.`);
  return get(field, view);
}

export function isFinished({ features, memory }: Lowering, view: Term): Term {
  return features.finishing ? get(memory.finished, view) : FALSE;
}
