// Fills a chart's memory from a snapshot of that chart or of an older one. What the snapshot lacks keeps its
// first value, and what the chart lacks is never asked for.
import { capitalize } from "../../emit/naming/names.js";
import type { Named } from "../../model/names.js";
import { itemAt } from "../../support/group.js";
import type { Chart, ChartState, Child, Variable } from "../model/chart.js";
import { type ChildRun, childRunsOf } from "../model/children.js";
import { firstValuesOf, inputsOf } from "../model/first-values.js";
import { allNamesOf } from "../model/former-names.js";
import { isEnding, isTop, rootOf, statesWithRoot } from "../model/structure.js";
import { constantDelayOf, timersOf } from "../model/timers.js";
import { type DataType, LONG, STRING, containsType } from "../model/types.js";
import { blankValue } from "../model/values.js";
import {
  FALSE,
  INTS,
  NOW,
  STRINGS,
  TRUE,
  VOID,
  assign,
  at,
  call,
  choose,
  contains,
  declare,
  each,
  get,
  give,
  indicesOf,
  int,
  is,
  isEmpty,
  joinText,
  listOf,
  literal,
  local,
  long,
  node,
  not,
  only,
  operate,
  or,
  run,
  runProcedure,
  text,
  toOptional,
  when,
} from "../program/build.js";
import type { Field, Procedure, Statement, Term } from "../program/program.js";
import { headingFor, passInputs, turnOf } from "./children.js";
import { stepContext } from "./code.js";
import { type Lowering, override } from "./context.js";
import { enumTables, keyFor, wordFor } from "./data.js";
import { TURNS, fieldIn, isActive } from "./memory.js";
import { procedure } from "./procedures.js";
import { keyOfChild } from "./snapshot-writing.js";
import { extract, inSequence, longList, nodeList } from "./splitting.js";
import { lowerBlock } from "./statements.js";
import { recordsIn } from "./states.js";
import {
  isSaved,
  isSavedAsNil,
  payload,
  readChild,
  readLength,
  readName,
  readPrimitive,
  readRecord,
  readStates,
  savedKey,
} from "./support-code/saved-values.js";
import { RESUME_MARK } from "./support-code/snapshot-text.js";
import { UNKNOWN_DELAY, labelOf, matchTimers } from "./support-code/timer-matching.js";
import { childAmong } from "./support-code/tree.js";
import { OVER } from "./support-code/work-list.js";
import { keyOfItem } from "./value-writing.js";

const HEADING = { name: "load", topic: "snapshots" } as const;

/** The key under which the snapshot has it. `keyWith` gives the key for one of its names. */
function keyInSnapshot(
  { support }: Lowering,
  named: Named,
  keyWith: (name: string) => Term = text,
): Term {
  return named.formerNames
    ? call(savedKey(support), longList(HEADING, STRINGS, allNamesOf(named).map(keyWith)))
    : keyWith(named.name);
}

function read(lowering: Lowering, type: DataType, name: Term): Term {
  const { support } = lowering;
  const reading = (bodyOf: (key: Term) => readonly Statement[]): Term => {
    const signature = {
      ...HEADING,
      name: `restore${wordFor(type)}`,
      key: `read ${keyFor(type)}`,
      parameters: { key: STRING },
      result: type,
    };
    return call(
      procedure(lowering, signature, ({ key }) => bodyOf(key)),
      name,
    );
  };
  switch (type.kind) {
    case "Bool":
    case "Int":
    case "Long":
    case "Double":
    case "String":
      return call(readPrimitive(support, type), name);
    case "enum": {
      const [values, names] = enumTables(lowering, type);
      return at(values, call(readName(support), name, text("enum"), names));
    }
    case "optional":
      return reading((key) => [
        give(
          choose(
            call(isSavedAsNil(support), key),
            literal(null, type),
            toOptional(read(lowering, type.of, key)),
          ),
        ),
      ]);
    case "list":
      return reading((key) => [
        give(
          each("map", indicesOf(call(readLength(support), key)), "index", (index) =>
            read(lowering, type.of, keyOfItem(key, index)),
          ),
        ),
      ]);
    case "record":
      return reading((key) => {
        const operands = type.fields.map((field) =>
          read(
            lowering,
            field.type,
            keyInSnapshot(lowering, field, (own) => joinText(key, `.${own}`)),
          ),
        );
        return [
          run(call(payload(support), key, text("record"))),
          give({ kind: "record", record: type, type, operands }),
        ];
      });
    case "host":
      if (lowering.traits.isInterpreted) return literal(String(blankValue(type)), type);
      throw new Error("A variable that holds a host's type is unsaved.");
  }
}

function keyOfVariable(lowering: Lowering, variable: Variable): Term {
  return variable.isSaved ? keyInSnapshot(lowering, variable) : text(RESUME_MARK + variable.name);
}

/** An unsaved variable has an entry only in a snapshot that is to be resumed. */
function canBeRead({ traits }: Lowering, { isSaved, type }: Variable): boolean {
  return (
    isSaved || (traits.isInterpreted ?? (traits.canResume === true && !containsType(type, "host")))
  );
}

function isInSnapshot(lowering: Lowering, variable: Variable): Term {
  return call(isSaved(lowering.support), keyOfVariable(lowering, variable));
}

/** Of the chart itself, or of one child. First values go by the inputs that were restored. */
function readEntries(
  lowering: Lowering,
  { root, variables, histories }: Chart,
): readonly Statement[] {
  const { memory, current, support } = lowering;
  const reading = (areInputs: boolean): Statement[] =>
    variables
      .filter((each) => canBeRead(lowering, each) && (each.role === "input") === areInputs)
      .map((variable) =>
        when(isInSnapshot(lowering, variable), [
          assign(
            fieldIn(memory.variables, variable, current),
            read(lowering, variable.type, keyOfVariable(lowering, variable)),
          ),
        ]),
      );
  return inSequence(HEADING, [
    ...reading(true),
    ...lowerBlock(firstValuesOf(variables), stepContext(lowering, root)),
    ...reading(false),
    ...histories.map((history) =>
      assign(fieldIn(memory.records, history, current), call(readRecord(support), node(history))),
    ),
  ]);
}

function activeStatesIn(lowering: Lowering, root: ChartState, names: Term): Term {
  const { support } = lowering;
  return call(
    readStates(support),
    names,
    ...only(support.features.nesting, recordsIn(lowering)),
    ...only(support.features.children, node(root)),
  );
}

function isAtEnd(root: ChartState, active: Term): Term {
  return contains(nodeList(root.children.filter(isEnding)), at(active, int(0)));
}

function fillSlots(
  { memory, current, support, features }: Lowering,
  root: ChartState,
  active: Term,
): readonly Statement[] {
  const isOwn = ([state]: readonly [ChartState, Field]): boolean => rootOf(state) === root;
  return inSequence(HEADING, [
    ...[...memory.slots]
      .filter(isOwn)
      .map(([state, field]) =>
        assign(
          get(field, current),
          features.nesting ? call(childAmong(support), node(state), active) : at(active, int(0)),
        ),
      ),
    ...[...memory.regionFlags]
      .filter(isOwn)
      .map(([region, field]) => assign(get(field, current), contains(active, node(region)))),
    ...only(
      features.finishing && isTop(root),
      assign(get(memory.finished, current), isAtEnd(root, active)),
    ),
  ]);
}

function failIf(lowering: Lowering, child: Child, ...conditions: readonly Term[]): Statement {
  return when(or(...conditions), [assign(turnOf(lowering, child), TURNS.failed), give()]);
}

function loadChild(lowering: Lowering, child: Child): Procedure {
  const [{ root }, active] = [child.chart, local("active", INTS)];
  const signature = {
    ...HEADING,
    name: `load${capitalize(child.name)}`,
    key: `load ${child.name}`,
    parameters: { names: STRING },
  };
  return procedure(lowering, signature, ({ names }) => [
    ...readEntries(lowering, child.chart),
    declare(active, activeStatesIn(lowering, root, names)),
    // An edit may have made a saved state final, and then there is no result to go on with.
    failIf(
      lowering,
      child,
      isEmpty(active),
      ...only(root.children.some(isEnding), isAtEnd(root, active)),
    ),
    ...fillSlots(lowering, root, active),
  ]);
}

/** A child fails if the snapshot lacks it, or if its part does not fit. The parent's restore goes on. */
function resumeChild(lowering: Lowering, childRun: ChildRun): Statement {
  const [{ memory, current, support }, { owner, child }] = [lowering, childRun];
  const names = local("names", STRING);
  const resuming = extract({ ...headingFor("resume", childRun), topic: HEADING.topic }, VOID, [
    declare(
      names,
      call(
        readChild(support),
        keyInSnapshot(lowering, child, (name) => keyOfChild(owner, name)),
      ),
    ),
    when(is(names, text(OVER)), [give()]),
    failIf(lowering, child, is(names, text(""))),
    ...inputsOf(child.chart).flatMap((input) => {
      const passing = passInputs(lowering, childRun, [input]);
      return canBeRead(lowering, input) && passing.length > 0
        ? when(not(isInSnapshot(lowering, input)), passing)
        : passing;
    }),
    runProcedure(loadChild(lowering, child), names),
  ]);
  return isTop(owner) ? run(resuming) : when(isActive(memory, owner, current), [run(resuming)]);
}

/** Runs before any timer is resumed, as one that is too far off moves them all. */
function matchAllTimers({ chart, support }: Lowering): readonly Statement[] {
  const time = local("time", LONG);
  const matches = statesWithRoot(chart)
    .filter((state) => timersOf(state).length > 0)
    .map((state) => {
      const labels = timersOf(state).map((timer) => text(labelOf(timer)));
      const delays = timersOf(state).map((timer) => long(constantDelayOf(timer) ?? UNKNOWN_DELAY));
      return runProcedure(
        matchTimers(support),
        node(state),
        longList(HEADING, STRINGS, labels),
        longList(HEADING, listOf(LONG), delays),
        time,
      );
    });
  return [declare(time, NOW), ...inSequence(HEADING, matches)];
}

export function load(lowering: Lowering): Procedure {
  const { chart, support, memory, current, settled, features } = lowering;
  const [hook, active] = [support.hooks.load, local("active", INTS)];
  return override(
    hook,
    [
      ...readEntries(lowering, chart.own ?? chart),
      declare(active, activeStatesIn(lowering, chart.root, itemAt(hook.parameters, 0))),
      when(isEmpty(active), [
        assign(current, operate("copy", memory.struct, settled)),
        give(FALSE),
      ]),
      ...fillSlots(lowering, chart.root, active),
      ...only(
        features.children && features.finishing,
        when(get(memory.finished, current), [give(TRUE)]),
      ),
      ...inSequence(
        HEADING,
        childRunsOf(chart).map((each) => resumeChild(lowering, each)),
      ),
      ...(features.timers ? matchAllTimers(lowering) : []),
      give(TRUE),
    ],
    "snapshots",
  );
}
