import { zip } from "../../support/group.js";
import type { Statement, Term } from "../program/program.js";
import { alwaysReturns } from "../program/walk.js";
import { type Block, type Code, type PrintedStatement, linesOf } from "./code.js";
import type { PrintedLocal } from "./dialect.js";
import {
  type Context,
  bindLocals,
  declaredName,
  innerContext,
  newName,
  printTerm,
} from "./print-term.js";

type Switch = Statement & { readonly kind: "switch" | "switchEvent" };

/** Nothing in a user's text can end the comment, or upset a compiler that reads another encoding. */
function harmless(text: string): string {
  return text.replace(/[^ -~]/gu, "?");
}

function isSwitch(statement: Statement): statement is Switch {
  return statement.kind === "switch" || statement.kind === "switchEvent";
}

export function printBlock(statements: readonly Statement[], outer: Context): Block {
  const context = innerContext(outer, false, outer.inLambda, []);
  const block: PrintedStatement[] = [];
  for (const [index, statement] of statements.entries()) {
    const next = statements[index + 1];
    // Where a switch needs a last case anyway, a return after cases that all return is that case.
    const takesRest =
      next?.kind === "return" &&
      context.dialect.checksSwitches &&
      isSwitch(statement) &&
      statement.cases.every(({ body }) => alwaysReturns(body));
    const own = takesRest
      ? printSwitch(statement, [next], context)
      : printStatement(statement, context);
    if (context.hoisted.length > 0) block.push(...context.hoisted.splice(0));
    block.push(own);
    if (takesRest) break;
  }
  return block;
}

function printSwitch(
  statement: Switch,
  rest: readonly Statement[],
  context: Context,
): PrintedStatement {
  const { dialect } = context;
  const subject = printTerm(statement.value, innerContext(context, true)).text;
  if (statement.kind === "switch") {
    const cases = statement.cases.map(({ label, body }) => ({
      label: printTerm(label, context).text,
      body: printBlock(body, context),
      returns: alwaysReturns(body),
    }));
    return {
      kind: "compound",
      lines: dialect.switchNumber(subject, cases, printBlock(rest, context)),
    };
  }
  const cases = statement.cases.map(({ event, bound, body }) => {
    const inner = innerContext(context);
    const printed = bindLocals(bound, body, inner);
    for (const [local, parameter] of zip(bound, event.parameters))
      if (dialect.eventField)
        inner.locals.set(local, dialect.eventField(subject, event, parameter, statement.home));
    return { event, bound: printed, body: printBlock(body, inner), returns: alwaysReturns(body) };
  });
  const otherwise = statement.isComplete ? undefined : printBlock(rest, context);
  return {
    kind: "compound",
    lines: dialect.switchEvent(subject, cases, otherwise, statement.home),
  };
}

function printIf(
  statement: Statement & { readonly kind: "if" },
  context: Context,
): PrintedStatement {
  const { dialect } = context;
  const value = printTerm(statement.value, innerContext(context, true));
  // Some languages declare the local before the `if`, so its name stays taken after it.
  const [local] = bindLocals(
    statement.local ? [statement.local] : [],
    statement.body,
    context,
    declaredName,
  );
  const [body, otherwise] = [
    printBlock(statement.body, context),
    printBlock(statement.otherwise, context),
  ];
  const hasComment = [...body, ...otherwise].some(
    (each) => each.kind === "comment" || each.hasComment,
  );
  return local
    ? {
        kind: "compound",
        lines: dialect.whenPresent(local, value, body, otherwise, (name) =>
          declaredName(name, context),
        ),
      }
    : { kind: "if", lines: dialect.when(value.text, body, otherwise), hasComment };
}

function printStatement(statement: Statement, context: Context): PrintedStatement {
  const { dialect } = context;
  const simple = (text: string, kind: "simple" | "return" = "simple"): PrintedStatement => ({
    kind,
    lines: linesOf(text + dialect.end),
  });
  const inHead = (term: Term): Code => printTerm(term, innerContext(context, true));
  switch (statement.kind) {
    case "let": {
      const value = printTerm(statement.value, context);
      const [local] = bindLocals([statement.local], [], context, declaredName) as [PrintedLocal];
      return simple(dialect.declare(local, value, statement.isMutable));
    }
    case "assign":
      return simple(
        `${printTerm(statement.target, context).text} = ${printTerm(statement.value, context).text}`,
      );
    case "run": {
      const { text } = printTerm(statement.value, context);
      return simple(statement.value.type.kind === "void" ? text : dialect.discard(text));
    }
    case "return":
      return simple(
        statement.value ? `return ${printTerm(statement.value, context).text}` : "return",
        "return",
      );
    case "if":
      return printIf(statement, context);
    case "for": {
      const [list, inner] = [inHead(statement.value), innerContext(context)];
      const [local] = bindLocals([statement.local], statement.body, inner) as [PrintedLocal];
      const body = printBlock(statement.body, inner);
      return {
        kind: "compound",
        lines: dialect.forEach(local, list, statement.isBackwards, body, (name) =>
          newName(name, inner),
        ),
      };
    }
    case "while":
      return {
        kind: "compound",
        lines: dialect.loop(inHead(statement.value).text, printBlock(statement.body, context)),
      };
    case "switch":
    case "switchEvent":
      return printSwitch(statement, [], context);
    case "comment":
      return { kind: "comment", lines: [`${dialect.commentSign} ${harmless(statement.text)}`] };
    case "note":
      throw new Error("Only the interpreter's program has notes.");
  }
}
