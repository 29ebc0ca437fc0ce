// The host in a search. It gives every value that it could, one on each way of a step, and only when the chart reads it.
import type { ChartEvent, Expression, HostMember } from "../../chart/model/chart.js";
import type { DataType } from "../../chart/model/types.js";
import type { Value } from "../../chart/model/values.js";
import { narrow } from "../data/classes.js";
import { type Need, wholeNeed, widen } from "../data/need.js";
import { places } from "../data/places.js";
import { sample } from "../data/samples.js";
import { type Datum, anyValue, termOf } from "../data/values.js";
import type { Setting } from "./setting.js";
import { type QueryCall, Steadiness } from "./steadiness.js";

export class Host {
  /** The real values that it gave in this step: the trigger's arguments, and the answers of queries. */
  readonly given: (Value | undefined)[] = [];
  readonly answers: [site: Expression, answer: Value][] = [];
  /** The parameters of the trigger that the chart is taking. */
  private args: readonly Datum[] = [];
  private sender: ChartEvent | string | undefined;
  private calls = 0;
  private readonly timesAsked = new Map<string, number>();
  private readonly wholeNeeds = new Map<string, Need>();

  readonly steadiness: Steadiness | undefined;

  constructor(private readonly setting: Setting) {
    this.steadiness = setting.notesSteadiness ? new Steadiness() : undefined;
  }

  reset(): void {
    if (this.steadiness) this.steadiness.verdict = "steady";
    this.calls = 0;
    if (this.timesAsked.size > 0) this.timesAsked.clear();
    if (this.setting.sampling) this.given.length = this.answers.length = 0;
  }

  /** The next trigger is this event from the host, or what a task reports, by the place of its value. */
  send(sender: ChartEvent | string): void {
    this.sender = sender;
  }

  /** The next trigger is one that the chart raised. */
  pass(args: readonly Datum[]): void {
    [this.sender, this.args] = [undefined, args];
  }

  parameter(index: number, type: DataType): Datum {
    const { sender } = this;
    if (sender === undefined) return this.args[index] ?? null;
    const place = typeof sender === "string" ? sender : places.argument(sender, index);
    const value = this.valueFor(`argument ${index}`, place, type);
    if (this.setting.sampling) this.given[index] = value as Value;
    return value;
  }

  /** Any answer is possible. Two versions of a chart get the same one for the same question at the same point. */
  ask(site: QueryCall, args: readonly Datum[]): Datum {
    const question = `${site.query.name}${termOf(args)} after ${this.calls}`;
    const times = (this.timesAsked.get(question) ?? 0) + 1;
    this.timesAsked.set(question, times);
    const answer = this.valueFor(`${question} #${times}`, places.answer(site.query), site.type);
    this.steadiness?.noteAnswer(site, answer);
    if (this.setting.sampling) this.answers.push([site, answer as Value]);
    return answer;
  }

  call(member: HostMember, args: readonly Datum[]): void {
    this.calls++;
    this.setting.listener.onCall?.(member, args);
  }

  private valueFor(question: string, place: string, type: DataType): Datum {
    const { needs, choices, sampling, keepsAll } = this.setting;
    const need = needs.at(place);
    if (!sampling)
      return narrow(anyValue(question, type.kind === "optional"), type, need, {
        choices,
        isGuess: false,
      });
    return sample(
      question,
      type,
      keepsAll ? this.wholeNeedAt(place, type) : need,
      choices,
      sampling,
    );
  }

  private wholeNeedAt(place: string, type: DataType): Need {
    const [known, partial] = [this.wholeNeeds.get(place), this.setting.needs.at(place)];
    if (known) return known;
    const need = wholeNeed(type);
    if (partial) widen(need, partial);
    this.wholeNeeds.set(place, need);
    return need;
  }
}
