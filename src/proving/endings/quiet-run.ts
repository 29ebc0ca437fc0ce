// The end of a real run that breaks a `whenever`: only timers and the ends of tasks, until it stops or goes round.
import { SearchLimit } from "../budget.js";
import { type PlannedStep, plannedStepOf } from "../runs/real-search.js";
import { type Moment, TimedChart, keyOfMoment } from "../runs/timed-chart.js";
import { type QuietGraph, type QuietMove, type Stop, endlessPartsOf } from "./cycles.js";
import { mustEnd } from "./quiet-moves.js";

const MOST_MOMENTS = 3000;

interface RealMove extends QuietMove {
  readonly step: PlannedStep;
}

export interface QuietRun {
  readonly steps: readonly PlannedStep[];
  /** Where the steps begin that can repeat for ever. Absent where nothing more happens. */
  readonly cycleFrom?: number;
}

/** The shortest way from a moment, whose last move is a wanted one. */
function wayTo(
  graph: QuietGraph<RealMove>,
  from: number,
  isWanted: (move: RealMove) => boolean,
): RealMove[] {
  const ways = new Map<number, RealMove[]>([[from, []]]);
  for (const [id, way] of ways)
    for (const move of graph.get(id)?.moves ?? []) {
      if (isWanted(move)) return [...way, move];
      if (!ways.has(move.to)) ways.set(move.to, [...way, move]);
    }
  return [];
}

/** It ends each timer and task that is pending at its start. */
function cycleIn(part: QuietGraph<RealMove>, start: number): RealMove[] {
  const moves: RealMove[] = [];
  const here = (): number => moves.at(-1)?.to ?? start;
  for (const work of part.get(start)?.pending ?? [])
    if (!moves.some(({ ended }) => ended.includes(work)))
      moves.push(...wayTo(part, here(), ({ ended }) => ended.includes(work)));
  return here() === start ? moves : [...moves, ...wayTo(part, here(), ({ to }) => to === start)];
}

function runIn(graph: QuietGraph<RealMove>): QuietRun | undefined {
  const stepsOf = (moves: readonly RealMove[]): PlannedStep[] => moves.map(({ step }) => step);
  const stepsTo = (id: number): PlannedStep[] =>
    id === 0 ? [] : stepsOf(wayTo(graph, 0, ({ to }) => to === id));
  const [stop] = [...graph].find(([, { pending }]) => pending.length === 0) ?? [];
  if (stop !== undefined) return { steps: stepsTo(stop) };
  const [part] = endlessPartsOf(graph);
  if (!part) return undefined;
  const start = Math.min(...part.keys());
  const lead = stepsTo(start);
  return { steps: [...lead, ...stepsOf(cycleIn(part, start))], cycleFrom: lead.length };
}

/** From a moment in which the response is owed. */
export function findQuietRun(
  timed: TimedChart,
  from: Moment,
  effort: number,
): QuietRun | undefined {
  const { stepper } = timed;
  const { choices } = stepper.setting;
  const [moments, numbers] = [[from], new Map([[keyOfMoment(from), 0]])];
  const graph = new Map<number, Stop<RealMove>>();
  const numberOf = (moment: Moment): number => {
    const key = keyOfMoment(moment);
    if (!numbers.has(key)) numbers.set(key, moments.push(moment) - 1);
    return numbers.get(key) ?? 0;
  };
  const stopAt = (moment: Moment): Stop<RealMove> => {
    timed.load(moment);
    const pending = stepper.work.filter((work) => mustEnd(work, stepper));
    const milliseconds = timed.timeToNextTimer;
    const waits = milliseconds < Infinity ? [{ kind: "wait", milliseconds } as const] : [];
    const moves: RealMove[] = [];
    for (const action of [...timed.reportsOf((work) => pending.includes(work)), ...waits])
      do {
        choices.spend();
        timed.load(moment);
        const beginnings = stepper.obligation?.beginnings;
        const isSettled = timed.play(action) === "settled";
        if (
          !isSettled ||
          !stepper.obligation?.isOwed ||
          stepper.obligation.beginnings !== beginnings
        )
          continue;
        const ended = pending.filter((work) => !mustEnd(work, stepper) || timed.started.has(work));
        moves.push({
          to: numberOf(timed.save()),
          ended: ended.map(({ position }) => position),
          lowers: 0,
          keeps: 0,
          step: plannedStepOf([timed], action),
        });
      } while (choices.advance());
    return { pending: pending.map(({ position }) => position), moves };
  };
  choices.allow(effort);
  try {
    for (const [id, moment] of moments.entries()) {
      const stop = stopAt(moment);
      graph.set(id, stop);
      if (stop.pending.length === 0 || id === MOST_MOMENTS) break;
    }
  } catch (thrown) {
    if (!(thrown instanceof SearchLimit)) throw thrown;
  } finally {
    choices.stop();
  }
  return runIn(graph);
}
