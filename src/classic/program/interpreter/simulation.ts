import type { Outcome, TraceLine } from "../../../model/simulation.js";
import { describeExpression, describeNext } from "../../model/describe.js";
import { type Expression, type Reference, flatten, typeOf } from "../../model/expression.js";
import { type Inferred, implMembers } from "../../model/impl.js";
import { type Machine, allTransitions } from "../../model/machine.js";
import type { ValueType } from "../../model/types.js";
import type { SentEvent } from "./execute.js";
import { Interpreter, type Observation } from "./interpreter.js";
import { type Value, describeValue } from "./values.js";

/** Something outside the machine that a guard asks, and a person answers. */
export interface Question extends Inferred {
  readonly name: string;
}

/** A method has one answer, whatever its arguments. */
function nameOf({ path }: Pick<Reference, "path">): string {
  return path.join(".") || "ctxt";
}

/** The types that a reference's place in a guard gives it. */
function noteUses(
  part: Expression,
  wanted: ValueType | undefined,
  types: Map<string, ValueType>,
): void {
  if (part.kind === "reference" && wanted) types.set(nameOf(part), wanted);
  else if (part.kind === "not") noteUses(part.operand, { kind: "Bool" }, types);
  else if (part.kind === "logic")
    for (const operand of part.operands) noteUses(operand, { kind: "Bool" }, types);
  else if (part.kind === "compare") {
    noteUses(part.left, typeOf(part.right), types);
    noteUses(part.right, typeOf(part.left), types);
  }
}

export function questionsIn(
  machine: Machine,
  guards: readonly Expression[] = allTransitions(machine).flatMap(({ guard }) => guard ?? []),
): Question[] {
  const results = new Map(
    implMembers(machine).flatMap(({ name, result }) => (result ? [[name, result] as const] : [])),
  );
  const types = new Map<string, ValueType>();
  for (const guard of guards) noteUses(guard, { kind: "Bool" }, types);
  const names = new Set(
    flatten(guards).flatMap((part) => (part.kind === "reference" ? nameOf(part) : [])),
  );
  return [...names].map((name) => ({
    name,
    type: results.get(name)?.type ?? types.get(name),
    optional: results.get(name)?.optional ?? false,
  }));
}

/** The value of something that nobody has given one. */
export function blankValue(machine: Machine, { type, optional }: Inferred): Value {
  if (optional || !type || type.kind === "host" || type.kind === "optional") return null;
  if (type.kind !== "enum") return { Bool: false, Int: 0, Double: 0, String: "" }[type.kind];
  const first = machine.enums.find(({ name }) => name === type.name)?.values[0];
  return first ? { word: `${type.name}.${first.name}` } : null;
}

function describeCall(name: string, args: readonly Value[]): string {
  return `${name}(${args.map(describeValue).join(", ")})`;
}

function lineOf(observation: Observation): TraceLine[] {
  switch (observation.kind) {
    case "event":
      return [
        {
          kind: "event",
          text:
            observation.args.length > 0
              ? describeCall(observation.event, observation.args)
              : observation.event,
        },
      ];
    case "guard":
      return [
        {
          kind: "guard",
          text: `[${describeExpression(observation.guard)}] is ${String(observation.holds)}`,
        },
      ];
    case "taken":
      return [
        {
          kind: "taken",
          text: `→ ${observation.transition.next.kind === "stay" ? "stays" : describeNext(observation.transition.next)}`,
        },
      ];
    case "exit":
    case "entry":
      return [
        {
          kind: "block",
          text: `${observation.kind === "exit" ? "Exit" : "Entry"} of ${observation.state}`,
        },
      ];
    case "unhandled":
      return [{ kind: "unhandled", text: `unhandled in ${observation.state ?? "no state"}` }];
    case "listenerFailed":
      return [];
  }
}

/** Runs the interpreter for one event from a snapshot, or without those for the start. Undefined if the snapshot no longer restores. */
export function simulate(
  machine: Machine,
  answers: ReadonlyMap<string, Value>,
  step?: { readonly from: string; readonly send?: SentEvent },
): Outcome | undefined {
  const trace: TraceLine[] = step ? [] : [{ kind: "event", text: "start" }];
  const blanks = new Map(
    questionsIn(machine).map((question) => [question.name, blankValue(machine, question)]),
  );
  const interpreter = new Interpreter(machine, {
    observe: (observation) => trace.push(...lineOf(observation)),
    resolve(reference, args) {
      const name = nameOf(reference);
      const text = args ? describeCall(name, args) : name;
      const answer = answers.has(name) ? answers.get(name) : blanks.get(name);
      if (args)
        trace.push({
          kind: "call",
          text: answer === undefined ? text : `${text} = ${describeValue(answer)}`,
        });
      return answer === undefined ? { word: text } : answer;
    },
  });
  if (!step) interpreter.enterInitialState();
  else if (!interpreter.restore(step.from)) return undefined;
  if (step?.send) interpreter.send(step.send.event, step.send.args);
  return { trace, snapshot: interpreter.snapshot() };
}
