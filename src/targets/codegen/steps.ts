import type { Choice } from "../../model/dispatch.js";
import { type Expression, isLiteral } from "../../model/expression.js";
import type { Step } from "../../model/steps.js";
import type { Dialect } from "./dialect.js";
import { printCondition, printExpression } from "./print-term.js";
import type { Lines } from "../printing/lines.js";

function printStatement(statement: Expression, dialect: Dialect): string {
  return dialect.statement(statement, printExpression(statement, dialect)) + dialect.end;
}

export function printStatements(statements: readonly Expression[], dialect: Dialect): string[] {
  const lines: string[] = [];
  for (const statement of statements)
    if (!isLiteral(statement)) lines.push(printStatement(statement, dialect));
  return lines;
}

function callOf(step: Exclude<Step, { kind: "run" }>, dialect: Dialect): string {
  const engine = (words: string[], args = ""): string =>
    `${dialect.self}_engine.${dialect.methodName(words)}(${args})`;
  switch (step.kind) {
    case "announce":
    case "push":
      return engine([step.kind], dialect.state(step.state));
    case "moveTo":
      return engine(["move", "to"], dialect.state(step.state));
    case "announceReturn":
      return engine(["announce", "return"]);
    case "pop":
    case "confirm":
      return engine([step.kind]);
    case "exit":
    case "entry":
      return `${dialect.self}_${step.kind}()`;
    case "fireNext":
      return engine(
        ["fire", "next"],
        dialect.event(
          step.event,
          step.args.map((expression) => ({
            expression,
            text: printExpression(expression, dialect),
          })),
        ),
      );
  }
}

export function printSteps(steps: readonly Step[], dialect: Dialect): Lines {
  const first = steps[0];
  if (first?.kind === "announce" || first?.kind === "announceReturn")
    return dialect.when(callOf(first, dialect), printSteps(steps.slice(1), dialect));
  const lines: string[] = [];
  for (const step of steps) {
    if (step.kind !== "run") lines.push(callOf(step, dialect) + dialect.end);
    else if (!isLiteral(step.statement)) lines.push(printStatement(step.statement, dialect));
  }
  return lines;
}

export function printReturn(value: boolean, dialect: Dialect): string {
  return `return ${dialect.words[value ? "true" : "false"]}${dialect.end}`;
}

/** Tries each choice in turn, and returns whether one took the event. */
export function printChoices(choices: readonly Choice[], dialect: Dialect): Lines {
  const lines: (string | Lines)[] = [];
  for (const { transition, steps } of choices) {
    const { guard } = transition;
    const body = printSteps(steps, dialect).concat(printReturn(true, dialect));
    for (const line of guard ? dialect.when(printCondition(guard, dialect), body) : body)
      lines.push(line);
  }
  if (choices.at(-1)?.transition.guard) lines.push(printReturn(false, dialect));
  return lines;
}
