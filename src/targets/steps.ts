import type { Choice } from "../model/dispatch.js";
import { type Expression, isLiteral } from "../model/expression.js";
import type { Step } from "../model/steps.js";
import type { Dialect } from "./dialect.js";
import { printCondition, printExpression } from "./expressions.js";
import type { Lines } from "./lines.js";

export function printStatements(statements: readonly Expression[], dialect: Dialect): string[] {
  return statements
    .filter((statement) => !isLiteral(statement))
    .map(
      (statement) =>
        dialect.statement(statement, printExpression(statement, dialect)) + dialect.end,
    );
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
  const [first, ...rest] = steps;
  if (first?.kind === "announce" || first?.kind === "announceReturn")
    return dialect.when(callOf(first, dialect), printSteps(rest, dialect));
  return steps.flatMap((step) =>
    step.kind === "run"
      ? printStatements([step.statement], dialect)
      : callOf(step, dialect) + dialect.end,
  );
}

export function printReturn(value: boolean, dialect: Dialect): string {
  return `return ${dialect.words[value ? "true" : "false"]}${dialect.end}`;
}

/** Tries each choice in turn, and returns whether one took the event. */
export function printChoices(choices: readonly Choice[], dialect: Dialect): Lines {
  const lines = choices.flatMap(({ transition: { guard }, steps }) => {
    const body = [...printSteps(steps, dialect), printReturn(true, dialect)];
    return guard ? dialect.when(printCondition(guard, dialect), body) : body;
  });
  return choices.at(-1)?.transition.guard ? [...lines, printReturn(false, dialect)] : lines;
}
