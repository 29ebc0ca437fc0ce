// Compiles guards and actions into closures over a situation.
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { ChartEvent, Expression, Func, Statement, Variable } from "../../chart/model/chart.js";
import { indexOfField, isLazy, lambdaOf, operandsOf, withFields } from "../../chart/model/code.js";
import { fold } from "../../chart/model/fold.js";
import { type Typed, type WholeType, isWhole } from "../../chart/model/types.js";
import { type Arithmetic, calculate, clampTo } from "../../chart/model/values.js";
import { itemAt, zip } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type { Choices } from "../choices.js";
import { meaningOfFunc, meaningOfLambda } from "../data/meaning.js";
import {
  areEqualData,
  calculateDoubles,
  calculateWholes,
  compareOrder,
  isTrue,
  joinLists,
  joinTexts,
  resolveNil,
} from "../data/operators.js";
import { type Datum, anyValue, fieldOf, freshTerm, isVague, termFor } from "../data/values.js";
import { applyToData, applyWithLambda } from "./built-ins.js";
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
  raise(event: ChartEvent, args: readonly Datum[], isForChild?: boolean): void;
  /** It does nothing to a variable that the search leaves out. */
  assign(variable: Variable, value: Datum): void;
  /** Gives the variables the values that they have before any input is known. */
  reset(variables: readonly Variable[]): void;
}

/** No func calls itself, so a local never has two values at a time. */
interface Cell {
  value: Datum;
}

export class Compiler {
  private readonly cells = new Map<Typed, Cell>();
  private readonly bodyOf = memoize(({ body }: Func): Code => this.expression(body));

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
      case "local": {
        const cell = this.cellOf(expression.local);
        return () => cell.value;
      }
      case "call":
        return this.call(expression);
      case "with":
        return this.copy(expression);
      case "conditional": {
        const [tested, ...branches] = expression.operands as readonly [
          Expression,
          Expression,
          Expression,
        ];
        const [condition, ifSo, otherwise] = [
          this.condition(tested),
          this.expression(branches[0]),
          this.expression(branches[1]),
        ];
        return () => (condition() ? ifSo : otherwise)();
      }
      case "ifPresent": {
        const isPresent = this.unwrapping(expression.local, itemAt(expression.operands, 0));
        const member = this.expression(itemAt(expression.operands, 1));
        return () => (isPresent() ? member() : null);
      }
      case "lambda":
        throw new Error("A lambda is worked out by its built-in.");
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
        const { operand, field } = expression;
        const [record, index] = [this.expression(operand), indexOfField(operand.type, field)];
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

  private cellOf(local: Typed): Cell {
    const cell = this.cells.get(local) ?? { value: null };
    this.cells.set(local, cell);
    return cell;
  }

  private call({ func, operands }: Expression & { readonly kind: "call" }): Code {
    const [args, body] = [this.all(operands), this.bodyOf(func)];
    const cells = func.parameters.map((parameter) => this.cellOf(parameter));
    const callWith = (values: readonly Datum[]): Datum => {
      for (const [cell, value] of zip(cells, values)) cell.value = value;
      return body();
    };
    const { choices } = this;
    const { knowledge } = choices;
    if (!knowledge || func.result.kind !== "Bool") return () => callWith(args());
    // So what a guard has tested stays known, whichever way the func came to its answer.
    const meaning = meaningOfFunc(func);
    const inputs = this.all(meaning.inputs);
    return () => {
      const values = args();
      const question = termFor(meaning.text, ...values, ...inputs());
      const answer = knowledge.answerTo(question) ?? isTrue(callWith(values), choices);
      knowledge.noteAnswer(question, answer);
      return answer;
    };
  }

  /** Gives whether the optional holds something, which then is the local's value. */
  private unwrapping(local: Typed, optional: Expression): () => boolean {
    const [cell, code] = [this.cellOf(local), this.expression(optional)];
    return () => (cell.value = resolveNil(code(), this.choices)) !== null;
  }

  private copy(expression: Expression & { readonly kind: "with" }): Code {
    const [operands, { type }] = [this.all(expression.operands), expression];
    const fields = type.kind === "record" ? type.fields : [];
    return () => {
      const [record = null, ...values] = operands();
      return withFields(
        expression,
        fields.map((_, index) => fieldOf(record, index)),
        values,
      );
    };
  }

  private builtIn(expression: Expression & { readonly kind: "builtIn" }): Code {
    const { builtIn, operands, type } = expression;
    const [first, lambda] = [itemAt(operands, 0), lambdaOf(expression)];
    if (builtIn === BUILT_INS.not) {
      const condition = this.condition(first);
      return () => !condition();
    }
    if (builtIn === BUILT_INS.negate && isWhole(type))
      return this.arithmetic(expression, type, "-", () => 0, this.expression(first));
    if (lambda) {
      const [list, inputs] = [this.expression(first), this.all(meaningOfLambda(lambda).inputs)];
      return () => applyWithLambda(expression, lambda, list(), inputs(), this.choices);
    }
    const all = this.all(operands);
    return () => applyToData(expression, all(), this.choices);
  }

  private arithmetic(
    subject: Expression,
    type: WholeType,
    operator: Arithmetic,
    left: Code,
    right: Code,
  ): Code {
    const { listener } = this.around.setting;
    return () => {
      const [a, b] = [left(), right()];
      if (b === 0 && (operator === "/" || operator === "%"))
        listener.onIncident?.({ kind: "division-by-zero", subject });
      else if (typeof a === "number" && typeof b === "number") {
        const exact = Math.trunc(calculate(operator, a, b));
        const kept = clampTo(type, exact);
        if (exact === kept) return kept;
        listener.onIncident?.({ kind: "overflow", subject });
      }
      return calculateWholes(type, operator, a, b, this.choices);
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
        if (type.kind === "String") return () => joinTexts(left(), right(), choices);
        if (type.kind === "list") return () => joinLists(left(), right(), choices);
        return isWhole(type)
          ? this.arithmetic(expression, type, operator, left, right)
          : () => calculateDoubles(operator, left(), right());
    }
  }

  /** Evaluates only the needed parts of expressions whose values go nowhere. */
  private forEffects(expressions: readonly Expression[]): (() => void) | undefined {
    const parts = (each: Expression): readonly Expression[] =>
      this.isNeeded(each) ? [each] : isLazy(each) ? [] : operandsOf(each).flatMap(parts);
    const needed = expressions.flatMap(parts);
    return needed.length > 0 ? this.all(needed) : undefined;
  }

  private statement(statement: Statement): (() => void) | undefined {
    const [code, { steadiness }] = [this.effectOf(statement), this.around.host];
    if (!steadiness || (statement.kind !== "call" && statement.kind !== "assign")) return code;
    return () => {
      code?.();
      if (statement.kind === "call") steadiness.forgetAnswers();
      else steadiness.noteAssignment(statement.variable);
    };
  }

  private effectOf(statement: Statement): (() => void) | undefined {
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
        return () => around.raise(statement.event, args(), statement.isForChild);
      }
      case "let": {
        const [cell, value] = [this.cellOf(statement.local), this.expression(statement.value)];
        const effects = this.isNeeded(statement.value)
          ? undefined
          : this.forEffects([statement.value]);
        return () => {
          effects?.();
          cell.value = value();
        };
      }
      case "if": {
        const condition = statement.local
          ? this.unwrapping(statement.local, statement.condition)
          : this.condition(statement.condition);
        const [body, otherwise] = [this.block(statement.body), this.block(statement.otherwise)];
        return () => (condition() ? body : otherwise)?.();
      }
    }
  }
}
