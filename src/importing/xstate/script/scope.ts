// What each name in a script stands for, through blocks and relative imports.
import type { Node, Program } from "@babel/types";
import {
  type Diagnostic,
  type SourceText,
  type Span,
  warning,
} from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { decode } from "../../../syntax/decode.js";
import type { Json } from "../json.js";
import {
  bare,
  isMember,
  namesInPattern,
  nodesIn,
  parseScript,
  plainKeyOf,
  spanIn,
  typeAfter,
} from "./syntax.js";

/** Gives the file that an import's path leads to, if there is one. */
export type FindImport = (
  from: string,
  written: string,
) => { readonly path: string; readonly content: Uint8Array | string } | undefined;

export type Binding =
  /** `node` is its first value, or the declaration of a function, an enum or a type. `keys` lead into that value. */
  | {
      readonly kind: "declared";
      readonly node: Node;
      readonly scope: Scope;
      readonly keys?: readonly string[];
      readonly typed?: Node;
    }
  /** `name` is `*` for all of the module. */
  | {
      readonly kind: "imported";
      readonly from: string;
      readonly name: string;
      readonly node: Node;
      readonly scope: Scope;
    }
  | { readonly kind: "given"; readonly json: Json }
  | { readonly kind: "unknown"; readonly scope: Scope; readonly typed?: Node };

/** TypeScript keeps the two kinds of name apart. */
export type Space = "value" | "type";

export class Scope {
  readonly names: Readonly<Record<Space, Map<string, Binding>>> = {
    value: new Map(),
    type: new Map(),
  };

  constructor(
    readonly module: Module,
    private readonly parent?: Scope,
  ) {}

  spanOf(node: Node): Span {
    return spanIn(this.module.source, node);
  }

  find(name: string, space: Space = "value"): Binding | undefined {
    return this.names[space].get(name) ?? this.parent?.find(name, space);
  }

  /** For a block that has these statements. */
  inner(statements: readonly Node[] = []): Scope {
    const scope = new Scope(this.module, this);
    for (const statement of statements) scope.declare(statement);
    return scope;
  }

  /** Names whose values are not known, such as a function's parameters. */
  hide(pattern: Node): void {
    for (const [name] of namesInPattern(pattern))
      this.names.value.set(name, {
        kind: "unknown",
        scope: this,
        typed: pattern.type === "Identifier" ? typeAfter(pattern.typeAnnotation) : undefined,
      });
  }

  declare(node: Node): void {
    const [{ value, type }, own] = [this.names, { kind: "declared", node, scope: this } as const];
    if (node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration") {
      if (node.declaration) this.declare(node.declaration);
    } else if (node.type === "FunctionDeclaration" && node.id) value.set(node.id.name, own);
    else if (node.type === "TSTypeAliasDeclaration" || node.type === "TSInterfaceDeclaration")
      type.set(node.id.name, own);
    else if (node.type === "TSEnumDeclaration")
      for (const names of [value, type]) names.set(node.id.name, own);
    else if (node.type === "ImportDeclaration")
      for (const each of node.specifiers) {
        const name =
          each.type === "ImportSpecifier"
            ? plainKeyOf(each.imported)
            : each.type === "ImportDefaultSpecifier"
              ? "default"
              : "*";
        const binding = {
          kind: "imported",
          from: node.source.value,
          name: name ?? "",
          node: node.source,
          scope: this,
        } as const;
        for (const names of [value, type]) names.set(each.local.name, binding);
      }
    else if (node.type === "VariableDeclaration")
      for (const { id, init } of node.declarations) {
        this.hide(id);
        const typed = id.type === "Identifier" ? typeAfter(id.typeAnnotation) : undefined;
        for (const [name, keys] of namesInPattern(id))
          if (init && keys && !this.module.changedNames.has(name))
            value.set(name, { ...own, node: init, keys, typed });
      }
  }
}

const CHANGING_METHODS = /^(push|pop|shift|unshift|splice|sort|reverse)$/;

/** What an expression changes, if it changes anything. */
function changedBy(node: Node): Node | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (
    node.type === "UpdateExpression" ||
    (node.type === "UnaryExpression" && node.operator === "delete")
  )
    return node.argument;
  if (node.type !== "CallExpression" || !isMember(node.callee)) return undefined;
  const [{ object }, method = ""] = [node.callee, plainKeyOf(node.callee.property)];
  if (method === "assign" && plainKeyOf(object) === "Object") return node.arguments[0];
  return CHANGING_METHODS.test(method) ? object : undefined;
}

export class Module {
  readonly program: Program;
  readonly scope: Scope;
  /** The names that some code assigns to, or changes the inside of. Their first values say nothing. */
  readonly changedNames = new Set<string>();

  constructor(
    readonly source: SourceText,
    readonly modules: Modules,
  ) {
    this.program = parseScript(source);
    for (const [node] of nodesIn(this.program)) {
      let changed = changedBy(node);
      while (changed && isMember((changed = bare(changed)))) changed = changed.object;
      for (const [name] of changed ? namesInPattern(changed) : []) this.changedNames.add(name);
    }
    this.scope = new Scope(this).inner(this.program.body);
  }

  exported(name: string, space: Space, seen = new Set<Module>()): Binding | undefined {
    const [{ scope }, stars] = [this, [] as (Module | undefined)[]];
    if (seen.has(this)) return undefined;
    seen.add(this);
    for (const node of this.program.body) {
      if (node.type === "ExportDefaultDeclaration" && name === "default")
        return { kind: "declared", node: node.declaration, scope };
      if (node.type !== "ExportNamedDeclaration") continue;
      const specifier = node.specifiers.find((each) => plainKeyOf(each.exported) === name);
      const local = specifier?.type === "ExportSpecifier" ? specifier.local.name : "*";
      if (specifier)
        return node.source
          ? { kind: "imported", from: node.source.value, name: local, node: node.source, scope }
          : scope.find(local, space);
    }
    const own = scope.find(name, space);
    if (own && own.kind !== "imported") return own;
    for (const node of this.program.body)
      if (node.type === "ExportAllDeclaration")
        stars.push(this.modules.imported(scope, node.source.value, node.source));
    return stars.map((module) => module?.exported(name, space, seen)).find(Boolean);
  }
}

/** Reads each file once, and only when one of its names is needed. */
export class Modules {
  readonly warnings: Diagnostic[] = [];
  private readonly byPath = new Map<string, Module | undefined>();
  private readonly byImport = new Map<string, Module | undefined>();

  constructor(private readonly findImport: FindImport) {}

  add(source: SourceText): Module {
    const module = new Module(source, this);
    this.byPath.set(source.path, module);
    return module;
  }

  /** Undefined for a package, and with a warning for a file of the app that cannot be read. */
  imported(scope: Scope, written: string, node: Node): Module | undefined {
    const from = scope.module.source.path;
    const key = JSON.stringify([from, written]);
    if (!this.byImport.has(key) && /^(\.|[@~#$]\/|src\/)/.test(written)) {
      const found = this.read(from, written);
      if (typeof found === "string")
        this.warnings.push(
          warning(
            "left-to-do",
            scope.spanOf(node),
            `${written} cannot be read, so nothing from it is translated. ${found}`,
          ),
        );
      this.byImport.set(key, typeof found === "string" ? undefined : found);
    }
    return this.byImport.get(key);
  }

  private read(from: string, written: string): Module | string {
    if (!written.startsWith(".")) return "Only a relative path is followed.";
    try {
      const file = this.findImport(from, written);
      if (!file) return "There is no such script.";
      return this.byPath.get(file.path) ?? this.add(decode(file.path, file.content));
    } catch (thrown) {
      if (thrown instanceof Failure) return thrown.diagnostics[0]?.message ?? "";
      throw thrown;
    }
  }
}

/** Two files may export each other's names in a circle. */
const MOST_HOPS = 50;

/** Follows imports to where a name is declared. One from a package stays an import. */
export function origin(binding: Binding | undefined, space: Space, hops = 0): Binding | undefined {
  if (binding?.kind !== "imported" || binding.name === "*" || hops > MOST_HOPS) return binding;
  const { scope, from, name, node } = binding;
  const module = scope.module.modules.imported(scope, from, node);
  return module ? origin(module.exported(name, space), space, hops + 1) : binding;
}
