// Keeps a chart's last inputs, in pages. A page is a chain of functions, each of which adds one input's words to those
// before it. Nothing in it ever changes, so any thread may read it. When there are enough pages, the oldest goes.
// In JavaScript, a function keeps alive all that any function of the same scope uses. So the head and the text are each
// made in a procedure of their own, or every page would hold all those before it.

import { inputsOf } from "../model/first-values.js";
import { hiddenOf } from "../model/hidden.js";
import { shownAmong } from "../model/secrets.js";
import { INT, LONG, STRING } from "../model/types.js";
import {
  NOW,
  STRINGS,
  VOID,
  and,
  assign,
  at,
  call,
  choose,
  concat,
  count,
  declare,
  each,
  get,
  give,
  giving,
  int,
  invoke,
  is,
  join,
  joinText,
  list,
  listOf,
  literal,
  local,
  long,
  mutableField,
  not,
  operate,
  or,
  run,
  runProcedure,
  text,
  when,
  whenPresent,
} from "../program/build.js";
import type { ChartProgram, Field, Procedure, Statement, Term } from "../program/program.js";
import type { Lowering } from "./context.js";
import { compare } from "./data.js";
import { fieldIn, readVariable } from "./memory.js";
import { once, procedure } from "./procedures.js";
import { partsOfSnapshot, writeVariable } from "./snapshot-writing.js";
import { extract, inSequence } from "./splitting.js";
import { checksumOf, withChecksum } from "./support-code/snapshot-text.js";
import { LAZY_TEXT, TRACE_VERSION, addWords, noteInput, notesOf } from "./trace-notes.js";

/** It bounds how deep the calls of a chain go. */
const LONGEST_PAGE = 100;

type TraceField = "time" | "size" | "page" | "pages" | "starts" | "head" | "text";

function fieldsOfTrace(lowering: Lowering): Readonly<Record<TraceField, Field>> {
  return once(lowering, "trace fields", () => {
    const empty = giving([], text(""));
    return {
      time: mutableField("traceTime", long(0), "Of the last input."),
      size: mutableField("tracePageSize", int(0)),
      page: mutableField("tracePage", empty, "The page that is being filled."),
      pages: mutableField("tracePages", list(listOf(LAZY_TEXT))),
      starts: mutableField(
        "traceStarts",
        list(STRINGS, text("")),
        "The snapshot before each page.",
      ),
      head: mutableField("traceHead", empty, "The oldest snapshot, and the full pages."),
      text: { ...mutableField("traceText", empty), isShared: true },
    };
  });
}

export function traceOf(lowering: Lowering): ChartProgram["trace"] {
  if (!lowering.features.tracing) return undefined;
  const own = fieldsOfTrace(lowering);
  return { fields: [...Object.values(notesOf(lowering)), ...Object.values(own)], text: own.text };
}

const HEADING = { topic: "snapshots" } as const;

function pageSizeOf({ chart: { traceLength = 1 } }: Lowering): number {
  return Math.min(traceLength, LONGEST_PAGE);
}

function renewHead(lowering: Lowering): Procedure {
  const { pages, starts, head } = fieldsOfTrace(lowering);
  return procedure(lowering, { ...HEADING, name: "renewTraceHead" }, () => {
    const [full, first] = [local("full", pages.type), local("first", STRING)];
    const texts = each("map", full, "page", (own) => invoke(own));
    return [
      declare(full, get(pages)),
      declare(first, at(get(starts), int(0))),
      assign(get(head), giving([], joinText(first, join(texts, "")))),
    ];
  });
}

/** After a restore, there is nothing before the new page. */
function turnPage(lowering: Lowering): Procedure {
  const fields = fieldsOfTrace(lowering);
  const [page, pages, starts] = [get(fields.page), get(fields.pages), get(fields.starts)];
  const kept = Math.ceil((lowering.chart.traceLength ?? 1) / pageSizeOf(lowering));
  return procedure(lowering, { ...HEADING, name: "turnTracePage" }, () => {
    const [view, start] = [local("view", lowering.memory.struct), local("start", STRING)];
    const dropped = local("dropped", INT);
    const withLast = (items: Term, last: Term): Term =>
      operate("dropItems", items.type, concat(items, list(items.type, last)), dropped);
    const isStale = or(is(get(fields.size), int(0)), is(count(pages), int(kept)));
    return [
      declare(view, lowering.settled),
      declare(start, join(partsOfSnapshot(lowering, view, true), " ")),
      declare(dropped, choose(isStale, int(1), int(0))),
      assign(pages, withLast(pages, page)),
      assign(
        starts,
        withLast(starts, joinText(" +", operate("toText", STRING, get(fields.time)), " ", start)),
      ),
      runProcedure(renewHead(lowering)),
      assign(page, giving([], text(""))),
      assign(get(fields.size), int(0)),
    ];
  });
}

function sealTrace(lowering: Lowering): Procedure {
  const signature = {
    ...HEADING,
    name: "sealTrace",
    isStatic: true,
    parameters: { words: STRING },
    result: STRING,
  };
  return procedure(lowering, signature, ({ words }) => {
    const body = local("body", STRING);
    return [
      declare(body, joinText(`${TRACE_VERSION} ${lowering.chart.name}`, words)),
      give(withChecksum(body, checksumOf(body))),
    ];
  });
}

function renewText(lowering: Lowering): Procedure {
  const fields = fieldsOfTrace(lowering);
  return procedure(lowering, { ...HEADING, name: "renewTraceText" }, () => {
    const [head, last] = [local("head", LAZY_TEXT), local("last", LAZY_TEXT)];
    const sealed = call(sealTrace(lowering), joinText(invoke(head), invoke(last)));
    return [
      declare(head, get(fields.head)),
      declare(last, get(fields.page)),
      assign(get(fields.text), giving([], sealed)),
    ];
  });
}

function noteHiddenVariables(lowering: Lowering, before: Term): readonly Statement[] {
  const { chart, memory, support, settled } = lowering;
  const notes = hiddenOf(chart).variables.map((variable) => {
    const valueIn = (view: Term): Term => fieldIn(memory.variables, variable, view);
    const isSame = compare(lowering, "identical", valueIn(before), valueIn(settled));
    return when(not(and(get(support.fields.hasSettled), isSame)), [
      addWords(lowering, " * ", writeVariable(lowering, variable, settled, true)),
    ]);
  });
  return inSequence({ ...HEADING, name: "traceVariables" }, notes);
}

/** Runs when the chart has settled. `before` is the memory from the time before that. */
export function keepTrace(lowering: Lowering, before: Term): readonly Statement[] {
  if (!lowering.features.tracing) return [];
  const [fields, notes] = [fieldsOfTrace(lowering), notesOf(lowering)];
  const [page, size] = [get(fields.page), get(fields.size)];
  const [time, delay, words] = [local("time", LONG), local("delay", LONG), local("words", STRING)];
  const earlier = local("earlier", LAZY_TEXT);
  const wordsOf = (input: Term): Term =>
    join(
      list(
        STRINGS,
        invoke(earlier),
        text(" +"),
        operate("toText", STRING, delay),
        text(" "),
        invoke(input),
        words,
      ),
      "",
    );
  const isRestored = and(not(get(lowering.support.fields.hasSettled)), is(size, int(0)));
  const body = [
    declare(time, NOW),
    whenPresent("input", get(notes.input), (input) => [
      ...noteHiddenVariables(lowering, before),
      declare(earlier, page),
      declare(delay, operate("minus", LONG, time, get(fields.time))),
      declare(words, get(notes.words)),
      assign(page, giving([], wordsOf(input))),
      assign(size, operate("plus", INT, size, int(1))),
    ]),
    assign(get(notes.input), literal(null, notes.input.type)),
    assign(get(fields.time), time),
    when(or(is(size, int(pageSizeOf(lowering))), isRestored), [runProcedure(turnPage(lowering))]),
    runProcedure(renewText(lowering)),
  ];
  return [run(extract({ ...HEADING, name: "keepTrace" }, VOID, body))];
}

export function noteStart(lowering: Lowering): readonly Statement[] {
  if (!lowering.features.tracing) return [];
  const { chart, memory, current } = lowering;
  const inputs = shownAmong(chart, inputsOf(chart)).map(
    (input) => [input, local(input.name, input.type)] as const,
  );
  return [
    ...inputs.map(([input, kept]) => declare(kept, readVariable(memory, input, current))),
    ...noteInput(lowering, "start", inputs),
  ];
}
