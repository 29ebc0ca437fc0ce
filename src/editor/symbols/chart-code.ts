// The names in a chart's types, expressions and statements.
import { Scanner, choicesOf } from "./scanner.js";
import type { Argument, Choice, Lazy, Mention } from "./symbols.js";

const BUILT_IN_TYPES = ["Bool", "Int", "Double", "String", "List"];
const NO_TYPE = (): undefined => undefined;
/** Of constants that are made from each other, and of fields after fields. */
const MOST_LOOKUPS = 100;

function literalTypeOf(type: string, text: string): string | undefined {
  if (type === "number") return /^(0[xb].*|\d+)$/i.test(text) ? "Int" : "Double";
  return type === "string" ? "String" : text === "true" || text === "false" ? "Bool" : undefined;
}

export abstract class ChartCodeScanner extends Scanner {
  private lookups = 0;

  protected type(): void {
    const choices = choicesOf("enum", "record", "type");
    this.offer(choices, BUILT_IN_TYPES);
    if (!this.isName() || this.beginsItem()) return;
    this.mention(choices);
    if (this.skip("<")) this.commaList(">", () => this.type());
    while (this.skip("?"));
  }

  /** Whether the token, at the start of its line, begins a declaration or a state. So a half-typed line ends before it. */
  protected beginsItem(): boolean {
    const [{ type, text }, next] = [this.token, this.peek(1)];
    const isNamed = (this.isName(1) || next.type === "string") && !next.leading.includes("\n");
    return (
      this.beginsLine() &&
      (/^(state|parallel|final|initial|history|deep|Entry|Exit|Run)$/.test(text) ||
        (type === "declarer" && isNamed))
    );
  }

  /** Gives what can be told of its type. */
  protected expression(): Argument {
    let value = this.operand();
    while (this.token.type === "operator") {
      const { text } = this.take();
      const [left, right] = [value, this.operand()];
      value = {
        type: /[<>=&|]/.test(text)
          ? () => "Bool"
          : text === "??"
            ? right.type
            : () => this.typeOf(left.type),
      };
    }
    return value;
  }

  protected arguments(callee?: Mention): void {
    const args: Argument[] = [];
    if (this.skip("(")) this.commaList(")", () => void args.push(this.expression()));
    if (callee) callee.args = this.peek(-2).text === "(" ? [] : args;
  }

  protected block(): void {
    if (this.skip("{")) this.list("}", () => this.statement());
  }

  protected guard(): void {
    if (this.skip("[")) this.commaList("]", () => this.expression());
  }

  private statement(): boolean {
    this.offer(
      choicesOf("variable", "action"),
      this.peek(-1).text === "}" ? ["if", "else", "raise"] : ["if", "raise"],
    );
    if (this.beginsItem()) return false;
    if (this.skip("raise")) this.arguments(this.mention(choicesOf("event")));
    else if (this.skip("if")) this.arguments();
    else if (this.token.text === "{") this.block();
    else if (this.isName() && this.peek(1).text === "(")
      this.arguments(this.mention(choicesOf("action")));
    else if (this.mention(choicesOf("variable")) && /^[+-]?=$/.test(this.token.text)) {
      this.take();
      this.expression();
    }
    return true;
  }

  /** It stops where constants are made from themselves, or a chain is too long to follow. */
  private typeOf(type: Lazy<string> | undefined): string | undefined {
    if (this.lookups >= MOST_LOOKUPS) return undefined;
    this.lookups++;
    const found = type?.();
    this.lookups--;
    return found;
  }

  private typeOfMention(mention: Mention): Lazy<string> {
    return () =>
      this.typeOf(() => {
        const found = this.symbols.resolve(mention);
        return found?.kind === "record" || found?.kind === "enum"
          ? found.name
          : found?.kind === "value"
            ? found.owner?.name
            : found?.type?.();
      });
  }

  private operand(): Argument {
    let isNegated = false;
    while (this.token.text === "!" || this.token.text === "-")
      isNegated = this.take().text === "!" || isNegated;
    let value = this.primary();
    while (this.skip(".")) value = this.afterDot(value.type);
    return isNegated ? { type: () => "Bool" } : value;
  }

  private afterDot(ownerType: Lazy<string>): Argument {
    const within = (kind: "field" | "value", owner: "record" | "enum"): Choice => ({
      kind,
      owner: () =>
        this.symbols.resolve({
          name: ownerType()?.replace(/\?$/, "") ?? "",
          choices: choicesOf(owner),
        }),
    });
    const choices = [within("field", "record"), within("value", "enum")];
    this.offer(choices, () => (ownerType()?.startsWith("List<") ? ["count"] : []));
    const mention = this.beginsItem() ? undefined : this.mention(choices);
    if (!mention) return { type: NO_TYPE };
    const type = this.typeOfMention(mention);
    return {
      name: mention.name,
      type: () => type() ?? (mention.name === "count" ? "Int" : undefined),
    };
  }

  private primary(): Argument {
    const values = [this.parameterChoice(), ...choicesOf("variable", "constant", "enum")];
    const calls = choicesOf("record", "query");
    this.offer([...values, ...calls], ["true", "false", "nil", "in"]);
    const { type, text } = this.token;
    if (this.skip("in")) {
      if (this.skip("(")) this.commaList(")", () => this.mention(choicesOf("state")));
      return { type: () => "Bool" };
    }
    if (this.skip("(") || this.skip("[")) {
      let inner: Argument = { type: NO_TYPE };
      this.commaList(text === "(" ? ")" : "]", () => (inner = this.expression()));
      return {
        type: () => this.typeOf(inner.type)?.replace(/.+/, text === "(" ? "$&" : "List<$&>"),
      };
    }
    if (type === "number" || type === "string" || /^(true|false|nil|any)$/.test(text)) {
      this.take();
      return { type: () => literalTypeOf(type, text) };
    }
    const isCall = this.peek(1).text === "(";
    const mention = this.beginsItem() ? undefined : this.mention(isCall ? calls : values);
    if (mention && isCall) this.arguments(mention);
    return mention
      ? { name: isCall ? undefined : mention.name, type: this.typeOfMention(mention) }
      : { type: NO_TYPE };
  }
}
