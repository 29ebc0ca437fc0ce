import { describeString } from "../../model/strings.js";
import { type Expression, isOrdering } from "./expression.js";
import type { MachineEvent, Next, StateKey } from "./machine.js";
import { typeName } from "./types.js";

function rank(expression: Expression): number {
  if (expression.kind === "logic") return expression.operator === "||" ? 1 : 2;
  if (expression.kind === "compare") return isOrdering(expression.operator) ? 4 : 3;
  return 5;
}

/** Pseudo code in one canonical spelling: equal meanings give equal text, however they were laid out. */
export function describeExpression(expression: Expression): string {
  const inner = (part: Expression, least: number): string =>
    rank(part) < least ? `(${describeExpression(part)})` : describeExpression(part);
  switch (expression.kind) {
    case "string":
      return describeString(expression.value);
    case "number":
      return expression.text;
    case "bool":
      return String(expression.value);
    case "nil":
      return "nil";
    case "parameter":
      return expression.name;
    case "enum":
      return `${expression.type}.${expression.value}`;
    case "reference": {
      const { root, path, args } = expression;
      const bare = root !== "impl" || (args && path.length === 1);
      return (
        (bare ? path : ["ctxt", ...path]).join(".") +
        (args ? `(${args.map(describeExpression).join(", ")})` : "")
      );
    }
    case "emptyStack":
      return `${expression.name}()`;
    case "not":
      return `!${inner(expression.operand, 5)}`;
    case "compare":
      return `${inner(expression.left, rank(expression))} ${expression.operator} ${inner(expression.right, rank(expression) + 1)}`;
    case "logic":
      return expression.operands
        .map((operand) => inner(operand, rank(expression)))
        .join(` ${expression.operator} `);
  }
}

export function describeAction(action: readonly Expression[]): string {
  return action.map(describeExpression).join("; ");
}

/** `submit(email: String)`, or the bare name without parameters. */
export function describeEvent({ name, parameters }: MachineEvent): string {
  if (parameters.length === 0) return name;
  return `${name}(${parameters.map((parameter) => `${parameter.name}: ${typeName(parameter.type)}`).join(", ")})`;
}

export function describeNext(next: Next, stateName = (key: StateKey): string => key): string {
  switch (next.kind) {
    case "stay":
      return "nil";
    case "go":
      return stateName(next.state);
    case "push":
      return `${next.via === undefined ? "" : `${stateName(next.via)}/`}push(${stateName(next.state)})`;
    case "pop":
      return next.event
        ? `pop(${[next.event.name, ...next.args.map(describeExpression)].join(", ")})`
        : "pop";
  }
}
