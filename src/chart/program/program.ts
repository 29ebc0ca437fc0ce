// The typed program that a chart is lowered to. Five printers print it and the interpreter runs it,
// so the choice of transitions, their steps, timers, tasks and snapshots are decided once, in lowering/.
import type {
  Chart,
  ChartEvent,
  ChartState,
  ChartTransition,
  Child,
  Expression,
  Func,
  HostMember,
} from "../model/chart.js";
import type { DataType, DeclaredType, RecordType, Typed } from "../model/types.js";
import type { Primitive } from "./primitives.js";

/** A chart's types, and those that only the program has. */
export type Type =
  /** A `table` leads from text to text. */
  | {
      readonly kind:
        "Bool" | "Int" | "Double" | "String" | "Long" | "event" | "error" | "table" | "void";
    }
  /** A `buffer` is a list that can change. */
  | { readonly kind: "list" | "buffer" | "optional"; readonly of: Type }
  | { readonly kind: "function"; readonly parameters: readonly Type[]; readonly result: Type }
  | DeclaredType
  | Struct;

export interface Struct {
  readonly kind: "struct";
  readonly name: "Memory" | "Work" | "Tree" | "Choices";
  readonly comment: string;
  readonly fields: readonly Field[];
  /** Two of them are never the same, whatever they hold. */
  readonly hasIdentity?: boolean;
  /** It is the memory of this child's chart, and is declared in that file. */
  readonly home?: Chart;
}

/** Of a struct, or of the running chart. A printer spells its name, and numbers a repeat. */
export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly initial?: Term;
  readonly isMutable?: boolean;
  /** Other threads read it. */
  readonly isShared?: boolean;
  readonly comment?: string;
}

export interface Local {
  readonly kind: "local";
  readonly name: string;
  readonly type: Type;
}

export interface Constant {
  readonly name: string;
  readonly value: Term;
}

export type Operator =
  | Primitive
  | "not"
  | "and"
  | "or"
  /** `(condition, ifSo, otherwise)` */
  | "choose"
  /** A chart's `==`, for what `Traits.comparesNatively`. Strings compare by code points, and doubles by IEEE 754. */
  | "equal"
  | "notEqual"
  /** For the program's own numbers and ASCII text, which every language's plain comparison gets right. */
  | "is"
  | "isNot"
  | "less"
  | "atMost"
  | "greater"
  | "atLeast"
  /** Of Doubles, or of whole numbers that cannot overflow. `over` and `negate` take Doubles alone. */
  | "plus"
  | "minus"
  | "times"
  | "over"
  | "negate"
  /** Of Longs that are not negative, by a divisor that is not 0. */
  | "quotient"
  | "modulo"
  /** Of Ints. They stop at the ends of the range, and give 0 for a divisor of 0. */
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "remainder"
  /** The same for Longs. Their sum and their difference only need `clampLong`. */
  | "multiplyLong"
  | "divideLong"
  | "remainderLong"
  /** Makes a number from the host a Double. */
  | "admitDouble"
  /** `(record, …values)`: a copy with new values for the term's `fields`. Only for `Traits.copiesRecords`. */
  | "with"
  /** What an error holds, if the host threw it as a reason of the term's type. Otherwise nil. */
  | "reasonOf"
  /** The term's one field of an optional record, or nil. */
  | "fieldIfPresent"
  | "toDouble"
  | "toLong"
  | "isNaN"
  | "toOptional"
  | "isNil"
  | "isPresent"
  | "orElse"
  /** An optional that is known to be there. */
  | "present"
  /** The same where the compiler has seen no test for it. */
  | "forced"
  /** The status of a child's chart, from its memory. */
  | "statusOf"
  /** Calls an optional function. */
  | "runIfPresent"
  | "count"
  | "isEmpty"
  | "at"
  /** Only for the program's own lists, as it compares with `is`. A chart's values need `compare` in lowering/data.ts. */
  | "contains"
  /** Whether two lists are surely one and the same. It may be false for any two. */
  | "isSameList"
  | "concat"
  /** A new `Memory` with the same values. */
  | "copy"
  /** The position of the first such item, or else 0. */
  | "indexOf"
  /** The Ints from 0 to just below this one. */
  | "upTo"
  /** These two change a buffer. */
  | "append"
  | "removeFirst"
  | "joinText"
  | "length"
  | "split"
  | "join"
  /** Of an Int or a Long. */
  | "toText"
  | "lookUp"
  | "store"
  | "size"
  // The rest are as in interpreter/text.ts. Those that read give nil for text of another form.
  | "readInt"
  | "readLong"
  | "escape"
  | "unescape"
  | "toBits"
  | "fromBits"
  | "checksum";

/** All that the program asks of a language's fixed code. */
export type RuntimeFunction =
  /** The chart's `Tree`. */
  | "tree"
  /** `(job)`: adds to the queue, for a job that has no caller. */
  | "post"
  /** Whether another job is in the queue, behind the running one. */
  | "hasWaitingJobs"
  | "isStopped"
  | "stop"
  /** `(body)`: keeps an exception for the running caller. */
  | "attempt"
  /** `(isDryRun, guard): Bool`, which is false if the guard throws. */
  | "isTrue"
  /** `(error)`: to `onError`. */
  | "report"
  | "log"
  /** `(value)`: gives it back, unless it is too large. Only for `Traits.isInterpreted`. */
  | "withinLimit"
  /** `(value, costPerItem)`: gives it back, unless the step has done too much work. Only for `Traits.isInterpreted`. */
  | "charge"
  /** `(condition)`, or `(optional, standIn)`: gives it back, or its opposite. Only for `Traits.isReplayed`. */
  | "decide"
  /** Makes the settled memory the status that the app reads. */
  | "publish"
  /** Tells observers of the status that was published. */
  | "tellObservers"
  | "unhandled"
  | "wantsSteps"
  /** `(parts)`: the four strings of a step, to `onTransition`. */
  | "giveStep"
  | "wantsSnapshots"
  | "giveSnapshot"
  | "now"
  /** `(milliseconds, action)`: gives what cancels it. */
  | "schedule";

/** What is done with a list, and with the value of a body for each of its items. */
export type EachOperator =
  | "map"
  | "filter"
  | "any"
  | "all"
  | "find"
  /** By a whole number. Equal items keep their order. */
  | "sortedBy"
  /** The same by a Double, with NaN last. */
  | "sortedByNumber"
  /** The first item of each key, which is a Bool, an Int, a Long, an enum or a String. A key of nil is like no other. */
  | "unique"
  /** Of an optional, and not of a list: the body, which is an optional too, or else nil. */
  | "ifPresent";

export interface Lambda {
  readonly kind: "lambda";
  readonly type: Type;
  readonly parameters: readonly Local[];
  /** One `return`, or statements without any. */
  readonly body: readonly Statement[];
}

export type Term =
  | Local
  | Lambda
  | ({ readonly type: Type } &
      /** Text for an enum's value. Null is nil, or an empty table. */
      (
        | { readonly kind: "literal"; readonly value: boolean | number | string | null }
        /** A node's number, by name. Without a state it is 0, which a slot holds while none of its states is active. */
        | { readonly kind: "node"; readonly state?: ChartState }
        | { readonly kind: "constant"; readonly constant: Constant }
        /** Without `owner`, it is the running chart's. */
        | { readonly kind: "field"; readonly field: Field; readonly owner?: Term }
        | { readonly kind: "recordField"; readonly field: Typed; readonly owner: Term }
        | { readonly kind: "list"; readonly operands: readonly Term[] }
        | {
            readonly kind: "record";
            readonly record: RecordType;
            readonly operands: readonly Term[];
          }
        /** A field that is not given has its initial value. */
        | {
            readonly kind: "make";
            readonly struct: Struct;
            readonly given: ReadonlyMap<Field, Term>;
          }
        | {
            readonly kind: "operation";
            readonly operator: Operator;
            readonly fields?: readonly Typed[];
            readonly operands: readonly Term[];
          }
        | {
            readonly kind: "each";
            readonly operator: EachOperator;
            readonly list: Term;
            readonly item: Local;
            readonly body: Term;
          }
        | {
            readonly kind: "call";
            readonly procedure: Procedure;
            readonly operands: readonly Term[];
          }
        | { readonly kind: "invoke"; readonly callee: Term; readonly operands: readonly Term[] }
        | {
            readonly kind: "runtime";
            readonly name: RuntimeFunction;
            readonly operands: readonly Term[];
          }
        | {
            readonly kind: "host";
            readonly member: HostMember;
            readonly operands: readonly Term[];
            /** Where the source asks this query. It is never printed. */
            readonly site?: Expression;
          }
        /** Sets the `begin` of a task, which calls the host. Fixed code then posts `hearWork`, `endWork` or `failTask`. */
        | {
            readonly kind: "launch";
            readonly member: HostMember;
            readonly operands: readonly Term[];
            readonly work: Term;
            /** For `done`. A stream has those for `opened` and `item` before it. */
            readonly reactions: readonly Lambda[];
          }
      ));

/** What a simulation shows. It changes nothing, and is never printed. */
export type Note =
  | { readonly kind: "taken"; readonly transition: ChartTransition }
  | { readonly kind: "entry" | "exit"; readonly state: ChartState }
  | { readonly kind: "raised"; readonly event: ChartEvent }
  | { readonly kind: "settled" };

export interface SwitchCase {
  /** A node, or a literal Int. */
  readonly label: Term;
  readonly body: readonly Statement[];
}

export interface EventCase {
  readonly event: ChartEvent;
  /** One for each of the event's parameters. */
  readonly bound: readonly Local[];
  readonly body: readonly Statement[];
}

export type Statement =
  | {
      readonly kind: "let";
      readonly local: Local;
      readonly value: Term;
      readonly isMutable: boolean;
    }
  /** The target is a local or a field. */
  | { readonly kind: "assign"; readonly target: Term; readonly value: Term }
  | { readonly kind: "run"; readonly value: Term }
  | { readonly kind: "return"; readonly value?: Term }
  | {
      readonly kind: "if";
      /** With `local`, an optional that is bound to it if it is present. */
      readonly value: Term;
      readonly local?: Local;
      readonly body: readonly Statement[];
      readonly otherwise: readonly Statement[];
      /** The guard that this tests, for a simulation to show. */
      readonly guard?: Expression;
    }
  | {
      readonly kind: "for";
      readonly local: Local;
      readonly value: Term;
      readonly isBackwards: boolean;
      readonly body: readonly Statement[];
    }
  | { readonly kind: "while"; readonly value: Term; readonly body: readonly Statement[] }
  /** Where no case fits, or one ends without a return, the next statement runs. */
  | { readonly kind: "switch"; readonly value: Term; readonly cases: readonly SwitchCase[] }
  | {
      readonly kind: "switchEvent";
      readonly value: Term;
      /** The used file whose events these are, if they are a child's. */
      readonly home?: Chart;
      readonly cases: readonly EventCase[];
      /** It has a case for every event. */
      readonly isComplete: boolean;
    }
  | { readonly kind: "comment"; readonly text: string }
  | { readonly kind: "note"; readonly note: Note };

export interface Procedure {
  /** In camel case. */
  readonly name: string;
  readonly comment?: string;
  readonly parameters: readonly Local[];
  readonly result: Type;
  /** It uses nothing of a running chart. */
  readonly isStatic?: boolean;
  /** It belongs to the support code, which is the same for every chart. */
  readonly isSupport?: boolean;
  /** It is a procedure of the support code that a chart may override. */
  readonly isHook?: boolean;
  readonly overrides?: Procedure;
  /** What it is about, which decides where it is printed. */
  readonly topic?: "events" | ChartState | "snapshots";
  readonly body: readonly Statement[];
}

/** Where a language needs less than all of the program. None of it changes what a chart does. */
export interface Traits {
  readonly hostThrows: boolean;
  /** The program gets notes, and a value that grows without end stops the chart before it fills the memory. */
  readonly isInterpreted?: boolean;
  /** The program follows a trace: it asks what each secret decides, and a task fails only when it is told to. */
  readonly isReplayed?: boolean;
  /** A snapshot may ask to be resumed, as snapshot-text.ts describes. Tests and fakes need that. */
  readonly canResume?: boolean;
  /** The kinds of value from the host that must be clamped, copied or otherwise made the chart's own. */
  readonly admits: readonly DataType["kind"][];
  /** It has a way to copy a record with some fields changed. */
  readonly copiesRecords?: boolean;
  /** Its records have no class, so the chart hides the secret fields of each one that it makes or takes in. */
  readonly hidesFields?: boolean;
  /** Whether the language has an `equal` for a list, a record or an optional. */
  comparesNatively(type: Type): boolean;
}

/** What a chart uses. Support code for one chart has nothing for the rest. */
export const FEATURES = [
  /** A state has children, or the chart has a history. */
  "nesting",
  "timers",
  "tasks",
  "streams",
  /** A task has `fails`. */
  "reasons",
  /** A restore may start a task again. */
  "repeating",
  /** It has timers or tasks. */
  "work",
  /** A task's argument can be nil, or can ask a query that throws. */
  "missingArguments",
  "eventless",
  "raising",
  "finishing",
  "children",
  /** It reads the clock for its trace, even if it has no timer. */
  "tracing",
  /** The chart, a state or a history has a former name. */
  "renaming",
  /** A saved variable holds a list or a string, and so can be long. */
  "longValues",
  /** A snapshot has more than the active states. */
  "entries",
] as const;

export type Features = Readonly<Record<(typeof FEATURES)[number], boolean>>;

/** The support code's procedures that fixed code calls, by these names. */
export type EntryPoint =
  | "start"
  | "send"
  | "can"
  | "snapshot"
  | "restore"
  | "cancelAll"
  /** `(work, reaction)` */
  | "endWork"
  /** The same, for work that goes on. */
  | "hearWork"
  /** `(work, error)` */
  | "failTask";

/** The part of a program that is the same for every chart with these features. It is printed as a base class. */
export interface SupportProgram {
  readonly features: Features;
  readonly entryPoints: Readonly<Partial<Record<EntryPoint, Procedure>>>;
  /** Every other procedure that a chart's own code may call. */
  readonly services: readonly Procedure[];
  readonly fields: readonly Field[];
  readonly structs: readonly Struct[];
}

/** What a status shows, as terms over the memory `view`. The interpreter's has the states and variables of the children too. */
export interface StatusTerms {
  readonly view: Local;
  readonly isActive: ReadonlyMap<ChartState, Term>;
  readonly variables: ReadonlyMap<Typed, Term>;
  /** The call of each func without parameters. */
  readonly funcs: ReadonlyMap<Func, Term>;
  /** In generated code, the status of each child, or nil. */
  readonly children: ReadonlyMap<Child, Term>;
  readonly finished: Term;
}

export interface ChartProgram {
  readonly chart: Chart;
  readonly support: SupportProgram;
  /** The root, the states and the histories, in written order. A node's number is its position here. */
  readonly nodes: readonly ChartState[];
  readonly tree: Constant;
  /** All that a status and a snapshot are made from. */
  readonly memory: Struct;
  /** The memory that steps change, and its copy from when the chart last settled. */
  readonly fields: { readonly memory: Field; readonly settled: Field };
  /** The support code calls these, and they reach all the chart's other procedures. */
  readonly overrides: readonly Procedure[];
  /** `(a, b: Memory): Bool`: whether two memories show the same status. */
  readonly sameStatus: Procedure;
  readonly status: StatusTerms;
  /** The constructor calls it with the chart's inputs, if there are any. */
  readonly takeInputs?: Procedure;
  /** If the chart has a `%trace`: the fields that hold it, and the one whose function gives its text. */
  readonly trace?: { readonly fields: readonly Field[]; readonly text: Field };
  /** `(value)`: sets a variable that a secret may decide. Only for `Traits.isReplayed`. */
  readonly corrections: ReadonlyMap<Typed, Procedure>;
  /** The memories from which the children's statuses are made. */
  readonly childMemories: readonly Struct[];
  /** `(isDone, result)`: ends a child at once, for a test. Only for `Traits.isInterpreted`. */
  readonly childEndings: ReadonlyMap<HostMember, Procedure>;
}
