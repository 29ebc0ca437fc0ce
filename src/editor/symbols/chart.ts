// The names in a chart's declarations, states and tests.
import { LANGUAGES } from "../../chart/binding/types.js";
import { MILLISECONDS } from "../../chart/model/chart.js";
import { STEP_WORDS } from "../../chart/model/inputs.js";
import { CHART_DIRECTIVES, DECLARERS } from "../../chart/syntax/lexer.js";
import type { Token } from "../../syntax/tree.js";
import { ChartCodeScanner } from "./chart-code.js";
import { choicesOf } from "./scanner.js";
import type { Declaration, Kind } from "./symbols.js";

const IN_ANY_STATE = ["state", "parallel", "final", "initial", "Entry", "Run", "after", "Default"];
const STATES = choicesOf("state");

/** The kind of name that each of these words declares. */
const DECLARED: Readonly<Record<string, Kind>> = {
  enum: "enum",
  record: "record",
  type: "type",
  const: "constant",
  var: "variable",
  query: "query",
  action: "action",
  task: "task",
};

export class ChartScanner extends ChartCodeScanner {
  scan(): this {
    this.list("", () => this.topItem());
    return this;
  }

  private topItem(): void {
    const { token } = this;
    this.offer([], [...DECLARERS, ...CHART_DIRECTIVES]);
    this.signature = undefined;
    if (token.type === "directive" || token.type === "lineDirective") this.directive(this.take());
    else if (token.type === "declarer") this.declaration(token);
    else this.member();
  }

  private directive({ text }: Token): void {
    this.offer(
      [],
      text === "%import" ? LANGUAGES : text === "%access" ? ["public", "internal"] : [],
    );
    const language = text === "%import" ? this.take().text : undefined;
    let last: Token | undefined;
    do last = this.beginsItem() ? undefined : this.take();
    while (this.skip("."));
    // Swift imports a module. The others import one of the host's types by its name.
    if (last?.type === "word" && language !== undefined && language !== "swift")
      this.mentionAt(last.text, last.offset, choicesOf("type"));
  }

  private declaration(from: Token): void {
    if (this.skip("unsaved")) this.offer([], ["var"]);
    const { text } = this.take();
    const kind = DECLARED[text];
    if (kind && this.isName() && !this.beginsItem())
      this.declare(kind, from, (own) => this.declared(own));
    else if (text === "private")
      this.commaList("", () => this.beginsItem() || this.mention(choicesOf("event")));
    else if (this.token.type !== "string") return;
    else if (text === "test")
      this.declare(
        "test",
        from,
        () => this.skip("{") && this.list("}", () => this.step()),
        this.unshared(),
      );
    else this.declare("property", from, () => this.guard(), this.unshared());
  }

  /** What follows the name of a declaration. */
  private declared(own: Declaration): void {
    if (own.kind === "record" && this.skip("{")) this.typedNames("}", "field", own);
    if (own.kind === "enum" && this.skip("{"))
      this.commaList(
        "}",
        () =>
          this.isName() && !this.beginsItem() && this.declare("value", this.token, undefined, own),
      );
    while (own.kind === "type" && this.token.type === "word" && this.peek(1).type === "string")
      this.index += 2;
    if (/^(query|action|task)$/.test(own.kind) && this.skip("("))
      this.typedNames(")", "parameter", own);
    this.typeAfterColon(own);
    const value = this.skip("=") ? this.expression() : undefined;
    own.type ??= value?.type;
  }

  /** An owner for names that nothing else may share. */
  private unshared(): Declaration {
    const { offset } = this.token;
    return {
      kind: "event",
      name: "",
      start: offset,
      end: offset,
      whole: { start: offset, end: offset },
      headEnd: offset,
    };
  }

  private member(): boolean {
    const { token, container } = this;
    this.offer(
      choicesOf("event", "task"),
      container ? [...IN_ANY_STATE, "Exit", "history", "deep history"] : IN_ANY_STATE,
    );
    this.signature = undefined;
    // A declaration at the margin shows that a brace is missing above it.
    if (
      container &&
      token.type === "declarer" &&
      token.leading.endsWith("\n") &&
      this.beginsItem() &&
      !/^[{[]$/.test(this.peek(2).text)
    )
      return false;
    if (/^(state|parallel|final)$/.test(token.text)) this.state(this.take());
    else if (this.skip("deep") || token.text === "history") this.history(token);
    else if (this.skip("initial")) this.targets();
    else if (this.skip("Entry") || this.skip("Exit")) this.block();
    else if (this.skip("Run")) this.arguments(this.mention(choicesOf("task")));
    else if (this.isName() || token.text === "[") this.transition();
    return true;
  }

  private state(keyword: Token): void {
    if (!this.isName()) return;
    const outer = this.container;
    this.declare("state", keyword, (own) => {
      this.container = own;
      if (this.skip("{")) this.list("}", () => this.member());
    });
    this.container = outer;
  }

  private history(from: Token): void {
    this.offer([], ["history"]);
    if (!this.skip("history") || !this.isName()) return;
    this.declare("state", from, () => {
      if (!this.beginsLine()) this.offer([], ["default"]);
      const isEvent = /^[{[]$/.test(this.peek(2).text) || this.peek(1).text === "nil";
      if (!isEvent && this.skip("default")) this.targets();
    });
  }

  private targets(keywords: readonly string[] = []): void {
    this.offer(STATES, keywords);
    if (this.skip("(")) this.commaList(")", () => this.mention(STATES));
    else if (keywords.length === 0 || this.mayBeTarget()) this.mention(STATES);
  }

  private transition(): void {
    if (this.isName()) this.trigger();
    this.guard();
    this.offer(STATES, ["nil", "reenter"]);
    this.skip("reenter");
    if (!this.skip("nil")) this.targets(["nil"]);
    this.block();
  }

  private trigger(): void {
    const [{ text }, next] = [this.token, this.peek(1).text];
    const opensList = (): boolean =>
      this.token.text === "(" && !(this.isName(1) && /^[,)]$/.test(this.peek(2).text));
    const parameters = (own: Declaration): void => {
      this.signature = own;
      if (opensList() && this.skip("(")) this.typedNames(")", "parameter", own);
    };
    if (
      text === "after" &&
      next === "(" &&
      !/^[:,)]$/.test(this.peek(3).text) &&
      this.peek(2).text !== ")"
    ) {
      this.index += 2;
      this.amount();
      this.skip(")");
    } else if (next === ".") {
      this.mention(choicesOf("state", "task"));
      this.outcome();
      parameters(this.unshared());
    } else if (!this.skip("Default")) this.declare("event", this.token, parameters);
  }

  private outcome(): void {
    if (!this.skip(".")) return;
    this.offer([], ["done", "failed"]);
    if (this.isName() && !this.beginsLine()) this.take();
  }

  private amount(): void {
    this.expression();
    this.offer([], Object.keys(MILLISECONDS));
    if (this.isName() && (!this.beginsLine() || Object.hasOwn(MILLISECONDS, this.token.text)))
      this.take();
  }

  private step(): boolean {
    this.offer(choicesOf("event", "task"), STEP_WORDS);
    if (
      this.beginsItem() &&
      this.token.leading.endsWith("\n") &&
      !(this.isName() && this.isName(1))
    )
      return false;
    const word = this.token.type === "stepWord" ? this.take().text : undefined;
    if (word === "expect") this.expression();
    else if (word === "wait") this.amount();
    else if (word === "called") this.arguments(this.mention(choicesOf("action", "task")));
    else if (word === "given") {
      this.mention(choicesOf("query"));
      if (this.skip("=")) this.commaList("", () => this.expression());
    } else if (word !== "restart" && (word !== undefined || this.isName())) {
      const mention = this.mention(choicesOf(this.peek(1).text === "." ? "task" : "event"));
      this.outcome();
      this.arguments(mention);
    }
    return true;
  }
}
