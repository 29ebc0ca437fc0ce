// Keeps every procedure short and shallow. The JVM allows 64 KB in a method, Python 100 levels of
// blocks, and type checkers give up well before either.
import type { EventCase, NodeCase, Procedure, Statement, Term, Type } from "../program/program.js";
import { everyPart, freeLocals } from "../program/walk.js";
import {
  VOID,
  and,
  call,
  concat,
  equal,
  node,
  when,
  give,
  list,
  literal,
  or,
  run,
  toOptional,
  whenPresent,
} from "../program/build.js";

/** About the most terms and statements in one procedure. */
const BUDGET = 300;

export type Heading = Pick<Procedure, "name" | "comment" | "isStatic" | "isOwn">;

/** Moves code into a procedure whose parameters are the locals that it uses, and gives the call. */
export function extract(heading: Heading, result: Type, body: readonly Statement[]): Term {
  const parameters = freeLocals(body);
  return call({ ...heading, parameters, result, body }, ...parameters);
}

export function extractTerm(heading: Heading, term: Term): Term {
  return extract(heading, term.type, [give(term)]);
}

/** The items in order, in groups that each fit a procedure. */
export function inChunks<Item>(
  items: readonly Item[],
  codeOf: (item: Item) => readonly (Term | Statement)[],
): Item[][] {
  const chunks: Item[][] = [];
  let weight = Infinity;
  for (const item of items) {
    const own = everyPart(codeOf(item)).length + 1;
    if (weight + own > BUDGET) [weight] = [0, chunks.push([])];
    chunks.at(-1)?.push(item);
    weight += own;
  }
  return chunks;
}

function partOf({ name, isOwn, isStatic }: Heading): Heading {
  return { name: `${name}Part`, isOwn, isStatic };
}

/** Statements that neither return nor declare anything for each other. */
export function inSequence(
  heading: Heading,
  statements: readonly Statement[],
): readonly Statement[] {
  const chunks = inChunks(statements, (statement) => [statement]);
  return chunks.length > 1
    ? inSequence(
        heading,
        chunks.map((chunk) => run(extract(partOf(heading), VOID, chunk))),
      )
    : statements;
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
  return chained(heading, parts, (...terms) => terms.reduce(concat));
}

/** Blocks that each return an optional value or run on. The result does the same. */
export function firstOf(
  heading: Heading,
  result: Type,
  blocks: readonly (readonly Statement[])[],
): readonly Statement[] {
  const chunks = inChunks(blocks, (block) => block);
  if (chunks.length <= 1) return blocks.flat();
  const calls = chunks.map((chunk) =>
    extract(partOf(heading), result, orNil(chunk.flat(), result)),
  );
  return firstOf(
    heading,
    result,
    calls.map((part) => [whenPresent("found", part, (found) => [give(toOptional(found))])]),
  );
}

/** The statements, and a return of nil where they may run on. */
export function orNil(statements: readonly Statement[], result: Type): readonly Statement[] {
  return statements.at(-1)?.kind === "return"
    ? statements
    : [...statements, give(literal(null, result))];
}

/** Switches that together have these cases. */
export function switchesOnNode(value: Term, cases: readonly NodeCase[]): Statement[] {
  const [only] = cases;
  if (cases.length === 1 && only) return [when(equal(value, node(only.state)), only.body)];
  return inChunks(cases, ({ body }) => body).map((chunk) => ({
    kind: "switchNode",
    value,
    cases: chunk,
  }));
}

export function switchesOnEvent(value: Term, cases: readonly EventCase[]): Statement[] {
  return inChunks(cases, ({ body }) => body).map((chunk) => ({
    kind: "switchEvent",
    value,
    cases: chunk,
  }));
}
