// What a chart with a `%trace` notes during a step. A trace is words with blanks between them, and then `#` and
// their checksum. Values are entries, as in a snapshot:
//
//   trace1 Login +1700000000000 start +850 send:signIn address=text:a ?isKnown answer=bool:true >Login/Form/signIn/Asking#1234
//
// - `+` and the milliseconds since the last one begins an input. The next word is its cause: `start`, `from` before a
//   snapshot's states and entries, `send:` and an event, `timer:` and a key, or a task's outcome and key, as `done:Asking/check`.
// - `?` is before a query. Its answer follows, unless it threw.
// - `>` is before a transition that was taken.
// - `^` is before an event that was raised where a secret decided. Its transitions come much later, so a replay needs that.
// - `*` is before the new value of a variable that a secret may have decided.
// A secret has no entry, but for an answer, which is `answer=secret`. trace-keeping.ts keeps the words.

import { capitalize, pascalCase } from "../../emit/naming/names.js";
import { zip } from "../../support/group.js";
import type { ChartTransition, Expression, Statement as Written } from "../model/chart.js";
import { holderOfOutcome } from "../model/flows.js";
import { hiddenOf } from "../model/hidden.js";
import { secretsOf } from "../model/secrets.js";
import { tracedStepsOf } from "../model/steps.js";
import { BOOL, STRING, type Typed } from "../model/types.js";
import {
  FALSE,
  STRINGS,
  VOID,
  assign,
  call,
  declare,
  functionOf,
  get,
  give,
  giving,
  join,
  joinText,
  literal,
  local,
  mutableField,
  not,
  optionalOf,
  run,
  text,
  toOptional,
  when,
} from "../program/build.js";
import type { Field, Procedure, Statement, Term, Type } from "../program/program.js";
import { type Lowering, noting } from "./context.js";
import { once } from "./procedures.js";
import { extract, longList } from "./splitting.js";
import { writeValue } from "./value-writing.js";

export const TRACE_VERSION = "trace1";

/** An input's text is made only if someone asks for the trace. */
export const LAZY_TEXT = functionOf([], STRING);

export function notesOf(lowering: Lowering): { readonly input: Field; readonly words: Field } {
  return once(lowering, "trace notes", () => ({
    input: mutableField(
      "tracedInput",
      literal(null, optionalOf(LAZY_TEXT)),
      "What began this step.",
    ),
    words: mutableField("tracedWords", text(""), "The step's queries and transitions so far."),
  }));
}

export function addWords(lowering: Lowering, ...parts: readonly (Term | string)[]): Statement {
  const words = get(notesOf(lowering).words);
  return assign(words, joinText(words, ...parts));
}

function unlessDry(isDryRun: Term, ...body: readonly Statement[]): readonly Statement[] {
  return isDryRun === FALSE ? body : [when(not(isDryRun), body)];
}

/** `shown` has the values that come with it, each in a local. */
export function noteInput(
  lowering: Lowering,
  cause: string,
  shown: readonly (readonly [Typed, Term])[],
  isDryRun = FALSE,
): readonly Statement[] {
  const { input, words } = notesOf(lowering);
  const entries = shown.map(([{ name, type }, value]) =>
    writeValue(lowering, type, text(name), value, true),
  );
  const all = longList({ name: "traceEntries", isStatic: true }, STRINGS, [
    text(cause),
    ...entries,
  ]);
  const describing = giving([], entries.length > 0 ? join(all, " ") : text(cause));
  return unlessDry(
    isDryRun,
    assign(get(input), toOptional(describing)),
    assign(get(words), text("")),
  );
}

/** A value that comes with an input. */
export interface Given {
  readonly declared: Typed;
  readonly term: Term;
  readonly isSecret: boolean;
}

/** Calls a procedure that notes an input, and then runs `take` on its values. */
export function takeTraced(
  lowering: Lowering,
  cause: string,
  given: readonly Given[],
  take: (values: readonly Term[]) => Term | undefined,
  isDryRun = FALSE,
): Term | undefined {
  const values = given.map(({ declared: { name, type } }) => local(name, type));
  if (!lowering.features.tracing) return take(given.map(({ term }) => term));
  const taking = take(values);
  const shown = zip(given, values).flatMap(([{ declared, isSecret }, value]) =>
    isSecret ? [] : [[declared, value] as const],
  );
  const result: Type = taking?.type.kind === "Bool" ? BOOL : VOID;
  const called = extract(
    { name: `trace${pascalCase(cause.match(/\w+/g) ?? [])}`, topic: "snapshots" },
    result,
    [
      ...noteInput(lowering, cause, shown, isDryRun),
      ...(taking ? [result === VOID ? run(taking) : give(taking)] : []),
    ],
  );
  const terms = new Map<Term, Term>(
    zip(
      values,
      given.map(({ term }) => term),
    ),
  );
  return { ...called, operands: called.operands.map((each) => terms.get(each) ?? each) };
}

export function noteTaken(lowering: Lowering, transition: ChartTransition): readonly Statement[] {
  if (!lowering.features.tracing) return [];
  return [addWords(lowering, ` >${tracedStepsOf(lowering.chart).get(transition) ?? ""}`)];
}

export function noteRaised(
  lowering: Lowering,
  raise: Written & { readonly kind: "raise" },
): readonly Statement[] {
  const [{ chart, features, traits }, { event }] = [lowering, raise];
  if (!(features.tracing || traits.isReplayed) || !hiddenOf(chart).statements.has(raise)) return [];
  return features.tracing
    ? [addWords(lowering, ` ^${event.name}`)]
    : noting(lowering, { kind: "raised", event });
}

/** `ask` calls the host with these arguments. */
export function askTraced(
  lowering: Lowering,
  site: Expression & { readonly kind: "query" },
  args: readonly Term[],
  isDryRun: Term,
  ask: (args: readonly Term[]) => Term,
): Term {
  if (!lowering.features.tracing) return ask(args);
  const { query, type } = site;
  // The interpreter tells its host which part of the source is asking.
  const asking = once(
    lowering,
    lowering.traits.isInterpreted ? site : `ask ${query.name}`,
    (): Procedure => {
      const [isDry, answer] = [local("isDryRun", BOOL), local("answer", type)];
      const parameters = query.parameters.map((each) => local(each.name, each.type));
      const entry = secretsOf(lowering.chart)(holderOfOutcome(query, "done"))
        ? text("answer=secret")
        : writeValue(lowering, type, text("answer"), answer, true);
      return {
        name: `ask${capitalize(query.name)}`,
        topic: "snapshots",
        parameters: [isDry, ...parameters],
        result: type,
        body: [
          ...unlessDry(isDry, addWords(lowering, ` ?${query.name}`)),
          declare(answer, ask(parameters)),
          ...unlessDry(isDry, addWords(lowering, " ", entry)),
          give(answer),
        ],
      };
    },
  );
  return call(asking, isDryRun, ...args);
}
