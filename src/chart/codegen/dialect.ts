import type { ChartEvent, ChartState, HostMember } from "../model/chart.js";
import type { RecordType, Typed } from "../model/types.js";
import type {
  Field,
  Operator,
  Procedure,
  RuntimeFunction,
  Struct,
  Term,
  Type,
} from "../program/program.js";
import type { Lines } from "../../emit/printing/lines.js";
import type { Code, Template } from "./code.js";

export type Operation = Term & { readonly kind: "operation" };

/** Where a term stands. */
export interface Situation {
  readonly procedure?: Procedure;
  /** In a function that may outlive the call that made it. */
  readonly inLambda: boolean;
  /** In the head of an `if` or a loop. */
  readonly inHead: boolean;
}

export interface PrintedLocal {
  readonly name: string;
  readonly type: Type;
  readonly isUsed: boolean;
}

export interface PrintedField {
  readonly field: Field;
  readonly name: string;
  readonly initial?: Code;
}

export interface Argument extends Code {
  readonly isLambda?: boolean;
}

export interface PrintedCase {
  readonly body: Lines;
  readonly returns: boolean;
}

/** How a language writes a chart's program. It knows syntax alone. */
export interface ChartDialect {
  readonly unit: string;
  /** Words in the language's case for a name of this kind. */
  spell(kind: "member" | "static" | "constant" | "node", words: readonly string[]): string;
  /** What can name no node, and no field of a struct. */
  isKeyword(name: string): boolean;
  /** Those, and what the fixed code declares or calls. */
  isReserved(name: string): boolean;
  /** A member of the running chart, a static procedure or a constant, or a helper of the fixed code. */
  refer(kind: "member" | "static" | "helper", name: string, situation: Situation): string;

  readonly operators: Readonly<
    Record<Operator, Template | ((term: Operation, situation: Situation) => Template)>
  >;
  /** For `not` of an operation, where there is a better way to write it. */
  readonly negations: Readonly<Partial<Record<Operator, Template>>>;
  /** `{0}` is the list, `{1}` the item's name and `{2}` the body. */
  each(term: Term & { readonly kind: "each" }, situation: Situation): Template;
  /** The runtime functions that the fixed code has as properties. */
  readonly properties: readonly RuntimeFunction[];
  literal(
    value: boolean | number | string | null,
    type: Type,
    helper: (name: string) => string,
  ): Code;
  node(name: string): string;
  list(type: Type, items: readonly Code[], helper: (name: string) => string): Code;
  record(type: RecordType, values: readonly string[]): Code;
  recordField(field: Typed): string;
  /** A field that is not given has `initial`. */
  make(
    struct: Struct,
    values: readonly (PrintedField & { readonly given?: Argument })[],
    situation: Situation,
  ): Code;
  call(callee: string, args: readonly Argument[], situation: Situation): string;
  invoke(callee: string, type: Type, args: readonly string[]): string;
  /** A call of a task is what `launch` takes to start it. */
  host(member: HostMember, args: readonly string[], situation: Situation): string;
  /** `hoist` puts a named function before the statement, for a language whose lambdas hold no statements. */
  lambda(
    parameters: readonly PrintedLocal[],
    body: Code | Lines,
    hoist: (define: (name: string) => Lines) => string,
  ): string;

  /** What ends a statement. */
  readonly end: string;
  readonly commentSign: string;
  declare(local: PrintedLocal, value: Code, isMutable: boolean): string;
  /** A term that runs for its effects, and has a value. */
  discard(text: string): string;
  /** `chained` is the `else` as one more `if`, where it is just that. */
  when(condition: string, body: Lines, otherwise: Lines, isChained: boolean): Lines;
  whenPresent(local: PrintedLocal, value: Code, body: Lines, otherwise: Lines): Lines;
  forEach(
    local: PrintedLocal,
    list: Code,
    isBackwards: boolean,
    body: Lines,
    newName: (name: string) => string,
  ): Lines;
  loop(condition: string, body: Lines): Lines;
  /** The compiler knows when a switch has every case, and then refuses code after one that always returns. */
  readonly checksSwitches: boolean;
  /** `otherwise` is absent where `checksSwitches` and no case is left. */
  switchNode(
    subject: string,
    cases: readonly (PrintedCase & { readonly node: string })[],
    otherwise?: Lines,
  ): Lines;
  switchEvent(
    subject: string,
    cases: readonly (PrintedCase & {
      readonly event: ChartEvent;
      readonly bound: readonly PrintedLocal[];
    })[],
    otherwise?: Lines,
  ): Lines;
  /** An event's argument, in its case. Absent where a case binds them to names. */
  eventField?(subject: string, event: ChartEvent, parameter: Typed): string;

  /** `body` is a term where the procedure only returns that. */
  procedure(
    name: string,
    procedure: Procedure,
    parameters: readonly PrintedLocal[],
    body: Code | Lines,
  ): Lines;
  struct(struct: Struct, fields: readonly PrintedField[]): Lines;
  field(field: PrintedField): Lines;
  constant(name: string, type: Type, value: Code): Lines;
}

export interface PrintedProgram {
  /** The names of the nodes, in their order. */
  readonly nodes: ReadonlyMap<ChartState, string>;
  nameOf(field: Field): string;
  readonly structs: Lines;
  readonly fields: Lines;
  readonly constants: Lines;
  readonly methods: Lines;
  readonly statics: Lines;
  /** The helpers and runtime functions that the program uses and the chart's features, as `@if` flags. */
  readonly needs: Readonly<Record<string, boolean>>;
}
