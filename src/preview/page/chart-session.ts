import { readAnswer, readInput } from "../../chart/inputs.js";
import {
  type Answers,
  type ChartOutcome,
  ChartSimulation,
} from "../../chart/interpreter/simulation.js";
import type { Chart } from "../../chart/model/chart.js";
import { questionsOf } from "../../chart/model/first-values.js";
import type { DataType } from "../../chart/model/types.js";
import { type Value, blankValue } from "../../chart/model/values.js";
import { Failure } from "../../diagnostics/failure.js";
import type { Move } from "../../proving/results.js";

/** One chart's simulation. It is a list of moves, which it plays again to undo, and after a save. They are text, so that they still mean something in a changed chart. */
export class ChartSession {
  /** By query or input. */
  readonly answers = new Map<string, string>();
  /** What was last typed into each field, by its id. */
  readonly typed = new Map<string, string>();
  simulation: ChartSimulation;
  steps: ChartOutcome[] = [];
  /** Why the last move was refused, or the simulation went back. */
  notice: string | undefined;
  private moves: Move[] = [];
  private firstAnswers: Move["answers"] = {};

  constructor(public machine: Chart) {
    this.simulation = new ChartSimulation(machine);
    this.reset();
  }

  reset(): void {
    this.firstAnswers = this.typedAnswers();
    this.replay([]);
  }

  undo(): void {
    this.replay(this.moves.slice(0, -1));
  }

  /** An event, a wait or the end of a task, as `whip simulate` takes it. */
  send(input: string): void {
    this.notice = this.play({ input, answers: this.typedAnswers() });
  }

  /** Plays a test's or a search's run from its start. */
  follow([start, ...moves]: readonly Move[]): void {
    this.firstAnswers = start?.answers ?? {};
    this.replay(moves);
  }

  /** Plays its moves in a changed chart, as far as they still fit. */
  adopt(chart: Chart): void {
    if (chart === this.machine) return;
    this.machine = chart;
    this.replay(this.moves);
  }

  private typedAnswers(): Move["answers"] {
    return Object.fromEntries([...this.answers].map(([name, text]) => [name, [text]]));
  }

  private valuesOf(texts: Move["answers"]): Answers {
    const valueOf = (text: string, type: DataType): Value => {
      try {
        return readAnswer(this.machine, text, type);
      } catch (thrown) {
        if (thrown instanceof Failure) return blankValue(type);
        throw thrown;
      }
    };
    return new Map(
      questionsOf(this.machine).flatMap(({ name, result }) =>
        result && Object.hasOwn(texts, name)
          ? [[name, (texts[name] ?? []).map((text) => valueOf(text, result))]]
          : [],
      ),
    );
  }

  /** Gives what is wrong with the move, if it cannot be made. */
  private play(move: Move): string | undefined {
    try {
      this.steps.push(
        this.simulation.take(
          readInput(this.machine, move.input ?? ""),
          this.valuesOf(move.answers),
        ),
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
    if (misfit) this.notice = `${misfit.input ?? ""} no longer fits, so the simulation went back.`;
  }
}
