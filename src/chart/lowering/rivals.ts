// An event that several regions can take together. Each region chooses the number of a transition, or 0.
// Conflicts among those are settled, and then all the Exits run, then all the actions, and then all the Entries.
//
// A lane is the root or a region, with the states inside it that lie in no further region. The active states
// of a lane form one chain, so a lane chooses as a chart without regions does.
import { capitalize } from "../../emit/naming/names.js";
import { groupBy, itemAt } from "../../support/group.js";
import type { ChartState, ChartTransition } from "../model/chart.js";
import { isRegion, routeOf } from "../model/resolved.js";
import { ancestorsOf, isInside, rootOf, transitionsOf } from "../model/structure.js";
import { INT } from "../model/types.js";
import {
  FALSE,
  INTS,
  TRUE,
  VOID,
  append,
  call,
  constantTerm,
  contains,
  declare,
  each,
  forEach,
  get,
  give,
  int,
  is,
  isNot,
  local,
  make,
  node,
  not,
  only,
  run,
  runProcedure,
  when,
} from "../program/build.js";
import type { Constant, Statement, Term } from "../program/program.js";
import { type Offer, askInsideOut, isDefault, numberOf } from "./choosing.js";
import type { CodeContext } from "./code.js";
import type { Lowering } from "./context.js";
import { isActive } from "./memory.js";
import { once } from "./procedures.js";
import { type Heading, extract, inSequence, logic, longList, switchesOn } from "./splitting.js";
import { entriesOf, exitsOf } from "./states.js";
import { NO_DOMAIN, withoutConflicts } from "./support-code/conflicts.js";
import { keyOf, wordForState } from "./support-code/tree.js";
import { actionOf, titleOf } from "./transitions.js";

function laneOf(state: ChartState): ChartState {
  return state.parent && !isRegion(state) ? laneOf(state.parent) : state;
}

type ByLane = ReadonlyMap<ChartState, readonly ChartTransition[]>;

/** The nearest lane around this state that has one of the transitions. */
function outerLaneOf(state: ChartState, lanes: ByLane): ChartState | undefined {
  return ancestorsOf(state).find((outer) => lanes.has(outer));
}

const nameIn = ({ name }: Heading, lane: ChartState): string =>
  `${name.replace(/^on/, "")}In${wordForState(lane)}`;

function choiceIn(offer: Offer, lane: ChartState, lanes: ByLane): Term {
  const heading = { ...offer.heading, name: `choose${capitalize(nameIn(offer.heading, lane))}` };
  return extract(
    heading,
    INT,
    askInsideOut({ ...offer, heading, mode: "number" }, lanes.get(lane) ?? []),
  );
}

/**
 * For lanes inside each other. The first region that takes nothing passes the event to the lane around it, before the
 * next region is asked. A query can tell that order, so it is kept.
 */
function askNestedLanes(offer: Offer, lanes: ByLane, choices: Term): readonly Statement[] {
  const { lowering, view } = offer.context;
  const { asked, numbers } = lowering.support.choices;
  const known = new Map<ChartState, Statement>();
  const ask = (lane: ChartState | undefined): Statement[] => {
    if (!lane) return [];
    const number = local("number", INT);
    const asking =
      known.get(lane) ??
      run(
        extract({ ...offer.heading, name: `ask${capitalize(nameIn(offer.heading, lane))}` }, VOID, [
          when(contains(get(asked, choices), node(lane)), [give()]),
          append(get(asked, choices), node(lane)),
          declare(number, choiceIn(offer, lane, lanes)),
          when(
            isNot(number, int(0)),
            [append(get(numbers, choices), number)],
            ask(outerLaneOf(lane, lanes)),
          ),
        ]),
      );
    known.set(lane, asking);
    return [asking];
  };
  const splitting = new Set(
    [...lanes.keys()].flatMap(ancestorsOf).filter(({ kind }) => kind === "parallel"),
  );
  const regions = [...splitting]
    .flatMap(({ children }) => children)
    .filter((region) => !splitting.has(region));
  // A region begins a search, unless one of those parallel states is active in it: then that state's regions do.
  const searches = [
    rootOf(itemAt([...lanes.keys()], 0)),
    ...regions.sort((a, b) => a.span.start - b.span.start),
  ];
  return inSequence(
    offer.heading,
    searches.flatMap((lane) => {
      const inner = [...splitting]
        .filter((parallel) => laneOf(parallel) === lane)
        .map((parallel) => not(isActive(lowering.memory, parallel, view)));
      const [condition, asking] = [
        logic(offer.heading, "&&", [isActive(lowering.memory, lane, view), ...inner]),
        ask(lanes.has(lane) ? lane : outerLaneOf(lane, lanes)),
      ];
      return asking.length > 0 ? when(condition, asking) : [];
    }),
  );
}

/** The numbers that are left when conflicts are settled. The tables have an item for 0, and one for each transition. */
function withConflictsSettled(lowering: Lowering, chosen: Term): Term {
  const table = (name: string, itemOf: (transition: ChartTransition) => Term): Term =>
    constantTerm(
      once(lowering, name, (): Constant => ({
        name,
        value: longList({ name, isStatic: true }, INTS, [
          int(NO_DOMAIN),
          ...transitionsOf(lowering.chart).map(itemOf),
        ]),
      })),
    );
  return call(
    withoutConflicts(lowering.support),
    chosen,
    table("transitionSources", ({ source }) => node(source)),
    table("transitionDomains", (transition) => {
      const route = routeOf(transition);
      return route ? node(route.domain) : int(NO_DOMAIN);
    }),
  );
}

interface Phase {
  readonly name: string;
  readonly isBackwards: boolean;
  stepsOf(transition: ChartTransition, context: CodeContext): readonly Statement[];
}

const PHASES: readonly Phase[] = [
  {
    name: "exit",
    isBackwards: true,
    stepsOf: (transition, { lowering }) => exitsOf(lowering, transition),
  },
  { name: "act", isBackwards: false, stepsOf: actionOf },
  {
    name: "enter",
    isBackwards: false,
    stepsOf: (transition, { lowering }) => entriesOf(lowering, transition),
  },
];

function runPhase(
  phase: Phase,
  { heading, context }: Offer,
  transitions: readonly ChartTransition[],
  chosen: Term,
): readonly Statement[] {
  const { lowering } = context;
  const switches = (
    number: Term,
    among: readonly ChartTransition[],
    ownHeading: Heading,
  ): readonly Statement[] =>
    inSequence(
      ownHeading,
      switchesOn(
        number,
        among.map((transition) => {
          const steps = phase.stepsOf(transition, context);
          return {
            label: numberOf(lowering, transition),
            body: steps.length > 0 ? [titleOf(transition), ...steps] : [],
          };
        }),
      ),
    );
  const forDefault = (number: Term): readonly Statement[] => {
    const shared = once(
      lowering,
      `${phase.name} for Default of ${keyOf(rootOf(itemAt(transitions, 0).source))}`,
      () => {
        const [own, parameter] = [
          { name: `${phase.name}ForDefault`, topic: "events" } as const,
          local("number", INT),
        ];
        return {
          ...own,
          parameters: [parameter],
          result: VOID,
          body: switches(parameter, transitions.filter(isDefault), own),
        };
      },
    );
    return only(shared.body.length > 0, runProcedure(shared, number));
  };
  const phaseLoop = forEach(
    "number",
    chosen,
    (number) => [
      ...switches(
        number,
        transitions.filter((each) => !isDefault(each)),
        heading,
      ),
      ...(transitions.some(isDefault) ? forDefault(number) : []),
    ],
    phase.isBackwards,
  );
  return only(phaseLoop.body.length > 0, phaseLoop);
}

/** A procedure's body. It gives true if any region takes the event. */
export function takeInRegions(
  offer: Offer,
  transitions: readonly ChartTransition[],
): readonly Statement[] {
  const { lowering, isDryRun } = offer.context;
  const lanes = groupBy(transitions, ({ source }) => laneOf(source));
  const areNested = [...lanes.keys()].some((lane) => outerLaneOf(lane, lanes));
  const leavesItsLane = (transition: ChartTransition): boolean => {
    const [domain, lane] = [routeOf(transition)?.domain, laneOf(transition.source)];
    return domain !== undefined && domain !== lane && !isInside(domain, lane);
  };
  const [choices, chosen] = [
    local("choices", lowering.support.choices.struct),
    local("chosen", INTS),
  ];
  const inWrittenOrder = [...lanes.keys()].sort((a, b) => a.span.start - b.span.start);
  const numbers = areNested
    ? get(lowering.support.choices.numbers, choices)
    : longList(
        offer.heading,
        INTS,
        inWrittenOrder.map((lane) => choiceIn(offer, lane, lanes)),
      );
  return [
    ...(areNested
      ? [
          declare(choices, make(lowering.support.choices.struct)),
          ...askNestedLanes(offer, lanes, choices),
        ]
      : []),
    declare(
      chosen,
      areNested || transitions.some(leavesItsLane)
        ? withConflictsSettled(lowering, numbers)
        : numbers,
    ),
    when(
      each("all", chosen, "number", (number) => is(number, int(0))),
      [give(FALSE)],
    ),
    ...only(isDryRun !== FALSE, when(isDryRun, [give(TRUE)])),
    ...PHASES.flatMap((phase) => runPhase(phase, offer, transitions, chosen)),
    give(TRUE),
  ];
}
