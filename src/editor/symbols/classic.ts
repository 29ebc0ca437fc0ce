// The names in a classic source.
import { DIRECTIVES } from "../../classic/sm/syntax/lexer.js";
import { Scanner } from "./scanner.js";
import { type Choice, type Declaration, type Lazy, choicesOf } from "./symbols.js";

export class ClassicScanner extends Scanner {
  private map: Declaration | undefined;

  scan(): this {
    this.list("", () => this.topItem());
    return this;
  }

  protected type(): void {
    this.mention(choicesOf("enum"), ["Bool", "Int", "Double", "String", "List", "Set", "Map"]);
    while (this.skip(".") && this.isName()) this.take();
    if (this.skip("<")) this.commaList(">", () => this.type());
    while (this.skip("?"));
  }

  private topItem(): void {
    const { token } = this;
    // Until its first directive is written, a new source counts as classic.
    this.offer([], this.index === 0 ? ["%chart", ...DIRECTIVES] : DIRECTIVES);
    if (this.skip("%start")) this.stateName([], (name) => this.mapWith(name));
    else if (this.skip("%enum") && this.isName())
      this.declare("enum", token, (own) => {
        if (this.skip("{"))
          this.commaList(
            "}",
            () => this.isName() && this.declare("value", this.token, undefined, own),
          );
      });
    else if (this.skip("%map") && this.isName())
      this.declare("map", token, (own) => {
        this.container = this.map = own;
        if (this.skip("%%")) this.list("%%", () => this.state(own));
        this.container = undefined;
      });
    else if (token.type === "directive") this.index += this.isName(1) ? 2 : 1;
  }

  /** The first map that has a state of this name. */
  private mapWith(name: string): Declaration | undefined {
    const { declarations } = this.symbols;
    return (
      declarations.find((each) => each.kind === "state" && each.name === name) ??
      declarations.find(({ kind }) => kind === "state")
    )?.owner;
  }

  private state(map: Declaration): boolean {
    if (!this.isName()) return this.token.text !== "%map";
    this.declare(
      "state",
      this.token,
      (own) => {
        [this.container, this.signature] = [own, undefined];
        this.blocks();
        if (this.skip("{")) this.list("}", () => this.transition());
        this.container = map;
      },
      map,
    );
    return true;
  }

  private blocks(): void {
    this.offer([], ["Entry", "Exit"]);
    while (this.skip("Entry") || this.skip("Exit")) {
      this.action();
      this.offer([], ["Entry", "Exit"]);
    }
  }

  private transition(): boolean {
    this.offer(choicesOf("event"), ["Default"]);
    if (!this.isName()) return !this.token.text.startsWith("%");
    const parameters = (own: Declaration): void => {
      this.signature = own;
      if (this.skip("(")) this.typedNames(")", "parameter", own);
    };
    this.declare("event", this.token, parameters);
    if (this.skip("[")) this.list("]", () => this.word());
    do this.target();
    while (this.skip("/"));
    this.action();
    return true;
  }

  private target(): void {
    const [{ text }, { map }] = [this.token, this];
    if (!/^(push|jump|pop)$/.test(text) || this.peek(1).text !== "(")
      this.stateName(["nil", "push", "pop", "jump"], () => map);
    else {
      this.index += 2;
      if (text === "pop") this.mention(choicesOf("event"));
      else this.stateName([], () => map);
      this.list(")", () => this.word());
    }
  }

  /** `State` or `Map::State`, which is one token. Just after `Map::` the colons are tokens of their own. */
  private stateName(
    keywords: readonly string[],
    ownMap: (name: string) => Declaration | undefined,
  ): void {
    const within = (owner: Lazy<Declaration>): Choice[] => [{ kind: "state", owner }];
    const { text, offset } = this.token;
    const [first = "", second] = text.split("::");
    const named = within(() => this.symbols.resolve({ name: first, choices: choicesOf("map") }));
    if (second === undefined)
      this.offer([...within(() => ownMap(first)), ...choicesOf("map")], keywords);
    else this.offer(named);
    if (!this.isName() || (keywords.length > 0 && !this.mayBeTarget() && this.peek(1).text !== ":"))
      return;
    this.take();
    const isOpen = this.skip(":") && this.skip(":");
    if (isOpen) this.offer(named);
    if (isOpen && this.isName() && !this.beginsLine()) this.take();
    this.mentionAt(
      first,
      offset,
      isOpen || second !== undefined ? choicesOf("map") : within(() => ownMap(first)),
    );
    if (second !== undefined) this.mentionAt(second, offset + first.length + 2, named);
  }

  private action(): void {
    if (this.skip("{")) this.list("}", () => this.word());
  }

  /** One name of pseudo code, with what is dotted onto it, or one pair of brackets. */
  private word(): boolean {
    const values = [this.parameterChoice(), ...choicesOf("enum")];
    this.offer([...values, ...choicesOf("method")], ["true", "false", "nil", "ctxt"]);
    const { text } = this.token;
    if (this.skip("(")) this.list(")", () => this.word());
    else if (!this.isName()) return !/^[{}%]/.test(text);
    else if (this.peek(1).text === "(") this.declare("method", this.token);
    else {
      const mention = this.mention(values);
      if (this.skip("."))
        this.afterDot(text === "ctxt", () => mention && this.symbols.resolve(mention));
      while (this.skip(".") && this.isName()) this.take();
    }
    return true;
  }

  private afterDot(isImpl: boolean, owner: Lazy<Declaration>): void {
    const found = owner();
    this.offer(isImpl ? choicesOf("method") : [{ kind: "value", owner }]);
    if (!this.isName()) return;
    // An enum without a list has the values that the source uses.
    if (found?.kind === "enum" && found.headEnd === found.end)
      this.declare("value", this.token, undefined, found);
    else if (isImpl) this.declare("method", this.token);
    else this.mention([{ kind: "value", owner }]);
  }
}
