import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";
import { type Group, type Token, soundItems } from "../../syntax/tree.js";
import type { ChartEvent, Expression, Statement } from "../model/chart.js";
import { BOOL, type Typed, describeType, orNil, unwrapped } from "../model/types.js";
import {
  type AssignNode,
  type BranchNode,
  type LetNode,
  type StatementNode,
  namesAlong,
} from "../syntax/tree.js";
import { findMember } from "./calls.js";
import { findEventOfChild } from "./children.js";
import { convert } from "./conversions.js";
import { bindArguments, bindExpression, bindExpressionAs } from "./expressions.js";
import { applyOperator } from "./operators.js";
import {
  type Scope,
  findLocal,
  namedBy,
  refuse,
  refuseRepeats,
  refuseUnknown,
  spanOfNode,
  withLocals,
} from "./scope.js";
import { bindType } from "./types.js";

function bindAssignment(node: AssignNode, scope: Scope): Statement | undefined {
  const { name } = node;
  const local = findLocal(name.text, scope);
  const variable = local ? undefined : scope.variables.get(name.text);
  if (!variable) {
    const isFixed =
      local ??
      scope.constants.get(name.text) ??
      scope.parameters?.find((each) => each.name === name.text);
    const remedy = `Declare it at the top: var ${name.text}: Type = value`;
    return isFixed
      ? refuse(
          scope,
          "type-mismatch",
          name,
          `${name.text} is not a variable, and cannot change.`,
          scope.variables.get(name.text)
            ? "A let hides the variable of that name here. Rename the let."
            : "Assign to a var.",
        )
      : refuseUnknown(
          scope,
          "unknown-name",
          name,
          `There is no variable ${name.text}.`,
          () => scope.variables.keys(),
          remedy,
        );
  }
  if (variable.role)
    return refuse(
      scope,
      "type-mismatch",
      name,
      `${name.text} is ${variable.role === "input" ? "an input" : "the result"}, and cannot be assigned.`,
      variable.role === "input"
        ? `Declare a var with ${name.text} as its first value.`
        : "A final state gives it, as in: final Done(value) {}",
    );
  const { type } = variable;
  const [operator, span] = [node.sign.text as "=" | "+=" | "-=", spanOfNode(node, scope)];
  let value = bindExpression(node.value, scope, type);
  if (value && operator !== "=") {
    const current = { kind: "variable", variable, type, span: spanOfNode(name, scope) } as const;
    value = applyOperator(operator === "+=" ? "+" : "-", current, value, span, scope);
  }
  value &&= convert(value, type, scope);
  return value && { kind: "assign", variable, operator, value, span };
}

/** Code that is split for a compiler passes each as an argument, and the JVM allows only so many. */
const MOST_LOCALS = 25;

/** A `let` with its name. Where it has an error, uses of that name get none of their own. */
function bindLet(
  node: LetNode,
  scope: Scope,
  unwraps: boolean,
): { readonly local: Typed; readonly value: Expression } | undefined {
  const declared = node.type && bindType(node.type, scope);
  let value = node.type
    ? declared && bindExpressionAs(node.value, unwraps ? orNil(declared) : declared, scope)
    : bindExpression(node.value, scope);
  if (value && unwraps && value.type.kind !== "optional")
    value = refuse(
      scope,
      "type-mismatch",
      value.span,
      `This is ${describeType(value.type)}, which is never nil.`,
      "Use a plain let, without the if.",
    );
  if (scope.locals?.length === MOST_LOCALS)
    value = refuse(
      scope,
      "too-large",
      node.name,
      `At most ${MOST_LOCALS} lets may hold in one place.`,
      "Move some of the work into a func.",
    );
  if (!value) return void scope.doubtful.add(node.name.text);
  return {
    local: { ...namedBy(node.name, scope), type: unwraps ? unwrapped(value.type) : value.type },
    value,
  };
}

/** Each `else if` is an `if` inside the `else` of the one before. */
function bindIf(
  node: StatementNode & { kind: "if" },
  scope: Scope,
  depth: number,
): Statement | undefined {
  const branches: BranchNode[] = [];
  for (let branch: BranchNode | undefined = node.branch; branch; branch = branch.earlier)
    branches.push(branch);
  const deepest = depth + branches.length;
  if (deepest > MAX_NESTING)
    return void scope.problems.push(tooDeep(spanOfNode(node.branch.keyword, scope)));
  let otherwise = bindBlock(node.otherwise, scope, deepest);
  for (const [index, branch] of branches.entries()) {
    const { local, value: condition } =
      branch.condition.kind === "let"
        ? (bindLet(branch.condition, scope, true) ?? {})
        : { local: undefined, value: bindExpressionAs(branch.condition, BOOL, scope) };
    const body = bindBlock(branch.body, local ? withLocals(scope, local) : scope, deepest - index);
    otherwise = condition
      ? [{ kind: "if", local, condition, body, otherwise, span: spanOfNode(branch.keyword, scope) }]
      : [];
  }
  return otherwise[0];
}

function findEvent(name: Token, scope: Scope): ChartEvent | undefined {
  return (
    scope.events.get(name.text) ??
    refuseUnknown(
      scope,
      "unknown-event",
      name,
      `No transition takes an event ${name.text}.`,
      () => scope.events.keys(),
      "Add one that does.",
    )
  );
}

function bindStatement(node: StatementNode, scope: Scope, depth: number): Statement | undefined {
  switch (node.kind) {
    case "assign":
      return bindAssignment(node, scope);
    case "call": {
      const action = findMember(node.name, "action", scope);
      const args = action && bindArguments(node.name, node.args, action.parameters, scope);
      return args && { kind: "call", action, args, span: spanOfNode(node, scope) };
    }
    case "raise": {
      const [path, isForChild] = [namesAlong(node), node.dotted !== undefined];
      const event = isForChild ? findEventOfChild(path, scope) : findEvent(node.name, scope);
      const args =
        event && bindArguments(path.at(-1) ?? node.name, node.args, event.parameters, scope);
      return args && { kind: "raise", event, args, isForChild, span: spanOfNode(node, scope) };
    }
    case "let": {
      const bound = bindLet(node, scope, false);
      return bound && { kind: "let", ...bound, span: spanOfNode(node, scope) };
    }
    case "if":
      return bindIf(node, scope, depth);
  }
}

/** The statements that have no error. */
export function bindBlock(
  block: Group<StatementNode> | undefined,
  outer: Scope,
  depth = 0,
): Statement[] {
  const [statements, locals] = [[] as Statement[], [] as Typed[]];
  let scope = outer;
  for (const node of soundItems(block?.items)) {
    const statement = bindStatement(node, scope, depth);
    if (statement) statements.push(statement);
    if (statement?.kind !== "let") continue;
    locals.push(statement.local);
    scope = withLocals(scope, statement.local);
  }
  if (locals.length > 1) refuseRepeats(scope, "duplicate-name", locals);
  return statements;
}
