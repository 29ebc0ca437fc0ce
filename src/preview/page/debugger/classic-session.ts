// A classic machine in the debugger.
import { choicesFor, dispatchOf } from "../../../classic/model/dispatch.js";
import type { Inferred } from "../../../classic/model/impl.js";
import { type Machine, parametersOf } from "../../../classic/model/machine.js";
import { numberType } from "../../../classic/model/numbers.js";
import {
  blankValue,
  questionsIn,
  simulate,
} from "../../../classic/program/interpreter/simulation.js";
import { type Value, describeValue } from "../../../classic/program/interpreter/values.js";
import { readValue } from "../../../classic/sm/values.js";
import {
  type Frame,
  type Player,
  type Run,
  Timeline,
} from "../../../proving/debugging/timeline.js";
import type { Move } from "../../../proving/results.js";
import {
  type Action,
  BOOL_OPTIONS,
  type Controls,
  type Field,
  type Session,
  needs,
} from "./controls.js";

export interface ClassicFrame extends Frame {
  readonly snapshot: string;
}

function valueOf(text: string, { type, optional }: Inferred): Value {
  return type?.kind === "String" && !optional ? text : readValue(text, type);
}

function fieldOf(machine: Machine, name: string, inferred: Inferred): Field {
  const [{ type, optional }, blank] = [inferred, blankValue(machine, inferred)];
  const values =
    type?.kind === "enum"
      ? machine.enums.find((each) => each.name === type.name)?.values
      : undefined;
  const own =
    type?.kind === "Bool"
      ? BOOL_OPTIONS
      : type?.kind === "enum" && values?.length
        ? values.map((value) => `${type.name}.${value.name}`)
        : undefined;
  return {
    ...{ name, options: own && optional ? ["nil", ...own] : own },
    blank: typeof blank === "string" ? blank : describeValue(blank),
    read(text) {
      if ((type?.kind !== "Int" && type?.kind !== "Double") || (optional && text === "nil"))
        return text;
      const written = numberType(text.trim())?.kind;
      return written === "Int" || written === type.kind ? text.trim() : needs(name, type.kind, "0");
    },
  };
}

class ClassicPlayer implements Player<ClassicFrame> {
  readonly frames: ClassicFrame[] = [];

  constructor(private readonly machine: Machine) {}

  play({ input: event, args = [], answers: given }: Move): string | undefined {
    const [{ machine, frames }, last] = [this, this.frames.at(-1)];
    if (event !== undefined && event !== "Default" && !machine.events.has(event))
      return `There is no event ${event}.`;
    const texts = Object.entries(given).map(([name, [text = ""]]) => [name, text] as const);
    const answers = new Map([...Object.entries(last?.answers ?? {}), ...texts]);
    const values = questionsIn(machine).flatMap((question) => {
      const text = answers.get(question.name);
      return text === undefined ? [] : [[question.name, valueOf(text, question)] as const];
    });
    const argsOf = (name: string): Value[] =>
      parametersOf(machine, name).map(({ type }, index) =>
        index < args.length
          ? valueOf(args[index] ?? "", { type, optional: false })
          : blankValue(machine, { type, optional: false }),
      );
    const step =
      last && event !== undefined
        ? { from: last.snapshot, send: { event, args: argsOf(event) } }
        : undefined;
    const { trace: [title, ...lines] = [], snapshot = "" } =
      simulate(machine, new Map(values), step) ?? {};
    const state = machine.states.get(snapshot.split("/").at(-1) ?? "");
    frames.push({
      ...{ title: title?.text ?? "", lines, snapshot, states: state ? [state.name] : [] },
      ...{ answers: Object.fromEntries(answers), moves: frames.length + 1, faults: new Map() },
    });
    return undefined;
  }
}

export class ClassicSession implements Session {
  readonly timeline: Timeline<ClassicFrame>;

  constructor(
    public machine: Machine,
    runs?: Run[],
    index?: number,
  ) {
    this.timeline = new Timeline({ newPlayer: () => new ClassicPlayer(this.machine) }, runs, index);
  }

  adopt(machine: Machine): void {
    this.machine = machine;
    this.timeline.choose(this.timeline.index);
  }

  controls(): Controls {
    const { machine } = this;
    const [state = "", ...pushed] = (this.timeline.frame?.snapshot ?? "").split("/").reverse();
    const tables = dispatchOf(machine).get(state) ?? [];
    const events = [
      ...new Set(
        tables.flatMap((table) => (table.kind === "any" ? ["Default"] : [...table.choices.keys()])),
      ),
    ];
    const choices = events.flatMap((event) => choicesFor(machine, state, event));
    // A `pop` fires an event in another state, whose guards are asked in the same step.
    const guards = choices.some(({ next }) => next.kind === "pop")
      ? undefined
      : choices.flatMap(({ guard }) => guard ?? []);
    const map = machine.states.get(state)?.map;
    return {
      remark: [map ? `in ${map}` : [], pushed.map((key) => `returns to ${key}`)].flat().join(", "),
      actions: events.map((event): Action => ({
        id: `event:${event}`,
        title: machine.events.get(event)?.catchesAll ? "any other event" : event,
        fields: parametersOf(machine, event).map(({ name, type }) =>
          fieldOf(machine, name, { type, optional: false }),
        ),
        moveWith: (args) => ({ input: event, args }),
      })),
      questions: [
        [
          "Guards",
          questionsIn(machine, guards).map((question) => fieldOf(machine, question.name, question)),
        ],
      ],
      values: {},
    };
  }
}
