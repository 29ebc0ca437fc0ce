// An event that a document sends itself, as a timer. A chart's timer ends when its state is left, and SCXML's goes on.
// The two mean the same in each of these cases, for a `<send>` in a state's `<onentry>`:
//
// - Each way out of the state cancels it, or leads only to states that do nothing with the event.
// - The state is entered only at the start, and nothing cancels it. The timer is then the chart's own.
import type { ChartState } from "../../chart/model/chart.js";
import { describeDuration } from "../../chart/model/inputs.js";
import {
  ancestorsOf,
  domainOf,
  isEnding,
  isHistory,
  isInside,
  statesEntered,
} from "../../chart/model/structure.js";
import { groupBy } from "../../support/group.js";
import { fitsInt } from "../literals.js";
import type { Sketch, SketchState } from "../sketch.js";
import { prefixesMatching, prefixesOf } from "./events.js";
import { type StateTree, childrenOf } from "./states.js";
import { type Element, elementsIn } from "./xml.js";

const OWN_PROCESSOR = /^(scxml|http:\/\/www\.w3\.org\/TR\/scxml\/#SCXMLEventProcessor)$/;

/** It names its event and has no data. */
function isPlainSend({ name, attributes, children }: Element): boolean {
  const isKnown = (key: string): boolean =>
    /^(event|id|delay|delayexpr|target|type)$/.test(key) || key.includes(":");
  return (
    name === "send" &&
    children.length === 0 &&
    [...attributes.keys()].every(isKnown) &&
    OWN_PROCESSOR.test(attributes.get("type") ?? "scxml")
  );
}

/** It is a `<raise>` by another name. */
export function isInternalSend(element: Element): boolean {
  return (
    isPlainSend(element) &&
    element.attributes.get("target") === "#_internal" &&
    delayOf(element) === 0
  );
}

function delayOf({ attributes }: Element): number | undefined {
  const written =
    attributes.get("delay") ??
    attributes
      .get("delayexpr")
      ?.replace(
        /^\s*(["'])(.*)\1\s*$|^/,
        (_, quote?: string, text?: string) => (quote && text) ?? "?",
      ) ??
    "0s";
  const [, amount, unit] = /^\s*(\d*\.?\d+)(ms|s)\s*$/.exec(written) ?? [];
  const milliseconds = Math.round(Number(amount) * (unit === "s" ? 1000 : 1));
  return fitsInt(milliseconds) ? milliseconds : undefined;
}

interface Move {
  readonly element: Element;
  readonly source: ChartState;
  /** It leaves every active state inside this one. */
  readonly domain?: ChartState;
  readonly entered: readonly ChartState[];
}

interface Timer {
  readonly send: Element;
  readonly holder: SketchState;
  readonly delay: number;
  readonly event: string;
}

export class Sends {
  /** Each `send` and `cancel` that a timer stands for. */
  readonly carried = new Set<Element>();
  private readonly timers: Timer[] = [];
  private readonly sends: readonly Element[];
  private readonly cancels: readonly Element[];
  private moves: readonly Move[] = [];

  /** The states must have their initial ones by now. */
  constructor(
    private readonly sketch: Sketch,
    private readonly tree: StateTree,
    private readonly events: ReadonlyMap<string, string>,
  ) {
    const elements = elementsIn(tree.elements.get(sketch.root) as Element);
    this.sends = elements.filter(({ name }) => name === "send");
    this.cancels = elements.filter(({ name }) => name === "cancel");
    if (this.sends.length > 0)
      this.moves = [...tree.elements].flatMap(([source, own]) =>
        isHistory(source)
          ? []
          : childrenOf(own, "transition").map((each) => this.moveOf(source, each)),
      );
    for (const [state, element] of tree.elements)
      for (const send of childrenOf(element, "onentry").flatMap(({ children }) => children))
        this.carry(state, element, send);
    const ids = new Set(this.sends.flatMap(({ attributes }) => attributes.get("id") ?? []));
    for (const cancel of this.cancels)
      if (!ids.has(cancel.attributes.get("sendid") ?? [...ids][0] ?? "")) this.carried.add(cancel);
  }

  addTimers(): void {
    for (const own of groupBy(
      this.timers,
      ({ holder, delay }) => `${holder.name} ${delay}`,
    ).values())
      for (const [index, { send, holder, delay, event }] of own.entries()) {
        // Timers that are written alike would be one timer.
        const amount = index === 0 ? describeDuration(delay) : `${delay}${" + 0".repeat(index)} ms`;
        holder.lines.push({ text: `after(${amount}) nil { raise ${event} }`, span: send.span });
      }
  }

  private moveOf(source: ChartState, element: Element): Move {
    const targets = this.tree.named(element, "target");
    if (targets.length === 0) return { element, source, entered: [] };
    const domain = domainOf({
      source,
      targets,
      reenters: element.attributes.get("type") !== "internal" && source.parent !== undefined,
    });
    const remembered = targets
      .filter(isHistory)
      .flatMap(({ parent }) =>
        this.sketch.states.filter((each) => parent && isInside(each, parent)),
      );
    return { element, source, domain, entered: [...statesEntered(domain, targets), ...remembered] };
  }

  private carry(state: SketchState, element: Element, send: Element): void {
    const [written = "", id, delay] = [
      send.attributes.get("event")?.trim(),
      send.attributes.get("id"),
      delayOf(send),
    ];
    const event = this.events.get(written);
    if (
      !isPlainSend(send) ||
      send.attributes.has("target") ||
      delay === undefined ||
      event === undefined ||
      state.kind === "final"
    )
      return;
    const cancels = this.cancels.filter(
      ({ attributes }) => (attributes.get("sendid") ?? id) === id && id !== undefined,
    );
    const isCancelledBy = ({ children }: Element): boolean =>
      children.some((child) => cancels.includes(child));
    const waysOut = this.moves.filter((move) => this.mayLeave(move, state));
    // Such a transition leaves the state whenever it is taken.
    const sureWays = waysOut.filter(({ source }) => source === state || isInside(source, state));
    const holders = [...childrenOf(element, "onexit"), ...sureWays.map((move) => move.element)];
    const isShared = this.sends.some(
      (each) => each !== send && id !== undefined && each.attributes.get("id") === id,
    );
    if (
      cancels.some(
        (cancel) => isShared || !holders.some(({ children }) => children.includes(cancel)),
      )
    )
      return;
    const isHarmless =
      childrenOf(element, "onexit").some(isCancelledBy) ||
      waysOut.every((move) => isCancelledBy(move.element) || !this.mayBeHeardAfter(move, written));
    const first = statesEntered(this.sketch.root, []);
    const isOnce =
      cancels.length === 0 &&
      first.includes(state) &&
      !this.moves.some(({ entered }) => entered.includes(state));
    // Of two timers that are due together, the chart's own fires first.
    if (
      !isHarmless &&
      (!isOnce ||
        this.timers.some(
          (each) => each.delay === delay && each.holder.parent && first.includes(each.holder),
        ))
    )
      return;
    this.timers.push({ send, holder: isHarmless ? state : this.sketch.root, delay, event });
    for (const each of [send, ...cancels]) this.carried.add(each);
    if (delay === 0)
      this.sketch.warn(
        send.span,
        "This becomes a timer without a delay, so an event from the app may come before it.",
        "If that matters, use raise.",
      );
  }

  private mayLeave({ source, domain }: Move, state: ChartState): boolean {
    const common = [source, ...ancestorsOf(source)].find(
      (each) => each === state || isInside(state, each),
    );
    const areBothActive = common === source || common === state || common?.kind === "parallel";
    return domain !== undefined && isInside(state, domain) && areBothActive;
  }

  /** Whether some state that can be active after the move has a transition for the event. It leaves guards aside. */
  private mayBeHeardAfter({ domain, entered }: Move, event: string): boolean {
    if (entered.some(isEnding)) return false;
    const around = domain ? [domain, ...ancestorsOf(domain)] : [];
    const isBeside = (state: ChartState): boolean =>
      around.some(
        (outer, index) =>
          outer.kind === "parallel" &&
          isInside(state, outer) &&
          !isInside(state, around[index - 1] ?? outer),
      );
    const active = new Set([...entered, ...around, ...this.sketch.states.filter(isBeside)]);
    for (const state of active)
      for (const move of this.moves.filter(({ source }) => source === state)) {
        if (prefixesOf(move.element).some((prefix) => prefixesMatching(event).includes(prefix)))
          return true;
        for (const each of move.entered) active.add(each);
      }
    return false;
  }
}
