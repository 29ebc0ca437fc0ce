// The values of a script that JSON has no place for.
import type { Function as FunctionNode, Node, TSType } from "@babel/types";
import type { Json } from "../json.js";
import type { Module, Scope } from "./scope.js";

export interface Annotation {
  readonly node: TSType;
  readonly scope: Scope;
}

export interface Closure {
  readonly kind: "function";
  readonly node: FunctionNode;
  readonly scope: Scope;
}

/** A call of one of XState's functions, such as `assign`. */
export interface BuiltIn {
  readonly kind: "builtIn";
  readonly name: string;
  readonly args: readonly Json[];
  readonly typeArguments: readonly Annotation[];
  readonly node: Node;
  readonly scope: Scope;
}

export interface MachineCode {
  readonly kind: "machine";
  readonly config: Json;
  /** What `setup`, a second argument, `provide` and `withConfig` give. A later one wins. */
  readonly options: readonly Json[];
  /** `createMachine`, `Machine`, `setup` or `createModel`. */
  readonly maker: string;
  readonly typeArguments: readonly Annotation[];
  /** Of a model, the functions that make its events. */
  readonly eventMakers?: Json;
}

export type Code =
  | Closure
  | BuiltIn
  | MachineCode
  /** One of XState's exports, or with an empty name all of them. `owner` is the `setup` or the model that it is a member of. */
  | { readonly kind: "export"; readonly name: string; readonly owner?: BuiltIn }
  | { readonly kind: "module"; readonly module: Module }
  /** Only running the script would tell. */
  | { readonly kind: "unknown"; readonly node?: Node; readonly scope?: Scope };
