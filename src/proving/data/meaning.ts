// What a lambda or a func computes, as text. Two with the same text give the same value for the same inputs, in any
// version of a chart, and whatever their locals, constants and funcs are called. With `const least = 2`,
//
//   row => row.title.count >= least && !isBusy
//
// has one input, the variable isBusy, and its text has a 2 in place of `least`.
import type { Expression, Func } from "../../chart/model/chart.js";
import { type LambdaExpression, indexOfField, operandsOf } from "../../chart/model/code.js";
import { type Typed, unwrapped } from "../../chart/model/types.js";
import { memoize } from "../../support/memoize.js";
import { termFor, termOf } from "./values.js";

export type Input = Expression & { readonly kind: "variable" | "parameter" | "in" | "local" };

export interface Meaning {
  readonly text: string;
  /** What it reads from outside, each once. The text names them by their positions here. */
  readonly inputs: readonly Input[];
}

/** The same for two expressions that read the same thing. */
export function sourceOf(input: Input): unknown {
  switch (input.kind) {
    case "variable":
      return input.variable;
    case "parameter":
      return input.index;
    case "in":
      return input.state;
    case "local":
      return input.local;
  }
}

function meaningWith(parameters: readonly Typed[], body: Expression): Meaning {
  const [inputs, positions, bound] = [[] as Input[], new Map<unknown, number>(), [...parameters]];
  const nameOf = (input: Input): string => {
    const own = input.kind === "local" ? bound.indexOf(input.local) : -1;
    if (own >= 0) return `local ${own}`;
    if (!positions.has(sourceOf(input))) positions.set(sourceOf(input), inputs.push(input) - 1);
    return `input ${positions.get(sourceOf(input)) ?? ""}`;
  };
  /** What tells it from another expression of its kind and type, with the same operands. */
  const detailOf = (expression: Expression): string => {
    switch (expression.kind) {
      case "value":
        return termOf(expression.value);
      case "constant":
        return termOf(expression.constant.value);
      case "variable":
      case "parameter":
      case "in":
      case "local":
        return nameOf(expression);
      case "call": {
        const { text, inputs: own } = meaningOfFunc(expression.func);
        return [text, ...own.map(nameOf)].join();
      }
      case "lambda":
      case "ifPresent":
        return `binds ${bound.push(expression.local) - 1}`;
      case "field":
        return String(indexOfField(expression.operand.type, expression.field));
      case "with":
        return expression.fields.map((field) => indexOfField(expression.type, field)).join();
      case "builtIn":
        return expression.builtIn.name;
      case "logic":
      case "binary":
        return expression.operator;
      case "list":
      case "record":
      case "conditional":
      case "toOptional":
        return "";
      case "query":
        throw new Error("A lambda and a func ask no query.");
    }
  };
  const textOf = (expression: Expression): string => {
    const { kind, type } = expression;
    const head = `${kind === "constant" ? "value" : kind} ${unwrapped(type).kind} ${detailOf(expression)}`;
    return `${head}(${operandsOf(expression).map(textOf).join()})`;
  };
  return { text: termFor(textOf(body)), inputs };
}

export const meaningOfFunc = memoize(({ parameters, body }: Func): Meaning =>
  meaningWith(parameters, body),
);

export const meaningOfLambda = memoize(({ local, operand }: LambdaExpression): Meaning =>
  meaningWith([local], operand),
);
