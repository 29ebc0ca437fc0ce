// Compiles guards and actions into closures over a situation.
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { ChartEvent, Expression, Statement, Variable } from "../../chart/model/chart.js";
import { fieldIndexOf, operandsOf } from "../../chart/model/code.js";
import { fold } from "../../chart/model/fold.js";
import { type Arithmetic, calculate, clamp } from "../../chart/model/values.js";
import { itemAt } from "../../support/group.js";
import type { Choices } from "../choices.js";
import {
  ALL_INTS,
  areEqualData,
  boundsOf,
  calculateDoubles,
  calculateInts,
  compareOrder,
  countOf,
  isTrue,
  joinLists,
  joinTexts,
  resolveNil,
} from "../data/operators.js";
import {
  type Datum,
  anyValue,
  between,
  fieldOf,
  freshTerm,
  isKnown,
  isVague,
  termFor,
} from "../data/values.js";
import type { Host } from "./host.js";
import { type Layout, isActive } from "./layout.js";
import type { Setting } from "./setting.js";
import type { PackedVariable } from "./variables.js";

export type Code = () => Datum;

/** What compiled code reads and changes. */
export interface Surroundings {
  readonly setting: Setting;
  readonly layout: Layout;
  readonly words: Int32Array;
  readonly host: Host;
  variableOf(variable: Variable): PackedVariable;
  raise(event: ChartEvent, args: readonly Datum[]): void;
}

export class Compiler {
  constructor(
    private readonly around: Surroundings,
    private readonly choices: Choices = around.setting.choices,
  ) {}

  condition(expression: Expression): () => boolean {
    const [code, { choices }] = [this.expression(expression), this];
    return () => isTrue(code(), choices);
  }

  all(expressions: readonly Expression[]): () => Datum[] {
    const codes = expressions.map((each) => this.expression(each));
    return () => codes.map((code) => code());
  }

  expression(expression: Expression): Code {
    const { words, host, layout } = this.around;
    if (!this.isNeeded(expression)) return () => anyValue(freshTerm());
    switch (expression.kind) {
      case "value":
      case "constant": {
        const value = fold(expression) ?? null;
        return () => value;
      }
      case "variable": {
        const variable = this.around.variableOf(expression.variable);
        return () => variable.get(words);
      }
      case "parameter":
        return () => host.parameter(expression.index, expression.type);
      case "in": {
        const node = layout.nodeOf(expression.state);
        return () => isActive(words, node);
      }
      case "list":
      case "record":
        return this.all(expression.operands);
      case "query": {
        // An answer is free, whatever the arguments. They matter only where two versions must get the same.
        const args = this.all(this.around.setting.keepsAll ? expression.operands : []);
        return () => host.ask(expression, args());
      }
      case "logic": {
        const operands = expression.operands.map((each) => this.condition(each));
        return expression.operator === "&&"
          ? () => operands.every((operand) => operand())
          : () => operands.some((operand) => operand());
      }
      case "field": {
        const [record, index] = [this.expression(expression.operand), fieldIndexOf(expression)];
        return () => fieldOf(record(), index);
      }
      case "toOptional": {
        const operand = this.expression(expression.operand);
        return () => {
          const value = operand();
          return isVague(value) && value.kind === "any" ? anyValue(value.term, false) : value;
        };
      }
      case "builtIn":
        return this.builtIn(expression);
      case "binary":
        return this.binary(expression);
    }
  }

  /** Undefined where nothing of it is needed. */
  block(statements: readonly Statement[]): (() => void) | undefined {
    const steps = statements.flatMap((each) => this.statement(each) ?? []);
    if (steps.length < 2) return steps[0];
    return () => {
      for (const step of steps) step();
    };
  }

  private isNeeded(expression: Expression): boolean {
    const { needs, keepsAll = false } = this.around.setting;
    return keepsAll || needs.includes(expression);
  }

  /** A built-in is evaluated where its operands are known, and is otherwise unknown, unless it has a sharper rule here. */
  private builtIn(expression: Expression & { readonly kind: "builtIn" }): Code {
    const { builtIn, operands, type } = expression;
    const first = itemAt(operands, 0);
    if (builtIn === BUILT_INS.not) {
      const condition = this.condition(first);
      return () => !condition();
    }
    if (builtIn === BUILT_INS.negate && type.kind === "Int")
      return this.arithmetic(expression, "-", () => 0, this.expression(first));
    if (builtIn === BUILT_INS.count) {
      const list = this.expression(first);
      return () => countOf(list());
    }
    const all = this.all(operands);
    return () => {
      const values = all();
      if (isKnown(values)) return builtIn.evaluate(values, type);
      const value = itemAt(values, 0);
      return builtIn === BUILT_INS.toDouble && isVague(value)
        ? between(boundsOf(value) ?? ALL_INTS, value.term)
        : anyValue(termFor(builtIn.name, ...values), type.kind === "optional");
    };
  }

  private arithmetic(subject: Expression, operator: Arithmetic, left: Code, right: Code): Code {
    const { listener } = this.around.setting;
    return () => {
      const [a, b] = [left(), right()];
      if (b === 0 && (operator === "/" || operator === "%"))
        listener.onIncident?.({ kind: "division-by-zero", subject });
      else if (typeof a === "number" && typeof b === "number") {
        const exact = Math.trunc(calculate(operator, a, b));
        if (exact === clamp(exact)) return exact | 0;
        listener.onIncident?.({ kind: "overflow", subject });
      }
      return calculateInts(operator, a, b);
    };
  }

  private binary(expression: Expression & { readonly kind: "binary" }): Code {
    const [left, right] = [this.expression(expression.left), this.expression(expression.right)];
    const [{ operator }, { type }, { choices }] = [expression, expression.left, this];
    switch (operator) {
      case "==":
      case "!=":
        return () => areEqualData(left(), right(), type, choices) === (operator === "==");
      case "<":
      case "<=":
      case ">":
      case ">=":
        return () => compareOrder(operator, left(), right(), type, choices);
      case "??":
        return () => resolveNil(left(), choices) ?? right();
      case "+":
      case "-":
      case "*":
      case "/":
      case "%":
        if (type.kind === "String") return () => joinTexts(left(), right());
        if (type.kind === "list") return () => joinLists(left(), right());
        if (type.kind === "Double") return () => calculateDoubles(operator, left(), right());
        return this.arithmetic(expression, operator, left, right);
    }
  }

  /** Evaluates only the needed parts of expressions whose values go nowhere. */
  private forEffects(expressions: readonly Expression[]): (() => void) | undefined {
    const parts = (each: Expression): readonly Expression[] =>
      this.isNeeded(each) ? [each] : operandsOf(each).flatMap(parts);
    const needed = expressions.flatMap(parts);
    return needed.length > 0 ? this.all(needed) : undefined;
  }

  private statement(statement: Statement): (() => void) | undefined {
    const { around } = this;
    switch (statement.kind) {
      case "assign": {
        const variable = around.variableOf(statement.variable);
        if (!variable.need && !around.setting.keepsAll) return this.forEffects([statement.value]);
        const value = this.expression(statement.value);
        return () => variable.set(around.words, value());
      }
      case "call": {
        if (!around.setting.keepsAll) return this.forEffects(statement.args);
        const args = this.all(statement.args);
        return () => around.host.call(statement.action, args());
      }
      case "raise": {
        const args = this.all(statement.args);
        return () => around.raise(statement.event, args());
      }
      case "if": {
        const condition = this.condition(statement.condition);
        const [body, otherwise] = [this.block(statement.body), this.block(statement.otherwise)];
        return () => (condition() ? body : otherwise)?.();
      }
    }
  }
}
