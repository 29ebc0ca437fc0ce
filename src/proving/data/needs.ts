// Which data a search needs, and how finely. It follows assignments backwards from each guard, `if`, delay and property.
// A wrong answer here could make a search undecided, but never wrong: what is left out counts as any value.
import type {
  Chart,
  ChartState,
  ChartTransition,
  Child,
  Expression,
  Run,
  Statement,
  Variable,
} from "../../chart/model/chart.js";
import { childRunsOf, wholeOf } from "../../chart/model/children.js";
import {
  conditionsOf,
  expressionsOf,
  isLazy,
  operandsOf,
  partsOf,
  partsReachedBy,
  statementsIn,
} from "../../chart/model/code.js";
import {
  beginningOf,
  firstValuesOf,
  inputsOf,
  questionsOf,
} from "../../chart/model/first-values.js";
import { fold } from "../../chart/model/fold.js";
import { statesWithRoot } from "../../chart/model/structure.js";
import { outcomesOf } from "../../chart/model/tasks.js";
import { containsType, orNil, unwrapped } from "../../chart/model/types.js";
import { funcsReachedBy } from "../../chart/model/uses.js";
import { reachableFrom, zip } from "../../support/group.js";
import { meaningOfLambda } from "./meaning.js";
import {
  type Need,
  needOfOperand,
  needToTell,
  needsItems,
  newNeed,
  wholeNeed,
  widen,
  withPart,
} from "./need.js";
import { needOfOptional, needOfPart } from "./operand-needs.js";
import { hasManyValues, mayBeMissing, places, shapeOf } from "./places.js";

/** An expression, with the transition whose parameters it may use. */
interface Use {
  readonly expression: Expression;
  readonly within?: ChartTransition;
}

/** An expression whose value goes to a place. */
interface Flow extends Use {
  readonly target: string;
  /** It is an optional, and the place gets what that holds. */
  readonly isUnwrapped?: boolean;
}

function placeRead({ expression, within }: Use): string | undefined {
  if (expression.kind === "variable") return places.variable(expression.variable);
  if (expression.kind === "local") return places.local(expression.local);
  if (expression.kind === "query") return places.answer(expression.query);
  if (expression.kind !== "parameter" || !within) return undefined;
  const { trigger } = within;
  if (trigger.kind === "event") return places.argument(trigger.event, expression.index);
  return trigger.kind === "task" ? places.outcome(trigger.run.task, trigger.outcome) : undefined;
}

export interface NeedsOptions {
  /** The states whose code does not run. */
  readonly ignored?: ReadonlySet<ChartState>;
  /** Variables that are kept by class, though no value from the host reaches them. */
  readonly byClass?: readonly Variable[];
  /** A value is told apart only by the constants that it is compared with itself, and not by those near them. */
  readonly hasFewClasses?: boolean;
  /** Variables that count as any value, whatever depends on them. */
  readonly leftOut?: readonly Variable[];
  /** For an update: each variable with the one of the earlier version whose saved value it takes. */
  readonly saved?: ReadonlyMap<Variable, Variable>;
}

export class Needs {
  private readonly charts: readonly Chart[];
  private readonly byPlace = new Map<string, Need>();
  private readonly needed = new Set<Expression>();
  /** The places whose values come from the host, however indirectly. */
  private readonly open = new Set<string>();
  private readonly tests: Use[] = [];
  private readonly flows: Flow[] = [];
  private hasGrown = false;

  /** `extra` adds to what guards, `if`s and delays need. */
  constructor(
    charts: readonly Chart[],
    extra: (expression: Expression) => boolean,
    private readonly options: NeedsOptions = {},
  ) {
    const { ignored, byClass = [], leftOut = [], saved = new Map<Variable, Variable>() } = options;
    this.charts = charts.map(wholeOf);
    for (const chart of this.charts) this.gather(chart, extra, ignored);
    for (const [variable, source] of saved) this.gatherSaved(variable, source);
    for (const variable of [...byClass, ...leftOut]) this.open.add(places.variable(variable));
    this.spread();
    if (options.hasFewClasses)
      for (const need of reachableFrom([...this.byPlace.values()], ({ parts }) => [
        ...parts.values(),
      ]))
        need.isWhole = false;
  }

  /** Every expression that is needed, with those inside it that are. */
  get expressions(): Expression[] {
    return [...this.needed];
  }

  at(place: string): Need | undefined {
    return this.byPlace.get(place);
  }

  includes(expression: Expression): boolean {
    return this.needed.has(expression);
  }

  /** Whether a situation holds only the class of a variable's value, as the values themselves have no end. */
  isClassed(variable: Variable): boolean {
    return this.open.has(places.variable(variable));
  }

  /** For a comparison of two versions, where each variable shows in the status. It keeps those that steer nothing by class. */
  includeEveryVariable(): void {
    const variables = this.charts.flatMap((chart) => chart.variables);
    for (const variable of variables) {
      const place = places.variable(variable);
      if (!this.byPlace.has(place) && hasManyValues(variable.type)) this.open.add(place);
    }
    for (const variable of variables)
      if (variable.type.kind !== "record")
        this.add(places.variable(variable), needToTell(variable.initial, variable.type));
    for (const { target, expression, isUnwrapped } of this.flows) {
      const value = isUnwrapped ? undefined : fold(expression);
      if (value !== undefined && !containsType(expression.type, "record"))
        this.add(target, needToTell(value, expression.type));
    }
    this.spread();
  }

  /** For values that a host reads. */
  includeAllOf(expressions: readonly Expression[]): void {
    for (const expression of expressions) this.require({ expression }, wholeNeed(expression.type));
    for (const expression of expressions) this.tests.push({ expression });
    this.spread();
  }

  private gather(
    chart: Chart,
    extra: (expression: Expression) => boolean,
    ignored: NeedsOptions["ignored"],
  ): void {
    const test = (expression: Expression, within?: ChartTransition): void =>
      void this.tests.push({ expression, within });
    const look = (expressions: readonly Expression[], within?: ChartTransition): void => {
      for (const part of expressions.flatMap((each) => partsOf(each)))
        // What lies in a branch or a func can be worked out only from outside.
        if (extra(part) || (isLazy(part) && partsReachedBy([part]).some(extra))) test(part, within);
    };
    const block = (statements: readonly Statement[], within?: ChartTransition): void => {
      for (const each of statementsIn(statements)) {
        if (each.kind === "if") test(each.condition, within);
        else look(expressionsOf(each), within);
        if (each.kind === "let")
          this.flows.push({ target: places.local(each.local), expression: each.value, within });
        if (each.kind === "if" && each.local)
          this.flows.push({
            target: places.local(each.local),
            expression: each.condition,
            within,
            isUnwrapped: true,
          });
        if (each.kind === "assign")
          this.flows.push({
            target: places.variable(each.variable),
            expression: each.value,
            within,
          });
        if (each.kind === "raise")
          each.args.forEach((expression, index) =>
            this.flows.push({ target: places.argument(each.event, index), expression, within }),
          );
      }
    };
    for (const state of statesWithRoot(chart).filter((each) => !ignored?.has(each))) {
      const { entry, exit, work, transitions } = state;
      block([...entry, ...exit]);
      for (const each of work) {
        if (each.kind === "timer") test(each.amount);
        else {
          look(each.args);
          each.args
            .filter((_, index) => mayBeMissing(each, index))
            .forEach((argument) => test(argument));
        }
      }
      for (const transition of transitions) {
        if (transition.guard) test(transition.guard, transition);
        block(transition.action, transition);
      }
    }
    block(beginningOf((chart.own ?? chart).variables));
    for (const child of chart.children) block(firstValuesOf(child.chart.variables));
    for (const { run, child } of childRunsOf(chart)) this.gatherFlowsOf(run, child);
    for (const func of funcsReachedBy(chart))
      this.flows.push({ target: places.local(func), expression: func.body });
    look(chart.properties.flatMap(conditionsOf));
    for (const event of chart.events.filter(({ isPrivate }) => !isPrivate))
      event.parameters.forEach((_, index) => this.open.add(places.argument(event, index)));
    for (const member of [...chart.members, ...questionsOf(chart)]) {
      this.open.add(places.answer(member));
      for (const outcome of outcomesOf(member)) this.open.add(places.outcome(member, outcome));
    }
  }

  private gatherSaved(variable: Variable, source: Variable): void {
    const { type, span } = source;
    const [target, isUnwrapped] = [
      places.variable(variable),
      type.kind === "optional" && variable.type.kind !== "optional",
    ];
    const value: Expression = { kind: "variable", variable: source, type, span };
    const isWrapped = type.kind !== "optional" && variable.type.kind === "optional";
    const expression: Expression = isWrapped
      ? { kind: "toOptional", operand: value, type: orNil(type), span }
      : value;
    this.flows.push({ target, expression, isUnwrapped });
    // A need goes by the positions of fields, which may have changed.
    if (shapeOf(unwrapped(type)) !== shapeOf(unwrapped(variable.type))) {
      this.open.add(target);
      this.require({ expression: value }, wholeNeed(type));
    }
  }

  private gatherFlowsOf(run: Run, child: Child): void {
    for (const [index, [input, expression]] of zip(inputsOf(child.chart), run.args).entries())
      this.flows.push({
        target: places.variable(input),
        expression,
        isUnwrapped: mayBeMissing(run, index),
      });
    if (!child.chart.result) return;
    const { type, variable } = child.chart.result;
    this.flows.push({
      target: places.outcome(child, "done"),
      expression: { kind: "variable", variable, type: variable.type, span: variable.span },
      isUnwrapped: type.kind !== "optional",
    });
  }

  private spread(): void {
    do {
      this.hasGrown = false;
      for (const use of this.tests) this.require(use, newNeed(use.expression.type.kind === "Int"));
      for (const flow of this.flows) {
        const need = this.byPlace.get(flow.target);
        if (need) this.require(flow, flow.isUnwrapped ? needOfOptional(need) : need);
      }
    } while (this.hasGrown as boolean);
    // Only the length of such a list is kept.
    for (const variable of this.charts.flatMap((chart) => chart.variables))
      if (containsType(variable.type, "list") && !needsItems(this.at(places.variable(variable))))
        this.open.add(places.variable(variable));
    for (let size = -1; size !== this.open.size;) {
      size = this.open.size;
      for (const flow of this.flows) if (this.isOpen(flow)) this.open.add(flow.target);
    }
  }

  private isOpen(use: Use): boolean {
    const { expression, within } = use;
    if (expression.kind === "lambda")
      return meaningOfLambda(expression).inputs.some((input) =>
        this.isOpen({ expression: input, within }),
      );
    if (!hasManyValues(expression.type)) return false;
    if (expression.kind === "call" && this.open.has(places.local(expression.func))) return true;
    const place = placeRead(use);
    return place === undefined
      ? operandsOf(expression).some((operand) => this.isOpen({ expression: operand, within }))
      : this.open.has(place);
  }

  private add(place: string, added: Need): void {
    const need = this.byPlace.get(place) ?? newNeed();
    if (widen(need, added) || !this.byPlace.has(place)) this.hasGrown = true;
    this.byPlace.set(place, need);
  }

  /** The values near which the outcome of comparing with this expression is likely to change. */
  private hintsFrom({ expression, within }: Use): Need {
    const need = wholeNeed(expression.type);
    for (const part of partsOf(expression).filter(
      ({ type }) => shapeOf(type) === shapeOf(expression.type),
    )) {
      if (part.kind === "lambda") continue;
      const value = part.kind === "variable" ? part.variable.initial : fold(part);
      if (value !== undefined) widen(need, needToTell(value, part.type));
      const known = this.byPlace.get(placeRead({ expression: part, within }) ?? "");
      if (known && !this.options.hasFewClasses) widen(need, known);
    }
    return need;
  }

  private requireOfBinary(use: Use & { expression: { kind: "binary" } }, need: Need): void {
    const { expression, within } = use;
    const { operator, left, right, type } = expression;
    for (const [own, other] of [
      [left, right],
      [right, left],
    ] as const) {
      const fixed = fold(other);
      let wanted = need;
      if (operator === "??")
        wanted = own === left && type.kind !== "optional" ? withPart("content", need) : need;
      else if (type.kind === "Bool")
        wanted =
          fixed === undefined
            ? this.hintsFrom({ expression: other, within })
            : needToTell(fixed, other.type);
      else if (type.kind !== "list") {
        // `n += 1` would give n each number below its constants.
        const isOwnSource = this.at(placeRead({ expression: own, within }) ?? "") === need;
        const worksBack = !isOwnSource && !this.options.hasFewClasses;
        wanted = needOfOperand(need, operator, worksBack ? fixed : undefined, own === left);
      } else if (need.parts.has("count"))
        widen((wanted = withPart("count", { ...newNeed(true), constants: new Set([0]) })), need);
      this.require({ expression: own, within }, wanted);
    }
  }

  private require(use: Use, need: Need): void {
    const { expression, within } = use;
    if (expression.kind === "variable" && this.options.leftOut?.includes(expression.variable))
      return;
    this.needed.add(expression);
    if (expression.kind === "call") this.add(places.local(expression.func), need);
    if (expression.kind === "lambda")
      for (const input of meaningOfLambda(expression).inputs)
        this.require({ expression: input, within }, wholeNeed(input.type));
    const place = placeRead(use);
    if (place !== undefined) this.add(place, need);
    else if (expression.kind === "binary") this.requireOfBinary({ expression, within }, need);
    else
      operandsOf(expression).forEach((operand, index) => {
        const wanted = needOfPart(expression, index, need, (local) => this.at(places.local(local)));
        if (wanted) this.require({ expression: operand, within }, wanted);
      });
  }
}
