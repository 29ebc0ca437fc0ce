import { type Expression, type Reference, isOrdering, typeOf } from "./expression.js";
import { type ValueType, isNumeric, typeName } from "./types.js";
import { type Machine, parametersOf, allTransitions } from "./machine.js";

/** A type worked out from use. No `type` means that the uses do not settle it. */
export interface Inferred {
  readonly type?: ValueType;
  readonly optional: boolean;
}

/** The inferred type, made optional where nil was seen. */
export function wholeType({ type, optional }: Inferred): ValueType | undefined {
  return type && optional && type.kind !== "optional" ? { kind: "optional", of: type } : type;
}

/** A method or property that the machine needs of its impl. */
export interface ImplMember {
  readonly name: string;
  /** Absent for a property. */
  readonly parameters?: readonly (Inferred & { readonly name: string })[];
  /** Absent for a method whose result is never used. */
  readonly result?: Inferred;
}

/** Everything seen of one parameter or result. */
interface Slot {
  readonly types: Map<string, ValueType>;
  optional: boolean;
  used: boolean;
  ordered: boolean;
  name?: string;
}

interface Usage {
  readonly name: string;
  readonly parameters?: Slot[];
  readonly result: Slot;
}

const BOOL: ValueType = { kind: "Bool" };
/** A type crosses one call in a pass; longer chains are rare, and stay unsettled. */
const PASSES = 3;

function emptySlot(): Slot {
  return { types: new Map(), optional: false, used: false, ordered: false };
}

function settle({ types, optional, ordered, used }: Slot): Inferred {
  const seen = [...types.values()];
  if (seen.length === 0) return { type: ordered ? { kind: "Int" } : undefined, optional };
  if (seen.length === 1) return { type: seen[0], optional };
  // A result may be compared with both kinds of number. Arguments keep their own types.
  return { type: used && seen.every(isNumeric) ? { kind: "Double" } : undefined, optional };
}

function note(slot: Slot, type: ValueType | undefined): void {
  if (type) slot.types.set(typeName(type), type);
}

function argumentName(argument: Expression): string | undefined {
  if (argument.kind === "parameter") return argument.name;
  return argument.kind === "enum"
    ? argument.type.charAt(0).toLowerCase() + argument.type.slice(1)
    : undefined;
}

function collect(machine: Machine, usages: Map<string, Usage>, last: boolean): void {
  const usageOf = ({ root, path, args }: Reference): Usage | undefined => {
    const [name] = path;
    if (root !== "impl" || name === undefined) return undefined;
    const own = path.length === 1 ? args : undefined;
    const key = `${name}/${own?.length ?? ""}`;
    const usage = usages.get(key) ?? { name, parameters: own?.map(emptySlot), result: emptySlot() };
    usages.set(key, usage);
    if (path.length === 1) return usage;
    usage.result.used = true;
    return undefined;
  };
  const resultOf = (part: Expression): Slot | undefined =>
    part.kind === "reference" ? usageOf(part)?.result : undefined;
  const known = (part: Expression): ValueType | undefined => {
    const slot = resultOf(part);
    // The guess for an ordered value waits until everything else has had its say.
    return slot ? settle({ ...slot, ordered: slot.ordered && last }).type : typeOf(part);
  };
  const use = (part: Expression, expected?: ValueType): void => {
    const slot = resultOf(part);
    if (slot) {
      slot.used = true;
      note(slot, expected);
    }
    visit(part);
  };
  const visit = (part: Expression): void => {
    if (part.kind === "not") use(part.operand, BOOL);
    else if (part.kind === "logic") for (const operand of part.operands) use(operand, BOOL);
    else if (part.kind === "compare") {
      for (const [side, other] of [
        [part.left, part.right],
        [part.right, part.left],
      ] as const) {
        const slot = resultOf(side);
        if (slot && other.kind === "nil") slot.optional = true;
        else if (slot) slot.ordered ||= isOrdering(part.operator) || other.kind === "reference";
        use(side, known(other));
      }
    } else if (part.kind === "reference") {
      const usage = usageOf(part);
      if (usage && !part.args) usage.result.used = true;
      part.args?.forEach((argument, index) => {
        const slot = usage?.parameters?.[index];
        if (slot) {
          note(slot, known(argument));
          slot.optional ||= argument.kind === "nil" || resultOf(argument)?.optional === true;
          slot.name ??= argumentName(argument);
        }
        use(argument, slot && !known(argument) ? settle(slot).type : undefined);
      });
    }
  };

  for (const state of machine.states.values()) [...state.entry, ...state.exit].forEach(visit);
  for (const { guard, next, action } of allTransitions(machine)) {
    if (guard) use(guard, BOOL);
    action.forEach(visit);
    if (next.kind !== "pop" || !next.event) continue;
    const parameters = parametersOf(machine, next.event.name);
    next.args.forEach((argument, index) => use(argument, parameters[index]?.type));
  }
}

/**
 * What the machine asks of its impl, with types inferred from use. Each arity of a method is a member.
 * With `guesses`, results that are only compared with each other count as `Int`.
 */
export function implMembers(machine: Machine, guesses = true): ImplMember[] {
  const usages = new Map<string, Usage>();
  for (let pass = 1; pass <= PASSES; pass++) collect(machine, usages, guesses && pass === PASSES);
  return [...usages.values()].map(({ name, parameters, result }) => ({
    name,
    parameters: parameters?.map((slot, index) => {
      const unique = parameters.findIndex((other) => other.name === slot.name) === index;
      return {
        ...settle(slot),
        name:
          (unique ? slot.name : undefined) ??
          (parameters.length > 1 ? `value${index + 1}` : "value"),
      };
    }),
    result: result.used ? settle({ ...result, ordered: result.ordered && guesses }) : undefined,
  }));
}

/** `send(String, Int) -> Bool`, or `ctxt.tries: Int` for a property. */
export function describeMember({ name, parameters, result }: ImplMember): string {
  const show = ({ type, optional }: Inferred): string =>
    (type ? typeName(type) : "Any") + (optional ? "?" : "");
  if (!parameters) return `ctxt.${name}: ${show(result ?? { optional: false })}`;
  return `${name}(${parameters.map(show).join(", ")})${result ? ` -> ${show(result)}` : ""}`;
}
