// A chart's actions as statements.
import { itemAt } from "../../support/group.js";
import type { Expression, Statement as Written } from "../model/chart.js";
import { asksHost, expressionsOf } from "../model/code.js";
import { VOID, declare, run, test, when } from "../program/build.js";
import type { Local, Statement, Term } from "../program/program.js";
import { freeLocals } from "../program/walk.js";
import { type CodeContext, knownValueOf, lowerExpression, withLocal } from "./code.js";
import { assignVariable } from "./memory.js";
import { wrappedIn } from "./operators.js";
import { attempt } from "./procedures.js";
import { lowerCondition, lowerPresence } from "./replaying.js";
import { extract, inSequence } from "./splitting.js";
import { noteRaised } from "./trace-notes.js";

const MOST_NESTED_BLOCKS = 6;

type Effect = Written & { readonly kind: "assign" | "call" | "raise" };

function lowerEffect(statement: Effect, context: CodeContext): readonly Statement[] {
  const { lowering, view } = context;
  const operands = expressionsOf(statement).map((each) => lowerExpression(each, context));
  switch (statement.kind) {
    case "assign":
      return assignVariable(lowering.memory, statement.variable, view, itemAt(operands, 0));
    case "call":
      return [run({ kind: "host", member: statement.action, operands, type: VOID })];
    case "raise":
      return [
        ...lowering.raise(
          lowering,
          { kind: "event", event: statement.event },
          operands,
          statement.isForChild,
        ),
        ...noteRaised(lowering, statement),
      ];
  }
}

/** The code, dropped as a whole if it calls the host and that throws. */
function guarded(
  statement: Written,
  { lowering }: CodeContext,
  code: readonly Statement[],
): readonly Statement[] {
  const callsHost = statement.kind === "call" || expressionsOf(statement).some(asksHost);
  return callsHost && code.length > 0 ? attempt(lowering, ...code) : code;
}

/** Compilers warn of a local that nothing reads, so such a one is left out, with its value. */
export function declaring(
  name: Local,
  value: Term,
  code: readonly Statement[],
): readonly Statement[] {
  return freeLocals(code).includes(name) ? [declare(name, value), ...code] : code;
}

/** `body` runs if the optional holds something, and may read that as `name`. */
export function whenUnwrapped(
  name: Local,
  optional: Term,
  body: readonly Statement[],
  otherwise: readonly Statement[],
): Statement {
  return freeLocals(body).includes(name)
    ? { kind: "if", local: name, value: optional, body, otherwise }
    : when(test("isPresent", optional), body, otherwise);
}

function lowerIf(
  statement: Written & { readonly kind: "if" },
  context: CodeContext,
  depth: number,
): readonly Statement[] {
  const [{ lowering }, { condition }] = [context, statement];
  const lower = (part: Expression): Term => lowerExpression(part, context);
  const tested = statement.local
    ? lowerPresence(lowering, condition, lower(condition))
    : lowerCondition(lowering, condition, lower);
  const [name, inner] = statement.local
    ? withLocal(context, statement.local, knownValueOf(statement.condition, context) ?? undefined)
    : [undefined, context];
  const [body, otherwise] = [
    lowerBlock(statement.body, inner, depth + 1),
    lowerBlock(statement.otherwise, context, depth + 1),
  ];
  if (tested.kind === "literal") return tested.value === true ? body : otherwise;
  if (!name) return guarded(statement, context, [when(tested, body, otherwise)]);
  const content = wrappedIn(tested);
  if (content) return guarded(statement, context, declaring(name, content, body));
  return guarded(statement, context, [whenUnwrapped(name, tested, body, otherwise)]);
}

/** A `let`, with the statements after it in its block. */
function lowerLet(
  statement: Written & { readonly kind: "let" },
  rest: readonly Written[],
  context: CodeContext,
  depth: number,
): readonly Statement[] {
  const [name, inner] = withLocal(context, statement.local, knownValueOf(statement.value, context));
  const code = lowerBlock(rest, inner, asksHost(statement.value) ? depth + 1 : depth);
  const whole = declaring(name, lowerExpression(statement.value, context), code);
  return whole === code ? code : guarded(statement, context, whole);
}

export function lowerBlock(
  block: readonly Written[],
  context: CodeContext,
  depth = 0,
): readonly Statement[] {
  const isTooDeep = depth > MOST_NESTED_BLOCKS && block.length > 0;
  const [heading, ownDepth] = [{ name: "action", topic: context.topic }, isTooDeep ? 0 : depth];
  const lowered: (readonly Statement[])[] = [];
  for (const [index, statement] of block.entries()) {
    if (statement.kind === "let") {
      lowered.push(lowerLet(statement, block.slice(index + 1), context, ownDepth));
      break;
    }
    lowered.push(
      statement.kind === "if"
        ? lowerIf(statement, context, ownDepth)
        : guarded(statement, context, lowerEffect(statement, context)),
    );
  }
  const statements = inSequence(heading, lowered.flat());
  return isTooDeep ? [run(extract(heading, VOID, statements))] : statements;
}
