// The data of the support code, and its hooks.
import { BOOL, INT, LONG, STRING } from "../../model/types.js";
import {
  ACTION,
  FALSE,
  INTS,
  STRINGS,
  VOID,
  bufferOf,
  call,
  get,
  give,
  int,
  list,
  listOf,
  literal,
  local,
  long,
  mutableField,
  only,
  optionalOf,
  runtime,
  text,
} from "../../program/build.js";
import type {
  Features,
  Field,
  Local,
  Procedure,
  Struct,
  Term,
  Traits,
} from "../../program/program.js";
import type { Unit } from "../procedures.js";

type Layout<Name extends string> = Readonly<Record<Name, Field>> & { readonly struct: Struct };

export interface Support extends Unit {
  readonly features: Features;
  readonly work: Layout<
    | "state"
    | "key"
    | "isTimer"
    | "label"
    | "deadline"
    | "delay"
    | "reaction"
    | "isOver"
    | "cancel"
    | "begin"
  >;
  readonly tree: Layout<
    | "chart"
    | "names"
    | "parents"
    | "initial"
    | "parallel"
    | "histories"
    | "formerCharts"
    | "formerNames"
    | "currentNames"
  >;
  readonly choices: Layout<"asked" | "numbers">;
  readonly fields: Readonly<Record<SupportField, Field>>;
  readonly hooks: Readonly<Record<keyof typeof HOOKS, Procedure>>;
  /** It is given here, as settling starts timers and tasks, and their ends lead to settling. */
  readonly settle: (support: Support) => Procedure;
}

const NO_ACTION = literal(null, optionalOf(ACTION));

function workLayout({ tasks }: Features): Support["work"] {
  const own = {
    state: { name: "state", type: INT },
    key: { name: "key", type: STRING },
    isTimer: { name: "isTimer", type: BOOL, initial: FALSE },
    label: {
      name: "label",
      type: STRING,
      initial: text(""),
      comment: "The word of a snapshot that says how a timer is written.",
    },
    reaction: {
      name: "reaction",
      type: ACTION,
      comment: "What to do when the timer fires, or the task fails.",
    },
    deadline: mutableField("deadline", long(0)),
    delay: mutableField("delay", long(0)),
    isOver: mutableField("isOver", FALSE),
    cancel: mutableField("cancel", NO_ACTION),
  };
  const begin = mutableField(
    "begin",
    NO_ACTION,
    "Calls the host, with the arguments that were read. In a restore, it starts a repeatable task again.",
  );
  const fields = [...Object.values(own), ...only(tasks, begin)];
  return {
    ...own,
    begin,
    struct: {
      kind: "struct",
      name: "Work",
      comment: "A timer or a task of an active state.",
      fields,
      hasIdentity: true,
    },
  };
}

function treeLayout({ nesting, renaming }: Features): Support["tree"] {
  const flat = {
    chart: { name: "chart", type: STRING },
    names: {
      name: "names",
      type: STRINGS,
      comment: "By node: the root, and then the states and histories in written order.",
    },
  };
  const nested = {
    parents: { name: "parents", type: INTS },
    initial: {
      name: "initial",
      type: listOf(INTS),
      comment:
        "Where entering each node leads. For a history, where it leads until its state was left.",
    },
    parallel: {
      name: "parallel",
      type: INTS,
      initial: list(INTS),
      comment: "The parallel states that have regions.",
    },
    histories: { name: "histories", type: INTS, initial: list(INTS) },
  };
  const renamed = {
    formerCharts: { name: "formerCharts", type: STRINGS, initial: list(STRINGS) },
    formerNames: { name: "formerNames", type: STRINGS, initial: list(STRINGS) },
    currentNames: {
      name: "currentNames",
      type: STRINGS,
      initial: list(STRINGS),
      comment: "For each former name, that of the node that has taken its place.",
    },
  };
  const fields = [
    ...Object.values(flat),
    ...only(nesting, ...Object.values(nested)),
    ...only(renaming, ...Object.values(renamed)),
  ];
  return {
    ...flat,
    ...nested,
    ...renamed,
    struct: {
      kind: "struct",
      name: "Tree",
      comment: "How a chart's states are named and nested.",
      fields,
    },
  };
}

function choicesLayout(): Support["choices"] {
  const own = {
    asked: mutableField("asked", list(bufferOf(INT))),
    numbers: mutableField("numbers", list(bufferOf(INT))),
  };
  const comment =
    "The regions that were asked about one event, and the transitions that they chose.";
  return {
    ...own,
    struct: {
      kind: "struct",
      name: "Choices",
      comment,
      fields: Object.values(own),
      hasIdentity: true,
    },
  };
}

type SupportField =
  | "hasStarted"
  | "hasSettled"
  | "raised"
  | "forChildren"
  | "entered"
  | "taken"
  | "work"
  | "unbegun"
  | "streak"
  | "saved"
  | "misfit"
  | "problem"
  | "setBack"
  | "isResumed"
  | "lastSnapshot"
  | "lastParts"
  | "lastChecksums";

function fieldsOfSupport(work: Struct): Record<SupportField, Field> {
  return {
    hasStarted: mutableField("hasStarted", FALSE),
    hasSettled: { ...mutableField("hasSettled", FALSE), isShared: true },
    raised: mutableField(
      "raised",
      list(bufferOf(ACTION)),
      "The events that wait until the step is over.",
    ),
    forChildren: mutableField(
      "forChildren",
      list(bufferOf(ACTION)),
      "The events that were raised for children, which wait until all else has settled.",
    ),
    taken: mutableField(
      "untold",
      list(bufferOf(STRING)),
      "The transitions that `onTransition` has yet to hear of.",
    ),
    entered: mutableField(
      "entered",
      list(INTS),
      "The active states whose timers and tasks have yet to start.",
    ),
    work: mutableField(
      "work",
      list(listOf(work)),
      "The timers and tasks, in the order in which they started.",
    ),
    unbegun: mutableField(
      "unbegun",
      list(bufferOf(work)),
      "The tasks that wait for the queue to be empty.",
    ),
    streak: mutableField(
      "streak",
      int(0),
      "How many tasks in a row led here by failing before they began.",
    ),
    saved: mutableField(
      "saved",
      literal(null, { kind: "table" }),
      "The entries of the snapshot that is being restored.",
    ),
    misfit: mutableField(
      "misfit",
      text(""),
      "The key of the first value in that snapshot that has another type, if any has.",
    ),
    problem: {
      ...mutableField("problem", literal(null, optionalOf(STRING)), "Why the last restore failed."),
      isShared: true,
    },
    setBack: mutableField(
      "setBack",
      long(0),
      "The clock went back by at least this much since that snapshot.",
    ),
    isResumed: mutableField(
      "isResumed",
      FALSE,
      "That snapshot is a preview's, whose tasks go on running.",
    ),
    lastSnapshot: mutableField(
      "lastSnapshot",
      text(""),
      "That of the settled memory, or empty if nobody asked for it.",
    ),
    lastParts: mutableField(
      "lastParts",
      list(STRINGS),
      "The parts of the last snapshot that was written.",
    ),
    lastChecksums: mutableField(
      "lastChecksums",
      list(listOf(LONG)),
      "One for each of those parts.",
    ),
  };
}

function hook(
  name: string,
  comment: string,
  parameters: readonly Local[],
  byDefault?: Term,
): Procedure {
  return {
    name,
    comment,
    parameters,
    result: byDefault?.type ?? VOID,
    isSupport: true,
    isHook: true,
    body: byDefault ? [give(byDefault)] : [],
  };
}

const HOOKS = {
  enterChart: hook("enterChart", "Enters the initial states.", []),
  handle: hook(
    "handle",
    "Whether a transition takes the event. A dry run only asks the settled chart.",
    [local("event", { kind: "event" }), local("isDryRun", BOOL)],
    FALSE,
  ),
  takeWithoutTrigger: hook(
    "takeWithoutTrigger",
    "Whether a transition without a trigger was taken.",
    [],
    FALSE,
  ),
  attendToChildren: hook(
    "attendToChildren",
    "Starts a child, or else gives one an event. False if neither is left.",
    [],
    FALSE,
  ),
  startWork: hook("startWork", "Starts the timers and tasks of a state.", [
    local("state", INT),
    local("time", LONG),
  ]),
  reactionToError: hook(
    "reactionToError",
    "What the task with this key does about an error, if that is one of its reasons to fail.",
    [local("key", STRING), local("error", { kind: "error" })],
    NO_ACTION,
  ),
  isFinished: hook(
    "isFinished",
    "Whether the chart has entered a final state at its top.",
    [],
    FALSE,
  ),
  activeNames: hook(
    "activeNames",
    "The active innermost states, with commas between them.",
    [],
    text(""),
  ),
  keepSettled: hook(
    "keepSettled",
    "Makes a copy of the memory the settled one, and says whether the status has changed.",
    [],
    FALSE,
  ),
  snapshotParts: hook(
    "snapshotParts",
    "All of the snapshot that comes before its checksum. A part may have several words.",
    [],
    list(STRINGS),
  ),
  load: hook(
    "load",
    "Fills the memory from the saved entries and these states. If they do not fit, it changes nothing.",
    [local("states", STRING)],
    FALSE,
  ),
};

export function supportWith(
  traits: Traits,
  features: Features,
  settle: Support["settle"],
): Support {
  const work = workLayout(features);
  const layouts = {
    work,
    tree: treeLayout(features),
    choices: choicesLayout(),
    fields: fieldsOfSupport(work.struct),
  };
  return { traits, features, isSupport: true, made: new Map(), hooks: HOOKS, settle, ...layouts };
}

export function canResume({ traits, features }: Support): boolean {
  return traits.canResume === true && features.entries;
}

export function isFinished({ features, hooks }: Support): Term {
  return features.finishing ? call(hooks.isFinished) : FALSE;
}

/** One of the fields of the chart's tree. */
export function inTree({ tree }: Support, field: Exclude<keyof Support["tree"], "struct">): Term {
  return get(tree[field], runtime("tree", tree.struct));
}
