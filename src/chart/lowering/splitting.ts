// Keeps every procedure short and shallow. The JVM allows 64 KB in a method, Python 100 levels of
// blocks, and type checkers give up well before either.
import { itemAt } from "../../support/group.js";
import type { Chart, ChartState } from "../model/chart.js";
import { INT } from "../model/types.js";
import {
  type Call,
  FALSE,
  INTS,
  TRUE,
  VOID,
  and,
  call,
  concat,
  declare,
  give,
  int,
  is,
  isNot,
  list,
  local,
  node,
  or,
  run,
  when,
} from "../program/build.js";
import type {
  EventCase,
  Procedure,
  Statement,
  SwitchCase,
  Term,
  Type,
} from "../program/program.js";
import { alwaysReturns, freeLocals, weightOf } from "../program/walk.js";

/** About the most terms and statements in one procedure. */
const BUDGET = 300;

export type Heading = Pick<Procedure, "name" | "comment" | "isStatic" | "topic">;

/** Moves code into a procedure whose parameters are the locals that it uses, and gives the call. */
export function extract(heading: Heading, result: Type, body: readonly Statement[]): Call {
  const parameters = freeLocals(body);
  const { name, comment, isStatic, topic } = heading;
  return call({ name, comment, isStatic, topic, parameters, result, body }, ...parameters);
}

export function extractTerm(heading: Heading, term: Term): Call {
  return extract(heading, term.type, [give(term)]);
}

/** The items in order, in groups that each fit a procedure. */
export function inChunks<Item>(
  items: readonly Item[],
  codeOf: (item: Item) => readonly (Term | Statement)[],
): Item[][] {
  if (items.length <= 1) return items.map((item) => [item]);
  const chunks: Item[][] = [];
  let weight = Infinity;
  for (const item of items) {
    const own = weightOf(codeOf(item)) + 1;
    if (weight + own > BUDGET) {
      chunks.push([]);
      weight = 0;
    }
    chunks.at(-1)?.push(item);
    weight += own;
  }
  return chunks;
}

export function partOf({ name, topic, isStatic }: Heading): Heading {
  return { name: `${name}Part`, topic, isStatic };
}

/** Statements that do not return. */
export function inSequence(
  heading: Heading,
  statements: readonly Statement[],
): readonly Statement[] {
  const chunks = inChunks(statements, (statement) => [statement]);
  if (chunks.length <= 1) return statements;
  const moved = (code: readonly Statement[]): Statement =>
    run(extract(partOf(heading), VOID, code));
  const declaration = statements.findIndex(({ kind }) => kind === "let");
  if (declaration < 0) return inSequence(heading, chunks.map(moved));
  // What follows a declaration must stay where it can be seen from.
  return [
    ...inSequence(heading, statements.slice(0, declaration)),
    itemAt(statements, declaration),
    moved(inSequence(heading, statements.slice(declaration + 1))),
  ];
}

/** Each operand adds a level to a compiler's tree, and to the time that Swift takes over it. */
const MOST_CHAINED = 8;

function chained(
  heading: Heading,
  terms: readonly Term[],
  combine: (...terms: readonly Term[]) => Term,
): Term {
  if (terms.length <= MOST_CHAINED) return combine(...terms);
  const groups = Array.from({ length: Math.ceil(terms.length / MOST_CHAINED) }, (_, index) =>
    terms.slice(index * MOST_CHAINED, (index + 1) * MOST_CHAINED),
  );
  return chained(
    heading,
    groups.map((group) => extractTerm(partOf(heading), combine(...group))),
    combine,
  );
}

export function logic(heading: Heading, operator: "&&" | "||", operands: readonly Term[]): Term {
  return chained(heading, operands, operator === "&&" ? and : or);
}

export function longList(heading: Heading, type: Type, items: readonly Term[]): Term {
  const chunks = inChunks(items, (item) => [item]);
  if (chunks.length <= 1) return list(type, ...items);
  const parts = chunks.map((chunk) => extractTerm(partOf(heading), list(type, ...chunk)));
  return concatAll(heading, parts);
}

export function concatAll(heading: Heading, lists: readonly Term[]): Term {
  return chained(heading, lists, (...terms) => terms.reduce(concat));
}

export function nodeList(states: readonly ChartState[]): Term {
  return longList({ name: "nodes", isStatic: true }, INTS, states.map(node));
}

/** For a Bool or an Int, where false and 0 mean that nothing was found. */
export function returnIfFound(value: Term): readonly Statement[] {
  if (value.type.kind === "Bool") return [when(value, [give(TRUE)])];
  const found = local("found", INT);
  return [declare(found, value), when(isNot(found, int(0)), [give(found)])];
}

/** Blocks that each return what they have found, or run on. The result does the same. */
export function firstOf(
  heading: Heading,
  result: Type,
  blocks: readonly (readonly Statement[])[],
): readonly Statement[] {
  // Nothing after a block that always returns can run, and some compilers refuse it.
  const reached = blocks.slice(0, blocks.findIndex(alwaysReturns) + 1 || undefined);
  const chunks = inChunks(reached, (block) => block);
  if (chunks.length <= 1) return reached.flat();
  return firstOf(
    heading,
    result,
    chunks.map((chunk) =>
      returnIfFound(extract(partOf(heading), result, orNone(chunk.flat(), result))),
    ),
  );
}

/** The statements, and a return of false or 0 where they may run on. */
export function orNone(statements: readonly Statement[], result: Type): readonly Statement[] {
  return alwaysReturns(statements)
    ? statements
    : [...statements, give(result.kind === "Bool" ? FALSE : int(0))];
}

/** Switches that together have those of these cases that do something. No case may change the value to another's label. */
export function switchesOn(value: Term, cases: readonly SwitchCase[]): Statement[] {
  return inChunks(
    cases.filter(({ body }) => body.length > 0),
    ({ body }) => body,
  ).map((chunk): Statement => {
    const [first] = chunk;
    return first && chunk.length === 1
      ? when(is(value, first.label), first.body)
      : { kind: "switch", value, cases: chunk };
  });
}

export function switchesOnEvent(
  value: Term,
  cases: readonly EventCase[],
  events: number,
  home?: Chart,
): Statement[] {
  return inChunks(cases, ({ body }) => body).map((chunk) => ({
    kind: "switchEvent",
    value,
    home,
    isComplete: chunk.length === events,
    cases: chunk,
  }));
}
