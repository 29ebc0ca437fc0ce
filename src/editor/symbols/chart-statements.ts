// The names in a chart's statements.
import { bindType } from "../../chart/binding/types.js";
import { unwrapped } from "../../chart/model/types.js";
import {
  type BranchNode,
  type LetNode,
  type StatementNode,
  namesAlong,
} from "../../chart/syntax/tree.js";
import { type Group, soundItems } from "../../syntax/tree.js";
import { readCall, readExpressions, readPath, readType } from "./chart-code.js";
import { ChartNames, type Enclosing } from "./chart-names.js";
import { choicesOf } from "./symbols.js";

/** Gives the place where its name holds. */
function readLet(names: ChartNames, node: LetNode, around: Enclosing, unwraps: boolean): Enclosing {
  readType(names, node.type);
  readExpressions(names, [node.value], around);
  const type = node.type ? bindType(node.type, around.scope) : names.typeOf(node.value, around);
  return names.withLocal(around, node.name, type && unwraps ? unwrapped(type) : type);
}

function readStatement(
  names: ChartNames,
  node: Exclude<StatementNode, LetNode>,
  around: Enclosing,
): void {
  switch (node.kind) {
    case "assign":
      names.offer(node.name, choicesOf("action"));
      names.mention(node.name, choicesOf("variable"));
      readExpressions(names, [node.value], around);
      return;
    case "call":
      names.offer(node.name, choicesOf("variable"));
      // A name alone is more often a variable that is yet to be assigned.
      readCall(
        names,
        node.name,
        node.args.open.isMissing ? choicesOf("variable", "action") : choicesOf("action"),
        node.args,
        around,
      );
      return;
    case "raise":
      readPath(names, namesAlong(node), ["event"], node.args, around);
      return;
    case "if":
      for (let branch: BranchNode | undefined = node.branch; branch; branch = branch.earlier) {
        const { condition, body } = branch;
        if (condition.kind !== "let") readExpressions(names, [condition], around);
        readBlock(
          names,
          body,
          condition.kind === "let" ? readLet(names, condition, around, true) : around,
        );
      }
      readBlock(names, node.otherwise, around);
      return;
  }
}

export function readBlock(
  names: ChartNames,
  block: Group<StatementNode> | undefined,
  outer = names.top,
): void {
  let around = outer;
  for (const node of soundItems(block?.items))
    if (node.kind === "let") around = readLet(names, node, around, false);
    else readStatement(names, node, around);
}
