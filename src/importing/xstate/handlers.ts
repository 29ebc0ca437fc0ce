// What each XState state does with events, timers and actors, read from its config.
import type { Span } from "../../diagnostics/diagnostic.js";
import type { ChartState } from "../../chart/model/chart.js";
import { isInside } from "../../chart/model/structure.js";
import { fitsInt } from "../literals.js";
import { type Choice, type Sketch, type SketchState, bothOf } from "../sketch.js";
import type { Actions } from "./actions.js";
import { typeOfShape } from "./data/types.js";
import { rounded } from "./data/values.js";
import type { Flow } from "./flow.js";
import { NO_EVENT, type Site } from "./site.js";
import type { Invokes } from "./invokes.js";
import { type Json, fieldOf, isUndefined, itemsOf } from "./json.js";
import type { Outputs } from "./outputs.js";
import { type StateTree, checkKeys, commentsOf } from "./states.js";
import { carryMove, differenceIn4 } from "./targets.js";

export interface Transition extends Choice {
  readonly target: string;
  readonly action: readonly string[];
  readonly span: Span;
  readonly comments: readonly string[];
}

export interface Handlers {
  readonly state: SketchState;
  /** By the descriptor, which may end in `*`. */
  readonly on: ReadonlyMap<string, readonly Transition[]>;
  readonly always: readonly Transition[];
  readonly onDone: readonly Transition[];
  /** By the trigger as a chart writes it: a timer, or an outcome of a task. */
  readonly ends: ReadonlyMap<string, readonly Transition[]>;
  readonly runs: readonly { readonly call: string; readonly span: Span }[];
}

const SYSTEM_EVENTS = {
  4: /^(xstate\.|done\.(invoke|state)|error\.(platform|execution))/,
  5: /^xstate\./,
};

/** What reads each kind of code. */
export interface Readers {
  readonly actions: Actions;
  readonly invokes: Invokes;
  readonly outputs: Outputs;
}

export class HandlerReader {
  private readonly sketch: Sketch;

  constructor(
    private readonly flow: Flow,
    private readonly tree: StateTree,
    private readonly readers: Readers,
  ) {
    this.sketch = flow.sketch;
  }

  read(state: SketchState, config: Json): Handlers {
    const { flow, sketch } = this;
    const transitionsIn = (
      json: Json | undefined,
      trigger: string,
      event = NO_EVENT,
    ): Transition[] =>
      this.reachable(json).flatMap((each) =>
        this.transition(state, each, { label: `${state.name} ${trigger}`, event }),
      );
    const on = new Map<string, Transition[]>();
    for (const [event, json] of this.entriesOf(fieldOf(config, "on"))) {
      if (
        event === "" ||
        SYSTEM_EVENTS[flow.version].test(event) ||
        /\*./.test(event) ||
        /[^.]\*$/.test(event)
      )
        sketch.refuse(
          json.span,
          `The event "${event}"`,
          "Use always, after, onDone or onError, and * only as the last part of a name.",
        );
      // `undefined` keeps an event from the states around.
      const own = isUndefined(json) ? { ...json, fields: new Map() } : json;
      on.set(
        event,
        transitionsIn(own, event, event.endsWith("*") ? NO_EVENT : flow.eventValue(event)),
      );
    }
    const ends = new Map<string, Transition[]>();
    for (const [delay, json] of this.entriesOf(fieldOf(config, "after"))) {
      const trigger = `after(${this.delayOf(delay, json, state)})`;
      ends.set(trigger, [...(ends.get(trigger) ?? []), ...transitionsIn(json, "timer")]);
    }
    const runs = itemsOf(fieldOf(config, "invoke")).map((invoke, index, all) => {
      const nameOf = (each: Json): string => this.readers.invokes.sourceOf(each, state.name).name;
      const repeats = all.slice(0, index).filter((each) => nameOf(each) === nameOf(invoke)).length;
      checkKeys(sketch, invoke, ["src", "input", "onDone", "onError", "systemId", "autoForward"]);
      const { call, name, done, failed, goesOn, items } = this.readers.invokes.read(
        invoke,
        state.name,
        repeats,
      );
      const { span } = invoke;
      const failures = transitionsIn(fieldOf(invoke, "onError"), "failed", failed.event);
      if (items)
        ends.set(
          items.trigger,
          items.raises.map(({ guard, action }) => ({
            guard,
            target: "nil",
            action: [action],
            span,
            comments: [],
          })),
        );
      ends
        .set(done.trigger, transitionsIn(fieldOf(invoke, "onDone"), "done", done.event))
        .set(failed.trigger, failures);
      if (!goesOn && flow.version === 5 && failures.every(({ guard }) => guard !== undefined))
        sketch.warn(
          span,
          `If ${name} fails and no transition takes that, XState may stop the machine. The chart stays where it is.`,
          `Add a transition ${name}.failed.`,
        );
      return { call, span };
    });
    return {
      ...{ state, on, ends, runs, always: transitionsIn(fieldOf(config, "always"), "always") },
      onDone: transitionsIn(
        state.parent && fieldOf(config, "onDone"),
        "done",
        this.readers.outputs.doneEventOf(state),
      ),
    };
  }

  /** In JSON, a transition that hides those after it has most likely lost its guard. */
  private reachable(json: Json | undefined): readonly Json[] {
    const all = itemsOf(json);
    const last = all.findIndex(
      (each) => !fieldOf(each, "guard") && !fieldOf(each, "in") && !each.code,
    );
    const open = all[last];
    if (!open || last === all.length - 1) return all;
    this.sketch.leave(
      open.span,
      `This transition has no guard, so those after it are never taken, and are left out.${this.flow.family.isFromJson ? " If it had one in the code, JSON has lost it." : ""}`,
    );
    return all.slice(0, last + 1);
  }

  private entriesOf(json: Json | undefined): ReadonlyMap<string, Json> {
    if (json) checkKeys(this.sketch, json, [...(json.fields?.keys() ?? [])]);
    return json?.fields ?? new Map();
  }

  private delayOf(written: string, json: Json, state: SketchState): string {
    const { flow } = this;
    const named = Number.isNaN(Number(written))
      ? (flow.implementationOf(["delays"], written) ?? { span: json.span })
      : undefined;
    const milliseconds = Number(named ? named.value : written);
    if (named && Number.isNaN(milliseconds)) {
      const [site, whole] = [{ label: state.name, event: NO_EVENT }, typeOfShape({ kind: "Int" })];
      const own =
        named.code &&
        flow.attempt(named.span, () =>
          flow.expressions.operators.number(flow.resultOf(named, flow.argumentsAt(site))),
        );
      if (!own) return `${flow.host.ask(written, named, site, whole)} ms`;
      return `${rounded(own)} ms`;
    }
    if (!fitsInt(milliseconds))
      this.sketch.refuse(json.span, "A delay that is no Int of milliseconds");
    return milliseconds > 0 && milliseconds % 1000 === 0
      ? `${milliseconds / 1000}s`
      : `${milliseconds}ms`;
  }

  private isBare(state: ChartState): boolean {
    const { fields } = this.tree.configs.get(state as SketchState) ?? {};
    const has = (key: string): boolean =>
      itemsOf(fields?.get(key)).some((each) => each.fields?.size !== 0);
    return (
      !["entry", "exit", "after", "invoke"].some(has) &&
      (state as SketchState).histories.length === 0
    );
  }

  private transition(source: SketchState, json: Json, site: Site): Transition[] {
    const [{ span }, { actions }] = [json, this.readers];
    if (typeof json.value !== "string")
      checkKeys(this.sketch, json, [
        "target",
        "guard",
        "actions",
        "reenter",
        ...(this.flow.version === 4 ? ["in"] : []),
      ]);
    const targets = this.tree.targetsOf(
      source,
      typeof json.value === "string" ? json : fieldOf(json, "target"),
    );
    const move = { source, targets, reenters: Boolean(fieldOf(json, "reenter")?.value) };
    const carried = carryMove(move, (state) => this.isBare(state));
    const difference =
      this.flow.version === 4 ? differenceIn4(move, (state) => this.isBare(state)) : undefined;
    if (difference && "refused" in difference) this.sketch.refuse(span, difference.refused);
    else if ("refused" in carried) this.sketch.refuse(span, carried.refused);
    if (difference && "restarts" in difference)
      this.sketch.warn(
        span,
        `If ${difference.restarts.name} is active, the chart leaves it and enters it again. XState 4 does not.`,
        "If that matters, guard the transition with in().",
      );
    if (
      this.flow.isVersionGuessed &&
      targets.some((target) => target === source || (source.parent && isInside(target, source)))
    )
      this.sketch.warn(
        span,
        "This is read as XState 5, where the transition does not leave its own state. In XState 4 it may, and then restarts its timers.",
        "Say which with --xstate.",
      );
    const transition = {
      guard: actions.guards.conditionOf(json, site),
      target: "target" in carried ? carried.target : "",
      action: actions.statementsOf(fieldOf(json, "actions"), site),
      span,
      comments: commentsOf(json),
    };
    if (!difference || !("staysIn" in difference)) return [transition];
    const guard = bothOf(`in(${difference.staysIn.name})`, transition.guard);
    return [{ ...transition, guard, target: "nil" }, transition];
  }
}
