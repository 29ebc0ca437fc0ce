// Runs a chart's program. It knows nothing of states, timers or snapshots: the program does.
import type { Expression, HostMember } from "../../../model/chart/chart.js";
import type { Value } from "../../../model/chart/values.js";
import type {
  Constant,
  Field,
  Local,
  Note,
  Procedure,
  RuntimeFunction,
  Statement,
  Term,
} from "../program.js";
import {
  type Closure,
  type Datum,
  type Instance,
  OPERATORS,
  type Positions,
  type SentEvent,
} from "./operators.js";

export type Remark =
  Note | { readonly kind: "guard"; readonly guard: Expression; readonly holds: boolean };

/** What a language's fixed code and the host are to generated code. */
export interface Surroundings {
  readonly positions: Positions;
  readonly runtime: Readonly<Record<RuntimeFunction, (...operands: never[]) => Datum>>;
  callHost(member: HostMember, args: readonly Value[], site?: Expression): Datum;
  launch(member: HostMember, args: readonly Value[], work: Datum, done: Closure): Closure;
  remark(remark: Remark): void;
}

type Frame = Map<Local, Datum>;
/** What statements give that end without a return. */
const RAN_ON = Symbol("ran on");

export class Execution {
  private readonly fields: Instance = new Map();
  private readonly constants = new Map<Constant, Datum>();

  constructor(private readonly surroundings: Surroundings) {}

  call(
    { parameters, body }: Pick<Procedure, "parameters" | "body">,
    args: readonly Datum[],
    outer?: Frame,
  ): Datum {
    const frame: Frame = new Map(outer);
    parameters.forEach((parameter, index) => frame.set(parameter, args[index]));
    const result = this.run(body, frame);
    return result === RAN_ON ? undefined : result;
  }

  /** A field of a struct, or of the running chart. */
  read(field: Field, owner: Instance = this.fields): Datum {
    if (!owner.has(field))
      owner.set(field, field.initial && this.evaluate(field.initial, new Map()));
    return owner.get(field);
  }

  private all(terms: readonly Term[], frame: Frame): Datum[] {
    return terms.map((term) => this.evaluate(term, frame));
  }

  private operate({ operator, operands }: Term & { kind: "operation" }, frame: Frame): Datum {
    const at = (index: number): Datum => operands[index] && this.evaluate(operands[index], frame);
    if (operator === "and") return at(0) === true && at(1);
    if (operator === "or") return at(0) === true || at(1);
    if (operator === "choose") return at(at(0) === true ? 1 : 2);
    if (operator === "orElse") return at(0) ?? at(1);
    return OPERATORS[operator](...(this.all(operands, frame) as never[]));
  }

  private overItems({ operator, list, item, body }: Term & { kind: "each" }, frame: Frame): Datum {
    const items = this.evaluate(list, frame) as Datum[];
    const valueFor = (each: Datum): Datum => this.evaluate(body, frame.set(item, each));
    switch (operator) {
      case "map":
        return items.map(valueFor);
      case "filter":
        return items.filter(valueFor);
      case "any":
        return items.some(valueFor);
      case "all":
        return items.every(valueFor);
      case "sortedBy":
        return items.toSorted((a, b) => Number(valueFor(a)) - Number(valueFor(b)));
    }
  }

  private evaluate(term: Term, frame: Frame): Datum {
    const { surroundings } = this;
    switch (term.kind) {
      case "local":
        return frame.get(term);
      case "literal":
        return term.type.kind === "table" ? new Map<string, string>() : term.value;
      case "node":
        return surroundings.positions.get(term.state);
      case "constant":
        if (!this.constants.has(term.constant))
          this.constants.set(term.constant, this.evaluate(term.constant.value, frame));
        return this.constants.get(term.constant);
      case "field":
        return this.read(term.field, term.owner && (this.evaluate(term.owner, frame) as Instance));
      case "recordField": {
        const { type } = term.owner;
        return (this.evaluate(term.owner, frame) as Datum[])[
          type.kind === "record" ? type.fields.indexOf(term.field) : -1
        ];
      }
      case "list":
      case "record":
        return this.all(term.operands, frame);
      case "make":
        return new Map(
          [...term.given].map(([field, value]) => [field, this.evaluate(value, frame)]),
        );
      case "operation":
        return this.operate(term, frame);
      case "each":
        return this.overItems(term, frame);
      case "lambda": {
        const captured = new Map(frame);
        return (...args) => this.call(term, args, captured);
      }
      case "call":
        return this.call(term.procedure, this.all(term.operands, frame));
      case "invoke":
        return (this.evaluate(term.callee, frame) as Closure)(...this.all(term.operands, frame));
      case "runtime":
        return surroundings.runtime[term.name](...(this.all(term.operands, frame) as never[]));
      case "host":
        return surroundings.callHost(
          term.member,
          this.all(term.operands, frame) as Value[],
          term.site,
        );
      case "launch": {
        const [work, done, ...args] = this.all([term.work, term.done, ...term.operands], frame);
        return surroundings.launch(term.member, args as Value[], work, done as Closure);
      }
    }
  }

  private store(target: Term, value: Datum, frame: Frame): void {
    if (target.kind === "local") frame.set(target, value);
    else if (target.kind === "field")
      (target.owner ? (this.evaluate(target.owner, frame) as Instance) : this.fields).set(
        target.field,
        value,
      );
  }

  /** The block that an `if` or a switch leads to. */
  private branchOf(
    statement: Statement & { kind: "if" | "switchNode" | "switchEvent" },
    frame: Frame,
  ): readonly Statement[] {
    const value = this.evaluate(statement.value, frame);
    if (statement.kind === "switchNode")
      return (
        statement.cases.find(({ state }) => this.surroundings.positions.get(state) === value)
          ?.body ?? []
      );
    if (statement.kind === "switchEvent") {
      const { name, args } = value as SentEvent;
      const found = statement.cases.find(({ event }) => event.name === name);
      found?.bound.forEach((local, index) => frame.set(local, args[index]));
      return found?.body ?? [];
    }
    const { local, guard, body, otherwise } = statement;
    if (local) frame.set(local, value);
    if (guard) this.surroundings.remark({ kind: "guard", guard, holds: value === true });
    return (local ? value !== null : value === true) ? body : otherwise;
  }

  private run(statements: readonly Statement[], frame: Frame): Datum | typeof RAN_ON {
    for (const statement of statements) {
      let result: Datum | typeof RAN_ON = RAN_ON;
      switch (statement.kind) {
        case "let":
          frame.set(statement.local, this.evaluate(statement.value, frame));
          break;
        case "assign":
          this.store(statement.target, this.evaluate(statement.value, frame), frame);
          break;
        case "run":
          this.evaluate(statement.value, frame);
          break;
        case "return":
          return statement.value && this.evaluate(statement.value, frame);
        case "if":
        case "switchNode":
        case "switchEvent":
          result = this.run(this.branchOf(statement, frame), frame);
          break;
        case "for": {
          const items = this.evaluate(statement.value, frame) as Datum[];
          for (const item of statement.isBackwards ? items.toReversed() : items)
            if ((result = this.run(statement.body, frame.set(statement.local, item))) !== RAN_ON)
              break;
          break;
        }
        case "while":
          while (result === RAN_ON && this.evaluate(statement.value, frame) === true)
            result = this.run(statement.body, frame);
          break;
        case "note":
          this.surroundings.remark(statement.note);
          break;
        case "comment":
          break;
      }
      if (result !== RAN_ON) return result;
    }
    return RAN_ON;
  }
}
