// Finds the machines in a script, wherever they are made, and picks one.
import type { Node } from "@babel/types";
import { error, startOf } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { listOf } from "../../../diagnostics/wording.js";
import { type Json, textIn } from "../json.js";
import type { MachineCode } from "./code.js";
import type { Constants } from "./constants.js";
import type { Module, Scope } from "./scope.js";
import { calledNameOf, childrenOf, isFunction, plainKeyOf } from "./syntax.js";

export interface FoundMachine extends Json {
  readonly code: MachineCode;
}

const MAKERS = /^(createMachine|Machine|provide|withConfig|withContext)$/;

/** The name that a node gives to what is inside it. */
function nameGivenBy(node: Node): string | undefined {
  const id =
    node.type === "VariableDeclarator" || node.type === "FunctionDeclaration"
      ? node.id
      : "key" in node
        ? node.key
        : undefined;
  return id ? plainKeyOf(id) : undefined;
}

function scopeInside(node: Node, outer: Scope): Scope {
  if (node.type === "BlockStatement") return outer.inner(node.body);
  if (!isFunction(node)) return outer;
  const scope = outer.inner();
  for (const parameter of node.params) scope.hide(parameter);
  return scope;
}

function machinesIn({ program, scope: top }: Module, constants: Constants): FoundMachine[] {
  const found: FoundMachine[] = [];
  const waiting: { node: Node; scope: Scope; name?: string }[] = [{ node: program, scope: top }];
  for (let next; (next = waiting.pop());) {
    const { node, scope } = next;
    const json = MAKERS.test(calledNameOf(node) ?? "") ? constants.valueOf(node, scope) : undefined;
    if (json?.code?.kind === "machine") found.push({ ...json, code: json.code, name: next.name });
    else {
      const inside = { scope: scopeInside(node, scope), name: nameGivenBy(node) ?? next.name };
      for (const child of childrenOf(node).reverse()) waiting.push({ node: child, ...inside });
    }
  }
  return found;
}

/** `wanted` is a machine's constant or its id, or its number in the file. */
export function pickMachine(
  module: Module,
  constants: Constants,
  wanted: string | undefined,
): FoundMachine {
  const machines = machinesIn(module, constants);
  const namesOf = ({ name, code }: FoundMachine, index: number): string[] =>
    [name, textIn(code.config, "id"), String(index + 1)].filter((each) => each !== undefined);
  const named = (name: string | undefined): FoundMachine[] =>
    machines.filter((each, index) => name === undefined || namesOf(each, index).includes(name));
  const [first, second] = named(wanted);
  if (first && !second) return first;
  const choices = machines.map(
    (each, index) => namesOf(each, index).find((name) => named(name).length === 1) ?? "",
  );
  const [message, remedy] =
    machines.length === 0
      ? ["This file makes no XState machine.", "Import the file that calls createMachine."]
      : [
          first ? "This file has several machines." : `This file has no machine ${wanted ?? ""}.`,
          `Pick ${listOf(choices, "or")} with --machine.`,
        ];
  throw new Failure([
    error("cannot-import", second?.span ?? startOf(module.source), message, remedy),
  ]);
}
