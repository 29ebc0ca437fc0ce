// A classic source's guards and actions. What they ask of the impl becomes the chart's queries and actions.
import { describeExpression } from "../../classic/model/describe.js";
import {
  type Expression,
  type Reference,
  flatten,
  isOrdering,
  typeOf,
} from "../../classic/model/expression.js";
import {
  type ImplMember,
  type Inferred,
  implMembers,
  wholeType,
} from "../../classic/model/impl.js";
import type { Machine } from "../../classic/model/machine.js";
import { numberType, numberValue } from "../../classic/model/numbers.js";
import type { ValueType } from "../../classic/model/types.js";
import { describeString } from "../../model/strings.js";
import { literalOf } from "../literals.js";
import { Names } from "../names.js";
import type { Sketch } from "../sketch.js";
import type { Types } from "./types.js";

/** For a value of which the source says nothing. */
const GUESS: ValueType = { kind: "String" };

function keyOf(name: string, parameters: readonly unknown[] | undefined): string {
  return `${name}/${parameters?.length ?? ""}`;
}

function rankOf(expression: Expression): number {
  if (expression.kind === "logic") return expression.operator === "||" ? 1 : 2;
  return expression.kind === "compare" ? (isOrdering(expression.operator) ? 4 : 3) : 5;
}

export class Code {
  private readonly members: ReadonlyMap<string, ImplMember>;
  /** Without the guess that values which are only compared with each other are Ints. */
  private readonly certain: ReadonlyMap<string, ImplMember>;
  private readonly names: Names;
  private readonly parameters: Names;
  private readonly declared = new Set<string>();

  constructor(
    private readonly sketch: Sketch,
    private readonly types: Types,
    machine: Machine,
  ) {
    const byKey = (members: readonly ImplMember[]): Map<string, ImplMember> =>
      new Map(members.map((each) => [keyOf(each.name, each.parameters), each]));
    [this.members, this.certain] = [
      byKey(implMembers(machine)),
      byKey(implMembers(machine, false)),
    ];
    this.names = new Names([...this.members.values()].map(({ name }) => name));
    this.parameters = new Names(
      [...machine.events.values()].flatMap(({ parameters }) => parameters.map(({ name }) => name)),
    );
  }

  parameterName(written: string): string {
    return this.parameters.of(written, "value");
  }

  statements(block: readonly Expression[]): string[] {
    return block.flatMap((statement) => {
      if (statement.kind === "reference" && statement.args) return this.call("action", statement);
      if (flatten([statement]).some(({ kind }) => kind === "reference" || kind === "emptyStack"))
        this.sketch.refuse(
          statement.span,
          `The statement ${describeExpression(statement)}, which is no call of the impl,`,
        );
      return [];
    });
  }

  expression(expression: Expression, least = 0): string {
    const rank = rankOf(expression);
    if (rank < least) return `(${this.expression(expression)})`;
    switch (expression.kind) {
      case "string":
        return describeString(expression.value);
      case "number": {
        const type = numberType(expression.text);
        const text = type && literalOf(numberValue(expression.text), type.kind === "Double");
        if (text === undefined)
          this.sketch.refuse(
            expression.span,
            `${expression.text}, which passes through to one language,`,
          );
        // A whole number beyond 32 bits stays as it is, so that the chart refuses it.
        return type?.kind === "Int" ? expression.text : (text ?? "");
      }
      case "bool":
        return String(expression.value);
      case "nil":
      case "emptyStack":
        return "nil";
      case "parameter":
        return this.parameterName(expression.name);
      case "enum":
        return this.types.enumValue(expression.type, expression.value);
      case "reference":
        return this.call("query", expression);
      case "not":
        return `!${this.expression(expression.operand, rank)}`;
      case "compare":
        return `${this.expression(expression.left, rank)} ${expression.operator} ${this.expression(expression.right, rank + 1)}`;
      case "logic":
        return expression.operands
          .map((each) => this.expression(each, rank))
          .join(` ${expression.operator} `);
    }
  }

  private typeOf(expression: Expression): ValueType | undefined {
    if (expression.kind !== "reference") return typeOf(expression);
    return this.members.get(keyOf(expression.path[0] ?? "", expression.args))?.result?.type;
  }

  /** A chart has no overloads, so each list of types, and each of query and action, is a method of its own. */
  private call(kind: "query" | "action", reference: Reference & Expression): string {
    const { root, path, args = [], span } = reference;
    const key = keyOf(path[0] ?? "", reference.args);
    const member = root === "impl" && path.length === 1 ? this.members.get(key) : undefined;
    const given = args.map((each) => this.expression(each)).join(", ");
    if (!member) {
      this.sketch.refuse(
        span,
        `${path.join(".")}, which passes through to the app,`,
        "Call a method of the impl in its place.",
      );
      return "";
    }
    const written = (inferred: Inferred, type = inferred.type ?? GUESS): string =>
      this.types.of(wholeType({ ...inferred, type }) ?? type, span);
    const names = new Names([]);
    const used = (member.parameters ?? []).map((each, index) => ({
      ...each,
      type: each.type ?? (args[index] && this.typeOf(args[index])),
    }));
    const parameters = used.map((each) => `${names.fresh(each.name, "value")}: ${written(each)}`);
    const result = kind === "query" ? `: ${written(member.result ?? { optional: false })}` : "";
    const signature = `(${parameters.join(", ")})${result}`;
    const name = this.names.of(member.name, kind, `${key} ${signature}`);
    const isGuess =
      used.some(({ type }) => !type) || (kind === "query" && !this.certain.get(key)?.result?.type);
    const comments = [
      ...(name === member.name ? [] : [`It is the impl's ${member.name}.`]),
      ...(isGuess ? ["A type here is a guess."] : []),
    ];
    if (!this.declared.has(name))
      this.sketch.sections.members.push({ text: `${kind} ${name}${signature}`, span, comments });
    this.declared.add(name);
    return `${name}(${given})`;
  }
}
