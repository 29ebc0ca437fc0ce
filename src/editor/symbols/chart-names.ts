// Records a chart's declarations and mentions, while chart.ts and chart-code.ts go through its tree.
import { bindExpression } from "../../chart/binding/expressions.js";
import { type Scope, namedBy, spanOfNode, withLocals } from "../../chart/binding/scope.js";
import { bindTyped } from "../../chart/binding/types.js";
import { type DataType, describeType } from "../../chart/model/types.js";
import type { ExpressionNode, TypedNode } from "../../chart/syntax/tree.js";
import { type AnyNode, type Group, type Token, endOf, soundItems } from "../../syntax/tree.js";
import {
  type Argument,
  type Choice,
  type Declaration,
  type Kind,
  type NamesFound,
  type Place,
  type Symbols,
} from "./symbols.js";

/** The parameters and locals that code may name at some place. */
export interface Enclosing {
  /** The innermost comes first. */
  readonly choices: readonly Choice[];
  readonly scope: Scope;
}

/** A source with more in one place has an error, and they would take quadratic time. */
const MOST_LOCALS = 300;

export class ChartNames implements NamesFound {
  readonly offers: Place[] = [];
  container: Declaration | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly cursor: Token | undefined,
    readonly symbols: Symbols,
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
  declare(
    kind: Kind,
    name: Token,
    node: AnyNode,
    owner?: Declaration,
    type?: string,
  ): Declaration | undefined {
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
      type,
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

  /** Outside any transition or func. */
  get top(): Enclosing {
    return { choices: [], scope: this.scope };
  }

  /** Inside a transition or a func, whose parameters belong to `owner`. */
  within(owner: Declaration | undefined, list: Group<TypedNode> | undefined): Enclosing {
    const locals = soundItems(list?.items).flatMap((each) => bindTyped(each, this.scope) ?? []);
    return {
      choices: [{ kind: "parameter", owner: () => owner }],
      scope: { ...this.scope, locals },
    };
  }

  /** Declares the name of a `let` or of a lambda's item, and gives the place where that holds. */
  withLocal(outer: Enclosing, name: Token, type: DataType | undefined): Enclosing {
    const owner = this.unshared(name);
    this.declare("local", name, name, owner, type && describeType(type));
    if (outer.choices.length > MOST_LOCALS) return outer;
    return {
      choices: [{ kind: "local", owner: () => owner }, ...outer.choices],
      scope: type ? withLocals(outer.scope, { ...namedBy(name, this.scope), type }) : outer.scope,
    };
  }

  /** As the binder has it. Undefined where the expression has an error that hides its type. */
  typeOf(node: ExpressionNode, { scope }: Enclosing): DataType | undefined {
    return bindExpression(node, { ...scope, isLenient: true })?.type;
  }
}
