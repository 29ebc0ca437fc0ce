// A chart in the debugger.
import { readAnswer, readChartValue, readInput } from "../../../chart/inputs.js";
import type { Chart, ChartEvent, HostMember, TaskOutcome } from "../../../chart/model/chart.js";
import { rootOfEvent, wholeOf } from "../../../chart/model/children.js";
import { describeValue } from "../../../chart/model/describe.js";
import { inputsOf, questionsOf } from "../../../chart/model/first-values.js";
import { describeAnswerOf, describeDuration } from "../../../chart/model/inputs.js";
import { publicEventsOf, rootOf } from "../../../chart/model/structure.js";
import { outcomesOf, titleOfTask, valueOfOutcome } from "../../../chart/model/tasks.js";
import { type DataType, describeType, unwrapped } from "../../../chart/model/types.js";
import { blankValue } from "../../../chart/model/values.js";
import { Failure } from "../../../diagnostics/failure.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { ChartFrame } from "../../../proving/debugging/chart-frames.js";
import { attempt, ownerOfTimer } from "../../../proving/debugging/chart-player.js";
import { PlayableChart } from "../../../proving/debugging/playable-chart.js";
import { type Run, Timeline } from "../../../proving/debugging/timeline.js";
import { groupBy } from "../../../support/group.js";
import {
  type Action,
  BOOL_OPTIONS,
  type Controls,
  type Field,
  type Session,
  needs,
} from "./controls.js";

function optionsOf(type: DataType): readonly string[] | undefined {
  const plain = unwrapped(type);
  const own =
    plain.kind === "enum"
      ? plain.values.map(({ name }) => `${plain.name}.${name}`)
      : plain.kind === "Bool"
        ? BOOL_OPTIONS
        : undefined;
  return own && plain !== type ? ["nil", ...own] : own;
}

/** A string needs its quotes only where it could be taken for something else. */
function withoutQuotes(text: string): string {
  return /^"(?!(?:nil|throws)")([^"\\]*)"$/.exec(text)?.[1] ?? text;
}

function fieldOf(chart: Chart, name: string, type: DataType, read = readChartValue): Field {
  const [plain, show] = [unwrapped(type), type.kind === "String" ? withoutQuotes : undefined];
  const blank = describeValue(blankValue(type), type);
  return {
    ...{ name, show, options: optionsOf(type), blank: show?.(blank) ?? blank },
    read(text) {
      const value = attempt(() => read(chart, text, type));
      if (!(value instanceof Failure)) return describeAnswerOf(value, type);
      const { problem } = needs(
        name,
        describeType(plain),
        plain.kind === "host" ? "any" : describeValue(blankValue(plain), plain),
      );
      const [first] = value.diagnostics;
      return {
        problem:
          first && first.code !== "syntax" && /[([]|^-?\d+$/.test(text)
            ? `${problem} ${first.message}`
            : problem,
      };
    },
  };
}

/** The events that an active state has a transition for. */
function eventsIn(chart: Chart, { status }: ChartFrame): ChartEvent[] {
  const transitions = (status.finished ? [] : [chart.root, ...status.active]).flatMap(
    (state) => state.transitions,
  );
  return publicEventsOf(wholeOf(chart)).filter((event) =>
    transitions.some(({ trigger, source }) =>
      trigger.kind === "default"
        ? rootOf(source) === rootOfEvent(wholeOf(chart), event)
        : trigger.kind === "event" && trigger.event === event,
    ),
  );
}

function eventAction(chart: Chart, { name, parameters }: ChartEvent): Action {
  return {
    ...{ id: `event:${name}`, title: name },
    fields: parameters.map((each) => fieldOf(chart, each.name, each.type)),
    moveWith: (values) => ({ input: `send ${name}(${values.join(", ")})` }),
  };
}

function outcomeAction(chart: Chart, task: HostMember, outcome: TaskOutcome): Action {
  const [title, value] = [`${titleOfTask(task)}.${outcome}`, valueOfOutcome(task, outcome)];
  return {
    ...{
      id: `task:${title}`,
      title,
      fields: value ? [fieldOf(chart, value.name, value.type)] : [],
    },
    moveWith: ([text]) => ({ input: text === undefined ? title : `${title}(${text})` }),
  };
}

/** What the running tasks can report. A running child can be ended at once, as in a test. */
function outcomeActions(chart: Chart, { outcomes, status }: ChartFrame): Action[] {
  const ofChildren = wholeOf(chart)
    .children.filter((child) => status.active.includes(child.chart.root))
    .flatMap((child) => outcomesOf(child).map((outcome) => [child, outcome] as const));
  const all = [...outcomes, ...ofChildren].map(([task, outcome]) =>
    outcomeAction(chart, task, outcome),
  );
  return [...new Map(all.map((action) => [action.id, action])).values()];
}

function timeActions(chart: Chart, { timers, now }: ChartFrame): Action[] {
  const untilTimers = [...groupBy(timers, ({ deadline }) => Math.max(deadline - now, 0))].map(
    ([left, own]): Action => {
      const [input, owners] = [
        `wait ${describeDuration(left)}`,
        listOf([...new Set(own.map(({ key }) => ownerOfTimer(key)))], "and"),
      ];
      return {
        id: `timer:${owners} ${own[0].key}`,
        title: input,
        note: `for ${owners}`,
        fields: [],
        moveWith: () => ({ input }),
      };
    },
  );
  const duration = (name: string, blank: string): Field => ({
    ...{ name, blank },
    read: (text) =>
      /^\s*\d+\s*[a-z]+\s*$/.test(text) &&
      !(attempt(() => readInput(chart, `wait ${text}`)) instanceof Failure)
        ? text.trim()
        : needs(name, "length of time", "500ms, 30s, 5min or 2h"),
  });
  return [
    ...untilTimers,
    {
      id: "wait",
      title: "wait",
      fields: [duration("time", "1min")],
      moveWith: ([time = ""]) => ({ input: `wait ${time}` }),
    },
    {
      ...{ id: "restart", title: "restart", fields: [duration("dead for", "0s")] },
      moveWith: ([time = ""]) => ({
        input: parseInt(time) === 0 ? "restart" : `restart after ${time}`,
      }),
    },
  ];
}

export class ChartSession implements Session {
  readonly timeline: Timeline<ChartFrame>;

  constructor(
    public machine: Chart,
    runs?: Run[],
    index?: number,
  ) {
    this.timeline = new Timeline(this.playable, runs, index);
  }

  get playable(): PlayableChart {
    return new PlayableChart(this.machine);
  }

  adopt(chart: Chart): void {
    this.machine = chart;
    this.timeline.adopt(this.playable);
  }

  controls(): Controls {
    const [chart, { frame, frames, position }] = [this.machine, this.timeline];
    const fields = questionsOf(chart).flatMap(({ name, result }) =>
      result ? fieldOf(chart, name, result, readAnswer) : [],
    );
    const passed = (frame?.now ?? 0) - (frames[0]?.now ?? 0);
    return {
      remark: [
        frame?.status.finished ? "finished" : [],
        passed > 0 ? `after ${describeDuration(passed)}` : [],
      ]
        .flat()
        .join(", "),
      actions: frame
        ? [
            ...eventsIn(chart, frame).map((event) => eventAction(chart, event)),
            ...outcomeActions(chart, frame),
            ...timeActions(chart, frame),
          ]
        : [],
      questions: [
        ["Queries", fields.slice(inputsOf(chart).length)],
        ["Inputs, for a new run", fields.slice(0, inputsOf(chart).length)],
      ],
      values: frame?.values() ?? {},
      earlierValues: frames[position - 1]?.values(),
    };
  }
}
