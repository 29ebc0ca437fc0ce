// Decides a `whenever` that has no time limit. Once the user, the streams and restarts go quiet, only timers and
// the ends of tasks move the chart. Those moves make a graph of the situations in which the response is owed:
//
//   state Loading { Run load()  load.done Shown {}  load.failed Loading {} }
//
// The property is broken if a path in it stops, or goes round for ever, as `load.failed` does here. A cycle does not
// count if a timer or a task is pending all along it, since that must end some time. With `after(30s)` on a state
// around Loading, the cycle is gone. Nor does a move count that lowers a *rank*, such as `limit - n`, which no move
// of the cycle raises: Ints have a least value, so it can be made only so often.

export interface QuietMove {
  readonly to: number;
  /** The positions of the timers and tasks that it ends, or starts again. */
  readonly ended: readonly number[];
  /** A bit for each rank that surely goes down, and one for each that surely does not go up. */
  readonly lowers: number;
  readonly keeps: number;
}

export interface Stop<Move extends QuietMove = QuietMove> {
  /** The positions of the timers and tasks that must end some time. */
  readonly pending: readonly number[];
  /** Those after which the response is still owed. */
  readonly moves: readonly Move[];
}

/** By a situation's number. */
export type QuietGraph<Move extends QuietMove = QuietMove> = ReadonlyMap<number, Stop<Move>>;

/** The largest parts in which each situation leads to each other one, by Tarjan's algorithm. Each keeps only its own moves. */
function componentsOf<Move extends QuietMove>(graph: QuietGraph<Move>): QuietGraph<Move>[] {
  const visits = new Map<number, { order: number; lowest: number; isPlaced: boolean }>();
  const [unplaced, components] = [[] as number[], [] as QuietGraph<Move>[]];
  const path: { id: number; next: number; depth: number }[] = [];
  const enter = (id: number): void => {
    visits.set(id, { order: visits.size, lowest: visits.size, isPlaced: false });
    path.push({ id, next: 0, depth: unplaced.push(id) - 1 });
  };
  const place = (ids: ReadonlySet<number>): void => {
    const component = new Map<number, Stop<Move>>();
    for (const id of ids) {
      const [visit, stop] = [visits.get(id), graph.get(id)];
      if (visit) visit.isPlaced = true;
      const moves = stop?.moves.filter(({ to }) => ids.has(to)) ?? [];
      if (stop && moves.length > 0) component.set(id, { ...stop, moves });
    }
    if (component.size > 0) components.push(component);
  };
  for (const root of graph.keys()) {
    if (!visits.has(root)) enter(root);
    for (let top; (top = path.at(-1));) {
      const [own, move] = [visits.get(top.id), graph.get(top.id)?.moves[top.next]];
      const target = move && visits.get(move.to);
      if (move && !target) enter(move.to);
      else if (own && target) {
        if (!target.isPlaced) own.lowest = Math.min(own.lowest, target.lowest);
        top.next++;
      } else {
        path.pop();
        if (own?.lowest === own?.order) place(new Set(unplaced.splice(top.depth)));
      }
    }
  }
  return components;
}

/** The parts of the graph that a run can go round in for ever. */
export function endlessPartsOf<Move extends QuietMove>(
  graph: QuietGraph<Move>,
): QuietGraph<Move>[] {
  return componentsOf(graph).flatMap((component) => {
    const stops = [...component.values()];
    const moves = stops.flatMap((stop) => stop.moves);
    const ended = new Set(moves.flatMap((move) => move.ended));
    if (stops.some(({ pending }) => pending.some((work) => !ended.has(work)))) return [];
    const kept = moves.reduce((bits, { keeps }) => bits & keeps, -1);
    const canRepeat = ({ lowers }: Move): boolean => (lowers & kept) === 0;
    if (moves.every(canRepeat)) return [component];
    return endlessPartsOf(
      new Map(
        [...component].map(([id, stop]) => [id, { ...stop, moves: stop.moves.filter(canRepeat) }]),
      ),
    );
  });
}

/** The situations in which nothing more happens, and then those of each endless part. */
export function unansweredIn(graph: QuietGraph): number[] {
  return [
    ...[...graph].flatMap(([id, { pending }]) => (pending.length === 0 ? id : [])),
    ...endlessPartsOf(graph).flatMap((part) => [...part.keys()].sort((a, b) => a - b)),
  ];
}
