// From a chart to its program. The program has two parts:
//
// - The chart's own code has a procedure for each event, and one to enter and to exit each state. For
//   `state Form { signIn Asking { notice = nil } }`, it is in outline:
//       onSignIn(view, isDryRun): if view.root is Form { exitForm(); memory.notice = nil; enterAsking(); return true }
// - The support code, in support-code/, has what is the same for every chart: settling, the order of timers, and the
//   snapshot's format. The chart's code calls it, and overrides its hooks.
import type { Chart, ChartState } from "../model/chart.js";
import { familyOf, wholeOf } from "../model/children.js";
import { firstValuesOf, inputsOf } from "../model/first-values.js";
import { allNamesOf } from "../model/former-names.js";
import { nodesOf } from "../model/resolved.js";
import { fallbackOf, initialOf, isHistory, statusFuncsOf } from "../model/structure.js";
import { BOOL, INT, STRING, containsType } from "../model/types.js";
import {
  FALSE,
  INTS,
  STRINGS,
  VOID,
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
  run,
  runtime,
  text,
} from "../program/build.js";
import type { ChartProgram, Constant, Procedure, Term, Traits, Type } from "../program/program.js";
import { admit } from "./admitting.js";
import { statusOfChild } from "./child-status.js";
import { attendToChildren, endAtOnce, endingsOfChildren } from "./children.js";
import { callFunc, stepContext } from "./code.js";
import { type Lowering, noting, override } from "./context.js";
import { compare } from "./data.js";
import { handleEvents, raise, takeWithoutTrigger } from "./events.js";
import { featuresOf } from "./features.js";
import { assignVariable, isActive, memoryLayoutOf, readVariable } from "./memory.js";
import { procedure } from "./procedures.js";
import { correctionsOf } from "./replaying.js";
import { load } from "./snapshot-reading.js";
import { innermostNames, snapshotParts, updateSnapshotTexts } from "./snapshot-writing.js";
import { inSequence, logic, longList } from "./splitting.js";
import { lowerBlock } from "./statements.js";
import { enterChart } from "./states.js";
import { ALL_FEATURES, lowerSupport } from "./support-code/lower.js";
import { keyOf } from "./support-code/tree.js";
import { keepTrace, noteStart, traceOf } from "./trace-keeping.js";
import { reactionToError, startWork } from "./work.js";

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
  const texts = (names: readonly string[]): Term | undefined =>
    names.length > 0
      ? longList({ name: "tree", isStatic: true }, STRINGS, names.map(text))
      : undefined;
  const renames = nodes.flatMap(({ name, formerNames = [] }) =>
    formerNames.map((former) => [former.name, name] as const),
  );
  const value = make(
    tree.struct,
    [tree.chart, text(chart.name)],
    [tree.names, column(STRING, (state) => text(keyOf(state)))],
    [
      tree.parents,
      column(INT, (state) => (state.isChild ? int(-1) : numberOf(state.parent ?? state))),
    ],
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
    [tree.formerCharts, texts(allNamesOf(chart).slice(1))],
    [tree.formerNames, texts(renames.map(([former]) => former))],
    [tree.currentNames, texts(renames.map(([, current]) => current))],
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
    ...keepTrace(lowering, before),
    ...noting(lowering, { kind: "settled" }),
    give(not(call(sameStatus(lowering), before, settled))),
  ]);
}

function overridesOf(lowering: Lowering): Procedure[] {
  const { support, features, memory, current } = lowering;
  const { hooks } = support;
  return [
    override(
      hooks.enterChart,
      [...noteStart(lowering), ...inSequence({ name: "enterChart" }, enterChart(lowering))],
      "events",
    ),
    ...handleEvents(lowering),
    ...(features.eventless ? [takeWithoutTrigger(lowering, endingsOfChildren(lowering))] : []),
    ...(features.children ? [attendToChildren(lowering)] : []),
    ...(features.work ? [startWork(lowering)] : []),
    ...(features.reasons ? [reactionToError(lowering)] : []),
    ...only(features.finishing, override(hooks.isFinished, [give(get(memory.finished, current))])),
    ...(features.eventless || features.raising
      ? [
          override(hooks.activeNames, [
            give(
              innermostNames(
                lowering,
                current,
                ...familyOf(lowering.chart).map(({ root }) => root),
              ),
            ),
          ]),
        ]
      : []),
    keepSettled(lowering),
    snapshotParts(lowering),
    load(lowering),
  ];
}

function takeInputs(lowering: Lowering, own: Chart): Procedure | undefined {
  const { memory, current, settled, traits } = lowering;
  const inputs = inputsOf(own).map((input) => [input, local(input.name, input.type)] as const);
  if (inputs.length === 0) return undefined;
  const heading = { name: "takeInputs", topic: "events" } as const;
  const body = [
    ...inputs.flatMap(([input, given]) =>
      assignVariable(memory, input, current, admit(lowering, given, input.type)),
    ),
    ...lowerBlock(firstValuesOf(own.variables), stepContext(lowering, "events")),
    assign(settled, operate("copy", memory.struct, current)),
    // No observer is there yet, but Kotlin's flow of statuses takes its first value from this.
    ...only(
      !traits.isInterpreted,
      run(runtime("publish", VOID)),
      run(runtime("tellObservers", VOID)),
    ),
  ];
  return { ...heading, parameters: inputs.map(([, given]) => given), result: VOID, body };
}

/** With `sharesSupport`, the support code is the one that serves every chart, and otherwise it has only what this chart needs. */
export function lowerChart(own: Chart, traits: Traits, sharesSupport = false): ChartProgram {
  const chart = wholeOf(own);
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
  const [view, shown] = [local("view", memory.struct), traits.isInterpreted ? chart : own];
  const statuses = (traits.isInterpreted ? [] : own.children).map(
    (child) => [child, statusOfChild(lowering, child, view)] as const,
  );
  return {
    chart: own,
    support: supportProgram,
    nodes: nodesOf(chart),
    tree: treeOf(lowering),
    memory: memory.struct,
    fields,
    overrides: overridesOf(lowering),
    sameStatus: sameStatus(lowering),
    takeInputs: takeInputs(lowering, own),
    trace: traceOf(lowering),
    corrections: correctionsOf(lowering),
    childMemories: statuses.map(([, { struct }]) => struct),
    childEndings: new Map(
      (traits.isInterpreted ? chart.children : []).map((child) => [
        child,
        endAtOnce(lowering, child),
      ]),
    ),
    status: {
      view,
      isActive: new Map(shown.states.map((state) => [state, isActive(memory, state, view)])),
      variables: new Map(
        shown.variables.map((variable) => [variable, readVariable(memory, variable, view)]),
      ),
      funcs: new Map(statusFuncsOf(own).map((func) => [func, callFunc(lowering, func, view, [])])),
      children: new Map(statuses.map(([child, { term }]) => [child, term])),
      finished: features.finishing ? get(memory.finished, view) : FALSE,
    },
  };
}
