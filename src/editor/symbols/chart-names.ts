// Records a chart's declarations and mentions, while chart.ts and chart-code.ts go through its tree.
import { bindExpression } from "../../chart/binding/expressions.js";
import { type Scope, spanOfNode } from "../../chart/binding/scope.js";
import { bindTyped } from "../../chart/binding/types.js";
import type { DataType } from "../../chart/model/types.js";
import type { ExpressionNode, TypedNode } from "../../chart/syntax/tree.js";
import { type AnyNode, type Group, type Token, endOf, soundItems } from "../../syntax/tree.js";
import {
  type Argument,
  type Choice,
  type Declaration,
  type Kind,
  type NamesFound,
  type Place,
  Symbols,
} from "./symbols.js";

/** The innermost transition, whose parameters code may name. */
export interface Enclosing {
  readonly declaration?: Declaration;
  readonly parameters?: Group<TypedNode>;
}

export class ChartNames implements NamesFound {
  readonly symbols = new Symbols();
  readonly offers: Place[] = [];
  container: Declaration | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly cursor: Token | undefined,
  ) {}

  /** Says what could stand in the token's place. That matters only for the token at the cursor. */
  offer(token: Token, choices: readonly Choice[], keywords: Place["keywords"] = []): void {
    if (token === this.cursor) this.offers.push({ choices, keywords });
  }

  mention(token: Token, choices: readonly Choice[], args?: readonly Argument[]): void {
    this.offer(token, choices);
    if (token.isMissing) return;
    const { text: name, offset: start } = token;
    this.symbols.mentions.push({
      name,
      start,
      end: endOf(token),
      choices,
      container: this.container,
      args,
    });
  }

  /** Gives the first declaration of that name, which may be an earlier one. Undefined if the name is missing. */
  declare(kind: Kind, name: Token, node: AnyNode, owner?: Declaration): Declaration | undefined {
    if (name.isMissing) return undefined;
    const [{ start, end }, nameEnd] = [spanOfNode(node, this.scope), endOf(name)];
    const headEnd = kind === "state" || kind === "test" ? nameEnd : end;
    return this.symbols.declare({
      kind,
      name: name.text,
      start: name.offset,
      end: nameEnd,
      owner,
      container: this.container,
      whole: { start, end },
      headEnd,
    });
  }

  /** An owner for names that nothing else may share. */
  unshared({ offset }: Token): Declaration {
    return {
      kind: "event",
      name: "",
      start: offset,
      end: offset,
      whole: { start: offset, end: offset },
      headEnd: offset,
    };
  }

  /** As the binder has it. Undefined where the expression has an error that hides its type. */
  typeOf(node: ExpressionNode, trigger: Enclosing): DataType | undefined {
    const parameters = soundItems(trigger.parameters?.items).flatMap(
      (each) => bindTyped(each, this.scope) ?? [],
    );
    return bindExpression(node, { ...this.scope, parameters, isLenient: true })?.type;
  }
}
