// Which state takes an event. The states that have a transition for it are asked from the inside out. All the
// children of one state are asked together, by a switch on its slot, as only one of them can be active.
import { groupBy } from "../../support/group.js";
import type { ChartState, ChartTransition } from "../model/chart.js";
import { familyOf } from "../model/children.js";
import { isRegion } from "../model/resolved.js";
import { isTop, transitionsOf } from "../model/structure.js";
import { BOOL, INT } from "../model/types.js";
import { FALSE, TRUE, call, give, int, node, not, only, when } from "../program/build.js";
import type { Statement, Term, Type } from "../program/program.js";
import type { CodeContext } from "./code.js";
import type { Lowering } from "./context.js";
import { fieldIn, isActive } from "./memory.js";
import { once, procedure } from "./procedures.js";
import { type Heading, firstOf, orNone, returnIfFound, switchesOn } from "./splitting.js";
import { wordForState } from "./support-code/tree.js";
import { stepsOf, tryInOrder } from "./transitions.js";

/** How an event is offered, and what happens to the transition that is chosen. */
export interface Offer {
  /** Of the procedure that the code goes into. */
  readonly heading: Heading;
  readonly context: CodeContext;
  /** `take` takes the transition and gives true. `number` only gives its number, or else 0. */
  readonly mode: "take" | "number";
}

const resultOf = ({ mode }: Offer): Type => (mode === "take" ? BOOL : INT);

/** Counts from 1 through the whole chart. */
export function numberOf(lowering: Lowering, transition: ChartTransition): Term {
  const numbers = once(
    lowering,
    "numbers",
    () => new Map(transitionsOf(lowering.chart).map((each, index) => [each, index + 1])),
  );
  return int(numbers.get(transition) as number);
}

/** The children of `owner`; or, for the root or a region, which no slot names, `owner` itself. */
interface Level {
  readonly owner: ChartState;
  readonly isOwnerItself: boolean;
  /** A level inside another has a lower rank. */
  readonly rank: number;
}

function levelOf(lowering: Lowering, source: ChartState): Level {
  const owner = source.parent && !isRegion(source) ? source.parent : source;
  const ranks = once(lowering, "ranks", () => {
    const known = new Map<ChartState, number>();
    const visit = (state: ChartState): void => {
      state.children.forEach(visit);
      known.set(state, 2 * known.size);
    };
    for (const { root } of familyOf(lowering.chart)) visit(root);
    return known;
  });
  const isOwnerItself = owner === source;
  return { owner, isOwnerItself, rank: (ranks.get(owner) as number) + Number(isOwnerItself) };
}

function whenChosen({ mode, context }: Offer, transition: ChartTransition): readonly Statement[] {
  if (mode === "number") return [give(numberOf(context.lowering, transition))];
  const steps = stepsOf(transition, context);
  return [
    ...only(context.isDryRun !== FALSE && steps.length > 0, when(context.isDryRun, [give(TRUE)])),
    ...steps,
    give(TRUE),
  ];
}

/** Blocks that return if a state of the level takes the event. */
function askLevel(
  offer: Offer,
  { owner, isOwnerItself }: Level,
  transitions: readonly ChartTransition[],
): (readonly Statement[])[] {
  const { heading, context } = offer;
  const { lowering, view } = context;
  const ask = (own: readonly ChartTransition[]): readonly Statement[] =>
    firstOf(
      heading,
      resultOf(offer),
      tryInOrder(own, context, (transition) => whenChosen(offer, transition)),
    );
  if (isOwnerItself) {
    const body = ask(transitions);
    return [
      !isTop(owner) && body.length > 0
        ? [when(isActive(lowering.memory, owner, view), body)]
        : body,
    ];
  }
  const cases = [...groupBy(transitions, ({ source }) => source)].map(([source, own]) => ({
    label: node(source),
    body: ask(own),
  }));
  return switchesOn(fieldIn(lowering.memory.slots, owner, view), cases).map((each) => [each]);
}

/** One procedure serves every event, so that the code does not grow with the events times the states. */
function askForDefault(
  offer: Offer,
  level: Level,
  transitions: readonly ChartTransition[],
): readonly Statement[] {
  const { mode, context } = offer;
  const { lowering } = context;
  const place = wordForState(level.owner);
  const heading = {
    name: `${mode === "take" ? "on" : "choose"}Default${level.isOwnerItself ? "Of" : "In"}${place}`,
    topic: "events",
  } as const;
  const result = resultOf(offer);
  const signature = {
    ...heading,
    key: `${mode} Default ${level.rank}`,
    parameters: { view: lowering.memory.struct, isDryRun: BOOL },
    result,
  };
  const asking = procedure(lowering, signature, ({ view, isDryRun }) => {
    const shared = { heading, mode, context: { ...context, view, isDryRun, parameters: [] } };
    return orNone(firstOf(heading, result, askLevel(shared, level, transitions)), result);
  });
  return returnIfFound(call(asking, context.view, context.isDryRun));
}

/** Most events have just one state that takes them. Their procedure begins by ruling out the others. */
function askOneState(
  offer: Offer,
  state: ChartState,
  transitions: readonly ChartTransition[],
): readonly Statement[] {
  const { heading, context } = offer;
  const result = resultOf(offer);
  const blocks = tryInOrder(transitions, context, (transition) => whenChosen(offer, transition));
  const elsewhere = when(
    not(isActive(context.lowering.memory, state, context.view)),
    orNone([], result),
  );
  const [[title, ...steps] = []] = blocks;
  return orNone(
    title && blocks.length === 1
      ? [title, elsewhere, ...steps]
      : [elsewhere, ...firstOf(heading, result, blocks)],
    result,
  );
}

/** A procedure's body, for transitions of which at most one is chosen. A state tries its own before its `Default`. */
export function askInsideOut(
  offer: Offer,
  transitions: readonly ChartTransition[],
): readonly Statement[] {
  const { lowering } = offer.context;
  const [first] = transitions;
  if (
    first?.source.parent &&
    transitions.every((each) => each.source === first.source && !isDefault(each))
  )
    return askOneState(offer, first.source, transitions);
  const levels = [...groupBy(transitions, ({ source }) => levelOf(lowering, source).rank)].sort(
    ([a], [b]) => a - b,
  );
  const blocks = levels.flatMap(([, all]) => {
    const level = levelOf(lowering, all[0].source);
    const [own, defaults] = [all.filter((each) => !isDefault(each)), all.filter(isDefault)];
    return [
      ...askLevel(offer, level, own),
      ...(defaults.length > 0 ? [askForDefault(offer, level, defaults)] : []),
    ];
  });
  return orNone(firstOf(offer.heading, resultOf(offer), blocks), resultOf(offer));
}

export function isDefault({ trigger }: ChartTransition): boolean {
  return trigger.kind === "default";
}
