import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";
import { type Group, soundItems } from "../../syntax/tree.js";
import type { Statement } from "../model/chart.js";
import { BOOL } from "../model/types.js";
import type { AssignNode, BranchNode, StatementNode } from "../syntax/tree.js";
import { convert } from "./conversions.js";
import { bindArguments, bindExpression, bindExpressionAs, findMember } from "./expressions.js";
import { applyOperator } from "./operators.js";
import { type Scope, refuse, refuseUnknown, spanOfNode } from "./scope.js";

function bindAssignment(node: AssignNode, scope: Scope): Statement | undefined {
  const { name } = node;
  const variable = scope.variables.get(name.text);
  if (!variable) {
    const isFixed =
      scope.constants.get(name.text) ?? scope.parameters?.find((each) => each.name === name.text);
    const remedy = `Declare it at the top: var ${name.text}: Type = value`;
    return isFixed
      ? refuse(
          scope,
          "type-mismatch",
          name,
          `${name.text} is not a variable, and cannot change.`,
          "Assign to a var.",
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
    const condition = bindExpressionAs(branch.condition, BOOL, scope);
    const body = bindBlock(branch.body, scope, deepest - index);
    otherwise = condition
      ? [{ kind: "if", condition, body, otherwise, span: spanOfNode(branch.keyword, scope) }]
      : [];
  }
  return otherwise[0];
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
      const { name } = node;
      const event =
        scope.events.get(name.text) ??
        refuseUnknown(
          scope,
          "unknown-event",
          name,
          `No transition takes an event ${name.text}.`,
          () => scope.events.keys(),
          "Add one that does.",
        );
      const args = event && bindArguments(name, node.args, event.parameters, scope);
      return args && { kind: "raise", event, args, span: spanOfNode(node, scope) };
    }
    case "if":
      return bindIf(node, scope, depth);
  }
}

/** The statements that have no error. */
export function bindBlock(
  block: Group<StatementNode> | undefined,
  scope: Scope,
  depth = 0,
): Statement[] {
  return soundItems(block?.items).flatMap((node) => bindStatement(node, scope, depth) ?? []);
}
