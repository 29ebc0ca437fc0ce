// One bit of a situation, for a `whenever`: its condition has held, and its response has not held since.
import type { Property } from "../../chart/model/chart.js";
import { Compiler } from "../stepping/code.js";
import { type Slot, read, write } from "../stepping/layout.js";

export class Obligation {
  /** How often it has begun. A step that changes this has answered the obligation that it started with. */
  beginnings = 0;
  private readonly condition: () => boolean;
  private readonly response: () => boolean;

  constructor(
    readonly property: Property,
    readonly slot: Slot,
    private readonly words: Int32Array,
    compiler: Compiler,
  ) {
    this.condition = compiler.condition(property.condition);
    this.response = compiler.condition(property.response ?? property.condition);
  }

  get isOwed(): boolean {
    return read(this.words, this.slot) === 1;
  }

  onSettle(): void {
    const wasOwed = this.isOwed;
    const isOwed = (wasOwed || this.condition()) && !this.response();
    if (isOwed && !wasOwed) this.beginnings++;
    write(this.words, this.slot, Number(isOwed));
  }

  /** A time limit holds only while the app runs. */
  onRestart(): void {
    if (this.property.within !== undefined) write(this.words, this.slot, 0);
  }
}
