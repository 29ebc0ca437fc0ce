// For each trigger, a procedure that gives a state's transition.
import type { ChartEvent, ChartState, ChartTransition } from "../model/chart.js";
import { describeTransition } from "../model/describe.js";
import {
  domainOf,
  inChoiceOrder,
  publicEventsOf,
  transitionsOf,
  triggerKeyOf,
} from "../model/structure.js";
import { groupBy } from "../../support/group.js";
import type { Local, Procedure, Statement, Term } from "../program/program.js";
import { freeLocals } from "../program/walk.js";
import {
  NODE,
  VOID,
  append,
  call,
  comment,
  constantTerm,
  doing,
  get,
  give,
  giving,
  listOf,
  literal,
  local,
  make,
  node,
  notEqual,
  when,
  orElse,
  toOptional,
} from "../program/build.js";
import { type Place, lowerBlock, lowerGuard, stepPlace } from "./code.js";
import { type Lowering, once, runProcedure } from "./context.js";
import { admit } from "./data.js";
import {
  type Heading,
  extract,
  firstOf,
  longList,
  orNil,
  switchesOnEvent,
  switchesOnNode,
} from "./splitting.js";

const LONGEST_COMMENT = 100;

export function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

function titleOf(transition: ChartTransition): string {
  const title = describeTransition(transition);
  return title.length > LONGEST_COMMENT ? `${title.slice(0, LONGEST_COMMENT)}...` : title;
}

function chosen(transition: ChartTransition, { lowering, parameters }: Place): Term {
  const { struct, source, within, targets, action } = lowering.transition;
  const moves = transition.targets.length > 0;
  const steps: Statement[] = [
    { kind: "note", note: { kind: "taken", transition } },
    ...lowerBlock(transition.action, stepPlace(lowering, parameters)),
  ];
  const domain = domainOf(transition);
  const value = make(
    struct,
    [source, node(transition.source)],
    [within, moves && domain.parent ? node(domain) : undefined],
    [
      targets,
      moves
        ? longList({ name: "targets", isStatic: true }, listOf(NODE), transition.targets.map(node))
        : undefined,
    ],
    [action, toOptional(doing(steps))],
  );
  if (!lowering.traits.sharesTransitions || transition.action.length > 0 || !moves)
    return toOptional(value);
  const name = `from${capitalized(transition.source.name)}To${capitalized(transition.targets[0]?.name ?? "")}`;
  return toOptional(constantTerm({ name, value }));
}

/** Returns the first of one state's transitions whose guard holds, or else runs on. */
export function lowerChoice(
  heading: Heading,
  transitions: readonly ChartTransition[],
  place: Place,
): readonly Statement[] {
  const blocks: Statement[][] = [];
  for (const transition of inChoiceOrder(transitions)) {
    const { guard } = transition;
    const condition = guard && lowerGuard(guard, place);
    const [title, taken] = [comment(titleOf(transition)), give(chosen(transition, place))];
    if (condition && condition.kind !== "literal")
      blocks.push([title, { kind: "if", value: condition, body: [taken], otherwise: [], guard }]);
    else if (condition?.value !== false)
      return firstOf(heading, place.lowering.transition.optional, [...blocks, [title, taken]]);
  }
  return firstOf(heading, place.lowering.transition.optional, blocks);
}

/** What the offered state does for a trigger that any state may take. Undefined where none has it. */
function offerBy(
  lowering: Lowering,
  key: string,
  name: string,
  parameters: readonly Local[] = [],
): Term | undefined {
  const byTrigger = once(lowering, "triggers", () =>
    groupBy(transitionsOf(lowering.chart), triggerKeyOf),
  );
  const transitions = byTrigger.get(key);
  const [[state, view], result] = [lowering.offered, lowering.transition.optional];
  const heading = { name, isOwn: true };
  const lower = (all: readonly ChartTransition[]): Term => {
    const cases = [...groupBy(all, ({ source }) => source)].map(([source, own]) => ({
      state: source,
      body: lowerChoice(heading, own, { lowering, view, parameters }),
    }));
    const [only] = cases;
    if (cases.length === 1 && only) {
      const elsewhere = when(notEqual(state, node(only.state)), [give(literal(null, result))]);
      return extract(heading, result, orNil([elsewhere, ...only.body], result));
    }
    const switches = switchesOnNode(
      state,
      cases.filter(({ body }) => body.length > 0),
    );
    return extract(
      heading,
      result,
      orNil(
        firstOf(
          heading,
          result,
          switches.map((each) => [each]),
        ),
        result,
      ),
    );
  };
  return transitions && once(lowering, `offer ${key}`, () => lower(transitions));
}

function parametersOf(lowering: Lowering, event: ChartEvent): readonly Local[] {
  return once(lowering, event, () => event.parameters.map(({ name, type }) => local(name, type)));
}

function offerOfEvent(lowering: Lowering, event: ChartEvent): Term {
  const offer = offerBy(
    lowering,
    event.name,
    `on${capitalized(event.name)}`,
    parametersOf(lowering, event),
  );
  return offer ?? literal(null, lowering.transition.optional);
}

/** A state's `Default` takes a named event that its other transitions did not. */
function withDefault(lowering: Lowering, own: Term): Term {
  const fallback = offerBy(lowering, "Default", "onAnyEvent");
  return giving(lowering.offered, fallback ? orElse(own, fallback) : own);
}

export function offerWithoutTrigger(lowering: Lowering): Term | undefined {
  const offer = offerBy(lowering, "", "withoutTrigger");
  return offer && giving(lowering.offered, offer);
}

/** Undefined where no transition waits for the state to be done. */
export function raiseDone(lowering: Lowering, state: ChartState): Statement | undefined {
  const offer =
    state.parent && offerBy(lowering, `${state.name}.done`, `on${capitalized(state.name)}Done`);
  return offer && append(get(lowering.fields.raised), giving(lowering.offered, offer));
}

export function raiseEvent(
  lowering: Lowering,
  event: ChartEvent,
  args: readonly Term[],
): Statement {
  const raising = once(lowering, `raise ${event.name}`, (): Procedure => {
    let body: readonly Statement[] | undefined;
    return {
      name: `raise${capitalized(event.name)}`,
      isOwn: true,
      parameters: parametersOf(lowering, event),
      result: VOID,
      // The event's own transitions may raise it.
      get body() {
        return (body ??= [
          append(get(lowering.fields.raised), withDefault(lowering, offerOfEvent(lowering, event))),
        ]);
      },
    };
  });
  return runProcedure(raising, ...args);
}

/** The offer of an event from the host. */
export function offerFromHost(lowering: Lowering, sent: Term): Term {
  const dispatch = once(lowering, "dispatch", (): Procedure => {
    const [event, result] = [local("event", { kind: "event" }), lowering.transition.optional];
    const heading = { name: "transitionFor", isOwn: true };
    const cases = publicEventsOf(lowering.chart).map((each) => {
      const [bound, offer] = [parametersOf(lowering, each), offerOfEvent(lowering, each)];
      const admitted = new Map<Term, Term>(
        each.parameters.flatMap(({ type }, index) =>
          bound[index] ? [[bound[index], admit(lowering, bound[index], type)]] : [],
        ),
      );
      const operands =
        offer.kind === "call"
          ? offer.operands.map((operand) => admitted.get(operand) ?? operand)
          : [];
      return {
        event: each,
        bound,
        body: [give(offer.kind === "call" ? { ...offer, operands } : offer)],
      };
    });
    const body = orNil(
      firstOf(
        heading,
        result,
        switchesOnEvent(event, cases).map((each) => [each]),
      ),
      result,
    );
    return { ...heading, parameters: freeLocals(body), result, body };
  });
  return withDefault(
    lowering,
    call(
      dispatch,
      ...dispatch.parameters.map((each) => (each.type.kind === "event" ? sent : each)),
    ),
  );
}
