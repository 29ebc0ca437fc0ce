// The typed program that a chart is lowered to. Five printers print it and the interpreter runs it,
// so the choice of transitions, their steps, timers, tasks and snapshots are decided once, in lowering/.
import type {
  Chart,
  ChartEvent,
  ChartState,
  ChartTransition,
  Expression,
  HostMember,
} from "../model/chart.js";
import type { DataType, DeclaredType, RecordType, Typed } from "../model/types.js";

/** A chart's types, and those that only the program has. */
export type Type =
  /** A `node` is a state, a history or the root. A `table` leads from text to text. */
  | {
      readonly kind:
        | "Bool"
        | "Int"
        | "Double"
        | "String"
        | "Long"
        | "node"
        | "event"
        | "error"
        | "table"
        | "void";
    }
  /** A `buffer` is a list that can change. */
  | { readonly kind: "list" | "buffer" | "optional"; readonly of: Type }
  | { readonly kind: "function"; readonly parameters: readonly Type[]; readonly result: Type }
  | DeclaredType
  | Struct;

export interface Struct {
  readonly kind: "struct";
  readonly name: string;
  readonly comment: string;
  readonly fields: readonly Field[];
  /** Two of them are never the same, whatever they hold. */
  readonly hasIdentity?: boolean;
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
  | "not"
  | "and"
  | "or"
  /** `(condition, ifSo, otherwise)` */
  | "choose"
  /** Only of what `Traits.comparesNatively`. Strings compare by code points, and doubles by IEEE 754. */
  | "equal"
  | "notEqual"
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
  | "max"
  /** Of Longs that are not negative, by a divisor that is not 0. */
  | "quotient"
  | "modulo"
  /** Of Ints. They stop at the ends of the range, and give 0 for a divisor of 0. */
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "remainder"
  /** Makes a number from the host an Int or a Double. */
  | "admit"
  | "toDouble"
  | "toLong"
  | "isNaN"
  | "toOptional"
  | "isNil"
  | "isPresent"
  | "orElse"
  /** An optional that is known to be there. */
  | "present"
  /** Calls an optional function. */
  | "runIfPresent"
  | "count"
  | "isEmpty"
  | "at"
  | "last"
  | "contains"
  /** Whether two lists are surely one and the same. It may be false for any two. */
  | "isSameList"
  | "concat"
  | "toBuffer"
  /** The position of the first such item, or else 0. */
  | "indexOf"
  /** The Ints from 0 to just below this one. */
  | "upTo"
  /** These change a buffer. `insertInOrder` takes nodes. */
  | "append"
  | "insertInOrder"
  | "remove"
  | "removeFirst"
  /** Between a node and its position in written order. */
  | "position"
  | "nodeAt"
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
  /** `(job)`: adds to the queue, for a job that has no caller. */
  | "post"
  /** Whether another job is in the queue, behind the running one. */
  | "hasWaitingJobs"
  | "isStopped"
  | "stop"
  /** `(body)`: keeps an exception for the running caller. */
  | "attempt"
  /** `(view, guard): Bool`, which is false if the guard throws. */
  | "holds"
  /** `(error)`: to `onError`. */
  | "report"
  | "log"
  /** `(value)`: gives it back, unless it is too large. Only for `Traits.limitsValues`. */
  | "withinLimit"
  /** `(memory)`: makes it the status that the app reads. */
  | "publish"
  /** Tells observers of the status that was published. */
  | "tellObservers"
  /** `(buffer, other)`: gives it the other's items. Only for `Traits.reusesMemory`. */
  | "refill"
  | "unhandled"
  | "wantsSnapshots"
  | "giveSnapshot"
  | "now"
  /** `(milliseconds, action)`: gives what cancels it. */
  | "schedule";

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
        | { readonly kind: "node"; readonly state: ChartState }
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
            readonly operands: readonly Term[];
          }
        /** `sortedBy` keeps the order of equal items. */
        | {
            readonly kind: "each";
            readonly operator: "map" | "filter" | "any" | "all" | "sortedBy";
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
        /** Starts a task, and gives what cancels it. Fixed code then posts `endWork` or `failTask`. */
        | {
            readonly kind: "launch";
            readonly member: HostMember;
            readonly operands: readonly Term[];
            readonly work: Term;
            readonly done: Lambda;
          }
      ));

/** What a simulation shows. It changes nothing, and is never printed. */
export type Note =
  | { readonly kind: "taken"; readonly transition: ChartTransition }
  | { readonly kind: "entry" | "exit"; readonly state: ChartState }
  | { readonly kind: "settled" };

export interface NodeCase {
  readonly state: ChartState;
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
  /** Backwards, the body may remove its own item. */
  | {
      readonly kind: "for";
      readonly local: Local;
      readonly value: Term;
      readonly isBackwards: boolean;
      readonly body: readonly Statement[];
    }
  | { readonly kind: "while"; readonly value: Term; readonly body: readonly Statement[] }
  /** Where no case fits, or one ends without a return, the next statement runs. */
  | { readonly kind: "switchNode"; readonly value: Term; readonly cases: readonly NodeCase[] }
  | { readonly kind: "switchEvent"; readonly value: Term; readonly cases: readonly EventCase[] }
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
  /** It is made from the chart's own states and actions, and is printed before the rest. */
  readonly isOwn?: boolean;
  readonly body: readonly Statement[];
}

/** Where a language needs less than all of the program. None of it changes what a chart does. */
export interface Traits {
  readonly hostThrows: boolean;
  /** Assigning a struct copies it. */
  readonly copiesStructs: boolean;
  /** Two memories take turns as the settled one. No status and no other thread may keep one. */
  readonly reusesMemory?: boolean;
  /** A transition without an action is made once, as a constant: faster, and longer to read. */
  readonly sharesTransitions?: boolean;
  /** A value that grows without end stops the chart, before it fills the memory. */
  readonly limitsValues?: boolean;
  /** The kinds of value from the host that must be clamped, copied or otherwise made the chart's own. */
  readonly admits: readonly DataType["kind"][];
  /** Whether the language has an `equal` for a list, a record or an optional. */
  comparesNatively(type: Type): boolean;
}

/** What a chart uses. Neither the program nor the fixed code has anything for the rest. */
export type Features = Readonly<
  Record<
    | "nesting"
    | "regions"
    /** One event can fire several transitions. */
    | "rivals"
    | "timers"
    | "tasks"
    | "work"
    | "eventless"
    | "raising"
    | "finishing",
    boolean
  >
>;

/** The procedures that fixed code calls, by these names. Every other one is reached from them. */
export type EntryPoint =
  | "start"
  | "send"
  | "can"
  | "snapshot"
  | "restore"
  /** `(a, b: memory): Bool`: whether two show the same status. */
  | "sameStatus"
  | "cancelAll"
  /** `(work, choice)` */
  | "endWork"
  /** `(work, error)` */
  | "failTask";

export interface ChartProgram {
  readonly chart: Chart;
  readonly features: Features;
  /** The root, the states and the histories, in written order. */
  readonly nodes: readonly ChartState[];
  /** All that a status and a snapshot are made from. */
  readonly memory: Struct;
  /** The fields that fixed code reads: the running chart's two memories, and what a status shows of one. */
  readonly fields: {
    readonly memory: Field;
    readonly settled: Field;
    readonly active: Field;
    readonly finished: Field;
    readonly variables: ReadonlyMap<Typed, Field>;
  };
  readonly entryPoints: Readonly<Partial<Record<EntryPoint, Procedure>>>;
}
