import { Failure } from "../../diagnostics/failure.js";
import type { Chart } from "../../model/chart/chart.js";
import type { DataType } from "../../model/chart/types.js";
import { type Value, blankValue } from "../../model/chart/values.js";
import {
  type Answers,
  type ChartOutcome,
  ChartSimulation,
} from "../../program/chart/interpreter/simulation.js";
import { readChartValue, readInput } from "../../sources/chart/inputs.js";

/** An input and the queries' answers, as text, so that they still mean something in a changed chart. */
interface Move {
  readonly input: string;
  readonly answers: ReadonlyMap<string, string>;
}

/** One chart's simulation. It is a list of moves, which it plays again to undo, and after a save. */
export class ChartSession {
  /** By query. */
  readonly answers = new Map<string, string>();
  /** What was last typed into each field, by its id. */
  readonly typed = new Map<string, string>();
  simulation: ChartSimulation;
  steps: ChartOutcome[] = [];
  /** Why the last move was refused, or the simulation went back. */
  notice: string | undefined;
  private moves: Move[] = [];
  private firstAnswers: Move["answers"] = new Map();

  constructor(public machine: Chart) {
    this.simulation = new ChartSimulation(machine);
    this.reset();
  }

  reset(): void {
    this.firstAnswers = new Map(this.answers);
    this.replay([]);
  }

  undo(): void {
    this.replay(this.moves.slice(0, -1));
  }

  /** An event, a wait or the end of a task, as `whip simulate` takes it. */
  send(input: string): void {
    this.notice = this.play({ input, answers: new Map(this.answers) });
  }

  /** Plays its moves in a changed chart, as far as they still fit. */
  adopt(chart: Chart): void {
    if (chart === this.machine) return;
    this.machine = chart;
    this.replay(this.moves);
  }

  private valuesOf(texts: Move["answers"]): Answers {
    const valueOf = (text: string, type: DataType): Value => {
      try {
        return readChartValue(this.machine, text, type);
      } catch (thrown) {
        if (thrown instanceof Failure) return blankValue(type);
        throw thrown;
      }
    };
    return new Map(
      this.machine.members.flatMap(({ name, result }) =>
        result && texts.has(name) ? [[name, valueOf(texts.get(name) ?? "", result)]] : [],
      ),
    );
  }

  /** Gives what is wrong with the move, if it cannot be made. */
  private play(move: Move): string | undefined {
    try {
      this.steps.push(
        this.simulation.take(readInput(this.machine, move.input), this.valuesOf(move.answers)),
      );
      this.moves.push(move);
      return undefined;
    } catch (thrown) {
      if (thrown instanceof Failure) return thrown.diagnostics[0]?.message;
      throw thrown;
    }
  }

  private replay(moves: readonly Move[]): void {
    [this.simulation, this.moves, this.notice] = [new ChartSimulation(this.machine), [], undefined];
    const first = this.simulation.begin(this.valuesOf(this.firstAnswers));
    this.steps = first ? [first] : [];
    const misfit = moves.find((move) => this.play(move) !== undefined);
    if (misfit) this.notice = `${misfit.input} no longer fits, so the simulation went back.`;
  }
}
