// Follows a script's function with stand-ins for its arguments, and so finds the expression that it stands for.
// Constants and helpers are written out in place, and `if` with `return` becomes a conditional.
import type { Node, ObjectExpression, TemplateLiteral } from "@babel/types";
import type { Constants } from "../script/constants.js";
import type { Scope } from "../script/scope.js";
import {
  bare,
  bodyOf,
  calledNameOf,
  isCall,
  isFunction,
  isMember,
  namesInPattern,
  plainKeyOf,
} from "../script/syntax.js";
import { Members } from "./members.js";
import { Operators, choice, literal, logic, not } from "./operators.js";
import { type Type, untranslatable } from "./types.js";
import {
  type Locals,
  NIL,
  STRING,
  type Term,
  UNARY,
  type Value,
  type Writer,
  hasAllFields,
  inBrackets,
  joined,
  term,
  valueOfJson,
} from "./values.js";

export interface Place {
  readonly scope: Scope;
  readonly locals: Locals;
}

type Read = (node: Node, place: Place) => Value;

const MOST_CALLS_DEEP = 8;
const MOST_STEPS = 20_000;

export class Expressions {
  readonly operators: Operators;
  readonly members: Members;
  /** The names of the lambdas that are being written. */
  private readonly items: string[] = [];
  private depth = 0;
  private steps = 0;

  /** `isTaken` says whether a variable or a parameter may have a name. */
  constructor(
    private readonly writer: Writer,
    private readonly constants: Constants,
    private readonly isTaken: (name: string) => boolean,
  ) {
    this.operators = new Operators(writer);
    this.members = new Members(writer, this.operators, (...given) => this.lambda(...given));
  }

  /** For each piece of a machine's code. A few helpers that call each other twice could take for ever. */
  begin(): void {
    this.steps = 0;
  }

  /** A value that is no function stands for itself, as XState takes either. */
  apply(
    callee: Value,
    args: readonly Value[],
    read: Read = (node, place) => this.valueOf(node, place),
  ): Value {
    if (callee.kind !== "function") return callee;
    const { node } = callee;
    if (node.async || node.generator || this.depth === MOST_CALLS_DEEP) untranslatable();
    this.depth++;
    try {
      const place = this.placeIn(callee, args);
      return node.body.type === "BlockStatement"
        ? this.resultOf(node.body.body, place, read)
        : read(node.body, place);
    } finally {
      this.depth--;
    }
  }

  /** `a && b` can be translated as a condition where it cannot as a value. */
  resultAsTest(callee: Value & { readonly kind: "function" }, args: readonly Value[]): Value {
    return this.apply(callee, args, (node, place) => this.testOf(node, place));
  }

  /** Inside a function that is called with these. */
  placeIn(
    { node, scope, locals = new Map() }: Value & { readonly kind: "function" },
    args: readonly Value[],
  ): Place {
    return node.params.reduce(
      (place, parameter, index) =>
        this.bind(parameter, () => args[index] ?? untranslatable(), place),
      { scope, locals },
    );
  }

  bind(pattern: Node, whole: () => Value, { scope, locals }: Place): Place {
    const along = (keys: readonly string[] | undefined): Value =>
      keys?.reduce((owner, key) => this.members.field(owner, key), whole()) ?? untranslatable();
    return {
      scope,
      locals: new Map([
        ...locals,
        ...namesInPattern(pattern).map(([name, keys]) => [name, (): Value => along(keys)] as const),
      ]),
    };
  }

  /** After a `const`. Undefined for a statement of another kind, but for one that only helps TypeScript. */
  after(statement: Node, place: Place): Place | undefined {
    const isAssertion =
      statement.type === "ExpressionStatement" &&
      calledNameOf(statement.expression) === "assertEvent";
    if (
      isAssertion ||
      statement.type === "EmptyStatement" ||
      /^TS\w+Declaration$/.test(statement.type)
    )
      return place;
    if (statement.type !== "VariableDeclaration") return undefined;
    return statement.declarations.reduce((before, { id, init }) => {
      // One that nothing reads might still have done something.
      const value = init ? this.valueOf(init, before) : untranslatable();
      return this.bind(id, () => value, before);
    }, place);
  }

  /** Whether JavaScript takes it for true. */
  testOf(written: Node, place: Place): Value {
    const node = bare(written);
    if (isCall(node))
      return this.operators.truth(this.called(bare(node.callee), node.arguments, place, true));
    if (node.type !== "LogicalExpression" || node.operator === "??")
      return this.operators.truth(this.valueOf(node, place));
    return logic(node.operator, this.testOf(node.left, place), () =>
      this.testOf(node.right, place),
    );
  }

  valueOf(written: Node, place: Place): Value {
    const node = bare(written);
    if (++this.steps > MOST_STEPS) untranslatable();
    const value = this.plainValueOf(node, place);
    return written.type === "TSNonNullExpression" && value.kind === "term"
      ? { ...value, isSure: true }
      : value;
  }

  private plainValueOf(node: Node, place: Place): Value {
    const [{ operators, members }, inner] = [
      this,
      (part: Node): Value => this.valueOf(part, place),
    ];
    if (isFunction(node)) return { kind: "function", node, ...place };
    if (isCall(node)) return this.called(bare(node.callee), node.arguments, place);
    if (isMember(node) && this.isLocal(node, place)) {
      const [key, isSafe] = [
        plainKeyOf(node.property, node.computed),
        node.type === "OptionalMemberExpression",
      ];
      return key === undefined
        ? members.item(inner(node.object), inner(node.property), isSafe)
        : members.field(inner(node.object), key, isSafe);
    }
    if (node.type === "Identifier" && place.locals.has(node.name))
      return place.locals.get(node.name)?.() ?? NIL;
    if (node.type === "ObjectExpression") return this.object(node, place);
    if (node.type === "TemplateLiteral") return this.template(node, place);
    if (node.type === "BinaryExpression")
      return operators.binary(node.operator, inner(node.left), inner(node.right));
    if (node.type === "LogicalExpression")
      return operators.either(node.operator, inner(node.left), () => inner(node.right));
    if (node.type === "ConditionalExpression")
      return choice(
        this.testOf(node.test, place),
        () => inner(node.consequent),
        () => inner(node.alternate),
      );
    if (node.type === "UnaryExpression" && node.operator === "!")
      return not(this.testOf(node.argument, place));
    if (
      node.type === "UnaryExpression" &&
      node.operator === "-" &&
      node.argument.type !== "NumericLiteral"
    ) {
      const operand = operators.number(inner(node.argument));
      return term(`-${inBrackets(operand, UNARY + 1)}`, operand.type, UNARY);
    }
    if (node.type === "ArrayExpression") {
      const parts = node.elements.map((each) => {
        const isSpread = each?.type === "SpreadElement";
        return { value: inner((isSpread ? each.argument : each) ?? untranslatable()), isSpread };
      });
      return { kind: "list", parts };
    }
    // A local would be mistaken for a constant of the same name.
    if (node.type === "UnaryExpression" && node.argument.type !== "NumericLiteral")
      untranslatable();
    return valueOfJson(this.constants.valueOf(node, place.scope));
  }

  /** Whether a chain of members is more than a constant's name and some dots. */
  private isLocal(written: Node, place: Place): boolean {
    const node = bare(written);
    if (node.type === "Identifier") return place.locals.has(node.name);
    return !isMember(node) || node.computed || this.isLocal(node.object, place);
  }

  private called(callee: Node, written: readonly Node[], place: Place, isTest = false): Value {
    const [{ operators, members }, [first], args] = [
      this,
      written,
      (): Value[] => written.map((each) => this.valueOf(each, place)),
    ];
    const isGlobal = (node: Node, name: string): boolean =>
      node.type === "Identifier" && node.name === name && !place.scope.find(name);
    if (first && isGlobal(callee, "Boolean")) return this.testOf(first, place);
    if (first && isGlobal(callee, "String")) return operators.text(this.valueOf(first, place));
    const method = isMember(callee) ? plainKeyOf(callee.property, callee.computed) : undefined;
    if (isMember(callee) && method !== undefined) {
      if (isGlobal(callee.object, "Math")) return members.math(method, args());
      const owner = this.writer.learner.attempt(() => this.valueOf(callee.object, place));
      if (owner && owner.kind !== "object")
        return members.call(owner, method, args(), callee.type === "OptionalMemberExpression");
    }
    const own = this.valueOf(callee, place);
    if (own.kind !== "function") return untranslatable();
    return isTest ? this.resultAsTest(own, args()) : this.apply(own, args());
  }

  private resultOf(statements: readonly Node[], start: Place, read: Read): Value {
    let place = start;
    for (const [index, statement] of statements.entries()) {
      const [rest, here] = [statements.slice(index + 1), place];
      if (statement.type === "ReturnStatement")
        return statement.argument ? read(statement.argument, place) : NIL;
      if (statement.type === "IfStatement") {
        const branch = (body: Node | null | undefined): Value => {
          const own = bodyOf(body);
          // Its own names must not reach the rest.
          const leaks =
            own.at(-1)?.type !== "ReturnStatement" &&
            own.some(({ type }) => type === "VariableDeclaration");
          return leaks ? untranslatable() : this.resultOf([...own, ...rest], here, read);
        };
        return choice(
          this.testOf(statement.test, place),
          () => branch(statement.consequent),
          () => branch(statement.alternate),
        );
      }
      place = this.after(statement, place) ?? untranslatable();
    }
    return NIL;
  }

  private object({ properties }: ObjectExpression, place: Place): Value {
    const fields = new Map<string, () => Value>();
    let base: Term | undefined;
    for (const property of properties)
      if (property.type === "SpreadElement") {
        const spread = this.valueOf(property.argument, place);
        if (spread.kind === "term" && fields.size === 0 && !base) base = spread;
        else if (spread.kind !== "object" || !hasAllFields(spread)) untranslatable();
        else for (const [key, field] of spread.fields) fields.set(key, field);
      } else {
        const key =
          plainKeyOf(property.key, property.computed) ?? textOf(this.valueOf(property.key, place));
        fields.set(key, () =>
          this.valueOf(property.type === "ObjectMethod" ? property : property.value, place),
        );
      }
    return { kind: "object", fields, base };
  }

  private template({ quasis, expressions }: TemplateLiteral, place: Place): Value {
    const parts = quasis.flatMap(({ value: { cooked = "" } }, index) => [
      ...(cooked === "" ? [] : [literal(cooked)]),
      ...expressions.slice(index, index + 1).map((each) => this.valueOf(each, place)),
    ]);
    if (parts.every((part) => part.kind === "literal"))
      return literal(parts.map(({ value }) => String(value)).join(""));
    return parts
      .map((part) => this.operators.text(part))
      .reduce((sum, part) => joined(sum, "+", part, STRING));
  }

  private lambda(
    callback: Value,
    item: Type,
    write: (result: Value) => Term,
    isTest = false,
  ): Term {
    if (callback.kind !== "function") return untranslatable();
    let name = "each";
    for (let number = 2; this.items.includes(name) || this.isTaken(name); number++)
      name = `each${number}`;
    this.items.push(name);
    try {
      const { text, type } = write(
        isTest
          ? this.resultAsTest(callback, [term(name, item)])
          : this.apply(callback, [term(name, item)]),
      );
      return term(`${name} => ${text}`, type);
    } finally {
      this.items.pop();
    }
  }
}

function textOf(value: Value): string {
  return value.kind === "literal" ? String(value.value) : untranslatable();
}
