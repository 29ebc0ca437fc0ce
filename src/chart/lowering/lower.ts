// From a chart to its program. The program has two parts:
//
// - The chart's own code has a procedure for each event, and one to enter and to exit each state. For
//   `state Form { signIn Asking { notice = nil } }`, it is in outline:
//       onSignIn(view, isDryRun): if view.root is Form { exitForm(); memory.notice = nil; enterAsking(); return true }
// - The support code, in support-code/, has what is the same for every chart: settling, the order of timers, and the
//   snapshot's format. The chart's code calls it, and overrides its hooks.
import { zip } from "../../support/group.js";
import type { Chart, ChartState } from "../model/chart.js";
import { asksHost } from "../model/code.js";
import { nodesOf } from "../model/resolved.js";
import {
  allStatements,
  fallbackOf,
  initialOf,
  isHistory,
  statesWithRoot,
  statusFuncsOf,
  transitionsOf,
} from "../model/structure.js";
import { hasStreams } from "../model/tasks.js";
import { BOOL, INT, STRING, containsType, sameType } from "../model/types.js";
import {
  FALSE,
  INTS,
  assign,
  call,
  declare,
  get,
  give,
  int,
  is,
  listOf,
  local,
  make,
  mutableField,
  not,
  only,
  operate,
  text,
} from "../program/build.js";
import type {
  ChartProgram,
  Constant,
  Features,
  Procedure,
  Term,
  Traits,
  Type,
} from "../program/program.js";
import { callFunc } from "./code.js";
import { type Lowering, noting, override } from "./context.js";
import { compare } from "./data.js";
import { handleEvents, raise, takeWithoutTrigger } from "./events.js";
import { canBeLong, isActive, memoryLayoutOf } from "./memory.js";
import { procedure } from "./procedures.js";
import { load } from "./snapshot-reading.js";
import { innermostNames, snapshotParts, updateSnapshotTexts } from "./snapshot-writing.js";
import { inSequence, logic, longList } from "./splitting.js";
import { enterChart } from "./states.js";
import { ALL_FEATURES, lowerSupport } from "./support-code/lower.js";
import { keyOf } from "./support-code/tree.js";
import { reactionToError, startWork } from "./work.js";

function featuresOf(chart: Chart, { hostThrows }: Traits): Features {
  const work = statesWithRoot(chart).flatMap((state) => state.work);
  const runs = work.filter((each) => each.kind === "run");
  const triggers = new Set(transitionsOf(chart).map(({ trigger }) => trigger.kind));
  // Java's API names a type of the support code for streams, even if no state runs one.
  const streams = hasStreams(chart);
  const hasTasks = streams || runs.length > 0;
  return {
    nesting: chart.histories.length > 0 || chart.states.some(({ children }) => children.length > 0),
    timers: runs.length < work.length,
    tasks: hasTasks,
    streams,
    reasons: runs.some(({ task }) => task.failure),
    repeating: runs.some(({ task }) => task.isRepeatable),
    work: hasTasks || work.length > 0,
    missingArguments: runs.some(({ args, task }) =>
      zip(args, task.parameters).some(
        ([argument, { type }]) =>
          !sameType(argument.type, type) || (hostThrows && asksHost(argument)),
      ),
    ),
    eventless: triggers.has("none"),
    raising: triggers.has("done") || allStatements(chart).some(({ kind }) => kind === "raise"),
    finishing: chart.root.children.some(({ kind }) => kind === "final"),
    longValues: chart.variables.some(canBeLong),
    entries:
      hasTasks ||
      work.length + chart.histories.length > 0 ||
      chart.variables.some(({ isSaved }) => isSaved),
  };
}

function treeOf({ chart, support: { tree } }: Lowering): Constant {
  const nodes = nodesOf(chart);
  const column = (type: Type, itemOf: (state: ChartState) => Term): Term =>
    longList({ name: "tree", isStatic: true }, listOf(type), nodes.map(itemOf));
  // The table is for the support code, so it has plain numbers where other code has names.
  const positions = new Map(nodes.map((state, position) => [state, int(position)]));
  const numberOf = (state: ChartState): Term => positions.get(state) as Term;
  const numbersOf = (states: readonly ChartState[]): Term =>
    longList({ name: "tree", isStatic: true }, INTS, states.map(numberOf));
  const unlessEmpty = (states: readonly ChartState[]): Term | undefined =>
    states.length > 0 ? numbersOf(states) : undefined;
  const value = make(
    tree.struct,
    [tree.chart, text(chart.name)],
    [tree.names, column(STRING, (state) => text(keyOf(state)))],
    [tree.parents, column(INT, (state) => numberOf(state.parent ?? state))],
    [
      tree.initial,
      column(INTS, (state) => numbersOf(isHistory(state) ? fallbackOf(state) : initialOf(state))),
    ],
    [
      tree.parallel,
      unlessEmpty(
        chart.states.filter(({ kind, children }) => kind === "parallel" && children.length > 0),
      ),
    ],
    [tree.histories, unlessEmpty(chart.histories)],
  );
  return { name: "stateTree", value };
}

function sameStatus(lowering: Lowering): Procedure {
  const { struct, slots, revision, variables } = lowering.memory;
  const heading = { name: "sameStatus", isStatic: true };
  return procedure(
    lowering,
    { ...heading, parameters: { a: struct, b: struct }, result: BOOL },
    ({ a, b }) => {
      const own = [...slots.values(), ...only(struct.fields.includes(revision), revision)];
      const comparable = [...variables].filter(([{ type }]) => !containsType(type, "host"));
      return [
        give(
          logic(heading, "&&", [
            ...own.map((field) => is(get(field, a), get(field, b))),
            ...comparable.map(([, field]) =>
              compare(lowering, "same", get(field, a), get(field, b)),
            ),
          ]),
        ),
      ];
    },
  );
}

function keepSettled(lowering: Lowering): Procedure {
  const { support, memory, current, settled } = lowering;
  const before = local("before", memory.struct);
  return override(support.hooks.keepSettled, [
    ...updateSnapshotTexts(lowering),
    declare(before, settled),
    assign(settled, operate("copy", memory.struct, current)),
    ...noting(lowering, { kind: "settled" }),
    give(not(call(sameStatus(lowering), before, settled))),
  ]);
}

function overridesOf(lowering: Lowering): Procedure[] {
  const { support, features, memory, current } = lowering;
  const { hooks } = support;
  return [
    override(hooks.enterChart, inSequence({ name: "enterChart" }, enterChart(lowering)), "events"),
    ...handleEvents(lowering),
    ...(features.eventless ? [takeWithoutTrigger(lowering)] : []),
    ...(features.work ? [startWork(lowering)] : []),
    ...(features.reasons ? [reactionToError(lowering)] : []),
    ...only(features.finishing, override(hooks.isFinished, [give(get(memory.finished, current))])),
    ...(features.eventless || features.raising
      ? [override(hooks.activeNames, [give(innermostNames(lowering, current))])]
      : []),
    keepSettled(lowering),
    snapshotParts(lowering),
    load(lowering),
  ];
}

/** With `sharesSupport`, the support code is the one that serves every chart, and otherwise it has only what this chart needs. */
export function lowerChart(chart: Chart, traits: Traits, sharesSupport = false): ChartProgram {
  const features = featuresOf(chart, traits);
  const [support, supportProgram] = lowerSupport(traits, sharesSupport ? ALL_FEATURES : features);
  const memory = memoryLayoutOf(chart, features);
  const fields = {
    memory: mutableField("memory", make(memory.struct)),
    settled: { ...mutableField("settled", make(memory.struct)), isShared: true },
  };
  const lowering: Lowering = {
    ...{ chart, traits, features, support, memory, raise, isSupport: false, made: new Map() },
    ...{ current: get(fields.memory), settled: get(fields.settled) },
  };
  const view = local("view", memory.struct);
  return {
    chart,
    support: supportProgram,
    nodes: nodesOf(chart),
    tree: treeOf(lowering),
    memory: memory.struct,
    fields,
    overrides: overridesOf(lowering),
    sameStatus: sameStatus(lowering),
    status: {
      view,
      isActive: new Map(chart.states.map((state) => [state, isActive(memory, state, view)])),
      variables: new Map(
        [...memory.variables].map(([variable, field]) => [variable, get(field, view)]),
      ),
      funcs: new Map(
        statusFuncsOf(chart).map((func) => [func, callFunc(lowering, func, view, [])]),
      ),
      finished: features.finishing ? get(memory.finished, view) : FALSE,
    },
  };
}
