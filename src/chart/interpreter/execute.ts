// Runs a chart's program, which it turns into closures once. It knows nothing of states, timers or snapshots: the program does.
import { itemAt } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type { ChartState, Expression, HostMember } from "../model/chart.js";
import { indexOfField } from "../model/code.js";
import { type DataType, unwrapped } from "../model/types.js";
import type { Value } from "../model/values.js";
import type {
  ChartProgram,
  Constant,
  Field,
  Lambda,
  Note,
  Procedure,
  RuntimeFunction,
  Statement,
  Term,
} from "../program/program.js";
import { type Frame, Locals } from "./locals.js";
import {
  type Closure,
  type Datum,
  EACH_OPERATORS,
  type Instance,
  OPERATORS,
  Reason,
  type SentEvent,
} from "./operators.js";

export type Remark =
  Note | { readonly kind: "guard"; readonly guard: Expression; readonly holds: boolean };

/** What a language's fixed code and the host are to generated code. */
export interface Surroundings {
  readonly runtime: Readonly<Record<RuntimeFunction, (...operands: never[]) => Datum>>;
  callHost(member: HostMember, args: readonly Value[], site?: Expression): Datum;
  launch(
    member: HostMember,
    args: readonly Value[],
    work: Instance,
    reactions: readonly Closure[],
  ): undefined;
  remark(remark: Remark): void;
}

/** What one running chart has of its own. */
export interface Execution {
  readonly surroundings: Surroundings;
  readonly fields: Instance;
}

type Code<Result = Datum> = (frame: Frame, execution: Execution) => Result;

/** What statements give that end without a return. */
const RAN_ON = Symbol("ran on");
type Block = Code<Datum | typeof RAN_ON>;

const nothing: Code = () => undefined;
const runOn: Block = () => RAN_ON;

/** A program, which any number of executions share. */
export class Executable {
  private readonly positions: ReadonlyMap<ChartState, number>;
  private readonly overrides: ReadonlyMap<Procedure | undefined, Procedure>;
  private readonly constants = new Map<Constant, Datum>();

  /** It takes the arguments as its frame. */
  readonly procedure = memoize(({ parameters, body }: Procedure): Code =>
    this.body(body, new Locals(parameters)),
  );

  /** For a constant, or the first value of a field. */
  private readonly closedTerm = memoize((term: Term): Code => this.term(term, new Locals([])));

  constructor({ nodes, overrides }: ChartProgram) {
    this.positions = new Map(nodes.map((state, index) => [state, index]));
    this.overrides = new Map(overrides.map((each) => [each.overrides, each]));
  }

  private numberOf(label: Term): number | undefined {
    if (label.kind === "node") return label.state ? this.positions.get(label.state) : 0;
    if (label.kind === "literal") return Number(label.value);
    throw new Error("A label is a node or a number.");
  }

  constant(execution: Execution, constant: Constant): Datum {
    if (!this.constants.has(constant))
      this.constants.set(constant, this.closedTerm(constant.value)([], execution));
    return this.constants.get(constant);
  }

  /** A field of a struct, or of the running chart. */
  read(execution: Execution, field: Field, owner = execution.fields): Datum {
    let value = owner.get(field);
    if (value === undefined && field.initial && !owner.has(field))
      owner.set(field, (value = this.closedTerm(field.initial)([], execution)));
    return value;
  }

  private all(terms: readonly Term[], locals: Locals): Code<Datum[]> {
    const codes = terms.map((term) => this.term(term, locals));
    const [first = nothing, second = nothing] = codes;
    if (codes.length === 1) return (frame, run) => [first(frame, run)];
    if (codes.length === 2) return (frame, run) => [first(frame, run), second(frame, run)];
    return (frame, run) => codes.map((code) => code(frame, run));
  }

  private operation(
    { operator, operands, fields = [], type }: Term & { kind: "operation" },
    locals: Locals,
  ): Code {
    const codes = operands.map((operand) => this.term(operand, locals));
    const [a = nothing, b = nothing, c = nothing] = codes;
    if (operator === "and") return (frame, run) => a(frame, run) === true && b(frame, run);
    if (operator === "or") return (frame, run) => a(frame, run) === true || b(frame, run);
    if (operator === "choose") return (frame, run) => (a(frame, run) === true ? b : c)(frame, run);
    if (operator === "orElse") return (frame, run) => a(frame, run) ?? b(frame, run);
    if (operator === "with")
      throw new Error("The interpreter's program copies a record field by field.");
    if (operator === "fieldIfPresent") {
      const index = indexOfField(
        unwrapped(itemAt(operands, 0).type as DataType),
        itemAt(fields, 0),
      );
      return (frame, run) => (a(frame, run) as Datum[] | null)?.[index] ?? null;
    }
    if (operator === "reasonOf")
      return (frame, run) => {
        const error = a(frame, run);
        return error instanceof Reason && error.type === unwrapped(type as DataType)
          ? error.value
          : null;
      };
    const apply = OPERATORS[operator] as Closure;
    if (codes.length === 1) return (frame, run) => apply(a(frame, run));
    if (codes.length === 2) return (frame, run) => apply(a(frame, run), b(frame, run));
    return (frame, run) => apply(...codes.map((code) => code(frame, run)));
  }

  private overItems({ operator, list, item, body }: Term & { kind: "each" }, locals: Locals): Code {
    const [itemsOf, slot] = [this.term(list, locals), locals.slotOf(item)];
    const code = this.term(body, locals);
    const apply = EACH_OPERATORS[operator];
    return (frame, run) =>
      apply(itemsOf(frame, run) as never, (each) => {
        frame[slot] = each;
        return code(frame, run);
      });
  }

  /** A lambda keeps the values that the locals around it have when it is made. */
  private lambda({ parameters, body }: Lambda, outer: Locals): Code {
    const locals = new Locals(parameters, outer);
    const code = this.body(body, locals);
    const { captures } = locals;
    return (frame, run): Closure => {
      const kept = captures.map(({ from }) => frame[from]);
      return (...args) => {
        const own = args as Frame;
        captures.forEach(({ to }, index) => (own[to] = kept[index]));
        return code(own, run);
      };
    };
  }

  private term(term: Term, locals: Locals): Code {
    switch (term.kind) {
      case "local": {
        const slot = locals.slotOf(term);
        return (frame) => frame[slot];
      }
      case "literal": {
        const { value } = term;
        return term.type.kind === "table" ? () => new Map<string, string>() : () => value;
      }
      case "node": {
        const position = this.numberOf(term);
        return () => position;
      }
      case "constant":
        return (_, run) => this.constant(run, term.constant);
      case "field": {
        const [{ field }, ownerOf] = [term, this.ownerOf(term, locals)];
        return (frame, run) => this.read(run, field, ownerOf(frame, run));
      }
      case "recordField": {
        const [{ type }, owner] = [term.owner, this.term(term.owner, locals)];
        const index = type.kind === "record" ? type.fields.indexOf(term.field) : -1;
        return (frame, run) => (owner(frame, run) as Datum[])[index];
      }
      case "list":
      case "record":
        return this.all(term.operands, locals);
      case "make": {
        const given = [...term.given].map(([field, value]) => ({
          field,
          code: this.term(value, locals),
        }));
        return (frame, run) => {
          const made: Instance = new Map();
          for (const { field, code } of given) made.set(field, code(frame, run));
          return made;
        };
      }
      case "operation":
        return this.operation(term, locals);
      case "each":
        return this.overItems(term, locals);
      case "lambda":
        return this.lambda(term, locals);
      case "call": {
        const args = this.all(term.operands, locals);
        // A procedure may call itself, so it is looked up only when it is first called.
        let code: Code | undefined;
        return (frame, run) =>
          (code ??= this.procedure(this.overrides.get(term.procedure) ?? term.procedure))(
            args(frame, run),
            run,
          );
      }
      case "invoke": {
        const [callee, args] = [this.term(term.callee, locals), this.all(term.operands, locals)];
        return (frame, run) => (callee(frame, run) as Closure)(...args(frame, run));
      }
      case "runtime": {
        const [{ name }, args] = [term, this.all(term.operands, locals)];
        return (frame, run) => run.surroundings.runtime[name](...(args(frame, run) as never[]));
      }
      case "host": {
        const [{ member, site }, args] = [term, this.all(term.operands, locals)];
        return (frame, run) => run.surroundings.callHost(member, args(frame, run) as Value[], site);
      }
      case "launch": {
        const [work, args, reactions] = [
          this.term(term.work, locals),
          this.all(term.operands, locals),
          this.all(term.reactions, locals),
        ];
        return (frame, run) =>
          run.surroundings.launch(
            term.member,
            args(frame, run) as Value[],
            work(frame, run) as Instance,
            reactions(frame, run) as Closure[],
          );
      }
    }
  }

  private ownerOf({ owner }: Term & { kind: "field" }, locals: Locals): Code<Instance> {
    return owner ? (this.term(owner, locals) as Code<Instance>) : (_, run) => run.fields;
  }

  private assignment(target: Term, value: Code, locals: Locals): Block {
    if (target.kind === "field") {
      const [{ field }, ownerOf] = [target, this.ownerOf(target, locals)];
      return (frame, run) => {
        const stored = value(frame, run);
        ownerOf(frame, run).set(field, stored);
        return RAN_ON;
      };
    }
    if (target.kind !== "local") throw new Error("Only a local or a field can be assigned.");
    const slot = locals.slotOf(target);
    return (frame, run) => {
      frame[slot] = value(frame, run);
      return RAN_ON;
    };
  }

  private branch(statement: Statement & { kind: "if" }, value: Code, locals: Locals): Block {
    const [{ guard }, slot] = [statement, statement.local && locals.slotOf(statement.local)];
    const [body, otherwise] = [
      this.block(statement.body, locals),
      this.block(statement.otherwise, locals),
    ];
    return (frame, run) => {
      const tested = value(frame, run);
      if (slot !== undefined) frame[slot] = tested;
      if (guard) run.surroundings.remark({ kind: "guard", guard, holds: tested === true });
      return (slot === undefined ? tested === true : tested !== null)
        ? body(frame, run)
        : otherwise(frame, run);
    };
  }

  private statement(statement: Statement, locals: Locals): Block | [] {
    if (statement.kind === "comment") return [];
    if (statement.kind === "note")
      return (_, run) => {
        run.surroundings.remark(statement.note);
        return RAN_ON;
      };
    const value = statement.value ? this.term(statement.value, locals) : nothing;
    switch (statement.kind) {
      case "let":
        return this.assignment(statement.local, value, locals);
      case "assign":
        return this.assignment(statement.target, value, locals);
      case "run":
        return (frame, run) => {
          value(frame, run);
          return RAN_ON;
        };
      case "return":
        return value;
      case "if":
        return this.branch(statement, value, locals);
      case "switch": {
        const cases = new Map<Datum, Block>(
          statement.cases.map(({ label, body }) => [
            this.numberOf(label),
            this.block(body, locals),
          ]),
        );
        return (frame, run) => (cases.get(value(frame, run)) ?? runOn)(frame, run);
      }
      case "switchEvent": {
        const cases = new Map(
          statement.cases.map(({ event, bound, body }) => [
            event.name,
            { slots: bound.map((local) => locals.slotOf(local)), body: this.block(body, locals) },
          ]),
        );
        return (frame, run) => {
          const { name, args } = value(frame, run) as SentEvent;
          const found = cases.get(name);
          found?.slots.forEach((slot, index) => (frame[slot] = args[index]));
          return (found?.body ?? runOn)(frame, run);
        };
      }
      case "for": {
        const [{ isBackwards }, slot] = [statement, locals.slotOf(statement.local)];
        const body = this.block(statement.body, locals);
        return (frame, run) => {
          const items = value(frame, run) as Datum[];
          for (const item of isBackwards ? items.toReversed() : items) {
            frame[slot] = item;
            const result = body(frame, run);
            if (result !== RAN_ON) return result;
          }
          return RAN_ON;
        };
      }
      case "while": {
        const body = this.block(statement.body, locals);
        return (frame, run) => {
          let result: ReturnType<Block> = RAN_ON;
          while (result === RAN_ON && value(frame, run) === true) result = body(frame, run);
          return result;
        };
      }
    }
  }

  private block(statements: readonly Statement[], locals: Locals): Block {
    const steps = statements.flatMap((each) => this.statement(each, locals));
    if (steps.length < 2) return steps[0] ?? runOn;
    return (frame, run) => {
      for (const step of steps) {
        const result = step(frame, run);
        if (result !== RAN_ON) return result;
      }
      return RAN_ON;
    };
  }

  private body(statements: readonly Statement[], locals: Locals): Code {
    const block = this.block(statements, locals);
    return (frame, run) => {
      const result = block(frame, run);
      return result === RAN_ON ? undefined : result;
    };
  }
}
