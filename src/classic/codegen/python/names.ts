import { INDENT, escape, local, member } from "../../../emit/languages/python.js";
import { enumConstant, wordSet } from "../../../emit/naming/names.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import type { Lines } from "../../../emit/printing/lines.js";
import type { Machine, State } from "../../model/machine.js";
import type { ValueType } from "../../model/types.js";
import { importsOf } from "../imports.js";
import type { NameRules } from "../name-check.js";
import { stateConstant } from "../names.js";
import { type TypeStyle, printType } from "../print-type.js";
import code from "./machine.py";

export const RUNTIME = fixedCode(code, INDENT);

const API = wordSet(`
  after_enter after_leave before_enter before_leave changeState enter_initial_state forward_data on_data on_unhandled
  restore send_data send_state_data snapshot state transition _builtins _typing`);
const BUILT_IN_NAMES = wordSet("bool float int object str");
/** Names that the generated code needs, and modules that a file of that name would hide. */
const NO_TYPE = wordSet(`
  _event _state annotations any builtins callable collections dict enum isinstance list logging property self threading
  tuple typing`);
const COLLECTIONS = wordSet("dict list set");

export function eventName(machine: Machine, name: string): string {
  return machine.origin === "yaml" ? escape(name) : member(name);
}

export function stateName(state: State): string {
  return escape(stateConstant(state));
}

/** An `Enum` may have members of these names, but type checkers take them for its own properties. */
export function isEnumProperty(name: string): boolean {
  return name === "name" || name === "value";
}

/** How annotations are written inside one class. */
export interface Types {
  /** Whether they need the module `builtins`, as a method hides one of its names. */
  readonly qualified: boolean;
  builtIn(name: string): string;
  of(type: ValueType): string;
}

export function typesAmong(methods: readonly string[]): Types {
  const hidden = new Set(
    methods.filter((name) => BUILT_IN_NAMES.has(name) || COLLECTIONS.has(name)),
  );
  const builtIn = (name: string): string => (hidden.has(name) ? `_builtins.${name}` : name);
  const style: TypeStyle = {
    builtIn: {
      String: builtIn("str"),
      Int: builtIn("int"),
      Double: builtIn("float"),
      Bool: builtIn("bool"),
    },
    enumName: escape,
    optional: (type) => `${type} | None`,
    generic: (name, args) => `${name}[${args.join(", ")}]`,
    list: (item) => `${builtIn("list")}[${item}]`,
    set: (item) => `${builtIn("set")}[${item}]`,
    map: (key, value) => `${builtIn("dict")}[${key}, ${value}]`,
  };
  return { qualified: hidden.size > 0, builtIn, of: (type) => printType(type, style) };
}

export function nameRules(machine: Machine): NameRules {
  return {
    id: "python",
    language: "Python",
    suffixes: ["State", "Impl", "StateChangeEvent", "StateException", "ListenerRegistration"],
    type: {
      spell: escape,
      taken: (name) =>
        RUNTIME.usesType(name) ||
        BUILT_IN_NAMES.has(name) ||
        NO_TYPE.has(name) ||
        name.startsWith("__"),
    },
    // `Enum` keeps `_x_`, `__x` and `mro` for itself.
    state: { spell: stateName, taken: (name) => /^(_\D|mro$)/.test(name) },
    event: {
      spell: (name) => eventName(machine, name),
      taken: (name) => API.has(name) || name.startsWith("__"),
    },
    parameter: { spell: local },
    enumValue: { spell: enumConstant },
    implMember: { spell: member },
  };
}

/** The source's imports of these names. One that only annotations use is never run, so it cannot be circular. */
export function importLines(
  machine: Machine,
  types: ReadonlySet<string>,
  values: ReadonlySet<string> = new Set(),
): Lines {
  const imports = importsOf(machine, nameRules(machine));
  const linesFor = (isWanted: (name: string) => boolean): string[] =>
    imports
      .filter(({ name }) => isWanted(name))
      .map(({ name, from = "" }) => `from ${from} import ${name}`);
  const forTypes = linesFor((name) => types.has(name) && !values.has(name));
  return [
    ...linesFor((name) => values.has(name)),
    ...(forTypes.length > 0 ? ["if _typing.TYPE_CHECKING:", forTypes] : []),
  ];
}
