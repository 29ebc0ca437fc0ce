// Works out what an expression of a script is, as far as that is plain without running it: literals, constants, enums,
// spreads, and calls of functions that only put such values together. All else is `unknown`.
import type { Node, ObjectExpression, TSEnumDeclaration, TemplateLiteral } from "@babel/types";
import { type Span, error } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { type Json, isUndefined } from "../json.js";
import type { Annotation, Closure } from "./code.js";
import { XSTATE_GLOBALS, calledExport, isXState, memberOfCode } from "./library.js";
import { type Binding, type Scope, origin } from "./scope.js";
import { bare, isCall, isFunction, isMember, namesInPattern, plainKeyOf } from "./syntax.js";

const MOST_CALLS_DEEP = 30;
const MOST_STEPS = 2_000_000;
const LONGEST_TEXT = 1_000_000;

function tooLarge(span: Span): Failure {
  return new Failure([
    error(
      "too-large",
      span,
      "The machine's config is too large to work out.",
      "Split the machine.",
    ),
  ]);
}

const isKnown = ({ code }: Json): boolean => code?.kind !== "unknown";
const isPlain = ({ items, fields, code }: Json): boolean => !items && !fields && !code;
const isTruthy = (json: Json): boolean => !isPlain(json) || Boolean(json.value);

function inJavaScriptOrder(fields: Iterable<readonly [string, Json]>): Map<string, Json> {
  return new Map(Object.entries(Object.fromEntries(fields)));
}

/** Of two plain values. Undefined for an operator that no config needs. */
export function operated(
  operator: string,
  left: Json["value"],
  right: Json["value"],
): Json["value"] {
  if (operator === "===" || operator === "!==") return (left === right) === (operator === "===");
  if (operator === "+" && (typeof left === "string" || typeof right === "string"))
    return String(left) + String(right);
  if (typeof left !== "number" || typeof right !== "number") return undefined;
  return {
    "+": left + right,
    "-": left - right,
    "*": left * right,
    "/": left / right,
    "**": left ** right,
  }[operator];
}

export class Constants {
  private readonly known = new Map<Binding, Json | undefined>();
  private depth = 0;
  private steps = 0;

  valueOf(written: Node, scope: Scope): Json {
    const [node, span] = [bare(written), scope.spanOf(written)];
    if (++this.steps > MOST_STEPS) throw tooLarge(span);
    const json = this.partsOf(node, scope) ?? { code: { kind: "unknown", node, scope } };
    if (typeof json.value === "string" && json.value.length > LONGEST_TEXT) throw tooLarge(span);
    const cast =
      written.type === "TSAsExpression" || written.type === "TSTypeAssertion"
        ? written.typeAnnotation
        : undefined;
    const isConst = cast?.type === "TSTypeReference" && plainKeyOf(cast.typeName) === "const";
    return { ...json, span, ...(cast && !isConst && { annotation: { node: cast, scope } }) };
  }

  private partsOf(node: Node, scope: Scope): Omit<Json, "span"> | undefined {
    if (isFunction(node)) return { code: { kind: "function", node, scope } };
    if (isCall(node)) return this.called(node, scope);
    if (isMember(node)) {
      const key = plainKeyOf(node.property, node.computed) ?? this.keyOf(node.property, scope);
      const owner = this.valueOf(node.object, scope);
      if (node.type === "OptionalMemberExpression" && (isUndefined(owner) || owner.value === null))
        return {};
      return key === undefined ? undefined : this.memberOf(owner, key);
    }
    if (
      node.type === "StringLiteral" ||
      node.type === "NumericLiteral" ||
      node.type === "BooleanLiteral"
    )
      return { value: node.value };
    if (node.type === "TSQualifiedName")
      return this.memberOf(this.valueOf(node.left, scope), node.right.name);
    if (node.type === "NullLiteral") return { value: null };
    if (node.type === "Identifier") return this.named(node.name, scope);
    if (node.type === "ObjectExpression") return this.object(node, scope);
    if (node.type === "ArrayExpression") return this.list(node.elements, scope);
    if (node.type === "TemplateLiteral") return this.template(node, scope);
    if (node.type === "TSEnumDeclaration") return this.enumeration(node, scope);
    return this.operation(node, scope);
  }

  private operation(node: Node, scope: Scope): Omit<Json, "span"> | undefined {
    if (node.type === "UnaryExpression") {
      const operand = this.valueOf(node.argument, scope);
      if (node.operator === "void" && isPlain(operand)) return {};
      if (node.operator === "!" && isKnown(operand)) return { value: !isTruthy(operand) };
      return node.operator === "-" && typeof operand.value === "number"
        ? { value: -operand.value }
        : undefined;
    }
    if (node.type === "BinaryExpression") {
      const [left, right] = [this.valueOf(node.left, scope), this.valueOf(node.right, scope)];
      const value =
        isPlain(left) && isPlain(right)
          ? operated(node.operator, left.value, right.value)
          : undefined;
      return value === undefined ? undefined : { value };
    }
    if (node.type === "ConditionalExpression") {
      const test = this.valueOf(node.test, scope);
      return isKnown(test)
        ? this.valueOf(isTruthy(test) ? node.consequent : node.alternate, scope)
        : undefined;
    }
    if (node.type !== "LogicalExpression") return undefined;
    const left = this.valueOf(node.left, scope);
    const goesOn = {
      "&&": isTruthy(left),
      "||": !isTruthy(left),
      "??": left.value === null || isUndefined(left),
    };
    if (!isKnown(left)) return undefined;
    return goesOn[node.operator] ? this.valueOf(node.right, scope) : left;
  }

  private keyOf(node: Node, scope: Scope): string | undefined {
    const { value } = this.valueOf(node, scope);
    return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
  }

  private named(name: string, scope: Scope): Omit<Json, "span"> | undefined {
    const binding = scope.find(name);
    if (binding) return { ...(this.bound(binding) ?? { code: { kind: "unknown" } }), name };
    if (name === "undefined") return {};
    const exported = XSTATE_GLOBALS.get(name);
    return exported === undefined ? undefined : { code: { kind: "export", name: exported } };
  }

  /** A constant that is defined by itself is unknown. */
  private bound(written: Binding | undefined): Omit<Json, "span"> | undefined {
    const binding = origin(written, "value");
    if (!binding) return undefined;
    if (binding.kind === "given") return binding.json;
    if (binding.kind === "imported")
      return this.imported(binding.from, binding.name, binding.node, binding.scope);
    const annotation =
      binding.typed && ({ node: binding.typed, scope: binding.scope } as Annotation);
    if (binding.kind === "unknown") return { code: { kind: "unknown" }, annotation };
    if (!this.known.has(binding)) {
      this.known.set(binding, undefined);
      const whole = this.valueOf(binding.node, binding.scope);
      const own = this.along(whole, binding.keys ?? []);
      this.known.set(binding, { ...own, annotation: annotation ?? own.annotation });
    }
    return this.known.get(binding);
  }

  private along(whole: Json, keys: readonly string[] | undefined): Json {
    const { span } = whole;
    const unknown: Json = { span, code: { kind: "unknown" } };
    return (
      keys?.reduce(
        (json, key): Json => ({ span, ...(this.memberOf(json, key) ?? unknown) }),
        whole,
      ) ?? unknown
    );
  }

  private imported(
    from: string,
    name: string,
    node: Node,
    scope: Scope,
  ): Omit<Json, "span"> | undefined {
    if (isXState(from))
      return { code: { kind: "export", name: /^(\*|default|actions)$/.test(name) ? "" : name } };
    const module = name === "*" ? scope.module.modules.imported(scope, from, node) : undefined;
    return module && { code: { kind: "module", module } };
  }

  private memberOf(owner: Json, key: string): Omit<Json, "span"> | undefined {
    const { fields, items, code, gaps } = owner;
    const own =
      code?.kind === "module"
        ? this.bound(code.module.exported(key, "value"))
        : code
          ? memberOfCode(owner, key)
          : fields?.get(key);
    if (own) return { ...own, name: key };
    if (gaps?.length || code) return { code: { kind: "unknown" }, name: key };
    if (items) return key === "length" ? { value: items.length } : items[Number(key)];
    return fields && {};
  }

  private object({ properties }: ObjectExpression, scope: Scope): Omit<Json, "span"> {
    const [fields, gaps] = [[] as (readonly [string, Json])[], [] as Span[]];
    for (const property of properties) {
      if (property.type === "SpreadElement") {
        const spread = this.valueOf(property.argument, scope);
        for (const field of spread.fields ?? []) fields.push(field);
        gaps.push(...(spread.code ? [scope.spanOf(property)] : (spread.gaps ?? [])));
        continue;
      }
      const key = plainKeyOf(property.key, property.computed) ?? this.keyOf(property.key, scope);
      const isGetter = property.type === "ObjectMethod" && property.kind !== "method";
      const value = this.valueOf(
        property.type === "ObjectMethod" ? property : property.value,
        scope,
      );
      if (key === undefined || isGetter) gaps.push(scope.spanOf(property.key));
      else fields.push([key, { ...value, span: scope.spanOf(property.key) }]);
    }
    return { fields: inJavaScriptOrder(fields), gaps };
  }

  private list(elements: readonly (Node | null)[], scope: Scope): { items: Json[]; gaps: Span[] } {
    const gaps: Span[] = [];
    const items = elements.flatMap((element) => {
      if (element?.type !== "SpreadElement") return element ? this.valueOf(element, scope) : [];
      const spread = this.valueOf(element.argument, scope);
      gaps.push(...(spread.items ? (spread.gaps ?? []) : [spread.span]));
      this.steps += spread.items?.length ?? 0;
      return spread.items ?? { ...spread, code: { kind: "unknown" } as const };
    });
    return { items, gaps };
  }

  private template(
    { quasis, expressions }: TemplateLiteral,
    scope: Scope,
  ): Omit<Json, "span"> | undefined {
    const parts = expressions.map((each) => this.keyOf(each, scope));
    if (parts.includes(undefined)) return undefined;
    return {
      value: quasis.map(({ value }, index) => (value.cooked ?? "") + (parts[index] ?? "")).join(""),
    };
  }

  private enumeration({ members }: TSEnumDeclaration, scope: Scope): Omit<Json, "span"> {
    let next = 0;
    const fields = members.map(({ id, initializer }) => {
      const json: Json = initializer
        ? this.valueOf(initializer, scope)
        : { span: scope.spanOf(id), value: next };
      next = Number(json.value) + 1;
      return [plainKeyOf(id) ?? "", json] as const;
    });
    return { fields: new Map(fields) };
  }

  private called(
    node: Node & { type: "CallExpression" | "OptionalCallExpression" },
    scope: Scope,
  ): Omit<Json, "span"> | undefined {
    const [callee, [first]] = [bare(node.callee), node.arguments];
    if (plainKeyOf(callee) === "require" && first?.type === "StringLiteral")
      return this.imported(first.value, "*", first, scope);
    if (callee.type === "SequenceExpression")
      return this.called({ ...node, callee: callee.expressions.at(-1) ?? callee }, scope);
    const [method, owner] = isMember(callee)
      ? [plainKeyOf(callee.property, callee.computed), callee.object]
      : [];
    const args = (): Json[] => this.list(node.arguments, scope).items;
    if (owner && plainKeyOf(owner) === "Object") return method === "freeze" ? args()[0] : undefined;
    const subject = owner && this.valueOf(owner, scope);
    const own =
      subject && method !== undefined
        ? this.memberOf(subject, method)
        : this.valueOf(callee, scope);
    const typeArguments = (node.typeParameters?.params ?? []).map((each) => ({
      node: each,
      scope,
    }));
    if (own?.code?.kind === "export")
      return calledExport(own.code, subject, { args: args(), typeArguments, node, scope });
    const result = own?.code?.kind === "function" ? this.applied(own.code, args()) : undefined;
    return result && isKnown(result)
      ? { ...result, name: own?.name }
      : { code: { kind: "unknown", node, scope }, name: own?.name };
  }

  /** Only a body of declarations and one `return` is followed. */
  applied({ node, scope: outer }: Closure, args: readonly Json[]): Json | undefined {
    const statements = node.body.type === "BlockStatement" ? node.body.body : [];
    const last = statements.at(-1);
    const result =
      node.body.type === "BlockStatement"
        ? last?.type === "ReturnStatement" && last.argument
        : node.body;
    const isSimple = statements.slice(0, -1).every(({ type }) => type.endsWith("Declaration"));
    if (!result || !isSimple || node.async || node.generator || this.depth === MOST_CALLS_DEEP)
      return undefined;
    const scope = outer.inner();
    for (const [index, parameter] of node.params.entries()) {
      const given = args[index] ?? { span: outer.spanOf(parameter) };
      const hasDefault = parameter.type === "AssignmentPattern";
      const value = hasDefault && isUndefined(given) ? this.valueOf(parameter.right, scope) : given;
      for (const [name, keys] of namesInPattern(hasDefault ? parameter.left : parameter))
        scope.names.value.set(name, { kind: "given", json: this.along(value, keys) });
    }
    this.depth++;
    const json = this.valueOf(result, scope.inner(statements));
    this.depth--;
    return json;
  }
}
