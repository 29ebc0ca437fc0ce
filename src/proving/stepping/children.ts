// Starting children, and finding those that have ended. lowering/children.ts says in which order that happens.
import type { Chart, Run, Variable } from "../../chart/model/chart.js";
import { type ChildRun, childRunsOf } from "../../chart/model/children.js";
import { firstValuesOf, inputsOf } from "../../chart/model/first-values.js";
import { statesWithRoot } from "../../chart/model/structure.js";
import { zip } from "../../support/group.js";
import { Choices } from "../choices.js";
import { resolveNil } from "../data/operators.js";
import { mayBeMissing } from "../data/places.js";
import type { Datum } from "../data/values.js";
import { Compiler, type Surroundings } from "./code.js";
import { Configuration, DONE, FAILED, NO_TURN, TO_START } from "./configuration.js";
import { type Node, isActive, read, write } from "./layout.js";

/** A child that has ended, and has been forgotten. */
export interface Ending {
  readonly run: Run;
  readonly outcome: "done" | "failed";
  readonly result: Datum;
}

interface CompiledRun extends ChildRun {
  readonly node: Node;
  /** Each input with its argument. That gives undefined where it is missing. */
  readonly inputs: readonly (readonly [Variable, () => Datum | undefined])[];
  /** They assign the first values that read inputs: of all variables, and of the unsaved ones. */
  readonly firstValues: readonly [all: (() => void) | undefined, unsaved: (() => void) | undefined];
}

export function inputsFromRun(
  { run, child }: ChildRun,
  compiler: Compiler,
  choices: Choices,
): CompiledRun["inputs"] {
  return zip(inputsOf(child.chart), run.args).map(([input, argument], index) => {
    const code = compiler.expression(argument);
    const unlessNil = (): Datum | undefined => resolveNil(code(), choices) ?? undefined;
    return [input, mayBeMissing(run, index) ? unlessNil : code] as const;
  });
}

export class Children {
  private readonly runs: readonly CompiledRun[];

  constructor(
    chart: Chart,
    private readonly around: Surroundings,
    private readonly configuration: Configuration,
    compiler: Compiler,
  ) {
    this.runs = childRunsOf(chart).map((childRun) => {
      const { owner, child } = childRun;
      const { variables } = child.chart;
      const inputs = inputsFromRun(childRun, compiler, around.setting.choices);
      const firstValues = [
        compiler.block(firstValuesOf(variables)),
        compiler.block(firstValuesOf(variables.filter(({ isSaved }) => !isSaved))),
      ] as const;
      return { ...childRun, node: around.layout.nodeOf(owner), inputs, firstValues };
    });
  }

  /** Ends the first child that is done or has failed. */
  endNext(): Ending | undefined {
    const { around, configuration } = this;
    const found = this.find((turn) => turn >= DONE);
    if (!found) return undefined;
    const { run, child } = found;
    const outcome = configuration.turnOf(child) === DONE ? "done" : "failed";
    const kept = child.chart.result && around.variableOf(child.chart.result.variable);
    const result = kept && (kept.need ?? around.setting.keepsAll) ? kept.get(around.words) : null;
    configuration.endChild(child);
    return { run, outcome, result };
  }

  /** False if none is about to start. */
  startNext(): boolean {
    const found = this.find((turn) => turn === TO_START);
    if (!found) return false;
    const { child, inputs, firstValues } = found;
    const values = inputs.map(([, argument]) => argument());
    this.configuration.setTurn(child, values.includes(undefined) ? FAILED : NO_TURN);
    if (values.includes(undefined)) return true;
    for (const [[input], value = null] of zip(inputs, values)) this.around.assign(input, value);
    firstValues[0]?.();
    this.configuration.enterInitialStates(child.chart.root);
    return true;
  }

  /**
   * After a restart, which has reset the unsaved variables. A restore resumes one child after another, so the
   * arguments of one find those that follow it not yet running.
   */
  resume(): void {
    const { words, layout } = this.around;
    const isRunning = ({ node, child }: CompiledRun): boolean =>
      isActive(words, node) && isActive(words, layout.nodeOf(child.chart.root));
    const running = this.runs.filter(isRunning);
    const slots = running.flatMap(({ child }) =>
      statesWithRoot(child.chart).map((state) => layout.nodeOf(state).slot),
    );
    const before = words.slice();
    for (const slot of slots) write(words, slot, 0);
    for (const each of running) {
      if (!isActive(words, each.node)) continue;
      if (!this.passUnsavedInputs(each)) {
        this.configuration.abandonChild(each.child);
        this.configuration.setTurn(each.child, FAILED);
        continue;
      }
      each.firstValues[1]?.();
      for (const { slot } of statesWithRoot(each.child.chart).map((state) => layout.nodeOf(state)))
        write(words, slot, read(before, slot));
    }
  }

  private passUnsavedInputs({ inputs }: CompiledRun): boolean {
    for (const [input, argument] of inputs.filter(([{ isSaved }]) => !isSaved)) {
      const value = argument();
      if (value === undefined) return false;
      this.around.assign(input, value);
    }
    return true;
  }

  private find(isTurn: (turn: number) => boolean): CompiledRun | undefined {
    return this.runs.find(
      ({ node, child }) =>
        isTurn(this.configuration.turnOf(child)) && isActive(this.around.words, node),
    );
  }
}
