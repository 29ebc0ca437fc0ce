import { uniqueNames, wordsOf } from "../../emit/naming/names.js";
import { type Lines, spaced } from "../../emit/printing/lines.js";
import { memoize, memoizeByText } from "../../support/memoize.js";
import type { Machine } from "../model/machine.js";
import { lower } from "../program/lowering/lower.js";
import type { EntryPoint, Procedure, ProcedureName, Slot, Statement } from "../program/program.js";
import type { Dialect } from "./dialect.js";
import { stateWords } from "./names.js";
import { type Printer, printArguments, printCondition, printTerm } from "./print-term.js";

const COMMON: readonly EntryPoint[] = ["currentState", "snapshot", "restore", "start", "takeEvent"];
/** What the runtimes call in Swift and Kotlin, which have the API of the older `whip`. */
export const WITH_ENTER_STATE: readonly EntryPoint[] = [...COMMON, "enterState", "exitState"];
/** The same in the other three, which have the API of `state-machine-generator`. */
export const WITH_CHANGE_STATE: readonly EntryPoint[] = [...COMMON, "changeState"];

export interface PrintedProgram {
  readonly fields: Lines;
  readonly methods: Lines;
}

/** How a language spells the names that are the same in every machine. */
const spellingsIn = memoize((memberName: Dialect["memberName"]) => ({
  member: memoizeByText((verb) => `_${memberName(["whip", ...wordsOf(verb)])}`),
  runtime: memoizeByText((name) => `_engine.${memberName(wordsOf(name))}`),
}));

function spell({ verb, owner }: ProcedureName, { memberName }: Dialect): string {
  if (!owner) return spellingsIn(memberName).member(verb);
  const words = owner.state ? stateWords(owner.state) : [...wordsOf(owner.map), "default"];
  return `_${memberName(["whip", verb, ...words])}`;
}

/** One line without its ending, or several whole ones. */
function printStatement(statement: Statement, printer: Printer): string | Lines {
  const { dialect } = printer;
  switch (statement.kind) {
    case "run":
      return dialect.discard(statement.term, printTerm(statement.term, printer));
    case "assign":
      return `${printer.slot(statement.slot)} = ${printTerm(statement.value, printer)}`;
    case "append":
      return dialect.list.append(printer.slot(statement.slot), printTerm(statement.value, printer));
    case "removeLast":
    case "clear":
      return dialect.list[statement.kind](printer.slot(statement.slot));
    case "if":
      return dialect.when(
        printCondition(statement.condition, printer),
        printBlock(statement.body, printer),
      );
    case "switch": {
      const { subject, cases, otherwise } = statement;
      return dialect.select({
        slot: subject === "event" ? undefined : printer.slot(subject),
        cases: cases.map(({ key, bound, body }) => ({
          key,
          bound,
          body: printBlock(body, printer),
        })),
        otherwise: printBlock(otherwise, printer),
        returns: otherwise.at(-1)?.kind === "return",
      });
    }
    case "return":
      return `return ${printTerm(statement.value, printer)}`;
    case "sendNext": {
      const event = dialect.event(statement.event, printArguments(statement.args, printer));
      return `${printer.runtime("sendNext")}(${event})`;
    }
    case "note":
      return [];
  }
}

function printBlock(statements: readonly Statement[], printer: Printer): Lines {
  const lines: (string | Lines)[] = [];
  for (const statement of statements) {
    const printed = printStatement(statement, printer);
    if (typeof printed === "string") lines.push(printed + printer.dialect.end);
    else for (const line of printed) lines.push(line);
  }
  return lines;
}

/** The members of a machine's class that hold its program: the entry points, and all that they reach. */
export function printProgram(
  machine: Machine,
  dialect: Dialect,
  entryPoints: readonly EntryPoint[],
): PrintedProgram {
  const unique = uniqueNames();
  const slots = new Map<Slot, string>();
  const procedures = new Map<Procedure, string>();
  /** A member is named, and so gets printed, when it is first used. */
  const member = <Key>(names: Map<Key, string>, key: Key, name: ProcedureName): string => {
    let spelled = names.get(key);
    if (spelled === undefined) names.set(key, (spelled = unique(spell(name, dialect))));
    return dialect.self + spelled;
  };
  const printer: Printer = {
    dialect,
    slot: (slot) => member(slots, slot, { verb: slot.name }),
    procedure: (procedure) => member(procedures, procedure, procedure.name),
    runtime: (name) => dialect.self + spellingsIn(dialect.memberName).runtime(name),
  };
  const program = lower(machine);
  for (const name of entryPoints) printer.procedure(program[name]);
  const methods: Lines[] = [];
  // The map grows during this loop.
  for (const [procedure, name] of procedures) {
    const body = printBlock(procedure.body, printer);
    methods.push(dialect.method(name, procedure, body, methods.length < entryPoints.length));
  }
  return {
    fields: [...slots].map(([{ type }, name]) => dialect.field(name, type)),
    methods: spaced(methods),
  };
}
