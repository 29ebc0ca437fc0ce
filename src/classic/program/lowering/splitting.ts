// Keeps every procedure short. The JVM allows 64 KB in a method, and type checkers give up well before.
import type { Parameter } from "../../model/machine.js";
import type { Case, Procedure, ProcedureName, Slot, Statement, Term } from "../program.js";
import { termsIn } from "../walk.js";
import { FALSE, call, give, logic, run } from "./build.js";

/** About the most terms in one procedure. */
const MOST_TERMS = 400;
/** What a case or a call costs, in terms. */
const OVERHEAD = 4;
const RETURN_FALSE = give(FALSE);

/** What a list of statements belongs to. */
export interface Place {
  readonly name: ProcedureName;
  /** The event whose parameters the statements may use. */
  readonly event?: { readonly name: string; readonly parameters: readonly Parameter[] };
}

/** The items in order, in as few lists as fit a procedure each. */
function inChunks<Item>(items: readonly Item[], sizeOf: (item: Item) => number): Item[][] {
  if (items.length < 2) return [[...items]];
  const chunks: Item[][] = [];
  let size = Infinity;
  for (const item of items) {
    const more = sizeOf(item) + OVERHEAD;
    if (size + more > MOST_TERMS) {
      chunks.push([]);
      size = 0;
    }
    chunks.at(-1)?.push(item);
    size += more;
  }
  return chunks;
}

/** The case for an event. It binds the parameters that its body uses. */
export function eventCase(event: NonNullable<Place["event"]>, body: readonly Statement[]): Case {
  const used = new Set<string | undefined>();
  for (const term of event.parameters.length > 0 ? termsIn(body) : []) {
    if (term.kind === "parameter") used.add(term.name);
    else if (term.kind === "reference" && term.root === "parameter") used.add(term.path[0]);
  }
  const bound = event.parameters.map((each) => (used.has(each.name) ? each : undefined));
  return { key: event.name, bound, body };
}

/** A call of statements that have moved to a procedure of their own, where they bind their parameters again. */
function callPart({ name, event }: Place, body: readonly Statement[], result?: "flag"): Term {
  const own = event && eventCase(event, body);
  if (!own?.bound.some(Boolean)) return call({ name, result, body });
  const otherwise = result ? [RETURN_FALSE] : [];
  return call({
    name,
    result,
    body: [{ kind: "switch", subject: "event", cases: [own], otherwise }],
  });
}

/** Whether any of the calls gives true. They run in order until one does. */
function anyOf(name: ProcedureName, calls: readonly Term[]): Term {
  const groups = inChunks(calls, () => 0);
  if (groups.length === 1) return logic("||", calls);
  return anyOf(
    name,
    groups.map((group) => callPart({ name }, [give(logic("||", group))], "flag")),
  );
}

/** Statements that never return, or calls of their parts where they are too many. */
export function inSequence(place: Place, statements: readonly Statement[]): readonly Statement[] {
  const chunks = inChunks(statements, (statement) => termsIn([statement]).length);
  if (chunks.length === 1) return statements;
  return inSequence(
    place,
    chunks.map((chunk) => run(callPart(place, chunk))),
  );
}

/** Tries each in turn. An attempt returns true or falls through, and after the last the result is false. */
export function firstThatHolds(
  place: Place,
  attempts: readonly (readonly Statement[])[],
): readonly Statement[] {
  const bodies = inChunks(attempts, (attempt) => termsIn(attempt).length).map((chunk) => {
    const body = chunk.flat();
    return body.at(-1)?.kind === "return" ? body : [...body, RETURN_FALSE];
  });
  if (bodies.length === 1 && bodies[0]) return bodies[0];
  const calls = bodies.map((body) => callPart(place, body, "flag"));
  return [give(anyOf(place.name, calls))];
}

/** A procedure that is one switch. With a result, every case returns, and any other value gives false. */
export function switchProcedure(
  name: ProcedureName,
  subject: Slot | "event",
  cases: readonly Case[],
  result?: "flag",
): Procedure {
  const otherwise = result ? [RETURN_FALSE] : [];
  const parts = inChunks(cases, ({ body }) => termsIn(body).length).map((chunk): Procedure => ({
    name,
    result,
    body: chunk.length === 0 ? otherwise : [{ kind: "switch", subject, cases: chunk, otherwise }],
  }));
  if (parts.length === 1 && parts[0]) return parts[0];
  // A case that returns false, or nothing, leaves the subject as it is. So no later part matches.
  const calls = parts.map((part) => call(part));
  const body = result ? [give(anyOf(name, calls))] : inSequence({ name }, calls.map(run));
  return { name, result, body };
}
