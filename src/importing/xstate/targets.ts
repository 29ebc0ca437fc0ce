// XState and a chart leave different states for some transitions. This finds the target with which a chart leaves the same ones.
import type { ChartState } from "../../chart/model/chart.js";
import { describeTarget } from "../../chart/model/describe.js";
import {
  ancestorsOf,
  domainOf,
  initialOf,
  isHistory,
  isInside,
  statesEntered,
} from "../../chart/model/structure.js";

export interface Move {
  readonly source: ChartState;
  readonly targets: readonly ChartState[];
  readonly reenters: boolean;
}

/** Either the target as a chart writes it, or what cannot be imported. */
export type Carried = { readonly target: string } | { readonly refused: string };

/** `isBare` says that nothing shows whether a state is left and entered again. */
export function carryMove(
  { source, targets, reenters }: Move,
  isBare: (state: ChartState) => boolean,
): Carried {
  if (targets.length === 0) return { target: "nil" };
  if (targets.some((target) => isHistory(target) && isInside(source, target.parent ?? target)))
    return { refused: "A transition to a history from inside its own state" };
  const isWithin = targets.every((target) => target === source || isInside(target, source));
  if (!source.parent && reenters && !isBare(source))
    return { refused: "Entering the machine itself again" };
  if (source.parent && targets.some(({ parent }) => !parent))
    return { refused: "A transition to the machine itself" };
  const staysIn = isWithin && (!reenters || !source.parent);
  const domain = staysIn
    ? source
    : ancestorsOf(source).find((state) => targets.every((target) => isInside(target, state)));
  if (domain?.kind === "parallel" && (!isBare(domain) || domain.parent?.kind === "parallel"))
    return {
      refused: `A transition that starts all regions of ${domain.name} again without leaving it`,
    };
  // Its own state is not left, and its children start again.
  const own =
    staysIn && source.kind === "state"
      ? targets.flatMap((target) => (target === source ? initialOf(source) : target))
      : targets;
  const leavesSource = !staysIn && domainOf({ source, targets: own, reenters: false }) === source;
  return { target: describeTarget({ targets: own, reenters: leavesSource }) };
}

/** Version 4 does not leave a state that is active after the transition too, unless it leaves the transition's own. */
export type Difference =
  | { readonly refused: string }
  /** While this target is active, the transition only runs its actions. */
  | { readonly staysIn: ChartState }
  /** The chart leaves this state and enters it again. */
  | { readonly restarts: ChartState };

export function differenceIn4(
  { source, targets, reenters }: Move,
  isBare: (state: ChartState) => boolean,
): Difference | undefined {
  const [first] = targets;
  const isWithin = targets.every((target) => target === source || isInside(target, source));
  const domain =
    isWithin && (!reenters || !source.parent)
      ? source
      : ancestorsOf(source).find((state) => targets.every((target) => isInside(target, state)));
  if (!first || !domain) return undefined;
  const paths = targets
    .flatMap((target) => [target, ...ancestorsOf(target)].slice(1))
    .filter((state) => state === domain || isInside(state, domain));
  const mayBeActive = (state: ChartState): boolean =>
    isWithin || state === domain || isInside(source, state);
  const keepsRegions = paths.some((state) => state.kind === "parallel" && mayBeActive(state));
  if (keepsRegions || domain.kind === "parallel")
    return { refused: "A transition that leaves some regions of a parallel state as they are" };
  if (reenters || (domain !== source && !isInside(source, first))) return undefined;
  const own = targets.flatMap((target) => (target === source ? initialOf(source) : target));
  const restarted = statesEntered(domain, own).find((state) => !isBare(state));
  if (!restarted) return undefined;
  return restarted.parent === source && restarted.children.length === 0 && !isHistory(first)
    ? { staysIn: restarted }
    : { restarts: restarted };
}
