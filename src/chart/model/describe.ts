// A chart's parts as source text, in one spelling: equal meanings give equal text, however they were laid out.
import { describeString } from "../../model/strings.js";
import { itemAt, zip } from "../../support/group.js";
import type {
  ChartState,
  ChartTransition,
  Expression,
  Func,
  HostMember,
  Statement,
  Variable,
  Work,
} from "./chart.js";
import { RANKS, operandsOf } from "./code.js";
import { isTop, triggerKeyOf } from "./structure.js";
import { type DataType, type Typed, describeType } from "./types.js";
import { type Value, isList } from "./values.js";

const [LOOSEST, PREFIX, TIGHTEST] = [0, 8, 9];

/** A Double always has a point or an exponent. */
export function describeDouble(value: number): string {
  return Object.is(value, -0) ? "-0.0" : String(value).replace(/^-?\d+$/, "$&.0");
}

export function describeValue(value: Value, type: DataType): string {
  if (value === null) return "nil";
  if (type.kind === "optional") return describeValue(value, type.of);
  if (!isList(value)) {
    if (type.kind === "enum") return `${type.name}.${String(value)}`;
    // No literal stands for NaN or an infinity.
    if (type.kind === "Double" && !Number.isFinite(value))
      return `(${Math.sign(Number(value)) || 0}.0 / 0.0)`;
    if (type.kind === "Double") return describeDouble(Number(value));
    return type.kind === "String" ? describeString(String(value)) : String(value);
  }
  if (type.kind === "record") return type.name + describeArguments(value, type.fields);
  return `[${value.map((item) => describeValue(item, "of" in type ? type.of : type)).join(", ")}]`;
}

export function describeArguments(values: readonly Value[], parameters: readonly Typed[]): string {
  return `(${parameters.map(({ type }, index) => describeValue(values[index] ?? null, type)).join(", ")})`;
}

/** `verify?.attempts` is bound as `if (in(verify)) verify.attempts else nil`. Gives `verify.attempts`. */
function readOfChild({
  operands,
}: Expression & { readonly kind: "conditional" }): Expression | undefined {
  const [test, value] = [itemAt(operands, 0), itemAt(operands, 1)];
  const read = value.kind === "toOptional" ? value.operand : value;
  const name =
    read.kind === "variable" ? read.variable.name : read.kind === "call" ? read.func.name : "";
  return test.kind === "in" && test.state.isChild && name.startsWith(`${test.state.name}.`)
    ? read
    : undefined;
}

function rankOf(expression: Expression): number {
  const [operand] = operandsOf(expression);
  const isUnwritten =
    expression.kind === "toOptional" ||
    (expression.kind === "builtIn" && expression.builtIn.form === "conversion");
  if (isUnwritten && operand) return rankOf(operand);
  if (expression.kind === "conditional") return readOfChild(expression) ? TIGHTEST : LOOSEST;
  const hasSign =
    expression.kind === "builtIn"
      ? expression.builtIn.form === "prefix"
      : expression.kind === "value" &&
        describeValue(expression.value, expression.type).startsWith("-");
  if (hasSign) return PREFIX;
  return "operator" in expression ? RANKS[expression.operator] : TIGHTEST;
}

function inBrackets(expression: Expression, least: number): string {
  const text = describeExpression(expression);
  return rankOf(expression) < least ? `(${text})` : text;
}

function describeAll(expressions: readonly Expression[]): string {
  return expressions.map(describeExpression).join(", ");
}

/** What follows the dot, for an expression that is a member of its first operand. */
function describeAccess(expression: Expression): string {
  const [first, ...args] = operandsOf(expression) as readonly [Expression, ...Expression[]];
  if (expression.kind === "field") return expression.field.name;
  if (expression.kind === "with")
    return `with(${zip(expression.fields, args)
      .map(([{ name }, value]) => `${name}: ${describeExpression(value)}`)
      .join(", ")})`;
  return expression.kind === "builtIn"
    ? expression.builtIn.name + (args.length > 0 ? `(${describeAll(args)})` : "")
    : describeAccess(first);
}

function describeMemberUse(expression: Expression): string {
  const [owner, ...others] = operandsOf(expression) as readonly [Expression, ...Expression[]];
  const access =
    expression.kind === "ifPresent"
      ? `?.${describeAccess(itemAt(others, 0))}`
      : `.${describeAccess(expression)}`;
  return inBrackets(owner, TIGHTEST) + access;
}

function describeBuiltIn(expression: Expression & { readonly kind: "builtIn" }): string {
  const [{ form, name }, first] = [expression.builtIn, itemAt(expression.operands, 0)];
  if (form === "conversion") return describeExpression(first);
  return form === "prefix" ? name + inBrackets(first, PREFIX) : describeMemberUse(expression);
}

export function describeExpression(expression: Expression): string {
  const rank = rankOf(expression);
  switch (expression.kind) {
    case "value":
      return describeValue(expression.value, expression.type);
    case "constant":
      return expression.constant.name;
    case "variable":
      return expression.variable.name;
    case "parameter":
      return expression.name;
    case "local":
      return expression.local.name;
    case "in":
      return `in(${expression.state.name})`;
    case "list":
      return `[${describeAll(expression.operands)}]`;
    case "record":
      return `${describeType(expression.type)}(${describeAll(expression.operands)})`;
    case "query":
      return `${expression.query.name}(${describeAll(expression.operands)})`;
    case "call":
      return `${expression.func.name}(${describeAll(expression.operands)})`;
    case "field":
    case "with":
    case "ifPresent":
      return describeMemberUse(expression);
    case "conditional": {
      const read = readOfChild(expression);
      if (read)
        return describeExpression(read).replace(/^[\w.]+/, (path) => path.replaceAll(".", "?."));
      const [condition, ifSo, otherwise] = expression.operands.map(describeExpression) as [
        string,
        string,
        string,
      ];
      return `if (${condition}) ${ifSo} else ${otherwise}`;
    }
    case "lambda":
      return `${expression.local.name} => ${describeExpression(expression.operand)}`;
    case "builtIn":
      return describeBuiltIn(expression);
    case "toOptional":
      return describeExpression(expression.operand);
    case "logic":
      return expression.operands
        .map((each) => inBrackets(each, rank))
        .join(` ${expression.operator} `);
    case "binary":
      return `${inBrackets(expression.left, rank)} ${expression.operator} ${inBrackets(expression.right, rank + 1)}`;
  }
}

function describeStatement(statement: Statement): string {
  switch (statement.kind) {
    case "assign": {
      const { variable, operator, value } = statement;
      const written = operator !== "=" && value.kind === "binary" ? value.right : value;
      return `${variable.name} ${operator} ${describeExpression(written)}`;
    }
    case "call":
      return `${statement.action.name}(${describeAll(statement.args)})`;
    case "raise":
      return `raise ${statement.event.name}${statement.args.length > 0 ? `(${describeAll(statement.args)})` : ""}`;
    case "let":
      return `let ${statement.local.name} = ${describeExpression(statement.value)}`;
    case "if": {
      const { local, condition, body, otherwise } = statement;
      const rest = otherwise.length > 0 ? ` else ${describeBlock(otherwise)}` : "";
      return `if (${local ? `let ${local.name} = ` : ""}${describeExpression(condition)}) ${describeBlock(body)}${rest}`;
    }
  }
}

export function describeStatements(statements: readonly Statement[]): string {
  return statements.map(describeStatement).join("; ");
}

export function describeBlock(statements: readonly Statement[]): string {
  return statements.length > 0 ? `{ ${describeStatements(statements)} }` : "{}";
}

export function describeParameters(parameters: readonly Typed[]): string {
  return parameters.map(({ name, type }) => `${name}: ${describeType(type)}`).join(", ");
}

/** All that a host's method goes by. That leaves out whether it is repeatable. */
export function describeMember({
  kind,
  name,
  parameters,
  result,
  item,
  failure,
}: HostMember): string {
  const type = result ?? item;
  const ending =
    (type ? `: ${describeType(type)}` : "") + (failure ? ` fails ${failure.name}` : "");
  return `${item ? "stream" : kind} ${name}(${describeParameters(parameters)})${ending}`;
}

export function describeFunc({ name, parameters, result, body }: Func): string {
  return `${name}(${describeParameters(parameters)}): ${describeType(result)} = ${describeExpression(body)}`;
}

export function describeWork(work: Work): string {
  if (work.kind === "run") return `Run ${work.task.name}(${describeAll(work.args)})`;
  return `after(${describeExpression(work.amount)}${work.amount.kind === "value" ? "" : " "}${work.unit})`;
}

/** Without its parameters. Empty for a transition that has no trigger. */
export function describeTrigger(transition: ChartTransition): string {
  const { trigger } = transition;
  return trigger.kind === "timer" ? describeWork(trigger.timer) : triggerKeyOf(transition);
}

export function describeStates(states: readonly ChartState[]): string {
  const names = states.map(({ name }) => name).join(", ");
  return states.length > 1 ? `(${names})` : names;
}

export function describeTarget({
  targets,
  reenters,
}: Pick<ChartTransition, "targets" | "reenters">): string {
  if (targets.length === 0) return "nil";
  return reenters
    ? `reenter(${targets.map(({ name }) => name).join(", ")})`
    : describeStates(targets);
}

/** `[guard]`, or nothing. A transition without a trigger always has its brackets. */
export function describeGuard({ guard, trigger }: ChartTransition): string {
  if (guard) return `[${describeExpression(guard)}]`;
  return trigger.kind === "none" ? "[]" : "";
}

/** The transition as its source has it, up to the action. */
export function describeTransition(transition: ChartTransition): string {
  return [describeTrigger(transition), describeGuard(transition), describeTarget(transition)]
    .filter((part) => part !== "")
    .join(" ");
}

/** The same with the state that has it. */
export function describeOwnTransition(transition: ChartTransition): string {
  const { source } = transition;
  return `${describeTransition(transition)}, ${isTop(source) ? "at the top" : `in ${source.name}`}`;
}

export function describeState(state: ChartState): string {
  return isTop(state) ? "the chart" : state.name;
}

export function describeFirstValue({ firstValue, initial, type }: Variable): string {
  return firstValue ? describeExpression(firstValue) : describeValue(initial, type);
}
