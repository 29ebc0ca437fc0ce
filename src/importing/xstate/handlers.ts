// What each XState state does with events, timers and actors, read from its config.
import type { Span } from "../../diagnostics/diagnostic.js";
import type { ChartState } from "../../chart/model/chart.js";
import { fitsInt } from "../literals.js";
import type { Choice, Sketch, SketchState } from "../sketch.js";
import { type Json, itemsOf } from "./json.js";
import type { Members } from "./members.js";
import { type StateTree, checkKeys, commentsOf } from "./states.js";
import { carryMove } from "./targets.js";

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

export class HandlerReader {
  constructor(
    private readonly sketch: Sketch,
    private readonly tree: StateTree,
    private readonly members: Members,
  ) {}

  read(state: SketchState, { fields }: Json): Handlers {
    const transitionsIn = (json: Json | undefined): Transition[] =>
      itemsOf(json).map((each) => this.transition(state, each));
    const on = new Map<string, Transition[]>();
    for (const [event, json] of this.entriesOf(fields?.get("on"))) {
      if (event === "" || event.startsWith("xstate.") || /\*./.test(event) || /[^.]\*$/.test(event))
        this.sketch.refuse(
          json.span,
          `The event "${event}"`,
          "Use always, after, onDone or onError, and * only as the last part of a name.",
        );
      on.set(event, transitionsIn(json));
    }
    const ends = new Map<string, Transition[]>();
    for (const [delay, json] of this.entriesOf(fields?.get("after"))) {
      const trigger = `after(${this.delayOf(delay, json)})`;
      ends.set(trigger, [...(ends.get(trigger) ?? []), ...transitionsIn(json)]);
    }
    const runs = itemsOf(fields?.get("invoke")).map((invoke) => {
      checkKeys(this.sketch, invoke, ["src", "input", "onDone", "onError"]);
      const [call, name] = this.members.task(invoke);
      const failures = transitionsIn(invoke.fields?.get("onError"));
      ends
        .set(`${name}.done`, transitionsIn(invoke.fields?.get("onDone")))
        .set(`${name}.failed`, failures);
      if (failures.every(({ guard }) => guard !== undefined))
        this.sketch.warn(
          invoke.span,
          `If ${name} fails and no transition takes that, XState may stop the machine. The chart stays where it is.`,
          `Add a transition ${name}.failed.`,
        );
      return { call, span: invoke.span };
    });
    return {
      state,
      on,
      ends,
      runs,
      always: transitionsIn(fields?.get("always")),
      onDone: transitionsIn(fields?.get("onDone")),
    };
  }

  private entriesOf(json: Json | undefined): ReadonlyMap<string, Json> {
    if (json && !json.fields) checkKeys(this.sketch, json, []);
    return json?.fields ?? new Map();
  }

  private delayOf(written: string, json: Json): string {
    const milliseconds = Number(written);
    if (Number.isNaN(milliseconds)) return `${this.members.delay(written, json)} ms`;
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

  private transition(source: SketchState, json: Json): Transition {
    const { fields, span } = json;
    if (typeof json.value !== "string")
      checkKeys(this.sketch, json, ["target", "guard", "actions", "reenter"]);
    const targets = this.tree.targetsOf(
      source,
      typeof json.value === "string" ? json : fields?.get("target"),
    );
    const carried = carryMove(
      { source, targets, reenters: Boolean(fields?.get("reenter")?.value) },
      (state) => this.isBare(state),
    );
    if ("refused" in carried) this.sketch.refuse(span, carried.refused);
    return {
      guard: this.members.guard(fields?.get("guard")),
      target: "target" in carried ? carried.target : "",
      action: this.members.actions(fields?.get("actions")),
      span,
      comments: commentsOf(json),
    };
  }
}
