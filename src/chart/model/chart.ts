import type { Span } from "../../diagnostics/diagnostic.js";
import type { Import, Named } from "../../model/names.js";
import type { DataType, DeclaredType, EnumType, RecordType, Typed } from "./types.js";
import type { Arithmetic, Ordering, Value } from "./values.js";

/** A `%use`, with the file that it leads to. */
export interface Use {
  /** As it is written. */
  readonly path: string;
  readonly span: Span;
  /** Its types have it as their home. */
  readonly file: Chart;
}

/** What a `%chart` or a `%types` source becomes. Every list is in written order. */
export interface Chart extends Named {
  readonly origin: "chart";
  /** The source's file name, without folders. */
  readonly fileName: string;
  readonly package: readonly Named[];
  readonly access?: Named;
  readonly imports: readonly Import[];
  /** A `%types` file has no states, and declares only types, constants and funcs. */
  readonly isTypes: boolean;
  readonly uses: readonly Use[];
  /** How many of its last inputs it remembers, if it has a `%trace`. */
  readonly traceLength?: number;
  /** These lists have only what the source itself declares. */
  readonly types: readonly DeclaredType[];
  readonly constants: readonly Constant[];
  /** The inputs come first, and the result last. */
  readonly variables: readonly Variable[];
  readonly result?: ChartResult;
  readonly children: readonly Child[];
  readonly funcs: readonly Func[];
  readonly members: readonly HostMember[];
  readonly events: readonly ChartEvent[];
  /** The chart as its own outermost state. */
  readonly root: ChartState;
  /** Without the root and the histories. */
  readonly states: readonly ChartState[];
  readonly histories: readonly ChartState[];
  readonly properties: readonly Property[];
  readonly tests: readonly ChartTest[];
  /** The source has errors, and what they cover is left out. */
  readonly isPartial: boolean;
  /** Of what `wholeOf` gives: the chart without its children's parts. */
  readonly own?: Chart;
}

export interface ChartResult {
  readonly type: DataType;
  /** It is nil until the Entry of a final state ends by assigning it. */
  readonly variable: Variable;
}

/** To its parent, a child is a task: its inputs are the parameters. */
export interface Child extends HostMember {
  /** The used file that it runs. */
  readonly file: Chart;
  /** A copy of that for this child alone. Its states, variables, events, funcs and children have the child's name and a dot in front. */
  readonly chart: Chart;
}

export interface Constant extends Typed {
  readonly value: Value;
}

export interface Variable extends Typed {
  /** For an input, and with `firstValue`, this only stands in until the chart has its inputs. */
  readonly initial: Value;
  /** One that reads inputs. */
  readonly firstValue?: Expression;
  readonly isSaved: boolean;
  /** The source cannot assign one that has a role. */
  readonly role?: "input" | "result";
}

/** A pure function. It never calls itself, even through others. */
export interface Func extends Named {
  readonly parameters: readonly Typed[];
  readonly result: DataType;
  readonly body: Expression;
}

/** A method that the host must have. A stream is a task that gives items before it ends. */
export interface HostMember extends Named {
  readonly kind: "query" | "action" | "task";
  readonly parameters: readonly Typed[];
  readonly result?: DataType;
  /** Of a stream, which has no result. */
  readonly item?: DataType;
  /** The source says `secret` before the type of its result or item. */
  readonly isSecret?: boolean;
  /** The reasons for which a task is expected to fail. */
  readonly failure?: FailureType;
  /** A restore starts the task again, where it would otherwise fail it. */
  readonly isRepeatable?: boolean;
  /** In a child's copy of its chart: the child's name and a dot. The host's method keeps its plain name. */
  readonly path?: string;
}

export type FailureType = EnumType | RecordType;

/** What a state hears from its task. Only a stream has the first two. */
export type TaskOutcome = "opened" | "item" | "done" | "failed";

export interface ChartEvent extends Named {
  readonly parameters: readonly Typed[];
  readonly isPrivate: boolean;
  /** In the API alone: it has a child's name, and holds that child's event. */
  readonly isForChild?: boolean;
}

export interface ChartState extends Named {
  readonly kind: "state" | "parallel" | "final" | "history" | "deep history";
  /** Absent for the root of a chart, and for that of a child. */
  readonly parent?: ChartState;
  /** It is the root of a child, and has its name. It is active while the child runs. */
  readonly isChild?: boolean;
  /** Without the histories. */
  readonly children: readonly ChartState[];
  /** What `initial` names, or a history's `default`. Empty where the source has none. */
  readonly initial: readonly ChartState[];
  readonly entry: readonly Statement[];
  readonly exit: readonly Statement[];
  /** What runs while the state is active. */
  readonly work: readonly Work[];
  readonly transitions: readonly ChartTransition[];
}

export type TimeUnit = "ms" | "s" | "min" | "h";
export const MILLISECONDS: Readonly<Record<TimeUnit, number>> = {
  ms: 1,
  s: 1000,
  min: 60_000,
  h: 3_600_000,
};

export interface Timer {
  readonly kind: "timer";
  /** Counts from 1 among its state's timers. */
  readonly position: number;
  /** The tokens of `amount`, with blanks between them. With the unit, this tells it from its state's other timers. */
  readonly writtenAmount: string;
  readonly amount: Expression;
  readonly unit: TimeUnit;
  readonly span: Span;
}

export interface Run {
  readonly kind: "run";
  readonly task: HostMember;
  /** An argument may be the optional of its parameter's type. */
  readonly args: readonly Expression[];
  readonly span: Span;
}

export type Work = Timer | Run;

export type Trigger =
  | { readonly kind: "event"; readonly event: ChartEvent }
  | { readonly kind: "default" | "none" }
  | { readonly kind: "done"; readonly state: ChartState }
  | { readonly kind: "timer"; readonly timer: Timer }
  | { readonly kind: "task"; readonly run: Run; readonly outcome: TaskOutcome };

export interface ChartTransition {
  readonly source: ChartState;
  readonly trigger: Trigger;
  /** As this transition lists them, which may be not at all. */
  readonly parameters: readonly Typed[];
  readonly guard?: Expression;
  /** Empty for `nil`. */
  readonly targets: readonly ChartState[];
  readonly reenters: boolean;
  readonly action: readonly Statement[];
  readonly span: Span;
}

export type BinaryOperator = Arithmetic | Ordering | "==" | "!=" | "??";

/** A pure operation that the language provides. chart/builtins/table.ts has them all. */
export interface BuiltIn {
  /** How a source writes it: after a dot, before its operand, or not at all. */
  readonly form: "member" | "prefix" | "conversion";
  readonly name: string;
  /** It takes no longer on a long list or string than on a short one. */
  readonly isQuick?: boolean;
  /** `type` is the result's. The value of a lambda is the list of its results, one for each item. */
  evaluate(operands: readonly Value[], type: DataType): Value;
}

/** In guards and actions every name is resolved, and every conversion is explicit. */
export type ExpressionShape =
  | { readonly kind: "value"; readonly value: Value }
  | { readonly kind: "constant"; readonly constant: Constant }
  | { readonly kind: "variable"; readonly variable: Variable }
  /** `index` counts among the trigger's parameters. */
  | { readonly kind: "parameter"; readonly name: string; readonly index: number }
  /** A func's parameter, a lambda's, or the name of a `let`. */
  | { readonly kind: "local"; readonly local: Typed }
  | { readonly kind: "in"; readonly state: ChartState }
  | { readonly kind: "list" | "record"; readonly operands: readonly Expression[] }
  | { readonly kind: "query"; readonly query: HostMember; readonly operands: readonly Expression[] }
  | { readonly kind: "call"; readonly func: Func; readonly operands: readonly Expression[] }
  /** The operands are the record, and then the new value of each of these fields. */
  | {
      readonly kind: "with";
      readonly fields: readonly Typed[];
      readonly operands: readonly Expression[];
    }
  /** The operands are the condition and the two branches. */
  | { readonly kind: "conditional"; readonly operands: readonly Expression[] }
  /** `a?.b`. The operands are `a`, and then `local.b` as an optional. `local` is what `a` holds. */
  | { readonly kind: "ifPresent"; readonly local: Typed; readonly operands: readonly Expression[] }
  /** The last operand of a list's built-in, where `local` is each item. It has the type of its operand. */
  | { readonly kind: "lambda"; readonly local: Typed; readonly operand: Expression }
  | { readonly kind: "field"; readonly field: Typed; readonly operand: Expression }
  | { readonly kind: "toOptional"; readonly operand: Expression }
  /** A member's owner is its first operand. */
  | {
      readonly kind: "builtIn";
      readonly builtIn: BuiltIn;
      readonly operands: readonly Expression[];
    }
  | {
      readonly kind: "logic";
      readonly operator: "&&" | "||";
      readonly operands: readonly Expression[];
    }
  /** Both sides have one type, but for `??`, whose left is the optional of its right. */
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    };

export type Expression = ExpressionShape & { readonly type: DataType; readonly span: Span };

export type Statement = { readonly span: Span } &
  /** With `+=` and `-=`, the value is the whole sum or difference. */
  (
    | {
        readonly kind: "assign";
        readonly variable: Variable;
        readonly operator: "=" | "+=" | "-=";
        readonly value: Expression;
      }
    | { readonly kind: "call"; readonly action: HostMember; readonly args: readonly Expression[] }
    | {
        readonly kind: "raise";
        readonly event: ChartEvent;
        readonly args: readonly Expression[];
        /** The event is a child's, and waits until all has settled. */
        readonly isForChild?: boolean;
      }
    /** If a query in it throws, the rest of its block is dropped too. */
    | { readonly kind: "let"; readonly local: Typed; readonly value: Expression }
    | {
        readonly kind: "if";
        /** With it, the condition is an optional, and this is what that holds. */
        readonly local?: Typed;
        readonly condition: Expression;
        readonly body: readonly Statement[];
        readonly otherwise: readonly Statement[];
      }
  );

// What a source says about its own chart: tests and properties. Neither changes generated code.

export interface Property {
  readonly kind: "always" | "possible" | "whenever";
  readonly title: string;
  /** It asks no query, and nor does the response. */
  readonly condition: Expression;
  /** Of a `whenever`: what must hold once the condition does, and within how many milliseconds. */
  readonly response?: Expression;
  readonly within?: number;
  readonly span: Span;
}

export interface ChartTest {
  readonly title: string;
  readonly steps: readonly TestStep[];
  readonly span: Span;
}

/** One timer fires now, whatever the clock says. */
export interface Firing {
  readonly kind: "fire";
  /** As a snapshot has it: `Waiting/1`. */
  readonly key: string;
}

/** The app is killed, and a new chart is restored from the last snapshot. */
export interface Restart {
  readonly kind: "restart";
  /** The milliseconds for which the app is dead. */
  readonly after?: number;
  /** Another snapshot to go on from. */
  readonly from?: string;
  /** The tasks of that snapshot go on running. */
  readonly resumes?: boolean;
}

/** A step that does something to the chart. */
export type ActingStep =
  | {
      readonly kind: "send" | "ignored";
      readonly event: ChartEvent;
      readonly args: readonly Expression[];
    }
  | {
      readonly kind: "task";
      readonly task: HostMember;
      readonly outcome: TaskOutcome;
      readonly value?: Expression;
      readonly state?: ChartState;
    }
  | { readonly kind: "wait"; readonly amount: Expression; readonly unit: TimeUnit }
  | Firing
  | Restart;

export type StepShape =
  | ActingStep
  | { readonly kind: "given"; readonly query: HostMember; readonly answers: readonly Expression[] }
  | { readonly kind: "preview"; readonly title: string }
  | { readonly kind: "expect"; readonly condition: Expression }
  /** Without `args`, any will do. */
  | { readonly kind: "called"; readonly member: HostMember; readonly args?: readonly Expression[] };

export type TestStep = StepShape & { readonly span: Span };
