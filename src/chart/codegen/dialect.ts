import type { Lines } from "../../emit/printing/lines.js";
import type { Chart, ChartEvent, HostMember } from "../model/chart.js";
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
import type { Block, Code, Template } from "./code.js";
import type { PrivateTypes } from "./private-types.js";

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
  readonly body: Block;
  readonly returns: boolean;
}

/** How a language writes a chart's program. It knows syntax alone. */
export interface ChartDialect {
  readonly types: PrivateTypes;
  /** Words in the language's case for a name of this kind. */
  readonly spell: (
    kind: "member" | "static" | "constant" | "node",
    words: readonly string[],
  ) => string;
  /** What can name no node, and no field of a struct. */
  readonly isKeyword: (name: string) => boolean;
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
  list(type: Type, items: readonly Code[], helper: (name: string) => string): Code;
  record(type: RecordType, values: readonly string[], helper: (name: string) => string): Code;
  recordField(field: Typed): string;
  /** A field that is not given has `initial`. */
  make(struct: Struct, values: readonly (PrintedField & { readonly given?: Code })[]): Code;
  call(callee: string, args: readonly Argument[], situation: Situation): string;
  invoke(callee: string, type: Type, args: readonly string[]): string;
  /** A call of a task is what `launch` takes to start it. */
  host(member: HostMember, args: readonly string[], situation: Situation): string;
  /** The same call as a list of its name and its arguments, where a fake host can take a task over. */
  callForFake?(name: string, args: readonly string[]): string;
  /** `hoist` puts a named function before the statement, for a language whose lambdas hold no statements. */
  lambda(
    parameters: readonly PrintedLocal[],
    body: Code | Block,
    hoist: (define: (name: string) => Lines) => string,
  ): string;

  /** What ends a statement. */
  readonly end: string;
  readonly commentSign: string;
  declare(local: PrintedLocal, value: Code, isMutable: boolean): string;
  /** A term that runs for its effects, and has a value. */
  discard(text: string): string;
  when(condition: string, body: Block, otherwise: Block): Lines;
  /** A local lives until its procedure ends, so two blocks must not give one name to values of two types. */
  readonly lacksBlockScope?: true;
  whenPresent(
    local: PrintedLocal,
    value: Code,
    body: Block,
    otherwise: Block,
    newName: (name: string) => string,
  ): Lines;
  forEach(
    local: PrintedLocal,
    list: Code,
    isBackwards: boolean,
    body: Block,
    newName: (name: string) => string,
  ): Lines;
  loop(condition: string, body: Block): Lines;
  /** The compiler knows when a switch has every case, and then refuses code after one that always returns. */
  readonly checksSwitches: boolean;
  switchNumber(
    subject: string,
    cases: readonly (PrintedCase & { readonly label: string })[],
    otherwise: Block,
  ): Lines;
  /** `otherwise` is absent where no event is left. `home` is the file of a child whose events these are. */
  switchEvent(
    subject: string,
    cases: readonly (PrintedCase & {
      readonly event: ChartEvent;
      readonly bound: readonly PrintedLocal[];
    })[],
    otherwise: Block | undefined,
    home: Chart | undefined,
  ): Lines;
  /** An event's argument, in its case. Absent where a case binds them to names. */
  eventField?(
    subject: string,
    event: ChartEvent,
    parameter: Typed,
    home: Chart | undefined,
  ): string;

  /** `body` is a term where the procedure only returns that. */
  procedure(
    name: string,
    procedure: Procedure,
    parameters: readonly PrintedLocal[],
    body: Code | Block,
  ): Lines;
  /** Declares the number of each node. */
  nodes(numbers: readonly (readonly [name: string, number: number])[]): Lines;
  struct(struct: Struct, fields: readonly PrintedField[]): Lines;
  field(field: PrintedField): Lines;
  constant(name: string, type: Type, value: Code): Lines;
}

/** A chart's own code, or the support code, in the pieces that fixed code has slots for. */
export interface PrintedCode {
  readonly structs: Lines;
  readonly fields: Lines;
  readonly constants: Lines;
  readonly methods: Lines;
  readonly statics: Lines;
  /** The helpers, runtime functions and structs that the code uses. They are flags of the fixed code. */
  readonly needs: ReadonlySet<string>;
  /** The helpers alone, as they are spelled. */
  readonly helpers: ReadonlySet<string>;
}

export interface PrintedProgram extends PrintedCode {
  /** The support code's procedures that it calls. */
  readonly services: ReadonlySet<Procedure>;
  /** The constant that holds the chart's tree. */
  readonly tree: string;
  /** The method that the constructor calls with the inputs, if the chart has any. */
  readonly takeInputs?: string;
  /** The field whose function gives the trace, if the chart has one. */
  readonly traceText?: string;
  /** Prints one of the status's terms, given how its memory is written. */
  ofStatus(term: Term, memory: string): string;
}
