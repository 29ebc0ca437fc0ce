// What XState's own functions give, without XState.
import { type Json, fieldOf } from "../json.js";
import type { BuiltIn, Code, MachineCode } from "./code.js";

/** A snippet from XState's visualizer uses these without importing them. */
export const XSTATE_GLOBALS = new Map([
  ...["Machine", "createMachine", "setup", "assign", "raise", "send", "sendParent"].map(
    (name) => [name, name] as const,
  ),
  ...["XState", "actions"].map((name) => [name, ""] as const),
]);

export function isXState(path: string): boolean {
  return /^(xstate(-?v?\d)?(\/.*)?|@xstate\/fsm)$/.test(path);
}

export function memberOfCode({ code }: Json, name: string): Omit<Json, "span"> | undefined {
  if (code?.kind === "export" && code.name === "")
    return { code: { kind: "export", name: name === "actions" ? "" : name } };
  if (code?.kind === "machine")
    return name === "config" ? code.config : { code: { kind: "export", name } };
  if (code?.kind !== "builtIn" || (code.name !== "setup" && code.name !== "createModel"))
    return undefined;
  return name === "initialContext" ? code.args[0] : { code: { kind: "export", name, owner: code } };
}

function withContext(config: Json, context: Json | undefined): Json {
  return context && config.fields
    ? { ...config, fields: new Map([...config.fields, ["context", context]]) }
    : config;
}

function machineOf(
  name: string,
  owner: BuiltIn | undefined,
  [config, ...options]: readonly Json[],
  call: Omit<BuiltIn, "kind" | "name">,
): MachineCode | undefined {
  if (!config) return undefined;
  const machine = {
    kind: "machine",
    config,
    options,
    maker: owner?.name ?? name,
    typeArguments: call.typeArguments,
  } as const;
  if (!owner)
    return { ...machine, config: withContext(config, options[1]), options: options.slice(0, 1) };
  if (owner.name === "setup") return { ...machine, options: owner.args };
  const [context, makers] = owner.args;
  return {
    ...{ ...machine, typeArguments: owner.typeArguments, eventMakers: fieldOf(makers, "events") },
    config: withContext(config, fieldOf(config, "context") ?? context),
  };
}

/** `subject` is what stands before the dot, if anything does. */
export function calledExport(
  { name, owner }: Code & { readonly kind: "export" },
  subject: Json | undefined,
  call: Omit<BuiltIn, "kind" | "name">,
): Omit<Json, "span"> | undefined {
  const [{ args }, machine] = [call, subject?.code?.kind === "machine" ? subject.code : undefined];
  if (machine) {
    if (name === "withContext")
      return { code: { ...machine, config: withContext(machine.config, args[0]) } };
    if (name !== "provide" && name !== "withConfig") return undefined;
    return {
      code: {
        ...machine,
        options: [...machine.options, ...args.slice(0, 1)],
        config: withContext(machine.config, args[1]),
      },
    };
  }
  if (name === "createMachine" || name === "Machine") {
    const code = machineOf(name, owner, args, call);
    return code && { code };
  }
  if (name === "createStateConfig" || name === "createAction") return args[0];
  if (name === "extend" && owner) return { code: { ...owner, args: [...owner.args, ...args] } };
  return { code: { kind: "builtIn", name, ...call } };
}
