import type { HostMember } from "../../chart/model/chart.js";
import { callOf } from "../../chart/model/structure.js";
import { type Datum, termOf } from "../data/values.js";
import { Compiler } from "../stepping/code.js";
import { isActive } from "../stepping/layout.js";
import type { Listener } from "../stepping/setting.js";
import type { Outcome, Stepper } from "../stepping/stepper.js";
import type { CommonGround } from "./common-ground.js";
import { inEarlierOrder } from "./signatures.js";

/** Writes down what a host sees of one version during a step, as text that is equal where it surely sees the same. */
export class Observer implements Listener {
  private seen: string[] = [];
  private lastStatus = "";
  private status: () => string = () => "";

  constructor(
    private readonly ground: CommonGround,
    private readonly side: 0 | 1,
  ) {}

  /** The stepper needs its listener first. */
  watch(stepper: Stepper): void {
    const { words, layout, configuration } = stepper;
    const nodes = this.ground.states.map((pair) => layout.nodeOf(pair[this.side]));
    const variables = this.ground.variables.map((pair) => stepper.variableOf(pair[this.side]));
    const funcs = new Compiler(stepper).all(
      this.ground.funcs.map((pair) => callOf(pair[this.side])),
    );
    this.status = () => {
      let text = configuration.isFinished ? "finished" : "";
      nodes.forEach((node, index) => (text += isActive(words, node) ? ` ${index}` : ""));
      for (const variable of variables) text += `;${termOf(variable.get(words))}`;
      for (const value of funcs()) text += `;${termOf(value)}`;
      return text;
    };
  }

  beginStep(isStart: boolean): void {
    this.seen = [];
    this.lastStatus = isStart ? "none" : this.status();
  }

  onCall(member: HostMember, args: readonly Datum[]): void {
    this.seen.push(member.name + termOf(inEarlierOrder(this.ground, member, args).args));
  }

  onSettle(): void {
    const status = this.status();
    if (status !== this.lastStatus) this.seen.push((this.lastStatus = status));
  }

  endStep(outcome: Outcome | undefined, { isUnhandled }: Stepper): string {
    return outcome === "endless" ? outcome : [...this.seen, isUnhandled].join("\n");
  }
}
