// A trace's inputs as steps of one version of a chart, which may be a later one than the app had.

import { keyOfVariable, wordsOfValue } from "../../chart/interpreter/saved-text.js";
import { RESUME_MARK, SNAPSHOT_VERSION } from "../../chart/lowering/support-code/snapshot-text.js";
import type { Chart, ChartState, TaskOutcome, Variable } from "../../chart/model/chart.js";
import { familyOf, wholeOf } from "../../chart/model/children.js";
import { describeState } from "../../chart/model/describe.js";
import { inputsOf } from "../../chart/model/first-values.js";
import { allNamesOf, byAllNames } from "../../chart/model/former-names.js";
import { hiddenOf } from "../../chart/model/hidden.js";
import { type Input, THROWS, keyOfWorkIn } from "../../chart/model/inputs.js";
import { secretsOf } from "../../chart/model/secrets.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import { valueOfOutcome } from "../../chart/model/tasks.js";
import { hasSecretField } from "../../chart/model/types.js";
import type { Value } from "../../chart/model/values.js";
import { groupBy, zip } from "../../support/group.js";
import { type TracedInput, entriesAmong } from "./trace-text.js";
import { type Gap, Misfit, ValueReader, standInFor } from "./traced-values.js";

export interface TracedStep {
  readonly time: number;
  /** With its stand-ins as they are now. It gives undefined for the start. */
  readonly input: () => Input | undefined;
  /** For each query, and at the start for each input of the chart. */
  readonly answers: () => Map<string, Value[]>;
  /** Each query as `?name`, some raised events as `^name`, and each transition as `>step`, in order. */
  readonly happenings: readonly string[];
  readonly corrections: ReadonlyMap<Variable, Value>;
  readonly gaps: readonly Gap[];
}

export interface TracedRun {
  readonly steps: readonly TracedStep[];
  /** Why this version has no step for the next input, if the trace goes on. */
  readonly misfit?: string;
}

export function transitionsAmong(happenings: readonly string[]): string[] {
  return happenings.filter((each) => each.startsWith(">"));
}

class StepReader {
  private readonly states: ReadonlyMap<string, ChartState>;

  /** `chart` has all the parts of its children. */
  constructor(private readonly chart: Chart) {
    this.states = byAllNames([...chart.states, ...chart.histories]);
  }

  read(traced: TracedInput): TracedStep {
    const { chart } = this;
    const gaps: Gap[] = [];
    const readerOf = (words: readonly string[]): ValueReader =>
      new ValueReader(entriesAmong(words), gaps);
    const own = readerOf(traced.words);
    const inputs = traced.cause === "start" ? inputsOf(chart) : [];
    const [given, input] = [own.values(inputs), this.inputOf(traced, own, gaps)];
    const answers = traced.answers.flatMap(({ query, words }) => {
      const member = chart.members.find(({ kind, name }) => kind === "query" && name === query);
      const answer = member?.result && { name: "answer", span: member.span, type: member.result };
      return answer
        ? { query, values: words.length > 0 ? readerOf(words).values([answer]) : [THROWS] }
        : [];
    });
    const corrected = new ValueReader(entriesAmong(traced.corrections), []);
    const changed = hiddenOf(chart).variables.filter((each) => corrected.has(each));
    return {
      time: traced.time,
      input,
      answers: () =>
        new Map([
          ...zip(inputs, given).map(([{ name }, value]): [string, Value[]] => [name, [value]]),
          ...[...groupBy(answers, ({ query }) => query)].map(([query, all]): [string, Value[]] => [
            query,
            all.flatMap(({ values }) => values),
          ]),
        ]),
      happenings: traced.happenings.map((each) =>
        each.startsWith(">") ? `>${this.renamedStep(each.slice(1))}` : each,
      ),
      corrections: new Map(zip(changed, corrected.values(changed))),
      gaps,
    };
  }

  private renamed(name: string): string {
    return this.states.get(name)?.name ?? name;
  }

  /** With the names that the chart, its children and their states have now. */
  private renamedStep(step: string): string {
    const [owner = "", from = "", trigger = "", to = "", ...number] = step.split("/");
    const isChild = this.states.get(owner)?.isChild === true;
    const now = isChild ? this.renamed(owner) : this.chart.name;
    const plain = (name: string): string => {
      const state = this.states.get(isChild ? `${owner}.${name}` : name);
      if (!state) return name === owner ? now : name;
      return state.name.slice(isChild ? now.length + 1 : 0);
    };
    const cause = trigger.replace(/^\w+(?=\.)/, (name) => (name === owner ? name : plain(name)));
    return [now, plain(from), cause, to.split(",").map(plain).join(","), ...number].join("/");
  }

  private inputOf(
    { cause, words, time }: TracedInput,
    reader: ValueReader,
    gaps: Gap[],
  ): TracedStep["input"] {
    const [kind = "", subject = ""] = cause.split(":");
    if (kind === "start") return () => undefined;
    if (kind === "from") return this.resumingFrom(words, time, reader, gaps);
    if (kind === "send") {
      const name = subject.replace(/^.*(?=\.)/, (child) => this.renamed(child));
      const event = publicEventsOf(this.chart).find((each) => each.name === name);
      if (!event) throw new Misfit(`The source has no event ${name}.`);
      const args = reader.values(event.parameters);
      return () => ({ kind: "event", event, args: [...args] });
    }
    const [owner = "", name = ""] = subject.split("/");
    const state = owner === "" ? this.chart.root : this.states.get(owner);
    if (!state) throw new Misfit(`The source has no state ${owner}.`);
    if (kind === "timer") return () => ({ kind: "fire", key: keyOfWorkIn(state, name) });
    const outcome = kind as TaskOutcome;
    const [task] = state.work.flatMap((work) =>
      work.kind === "run" && work.task.name === name ? work.task : [],
    );
    if (!task) throw new Misfit(`In the source, ${describeState(state)} does not run ${name}.`);
    const values = reader.values([valueOfOutcome(task, outcome) ?? []].flat());
    return () => ({ kind: "task", task, outcome, value: values[0], state });
  }

  /** The snapshot gets the stand-ins that it cannot do without, and any that a search has changed. */
  private resumingFrom(
    words: readonly string[],
    time: number,
    reader: ValueReader,
    gaps: Gap[],
  ): () => Input {
    const { chart } = this;
    const isRunning = ({ root }: Chart): boolean =>
      !root.isChild ||
      allNamesOf(root).some((name) => words.some((word) => word.includes(`/${name}=${name}.`)));
    const variables = familyOf(chart)
      .filter(isRunning)
      .flatMap((each) => each.variables);
    const secrets = variables.filter((each) => secretsOf(chart)(each) && !reader.has(each));
    const firstOf = ({ role, type, initial }: Variable): Value =>
      role === "input" ? standInFor(type) : initial;
    const standIns = secrets.map(firstOf);
    secrets.forEach(({ name, type }, index) => gaps.push({ name, type, holder: standIns, index }));
    const partial = variables.filter((each) => hasSecretField(each.type) && reader.has(each));
    const completed = reader.values(partial);
    return () => {
      const given = zip(secrets, standIns).filter(
        ([{ role, initial }, value]) => role === "input" || value !== initial,
      );
      const added = [...given, ...zip(partial, completed)].flatMap(([variable, value]) =>
        wordsOfValue(keyOfVariable(variable), value, variable.type),
      );
      const text = [
        SNAPSHOT_VERSION,
        chart.name,
        ...new Set([...words, ...added]),
        `${RESUME_MARK}=${time}`,
      ];
      return { kind: "restart", from: text.join(" "), resumes: true };
    };
  }
}

export function stepsOfTrace(chart: Chart, inputs: readonly TracedInput[]): TracedRun {
  const [reader, steps] = [new StepReader(wholeOf(chart)), [] as TracedStep[]];
  try {
    for (const input of inputs) steps.push(reader.read(input));
    return { steps };
  } catch (thrown) {
    if (thrown instanceof Misfit) return { steps, misfit: thrown.message };
    throw thrown;
  }
}
